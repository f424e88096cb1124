/* What the commands share. A command is one constant table, from which its options are parsed and
 * its --help is written; commands.c lists them. */
#ifndef VIB_HARNESS_CLI_CLI_H
#define VIB_HARNESS_CLI_CLI_H

#include "harness/quantities/quantities.h"
#include "harness/store/manifest/request.h"
#include "harness/study/plugins.h"

#include <stdio.h>

enum {
    CLI_DONE = 0,
    CLI_FAULT = 1,  /* not solved, or a check or comparison found a fault */
    CLI_REFUSED = 2 /* bad usage or input, or a failed write: main prints call->error */
};

/* A table of these ends with {0}. --help and --plugin are added to every command. */
typedef struct cli_option {
    const char *name;  /* without the dashes */
    const char *value; /* such as "N"; NULL for a flag */
    const char *help;
    vib_quantity_test *choices; /* optional: the help ends with the quantities that pass */
    char letter;                /* optional */
    bool repeats;
} cli_option;

/* One use of a command, with its plug-ins loaded. */
typedef struct cli_call {
    vib_arena *arena;
    vib_registry *registry;
    vib_plugins plugins;
    vib_error error;
    const char **operands;
    int operand_count;
    vib_request given; /* the options in the order typed; a flag's value is "" */
    char **passed;     /* what follows --, for a command that passes it on */
    int passed_count;
    bool found_fault; /* a command that did its work sets it for CLI_FAULT */
} cli_call;

typedef struct cli_command {
    const char *name;
    const char *operands; /* for the usage line, such as "DIR DIR" */
    const char *summary;
    const char *details; /* optional: ends the --help */
    int fewest_operands, most_operands;
    bool passes_on;
    const cli_option *options;   /* may be NULL */
    bool (*run)(cli_call *call); /* false for CLI_REFUSED */
} cli_command;

/* Ends with NULL. */
extern const cli_command *const cli_commands[];

/* An option's value; NULL if it was not given. */
const char *cli_value(const cli_call *call, const char *name);
bool cli_flag(const cli_call *call, const char *name);

/* A number within a range such as "[1,inf)". An option that was not given leaves `*value` alone.
 * On failure these fill call->error. */
bool cli_int(cli_call *call, const char *name, const char *range, int *value);
bool cli_real(cli_call *call, const char *name, const char *range, double *value);

/* One line on standard error, after "vibench: ". */
void cli_say(const char *format, ...) VIB_PRINTF(1, 2);

/* For main: fills the call from the words after the command's name, and prints --help. */
bool cli_parse(cli_call *call, const cli_command *command, int count, char **words);
void cli_print_help(const cli_command *command);

/* vib_main, where `host` is NULL unless Python is the caller. */
int cli_main(int count, char **words, const vib_host *host);

/* Takes the words of main(). It returns only if it fails, and then adds why to call->error. */
void cli_restart_under_python(cli_call *call, int count, char **words);

#endif
