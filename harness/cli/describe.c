#include "core/base/args.h"
#include "core/base/suggest.h"
#include "harness/cli/cli.h"
#include "harness/study/study.h"

#include <string.h>

#define F_ALONE "It uses F alone, and never its Jacobian."

static const char *default_of(const vib_param *param)
{
    return !param->default_value   ? "required"
           : *param->default_value ? param->default_value
                                   : "none";
}

static const char *type_of(const vib_param *param)
{
    static const char *const names[] = {[VIB_PARAM_REAL] = "real",
                                        [VIB_PARAM_INT] = "integer",
                                        [VIB_PARAM_CHOICE] = "choice",
                                        [VIB_PARAM_FILE] = "file"};
    return names[param->type];
}

static void print_plain(const vib_entry *entry)
{
    const vib_info *info = entry->info;
    printf("%s (%s%s%s)\n%s\n", info->name, entry->algorithm ? "algorithm" : "problem",
           entry->origin ? ", from " : "", entry->origin ? entry->origin : "", info->summary);
    if (entry->f_only) {
        puts(F_ALONE);
    }
    if (entry->problem && entry->problem->extension) {
        printf("A path that ends in %s is a spec of this problem.\n", entry->problem->extension);
    }
    puts(vib_param_count(info) ? "\nParameters:" : "\nIt has no parameters.");
    for (const vib_param *param = info->params; param && param->name; param++) {
        printf("  %s = %s   (%s%s%s)\n      %s\n", param->name, default_of(param), type_of(param),
               param->range ? " in " : "", param->range ? param->range : "", param->help);
    }
}

static void print_escaped(const char *text, const char *special)
{
    for (; *text; text++) {
        printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

static void print_markdown(const vib_entry *entry)
{
    static const char markup[] = "|*_<\\";
    const vib_info *info = entry->info;
    printf("\n### `%s`\n\n", info->name);
    print_escaped(info->summary, markup);
    printf("%s", entry->f_only ? "\n\n" F_ALONE : "");
    puts(vib_param_count(info)
             ? "\n\n| Parameter | Type | Default | Range | Meaning |\n|---|---|---|---|---|"
             : "");
    for (const vib_param *param = info->params; param && param->name; param++) {
        printf("| `%s` | %s | %s | ", param->name, type_of(param), default_of(param));
        print_escaped(param->range ? param->range : "", markup);
        printf(" | ");
        print_escaped(param->help, markup);
        puts(" |");
    }
}

static void print_reference(const vib_registry *registry)
{
    puts(
        "# Parameters\n\nGenerated from the descriptors by `scripts/generate-parameters`. Set them "
        "as `name:key=value,key=value`.");
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        const vib_entry *entry;
        puts(kind == VIB_ALGORITHM ? "\n## Algorithms" : "\n## Problems");
        for (int i = 0; (entry = vib_registry_at(registry, kind, i)); i++) {
            print_markdown(entry);
        }
    }
}

static bool refuse_name(cli_call *call, const char *name)
{
    vib_suggestion suggestion = {.typed = name, .listed_by = "vibench list"};
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        const vib_entry *entry;
        for (int i = 0; (entry = vib_registry_at(call->registry, kind, i)); i++) {
            vib_suggestion_offer(&suggestion, entry->info->name);
        }
    }
    vib_shipped_offer(&suggestion, call->arena);
    return vib_fail_unknown(&call->error, "name", &suggestion);
}

static bool describe_name(cli_call *call, const char *name)
{
    const vib_entry *entry = vib_registry_find(call->registry, VIB_ALGORITHM, name, NULL);
    entry = entry ? entry : vib_registry_find(call->registry, VIB_PROBLEM, name, NULL);
    if (entry) {
        (cli_flag(call, "markdown") ? print_markdown : print_plain)(entry);
    } else if (vib_shipped_text(name)) {
        printf("%s", vib_shipped_text(name));
    } else {
        return refuse_name(call, name);
    }
    return true;
}

static bool describe(cli_call *call)
{
    if (call->operand_count == 1) {
        char *name = vib_format(call->arena, "%s", call->operands[0]);
        return name ? describe_name(call, strsep(&name, ":")) : vib_fail_memory(&call->error);
    }
    if (!cli_flag(call, "markdown")) {
        return vib_fail(&call->error, VIB_ERROR_INPUT,
                        "describe needs a name; 'vibench list' shows them");
    }
    print_reference(call->registry);
    return true;
}

static const cli_option options[] = {
    {.name = "markdown", .help = "write Markdown; without a name, for everything"}, {0}};

const cli_command cli_describe = {
    .name = "describe",
    .operands = "NAME",
    .summary = "Shows the parameters of an algorithm or problem, or a shipped study's file.",
    .most_operands = 1,
    .options = options,
    .run = describe};
