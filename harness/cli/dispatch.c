/* Finds the command that the words ask for, and runs it. */
#include "harness/cli/cli.h"

#include <vibench/solve.h>

#include "core/base/suggest.h"
#include "harness/cli/ampl/ampl.h"
#include "harness/cli/entry.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static void print_overview(void)
{
    printf("Usage: vibench COMMAND [OPTION]...\n"
           "       vibench STUB -AMPL [KEY=VALUE]...\n"
           "Benchmarks and compares algorithms for variational inequalities.\n\nCommands:\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        printf("  %-10s %s\n", (*command)->name, (*command)->summary);
    }
    printf("\nA spec is NAME or NAME:KEY=VALUE,KEY=VALUE; a problem may also be a file.\n"
           "'vibench COMMAND --help' lists a command's options; 'vibench --version' the release.\n"
           "Exit status: 0 done, 1 not solved or a fault found, 2 bad usage or input.\n\n"
           "With -AMPL it is a solver for AMPL, Pyomo and JuMP: it reads STUB.nl and writes\n"
           "STUB.sol. 'vibench -=' lists the keywords, which $vibench_options may hold too.\n");
}

static const cli_command *find_command(const char *name, vib_error *error)
{
    vib_suggestion suggestion = {.typed = name};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0) {
            return *command;
        }
        vib_suggestion_offer(&suggestion, (*command)->name);
    }
    if (*name == '-') {
        vib_fail(error, VIB_ERROR_INPUT, "the command comes before '%.200s'; try --help", name);
    } else {
        vib_fail_unknown(error, "command", &suggestion);
    }
    return NULL;
}

static bool load_registry(cli_call *call)
{
    call->registry = vib_registry_create(call->arena, &call->error);
    call->plugins.registry = call->registry;
    bool loaded = call->registry != NULL;
    const char *origin;
    for (int i = 0; loaded && (origin = vib_request_value(&call->given, "plugin", i)); i++) {
        loaded = vib_plugins_load(&call->plugins, origin, &call->error);
    }
    return loaded;
}

static bool dispatch(cli_call *call, int count, char **words)
{
    const bool help =
        strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0 || strcmp(*words, "help") == 0;
    if (strcmp(*words, "--version") == 0) {
        printf("vibench %s\n", vib_version());
        return true;
    }
    if (help && count == 1) {
        print_overview();
        return true;
    }
    const cli_command *command = find_command(words[help], &call->error);
    if (!command || (!help && !cli_parse(call, command, count, words))) {
        return false;
    }
    if (help || cli_flag(call, "help")) {
        cli_print_help(command);
        return true;
    }
    return load_registry(call) && command->run(call);
}

static bool speaks_ampl(int count, char **words)
{
    return strcmp(words[1], "-v") == 0 || strcmp(words[1], "-=") == 0 ||
           (count > 2 && strncmp(words[2], "-AMPL", strlen("-AMPL")) == 0);
}

static bool answer_ampl(cli_call *call, char **words)
{
    cli_ampl ampl;
    if (!cli_ampl_read_options(&ampl, call, words)) {
        return false;
    }
    const bool loaded = load_registry(call);
    return (loaded && cli_ampl_solve(&ampl, call)) ||
           (!call->plugins.lacks_host && cli_ampl_pass_over(&ampl, call) &&
            (loaded || load_registry(call)) && cli_ampl_solve(&ampl, call));
}

static void prepare_process(void)
{
    /* A file must not take the place of a closed standard stream. Writes to this one fail. */
    for (int stream = 0; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            (void)open("/dev/null", O_RDONLY);
        }
    }
    (void)signal(SIGCHLD, SIG_DFL);
    (void)signal(SIGXFSZ, SIG_IGN); /* a file-size limit is then a failed write like any other */
    vib_use_one_thread();
}

int cli_main(int count, char **words, const vib_host *host)
{
    prepare_process();
    cli_call call = {.arena = vib_arena_create()};
    call.plugins = (vib_plugins){.arena = call.arena, .host = host};
    bool done = false;
    if (!call.arena) {
        vib_fail_memory(&call.error);
    } else if (count < 2) {
        vib_fail(&call.error, VIB_ERROR_INPUT, "needs a command; try 'vibench --help'");
    } else if (speaks_ampl(count, words)) {
        done = answer_ampl(&call, words);
    } else {
        done = dispatch(&call, count - 1, words + 1);
    }
    if (call.plugins.lacks_host) {
        cli_restart_under_python(&call, count, words);
    }
    vib_arena_destroy(call.arena);
    if (ferror(stdout)) {
        (void)fputc('\n', stdout); /* so that the flush fails too, and tells why */
    }
    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && done) {
        done = vib_fail(&call.error, VIB_ERROR_SYSTEM, "standard output: %s",
                        errno ? strerror(errno) : "a write failed");
    }
    if (!done) {
        cli_say("%s", call.error.message);
        return CLI_REFUSED;
    }
    return call.found_fault ? CLI_FAULT : CLI_DONE;
}

int vib_main(int count, char **words)
{
    return cli_main(count, words, NULL);
}
