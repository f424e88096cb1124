/* Finding algorithms and problems by name, and adding to them with plug-ins. */
#ifndef VIBENCH_REGISTRY_H
#define VIBENCH_REGISTRY_H

#include <vibench/algorithm.h>
#include <vibench/model.h>

VIB_BEGIN_DECLS

/* The version of these headers. A library loads plug-ins of its own version and all earlier. */
enum { VIB_PLUGIN_VERSION = 3 };

typedef struct vib_plugin {
    int version;                             /* VIB_PLUGIN_VERSION */
    const vib_algorithm *const *algorithms;  /* ends with NULL; may be NULL */
    const vib_problem_type *const *problems; /* likewise */
    const char *language; /* since version 2: such as "Python"; NULL for compiled code */
} vib_plugin;

/* The one symbol that a plug-in defines. */
extern const vib_plugin vib_plugin_entry;

typedef struct vib_registry vib_registry;

/* A registry that holds the built-ins and lives in `arena`. */
vib_registry *vib_registry_create(vib_arena *arena, vib_error *error);

/* Validates the descriptors and adds them. `origin` is the file they came from, or NULL. */
bool vib_registry_add(vib_registry *registry, const vib_plugin *plugin, const char *origin,
                      vib_error *error);

typedef enum vib_kind { VIB_ALGORITHM, VIB_PROBLEM } vib_kind;

typedef struct vib_entry {
    const vib_info *info;
    const vib_algorithm *algorithm; /* one of these two is NULL */
    const vib_problem_type *problem;
    const char *origin;
    const char *language; /* the plug-in's */
    bool f_only;          /* the algorithm's; read it here, since version 1 has no such field */
} vib_entry;

/* Entry number `index` of a kind, from 0; NULL past the last. */
const vib_entry *vib_registry_at(const vib_registry *registry, vib_kind kind, int index);

/* NULL for an unknown name; the error then suggests the nearest. */
const vib_entry *vib_registry_find(const vib_registry *registry, vib_kind kind, const char *name,
                                   vib_error *error);

/* An algorithm or a problem with a value for each parameter. */
typedef struct vib_spec {
    const vib_entry *entry;
    const vib_args *args;
    const char *text; /* canonical: table order, an algorithm's defaults left out */
} vib_spec;

/* Reads `name`, `name:key=value,key=value` or a file such as `model.nl`. In a value, "\," is a
 * comma and "\\" a backslash. */
bool vib_spec_parse(vib_spec *spec, const vib_registry *registry, vib_kind kind, const char *text,
                    vib_arena *arena, vib_error *error);

VIB_END_DECLS
#endif
