/* Python plug-ins run in the user's own interpreter, which calls this library. The library never
 * links with Python: a program that meets such a plug-in starts again under the interpreter. */
#include "harness/cli/cli.h"

#include "harness/store/io/files.h"
#include "harness/store/manifest/provenance.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Beside the library, in a build tree or in an installation. */
static char *find_package(vib_arena *arena)
{
    const char *library = vib_library_path() ? vib_library_path() : "";
    const int length = (int)(vib_base_name(library) - library);
    char *built = vib_format(arena, "%.*spython/vibench/__main__.py", length, library);
    return vib_path_exists(built)
               ? built
               : vib_format(arena, "%.*svibench/python/vibench/__main__.py", length, library);
}

void cli_restart_under_python(cli_call *call, int count, char **words)
{
    const char *chosen = getenv("VIBENCH_PYTHON");
    char **line = vib_alloc(call->arena, count + 2, sizeof *line);
    char *interpreter = vib_format(call->arena, "%s", chosen && *chosen ? chosen : "python3");
    char *package = find_package(call->arena);
    if (!line || !interpreter || !package) {
        vib_fail_memory(&call->error);
        return;
    }
    line[0] = interpreter;
    line[1] = package;
    memcpy(line + 2, words + 1, (size_t)(count - 1) * sizeof *words);
    const vib_error need = call->error;
    if (!vib_path_exists(package)) {
        vib_fail(&call->error, VIB_ERROR_SYSTEM, "%s, and this installation lacks %s", need.message,
                 package);
        return;
    }
    (void)execvp(interpreter, line);
    vib_fail(&call->error, VIB_ERROR_SYSTEM,
             "%s, and %s cannot be run: %s; VIBENCH_PYTHON names another", need.message,
             interpreter, strerror(errno));
}
