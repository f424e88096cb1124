#include "harness/store/manifest/replay.h"

#include "core/base/format.h"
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

static void add_stopping(command *line, const vib_stopping *rule)
{
    vib_stopping usual = vib_default_stopping();
    for (const char *const *key = vib_stopping_keys; *key; key++) {
        const char *text = vib_stopping_text(rule, *key, line->arena);
        if (*text && strcmp(text, vib_stopping_text(&usual, *key, line->arena)) != 0) {
            add(line, vib_phrase(line->arena, " --%s ", vib_option_for(*key, line->arena)), text);
            (void)vib_stopping_set(&usual, *key, text, NULL); /* a budget changes what is usual */
        }
    }
}

const char *vib_option_for(const char *key, vib_arena *arena)
{
    char *option = vib_format(arena, "%s", key);
    for (char *c = option; c && (c = strchr(c, '_'));) {
        *c = '-';
    }
    return option ? option : "";
}

const char *vib_replay_command(const vib_manifest *manifest, vib_run_key key, vib_arena *arena)
{
    const vib_member *problem = &manifest->problems.members[key.problem];
    const vib_member *algorithm = vib_algorithm_on(manifest, key.problem, key.algorithm);
    command line = {.arena = arena};
    add(&line, "cd ", manifest->directory);
    add(&line, *manifest->directory ? " && vibench solve " : "vibench solve ", problem->spec);
    add(&line, " -a ", algorithm->spec);
    add_number(&line, " --start ", key.start, NAN);
    add_number(&line, " --seed ", manifest->seed, NAN);
    add(&line, " --start-rule ", problem->start_rule);
    add_stopping(&line, vib_stopping_on(manifest, key.problem));
    add_number(&line, " --memory-limit ", manifest->memory_limit, INFINITY);
    add_number(&line, " --repeat ", fmax(manifest->repeat, 1), 1);
    add(&line, " --plugin ", problem->plugin);
    add(&line, " --plugin ", strcmp(algorithm->plugin, problem->plugin) ? algorithm->plugin : "");
    return vib_arena_failed(arena) ? NULL : line.text;
}
