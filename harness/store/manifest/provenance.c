#include "harness/store/manifest/provenance.h"

#include "core/base/format.h"
#include "core/base/hash.h"
#include "harness/store/io/files.h"

#include <cblas.h>
#include <cholmod.h>
#include <csv.h>
#include <dlfcn.h>
#include <gnu/libc-version.h>
#include <gsl/gsl_version.h>
#include <jansson.h>
#include <string.h>
#include <sys/utsname.h>
#include <yaml.h>

const char *vib_library_path(void)
{
    Dl_info library;
    return dladdr(vib_build_type, &library) ? library.dli_fname : NULL;
}

static const char *cpu_name(vib_arena *arena)
{
    char line[256];
    const char *name = "unknown";
    FILE *file = fopen("/proc/cpuinfo", "re");
    while (file && fgets(line, sizeof line, file)) {
        const char *value = strstr(line, ": ");
        if (value && strncmp(line, "model name", strlen("model name")) == 0) {
            name = vib_format(arena, "%.*s", (int)strcspn(value + 2, "\n"), value + 2);
            break;
        }
    }
    if (file) {
        (void)fclose(file);
    }
    return name;
}

/* Its configuration goes on to name the processor, which may differ between a cluster's nodes. */
static const char *openblas_version(vib_arena *arena)
{
    const char *config = openblas_get_config();
    config += strcspn(config, "0123456789");
    return vib_format(arena, "%.*s", (int)strcspn(config, " "), config);
}

static const char *dotted(const int version[3], vib_arena *arena)
{
    return vib_format(arena, "%d.%d.%d", version[0], version[1], version[2]);
}

static bool add_all(vib_facts *facts, const vib_fact *items, vib_arena *arena)
{
    while (items->name && vib_facts_add(facts, items->name, items->value, arena)) {
        items++;
    }
    return !items->name;
}

/* The libraries that bear on the numbers come first: their versions are part of the build. */
static bool record_libraries(vib_manifest *manifest, vib_arena *arena)
{
    int cholmod[3] = {0};
    int suitesparse[3] = {0};
    (void)cholmod_version(cholmod);
    (void)SuiteSparse_version(suitesparse);
    const vib_fact numerical[] = {
        {"openblas", openblas_version(arena)}, {"suitesparse", dotted(suitesparse, arena)},
        {"cholmod", dotted(cholmod, arena)},   {"gsl", gsl_version},
        {"glibc", gnu_get_libc_version()},     {0}};
    const vib_fact others[] = {
        {"libyaml", yaml_get_version_string()},
        {"jansson", jansson_version_str()},
        {"libcsv", dotted((int[]){CSV_MAJOR, CSV_MINOR, CSV_RELEASE}, arena)},
        {0}};
    if (!add_all(&manifest->libraries, numerical, arena)) {
        return false;
    }
    for (const vib_fact *library = numerical; library->name; library++) {
        manifest->build = vib_hash_text(manifest->build, library->value);
    }
    return add_all(&manifest->libraries, others, arena);
}

bool vib_provenance_record(vib_manifest *manifest, vib_arena *arena, vib_error *error)
{
    struct utsname system = {0};
    const char *library = vib_library_path();
    (void)uname(&system);
    const vib_fact facts[] = {
        {"version", vib_version()},
        {"revision", vib_build_revision},
        {"compiler", vib_build_compiler},
        {"build_type", vib_build_type},
        {"cpu", cpu_name(arena)},
        {"system", vib_format(arena, "%s %s", system.sysname, system.machine)},
        {0}};
    manifest->build = VIB_HASH_START;
    return vib_hash_file(library ? library : "/proc/self/exe", &manifest->build, error) &&
           ((add_all(&manifest->provenance, facts, arena) && record_libraries(manifest, arena)) ||
            vib_fail_memory(error));
}

static vib_fact *cpu_of(const vib_manifest *manifest)
{
    for (int i = 0; i < manifest->provenance.count; i++) {
        if (strcmp(manifest->provenance.items[i].name, "cpu") == 0) {
            return &manifest->provenance.items[i];
        }
    }
    return NULL;
}

bool vib_provenance_join(vib_manifest *manifest, const vib_manifest *other, vib_arena *arena)
{
    vib_fact *ours = cpu_of(manifest);
    const char *theirs = cpu_of(other) ? cpu_of(other)->value : "";
    while (ours && *theirs) {
        const size_t length = strcspn(theirs, ";");
        if (!memmem(ours->value, strlen(ours->value), theirs, length)) {
            ours->value = vib_phrase(arena, "%s%s%.*s", ours->value, *ours->value ? "; " : "",
                                     (int)length, theirs);
        }
        theirs += length + strspn(theirs + length, "; ");
    }
    return !vib_arena_failed(arena);
}

void vib_provenance_forget_cpu(vib_manifest *manifest)
{
    vib_fact *cpu = cpu_of(manifest);
    if (cpu) {
        cpu->value = "";
    }
}
