#include "harness/store/manifest/replay.h"

#include <vibench/solve.h>

#include "core/base/number.h"

#include <math.h>
#include <string.h>

const char *vib_shell_word(const char *text, vib_arena *arena)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-+.,:/=@%";
    if (*text && !text[strspn(text, plain)]) {
        return text;
    }
    char *word = vib_alloc(arena, 4 * (int64_t)strlen(text) + 3, 1);
    if (word) {
        char *end = stpcpy(word, "'");
        for (; *text; text++) {
            end = *text == '\'' ? stpcpy(end, "'\\''") : mempcpy(end, text, 1);
        }
        *end = '\'';
    }
    return word;
}

typedef struct command {
    vib_arena *arena;
    char *text; /* NULL until a word is added */
} command;

/* Adds `lead` as it is and `value` as a word; nothing for an empty value. */
static void add(command *line, const char *lead, const char *value)
{
    const char *word = *value ? vib_shell_word(value, line->arena) : NULL;
    char *before = line->text;
    if (word) {
        line->text = vib_format(line->arena, "%s%s%s", before ? before : "", lead, word);
        vib_release(line->arena, before);
    }
}

static void add_number(command *line, const char *lead, double value, double unless)
{
    char text[VIB_NUMBER_SIZE];
    add(line, lead, value == unless ? "" : vib_write_real(value, text));
}

const char *vib_replay_command(const vib_manifest *manifest, vib_run_key key, vib_arena *arena)
{
    const vib_member *problem = &manifest->problems.members[key.problem];
    const vib_member *algorithm = &manifest->algorithms.members[key.algorithm];
    const vib_options defaults = vib_default_options();
    command line = {.arena = arena};
    add(&line, "cd ", manifest->directory);
    add(&line, *manifest->directory ? " && vibench solve " : "vibench solve ", problem->spec);
    add(&line, " -a ", algorithm->spec);
    add_number(&line, " --start ", key.start, NAN);
    add_number(&line, " --seed ", manifest->seed, NAN);
    add(&line, " --start-rule ", problem->start_rule);
    add(&line, " --stop ", manifest->stop == VIB_PSI ? "" : vib_about(manifest->stop)->stop);
    if (manifest->tol != defaults.tol || manifest->tolerance_count > 1) {
        add(&line, " --tol ", vib_tolerances_text(manifest, arena));
    }
    add_number(&line, " --max-iter ", manifest->max_iter, defaults.max_iter);
    add_number(&line, " --time-limit ", manifest->time_limit, INFINITY);
    add_number(&line, " --memory-limit ", manifest->memory_limit, INFINITY);
    add(&line, " --plugin ", problem->plugin);
    add(&line, " --plugin ", strcmp(algorithm->plugin, problem->plugin) ? algorithm->plugin : "");
    return vib_arena_failed(arena) ? NULL : line.text;
}
