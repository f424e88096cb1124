/* The keywords of the AMPL solver protocol: those of `solve`, and those that users of PATH pass. */
#include "harness/cli/ampl/ampl.h"

#include "core/base/format.h"
#include "core/base/number.h"
#include "core/base/split.h"
#include "core/base/suggest.h"
#include "core/base/text_file.h"

#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#define NO_STDIO1 /* or its header replaces printf and its kin */
#include <getstub.h>

extern const cli_command cli_solve;

/* The library's tables hold text that is not const. */
#define TEXT(literal) ((char[]){literal})

enum { ALGORITHM, MAX_ITER, MEMORY_LIMIT, PLUGIN, SEED, STOP, TIME_LIMIT, TOL, TRACE, SETTINGS };

static const char *const solve_options[SETTINGS] = {"algorithm",  "max-iter", "memory-limit",
                                                    "plugin",     "seed",     "stop",
                                                    "time-limit", "tol",      "trace"};

/* The library's callbacks take no context. */
static struct {
    char *settings[SETTINGS];
    bool is_from_path[SETTINGS];
    char *convergence_tolerance, *option_file;
    vib_text file; /* its contents */
} given;

/* The library lists these for -=. It does not read them, since it cuts a value at a space. */
static keyword keywords[] = {
    KW(TEXT("algorithm"), C_val, &given.settings[ALGORITHM],
       TEXT("a spec (default: chosen for the model, with fallbacks)")),
    KW(TEXT("convergence_tolerance"), C_val, &given.convergence_tolerance,
       TEXT("as in PATH: the bound on the residual, so tol is half its square")),
    KW(TEXT("convtol"), C_val, &given.convergence_tolerance, TEXT("the same")),
    KW(TEXT("majiterlim"), C_val, &given.settings[MAX_ITER], TEXT("PATH's name for max_iter")),
    KW(TEXT("major_iteration_limit"), C_val, &given.settings[MAX_ITER],
       TEXT("PATH's name for max_iter")),
    KW(TEXT("max_iter"), C_val, &given.settings[MAX_ITER], TEXT("iterations (default 1000)")),
    KW(TEXT("memory_limit"), C_val, &given.settings[MEMORY_LIMIT], TEXT("gigabytes (default inf)")),
    KW(TEXT("optfile"), C_val, &given.option_file,
       TEXT("as in PATH: a file with a keyword and its value on each line")),
    KW(TEXT("plugin"), C_val, &given.settings[PLUGIN], TEXT("a plug-in with more algorithms")),
    KW(TEXT("seed"), C_val, &given.settings[SEED], TEXT("of random numbers (default 1)")),
    KW(TEXT("stop"), C_val, &given.settings[STOP],
       TEXT("the measure that tol bounds, as in 'vibench solve' (default psi)")),
    KW(TEXT("time_limit"), C_val, &given.settings[TIME_LIMIT], TEXT("seconds (default inf)")),
    KW(TEXT("timelim"), C_val, &given.settings[TIME_LIMIT], TEXT("PATH's name for time_limit")),
    KW(TEXT("tol"), C_val, &given.settings[TOL],
       TEXT("solved when the measure is at most this (default 1e-10)")),
    KW(TEXT("trace"), C_val, &given.settings[TRACE], TEXT("a CSV file for one row per iterate")),
    KW(TEXT("version"), Ver_val, NULL, TEXT("report the release")),
    KW(TEXT("wantsol"), WS_val, NULL, TEXT("accepted; -AMPL always writes STUB.sol"))};

enum { KEYWORD_COUNT = sizeof keywords / sizeof *keywords };

#define BLANKS " \t\r\n"

static keyword *find_keyword(const char *name, size_t length)
{
    for (keyword *key = keywords; key < keywords + KEYWORD_COUNT; key++) {
        if (strlen(key->name) == length && strncasecmp(name, key->name, length) == 0) {
            return key;
        }
    }
    return NULL;
}

/* The other options of PATH and of its AMPL driver steer its own method or its log. They are known
 * by how they begin. */
