#include "core/base/suggest.h"
#include "harness/cli/cli.h"
#include "harness/study/study.h"

enum { ALGORITHMS, PROBLEMS, STUDIES };

static void print_item(const char *name, const char *summary)
{
    printf("%-20s %s\n", name, summary);
}

static bool list_studies(cli_call *call)
{
    const char *name;
    for (int i = 0; (name = vib_shipped_name(i, call->arena)); i++) {
        vib_study study;
        if (!vib_study_read_shipped(&study, name, call->arena, &call->error)) {
            return false;
        }
        print_item(name, study.manifest.description);
    }
    return true;
}

static bool list_section(cli_call *call, int section)
{
    if (section == STUDIES) {
        return list_studies(call);
    }
    const vib_kind kind = section == PROBLEMS ? VIB_PROBLEM : VIB_ALGORITHM;
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(call->registry, kind, i)); i++) {
        print_item(entry->info->name, entry->info->summary);
    }
    return true;
}

static bool list(cli_call *call)
{
    static const char *const names[] = {"algorithms", "problems", "studies", NULL};
    static const char *const headings[] = {"Algorithms:", "\nProblems:", "\nStudies:"};
    if (call->operand_count == 1) {
        vib_suggestion wanted = {.typed = call->operands[0]};
        const int section = vib_suggestion_find(&wanted, names);
        return section < 0 ? vib_fail_unknown(&call->error, "list", &wanted)
                           : list_section(call, section);
    }
    bool listed = true;
    for (int section = ALGORITHMS; listed && section <= STUDIES; section++) {
        puts(headings[section]);
        listed = list_section(call, section);
    }
    return listed;
}

const cli_command cli_list = {.name = "list",
                              .operands = "[algorithms|problems|studies]",
                              .summary = "Lists the algorithms, problems and shipped studies.",
                              .most_operands = 1,
                              .run = list};
