#include "core/base/args.h"
#include "core/base/format.h"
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

static void print_markdown(const vib_entry *entry, vib_arena *arena)
{
    static const char markup[] = "|*_<\\";
    const vib_info *info = entry->info;
    printf("\n### `%s`\n\n", info->name);
    printf("%s%s", vib_backslashed(info->summary, markup, arena),
           entry->f_only ? "\n\n" F_ALONE : "");
    puts(vib_param_count(info)
             ? "\n\n| Parameter | Type | Default | Range | Meaning |\n|---|---|---|---|---|"
             : "");
    for (const vib_param *param = info->params; param && param->name; param++) {
        printf("| `%s` | %s | %s | %s | %s |\n", param->name, type_of(param), default_of(param),
               vib_backslashed(param->range ? param->range : "", markup, arena),
               vib_backslashed(param->help, markup, arena));
    }
}

static void print_reference(const vib_registry *registry, vib_arena *arena)
{
    puts(
        "# Parameters\n\nGenerated from the descriptors by `scripts/generate-parameters`. Set them "
        "as `name:key=value,key=value`.");
    for (vib_kind kind = VIB_ALGORITHM; kind <= VIB_PROBLEM; kind++) {
        const vib_entry *entry;
        puts(kind == VIB_ALGORITHM ? "\n## Algorithms" : "\n## Problems");
        for (int i = 0; (entry = vib_registry_at(registry, kind, i)); i++) {
            print_markdown(entry, arena);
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
    if (entry && cli_flag(call, "markdown")) {
        print_markdown(entry, call->arena);
    } else if (entry) {
        print_plain(entry);
    } else if (vib_shipped_text(name)) {
        printf("%s", vib_shipped_text(name));
    } else {
        return refuse_name(call, name);
    }
    return !vib_arena_failed(call->arena) || vib_fail_memory(&call->error);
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
    print_reference(call->registry, call->arena);
    return !vib_arena_failed(call->arena) || vib_fail_memory(&call->error);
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
