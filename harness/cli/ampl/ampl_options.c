/* The keywords of the AMPL solver protocol: those of `solve`, and those that users of PATH pass. */
#include "harness/cli/ampl/ampl.h"

#include "core/base/number.h"
#include "core/base/suggest.h"
#include "core/base/text_file.h"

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
    char *convergence_tolerance, *option_file;
} given;

/* Sorted, for the library's binary search. */
static keyword keywords[] = {
    KW(TEXT("algorithm"), C_val, &given.settings[ALGORITHM],
       TEXT("a spec (default: chosen for the model, with fallbacks)")),
    KW(TEXT("convergence_tolerance"), C_val, &given.convergence_tolerance,
       TEXT("as in PATH: the bound on the residual, so tol is half its square")),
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
    KW(TEXT("tol"), C_val, &given.settings[TOL],
       TEXT("solved when the measure is at most this (default 1e-10)")),
    KW(TEXT("trace"), C_val, &given.settings[TRACE], TEXT("a CSV file for one row per iterate")),
    KW(TEXT("version"), Ver_val, NULL, TEXT("report the release")),
    KW(TEXT("wantsol"), WS_val, NULL, TEXT("accepted; -AMPL always writes STUB.sol"))};

enum { KEYWORD_COUNT = sizeof keywords / sizeof *keywords };

/* PATH's other options steer its own method or its log. They are known by their first word. */
static bool is_for_path_alone(const char *name)
{
    static const char *const first_words[] = {
        "crash",    "cumulative", "debug",  "factorization", "gradient", "interrupt", "lemke",
        "logfile",  "maxfwd",     "merit",  "minor",         "nms",      "output",    "preprocess",
        "proximal", "restart",    "return", "sideineq",      "sqwarn",   "statusfile"};
    const size_t length = strcspn(name, "_");
    for (size_t k = 0; k < sizeof first_words / sizeof *first_words; k++) {
        if (strlen(first_words[k]) == length && strncasecmp(name, first_words[k], length) == 0) {
            return true;
        }
    }
    return false;
}

/* The library passes "KEY VALUE" for a keyword that is not in the table. Nonzero refuses it. */
static fint take_other(char *setting, fint length)
{
    (void)length;
    const char *name = strsep(&setting, " ");
    if (is_for_path_alone(name)) {
        cli_say("%s is an option of PATH, and has no effect here", name);
        return 0;
    }
    vib_suggestion suggestion = {.typed = name};
    vib_error error;
    for (int k = 0; k < KEYWORD_COUNT; k++) {
        vib_suggestion_offer(&suggestion, keywords[k].name);
    }
    vib_fail_unknown(&error, "keyword", &suggestion);
    cli_say("%s", error.message);
    return 1;
}

static void take_settings(Option_Info *options, char *text)
{
    while (text && *text) {
        text = get_opt_ASL(options, text);
    }
}

/* A line of PATH's file is "KEY VALUE", with an optional = or ;. A * starts a comment. */
static bool read_option_file(Option_Info *options, cli_call *call)
{
    enum { LARGEST_FILE = 1 << 20 };
    vib_text text;
    if (!vib_read_text(&text, given.option_file, LARGEST_FILE, call->arena, &call->error)) {
        return vib_fail_within(&call->error, "optfile");
    }
    for (char *rest = text.bytes; rest;) {
        char *line = strsep(&rest, "\n");
        line[strcspn(line, "*#;")] = '\0';
        line += strspn(line, " \t");
        char *gap = line + strcspn(line, " \t=");
        if (*gap && gap[strspn(gap, " \t")] != '=') {
            *gap = '=';
        }
        take_settings(options, line);
    }
    return true;
}

/* Ψ is half the square of a residual like PATH's. Any other measure is bounded as it is. */
static bool apply_convergence_tolerance(cli_call *call)
{
    double tolerance;
    if (!given.convergence_tolerance || given.settings[TOL]) {
        return true;
    }
    if (!vib_parse_real(given.convergence_tolerance, "[0,inf)", &tolerance, &call->error)) {
        return vib_fail_within(&call->error, "convergence_tolerance");
    }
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
                             .opname = vib_format(call->arena, "vibench_options"),
                             .keywds = keywords,
                             .n_keywds = KEYWORD_COUNT,
                             .flags = ASL_OI_keep_underscores,
                             .kwf = take_other};
    *ampl = (cli_ampl){asl, options, getstub(&words, options)};
    if (!ampl->stub) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "usage: vibench STUB -AMPL [KEY=VALUE]...");
    }
    take_settings(options, getenv("path_options"));
    int refused = options->n_badopts;
    refused += getopts(words, options);
    if (refused == 0 && given.option_file && !read_option_file(options, call)) {
        return false;
    }
    (void)fflush(stdout);
    if (refused > 0 || options->n_badopts > 0) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "bad option; 'vibench -=' lists them");
    }
    return apply_convergence_tolerance(call) && make_call(call, ampl->stub);
}
