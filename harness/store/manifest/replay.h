/* Shell commands: the one that replays a row, and quoting for any other. */
#ifndef VIB_HARNESS_STORE_MANIFEST_REPLAY_H
#define VIB_HARNESS_STORE_MANIFEST_REPLAY_H

#include "harness/store/manifest/index.h"

/* `text` as one word of a POSIX shell, in quotes only if it needs them. NULL without memory. */
const char *vib_shell_word(const char *text, vib_arena *arena);

/* The `vibench solve` command that gives a run's row again, but for timings. NULL without memory.
 */
const char *vib_replay_command(const vib_manifest *manifest, vib_run_key key, vib_arena *arena);

/* "max-iter" for the setting "max_iter". */
const char *vib_option_for(const char *key, vib_arena *arena);

#endif