static bool is_for_path_alone(const char *name)
{
    static const char *const beginnings[] = {
        "chen_",    "crash",      "cumul",  "debug",    "factorization", "gradient",
        "infinity", "interrupt",  "lemke",  "license",  "logfile",       "maxfwd",
        "merit",    "miniterlim", "minor",  "nms",      "out",           "preprocess",
        "prox",     "restart",    "return", "sideineq", "sqwarn",        "statusfile"};
    for (size_t k = 0; k < sizeof beginnings / sizeof *beginnings; k++) {
        if (strncasecmp(name, beginnings[k], strlen(beginnings[k])) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_known(const char *text)
{
    return find_keyword(text, strcspn(text, BLANKS "=")) || is_for_path_alone(text);
}

/* A bad value of a keyword that PATH has is found here, where it can still be passed over. */
static bool check_value(const keyword *key, const char *value, cli_call *call)
{
    enum { LARGEST_FILE = 1 << 20 };
    vib_error *error = &call->error;
    int count;
    double number;
    if (!*value) {
        return vib_fail(error, VIB_ERROR_INPUT, "it needs a value");
    }
    if (key->info == &given.option_file) {
        return vib_read_text(&given.file, value, LARGEST_FILE, call->arena, error);
    }
    if (key->info == &given.settings[MAX_ITER]) {
        return vib_parse_int(value, "[0,inf)", &count, error);
    }
    if (key->info == &given.settings[TIME_LIMIT]) {
        return vib_parse_real(value, "(0,inf]", &number, error);
    }
    return key->info != &given.convergence_tolerance ||
           vib_parse_real(value, "[0,1e150]", &number, error);
}

static bool take_setting(cli_ampl *ampl, const char *name, char *value, bool is_for_path,
                         cli_call *call)
{
    keyword *key = find_keyword(name, strlen(name));
    if (!key && is_for_path_alone(name)) {
        cli_say("%s is an option of PATH, and has no effect here", name);
        return true;
    }
    if (!key) {
        vib_suggestion suggestion = {.typed = name, .listed_by = "vibench -="};
        for (int k = 0; k < KEYWORD_COUNT; k++) {
            vib_suggestion_offer(&suggestion, keywords[k].name);
        }
        return vib_fail_unknown(&call->error, "keyword", &suggestion);
    }
    if (key->kf == Ver_val) {
        printf("%s\n", ampl->options->bsname); /* the library's own way would end the program */
    } else if (key->info) {
        if (!check_value(key, value, call)) {
            return vib_fail_within(&call->error, "%s", name);
        }
        *(char **)key->info = value;
        for (int k = 0; k < SETTINGS; k++) {
            if (key->info == &given.settings[k] && k != MAX_ITER && k != TIME_LIMIT) {
                given.is_from_path[k] = is_for_path;
            }
        }
        printf("%s=%s\n", key->name, value);
    }
    return true;
}

/* Copies what `*rest` begins with, up to one of `ends` or within quotes, and moves past it. */
static char *next_word(const char **rest, const char *ends, vib_arena *arena)
{
    const char *quote = **rest == '"' ? "\"" : **rest == '\'' ? "'" : "";
    const char *word = *rest + strlen(quote);
    const size_t length = strcspn(word, *quote ? quote : ends);
    *rest = word + length + (*quote && word[length]);
    *rest += strspn(*rest, BLANKS);
    return vib_format(arena, "%.*s", (int)length, word);
}

/* Whether the second word is a keyword, or has an = before any slash. */
static bool has_second_setting(const char *text)
{
    text += strcspn(text, BLANKS);
    text += strspn(text, BLANKS);
    const size_t length = strcspn(text, BLANKS "=/");
    return text[length] == '=' || (text[length] != '/' && find_keyword(text, length));
}

/* Where a setting comes from. Nothing fails that was written for PATH. */
typedef struct source {
    bool is_for_path;
    bool is_whole; /* the text is one setting, whose value may hold blanks, unless more plainly
                      follow */
} source;

/* Takes each KEY=VALUE or KEY VALUE. */
static bool take_settings(cli_ampl *ampl, const char *text, source from, cli_call *call)
{
    for (text += strspn(text, BLANKS); *text;) {
        const char *name = next_word(&text, BLANKS "=", call->arena);
        const bool has_sign = *text == '=';
        text += has_sign + strspn(text + has_sign, BLANKS);
        const bool goes_on = from.is_whole && !has_second_setting(text);
        const bool has_value =
            has_sign || (name && is_known(name) && strcasecmp(name, "version") != 0 &&
                         (text[strcspn(text, BLANKS "=/")] != '=' || !is_for_path_alone(name)));
        char *value = has_value ? next_word(&text, goes_on ? "" : BLANKS, call->arena)
                                : vib_format(call->arena, "%s", "");
        if (!name || !value) {
            return vib_fail_memory(&call->error);
        }
        if (!take_setting(ampl, name, value, from.is_for_path, call)) {
            if (!from.is_for_path) {
                return false;
            }
            cli_say("passed over in $path_options: %s", call->error.message);
            call->error = (vib_error){0};
        }
    }
    return true;
}

/* A line of PATH's file is "KEY VALUE", with an optional = or ;. A * starts a comment. */
static bool take_option_file(cli_ampl *ampl, bool is_for_path, cli_call *call)
{
    for (char *rest = given.file.bytes; rest;) {
        char *line = strsep(&rest, "\n");
        line[strcspn(line, "*#;")] = '\0';
        if (!take_settings(ampl, vib_trim(line, BLANKS), (source){is_for_path, true}, call)) {
            return vib_fail_within(&call->error, "optfile");
        }
    }
    return true;
}

/* Pyomo repeats the command line in $vibench_options, and does not quote every value there. */
static bool repeats(const char *text, char **words)
{
    for (; *words; words++) {
        for (const char *c = *words; *c; c++) {
            text += *text == '"' && *c != '"';
            if (*text++ != *c) {
                return false;
            }
        }
        text += strspn(text, "\" ");
    }
    return !*text;
}

static bool take_all_settings(cli_ampl *ampl, char **words, cli_call *call)
{
    const char *for_path = getenv("path_options");
    const char *own = getenv("vibench_options");
    bool taken = !for_path || take_settings(ampl, for_path, (source){.is_for_path = true}, call);
    const char *file_for_path = given.option_file;
    taken = taken && (!own || repeats(own, words) || take_settings(ampl, own, (source){0}, call));
    for (; taken && *words; words++) {
        taken = take_settings(ampl, *words, (source){.is_whole = true}, call);
    }
    return taken && take_option_file(ampl, given.option_file == file_for_path, call);
}

/* Ψ is half the square of a residual like PATH's. Any other measure is bounded as it is. */
static bool apply_convergence_tolerance(cli_call *call)
{
    double tolerance;
    if (!given.convergence_tolerance || given.settings[TOL]) {
        return true;
    }
    (void)vib_read_real(given.convergence_tolerance, &tolerance);
    const bool on_psi = !given.settings[STOP] || strcmp(given.settings[STOP], "psi") == 0;
    char number[VIB_NUMBER_SIZE];
    given.settings[TOL] = vib_format(
        call->arena, "%s", vib_write_real(on_psi ? tolerance * tolerance / 2 : tolerance, number));
    return given.settings[TOL] || vib_fail_memory(&call->error);
}

static bool make_call(cli_call *call, const char *stub)
{
    char **words = vib_alloc(call->arena, SETTINGS + 4, sizeof *words);
    if (!words) {
        return vib_fail_memory(&call->error);
    }
    int count = 0;
    words[count++] = vib_format(call->arena, "%s", cli_solve.name);
    for (int k = 0; k < SETTINGS; k++) {
        if (given.settings[k]) {
            words[count++] =
                vib_format(call->arena, "--%s=%s", solve_options[k], given.settings[k]);
        }
    }
    words[count++] = vib_format(call->arena, "--");
    words[count++] = vib_format(call->arena, "%s.nl", stub);
    return vib_arena_failed(call->arena) ? vib_fail_memory(&call->error)
                                         : cli_parse(call, &cli_solve, count, words);
}

static void free_library(void *object)
{
    ASL *asl = object;
    ASL_free(&asl);
}

bool cli_ampl_read_options(cli_ampl *ampl, cli_call *call, char **words)
{
    ASL *asl = ASL_alloc(ASL_read_f);
    Option_Info *options = vib_alloc(call->arena, 1, sizeof *options);
    if (!vib_defer(call->arena, free_library, asl) || !options) {
        return vib_fail_memory(&call->error);
    }
    memset(&given, 0, sizeof given);
    *options = (Option_Info){.sname = vib_format(call->arena, "vibench"),
                             .bsname = vib_format(call->arena, "vibench %s", vib_version()),
                             .keywds = keywords,
                             .n_keywds = KEYWORD_COUNT};
    *ampl = (cli_ampl){asl, options, getstub(&words, options)};
    if (!ampl->stub) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "usage: vibench STUB -AMPL [KEY=VALUE]...");
    }
    const bool taken = take_all_settings(ampl, words, call);
    (void)getopts((char *[]){NULL}, options);
    (void)fflush(stdout);
    return taken && apply_convergence_tolerance(call) && make_call(call, ampl->stub);
}

bool cli_ampl_pass_over(const cli_ampl *ampl, cli_call *call)
{
    const char *names = "";
    for (int k = 0; k < SETTINGS; k++) {
        if (given.is_from_path[k]) {
            names = vib_phrase(call->arena, "%s %s", names, solve_options[k]);
            given.settings[k] = NULL;
        }
    }
    if (!*names) {
        return false;
    }
    cli_say("%s; trying without these of $path_options:%s", call->error.message, names);
    call->error = (vib_error){0};
    call->operand_count = optind = 0;
    return apply_convergence_tolerance(call) && make_call(call, ampl->stub);
}
