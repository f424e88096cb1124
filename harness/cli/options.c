/* Parsing a command's options, and its --help. */
#include "harness/cli/cli.h"

#include "core/base/number.h"
#include "core/base/suggest.h"

#include <getopt.h>
#include <stdarg.h>
#include <string.h>

enum { MOST_OPTIONS = 40, FIRST_LONG_CODE = 256, OPERAND_CODE = 1 };

static const cli_option common_options[] = {
    {.name = "plugin",
     .value = "FILE|NAME",
     .help = "add a plug-in's algorithms and problems",
     .repeats = true},
    {.name = "help", .letter = 'h', .help = "show this help"},
    {0}};

/* A command's options, in the forms that getopt_long takes too. */
typedef struct option_set {
    const cli_option *options[MOST_OPTIONS];
    struct option long_forms[MOST_OPTIONS + 1];
    char letters[2 * MOST_OPTIONS + 3];
    int count;
} option_set;

static void add_options(option_set *set, const cli_option *option)
{
    for (; option && option->name && set->count < MOST_OPTIONS; option++) {
        set->long_forms[set->count] =
            (struct option){.name = option->name,
                            .has_arg = option->value ? required_argument : no_argument,
                            .val = option->letter ? option->letter : FIRST_LONG_CODE + set->count};
        set->options[set->count++] = option;
        if (option->letter) {
            char *end = strchr(set->letters, '\0');
            end[0] = option->letter;
            end[1] = option->value ? ':' : '\0';
        }
    }
}

static void collect_options(option_set *set, const cli_command *command)
{
    *set = (option_set){.letters = "-:"};
    add_options(set, command->options);
    add_options(set, common_options);
}

static const cli_option *option_with_code(const option_set *set, int code)
{
    for (int i = 0; i < set->count; i++) {
        if (set->long_forms[i].val == code) {
            return set->options[i];
        }
    }
    return NULL;
}

static bool refuse_option(cli_call *call, const option_set *set, const char *word)
{
    const cli_option *known = option_with_code(set, optopt);
    if (known) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "--%s %s%s", known->name,
                        known->value ? "needs a value, " : "takes no value",
                        known->value ? known->value : "");
    }
    if (optopt) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "unknown option '-%c'; try --help", optopt);
    }
    char typed[64];
    (void)snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    vib_suggestion suggestion = {.typed = typed};
    for (const struct option *form = set->long_forms; form->name; form++) {
        vib_suggestion_offer(&suggestion, form->name);
    }
    if (!suggestion.meant) {
        const bool takes_specs = option_with_code(set, 'a') != NULL;
        return vib_fail(&call->error, VIB_ERROR_INPUT, "unknown option '--%s'; --help lists them%s",
                        typed,
                        takes_specs ? ", and a parameter goes in a spec, as NAME:KEY=VALUE" : "");
    }
    return vib_fail(&call->error, VIB_ERROR_INPUT, "unknown option '--%s'; did you mean '--%s'?",
                    typed, suggestion.meant);
}

static bool take_option(cli_call *call, const cli_option *option)
{
    if (option->value && !option->repeats && cli_flag(call, option->name)) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "--%s is given twice", option->name);
    }
    if (option->value && !*optarg) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "--%s is empty", option->name);
    }
    const vib_request_option given = {option->name, option->value ? optarg : "",
                                      vib_format(call->arena, "--%s", option->name)};
    return vib_request_add(&call->given, given, call->arena) || vib_fail_memory(&call->error);
}

static bool check_operands(cli_call *call, const cli_command *command)
{
    if (call->operand_count > command->most_operands) {
        return vib_fail(&call->error, VIB_ERROR_INPUT,
                        "'%.200s' is one word too many; usage: vibench %s %s [OPTION]...",
                        call->operands[command->most_operands], command->name, command->operands);
    }
    return call->operand_count >= command->fewest_operands ||
           vib_fail(&call->error, VIB_ERROR_INPUT, "usage: vibench %s %s [OPTION]...",
                    command->name, command->operands);
}

bool cli_parse(cli_call *call, const cli_command *command, int count, char **words)
{
    option_set set;
    collect_options(&set, command);
    call->operands = vib_alloc(call->arena, count, sizeof *call->operands);
    call->given = (vib_request){.place = ""};
    if (!call->operands) {
        return vib_fail_memory(&call->error);
    }
    for (int code; (code = getopt_long(count, words, set.letters, set.long_forms, NULL)) != -1;) {
        const cli_option *option = option_with_code(&set, code);
        if (code == OPERAND_CODE) {
            call->operands[call->operand_count++] = optarg;
        } else if (!(option ? take_option(call, option)
                            : refuse_option(call, &set, words[optind - 1]))) {
            return false;
        }
    }
    call->passed = words + optind;
    call->passed_count = command->passes_on ? count - optind : 0;
    while (!command->passes_on && optind < count) {
        call->operands[call->operand_count++] = words[optind++];
    }
    return cli_flag(call, "help") || check_operands(call, command);
}

static void print_choices(vib_quantity_test *test)
{
    enum { INDENT = 32, WIDTH = 64 };
    char names[VIB_NAMES_SIZE];
    for (const char *rest = vib_quantity_names(test, names); *rest; rest += *rest == ' ') {
        const char *end = strlen(rest) > WIDTH ? memrchr(rest, ' ', WIDTH) : strchr(rest, '\0');
        printf("%*s%.*s\n", INDENT, "", (int)(end - rest), rest);
        rest = end;
    }
}

void cli_print_help(const cli_command *command)
{
    option_set set;
    collect_options(&set, command);
    printf("Usage: vibench %s %s [OPTION]...\n%s\n\nOptions:\n", command->name, command->operands,
           command->summary);
    for (int i = 0; i < set.count; i++) {
        const cli_option *option = set.options[i];
        const char letter[] = {'-', option->letter, ',', '\0'};
        char form[64];
        (void)snprintf(form, sizeof form, "--%s %s", option->name,
                       option->value ? option->value : "");
        printf("  %-3s %-25s %s\n", option->letter ? letter : "", form, option->help);
        if (option->choices) {
            print_choices(option->choices);
        }
    }
    if (command->details) {
        printf("\n%s\n", command->details);
    }
}

const char *cli_value(const cli_call *call, const char *name)
{
    return vib_request_value(&call->given, name, 0);
}

bool cli_flag(const cli_call *call, const char *name)
{
    return cli_value(call, name) != NULL;
}

bool cli_int(cli_call *call, const char *name, const char *range, int *value)
{
    const char *text = cli_value(call, name);
    return !text || vib_parse_int(text, range, value, &call->error) ||
           vib_fail_within(&call->error, "--%s", name);
}

bool cli_real(cli_call *call, const char *name, const char *range, double *value)
{
    const char *text = cli_value(call, name);
    return !text || vib_parse_real(text, range, value, &call->error) ||
           vib_fail_within(&call->error, "--%s", name);
}

void cli_say(const char *format, ...)
{
    char line[4 * VIB_MESSAGE_SIZE];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(line, sizeof line, format, values);
    va_end(values);
    (void)fprintf(stderr, "vibench: %s\n", line);
}
