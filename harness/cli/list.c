#include "core/base/suggest.h"
#include "harness/cli/cli.h"
#include "harness/study/study.h"

#include <string.h>

static void print_item(const char *name, const char *summary)
{
    printf("%-20s %s\n", name, summary);
}

static bool list_entries(const cli_call *call, vib_kind kind)
{
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(call->registry, kind, i)); i++) {
        print_item(entry->info->name, entry->info->summary);
    }
    return true;
}

static bool list_algorithms(cli_call *call)
{
    return list_entries(call, VIB_ALGORITHM);
}

static bool list_problems(cli_call *call)
{
    return list_entries(call, VIB_PROBLEM);
}

static bool list_studies(cli_call *call)
{
    vib_shipped shipped;
    for (int i = 0; vib_shipped_at(i, &shipped); i++) {
        vib_study study;
        if (!vib_study_read_shipped(&study, shipped.name, call->arena, &call->error)) {
            return false;
        }
        print_item(shipped.name, study.description);
    }
    return true;
}

static const struct {
    const char *name, *heading;
    bool (*print)(cli_call *call);
} sections[] = {{"algorithms", "Algorithms:", list_algorithms},
                {"problems", "\nProblems:", list_problems},
                {"studies", "\nStudies:", list_studies}};

static cli_status list(cli_call *call)
{
    vib_suggestion wanted = {.typed = call->operand_count ? call->operands[0] : NULL};
    bool listed = true;
    for (size_t i = 0; listed && i < sizeof sections / sizeof *sections; i++) {
        if (!wanted.typed) {
            puts(sections[i].heading);
            listed = sections[i].print(call);
        } else if (strcmp(wanted.typed, sections[i].name) == 0) {
            return sections[i].print(call) ? CLI_DONE : CLI_REFUSED;
        } else {
            vib_suggestion_offer(&wanted, sections[i].name);
        }
    }
    if (wanted.typed) {
        listed = vib_fail_unknown(&call->error, "list", &wanted);
    }
    return listed ? CLI_DONE : CLI_REFUSED;
}

const cli_command cli_list = {.name = "list",
                              .operands = "[algorithms|problems|studies]",
                              .summary = "Lists the algorithms, problems and shipped studies.",
                              .most_operands = 1,
                              .run = list};
