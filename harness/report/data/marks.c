#include "harness/report/data/marks.h"

#include "harness/report/write/escape.h"

static bool stands_apart(const vib_member *member, vib_measure cost)
{
    return cost == VIB_NF ? !member->f_only : cost == VIB_SECONDS && member->language;
}

/* The first member that stands apart, or that does not; NULL if there is none. */
static const vib_member *first_where(const vib_member_list *list, vib_measure cost, bool apart)
{
    for (int i = 0; i < list->count; i++) {
        if (stands_apart(&list->members[i], cost) == apart) {
            return &list->members[i];
        }
    }
    return NULL;
}

const char *vib_mark(const vib_results *results, int algorithm, vib_measure cost)
{
    const bool marked = results->measured[cost] &&
                        stands_apart(&results->algorithms[algorithm], cost) &&
                        first_where(&results->manifest.algorithms, cost, false);
    return !marked ? "" : cost == VIB_NF ? "†" : "‡";
}

const char *vib_marks(const vib_results *results, int algorithm, vib_arena *arena)
{
    return vib_phrase(arena, "%s%s", vib_mark(results, algorithm, VIB_NF),
                      vib_mark(results, algorithm, VIB_SECONDS));
}

static const char *note_on_algorithms(const vib_member_list *algorithms, vib_measure cost,
                                      vib_arena *arena)
{
    const vib_member *apart = first_where(algorithms, cost, true);
    const bool all = !first_where(algorithms, cost, false);
    if (!apart) {
        return "";
    }
    if (cost == VIB_NF) {
        return all ? " No method here declares that it uses F alone, so NF may miss most of the "
                     "work."
                   : " † May use more than F, such as its Jacobian, so NF may miss most of its "
                     "work.";
    }
    return vib_phrase(arena, all ? " Every method ran in %s." : " ‡ Ran in %s.",
                      vib_printable(apart->language, arena));
}

const char *vib_marks_note(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    if (!results->measured[cost]) {
        return "";
    }
    const char *note = note_on_algorithms(&results->manifest.algorithms, cost, arena);
    const vib_member *problem =
        cost == VIB_SECONDS ? first_where(&results->manifest.problems, cost, true) : NULL;
    return problem
               ? vib_phrase(arena, "%s Seconds include F, which for %s ran in %s.", note,
                            first_where(&results->manifest.problems, cost, false) ? "some problems"
                                                                                  : "every problem",
                            vib_printable(problem->language, arena))
               : note;
}

const char *vib_with_marks_notes(const char *note, const vib_results *results, vib_arena *arena)
{
    return vib_phrase(arena, "%s%s%s", note, vib_marks_note(results, VIB_NF, arena),
                      vib_marks_note(results, VIB_SECONDS, arena));
}

bool vib_may_win(const vib_results *results, int algorithm, vib_measure measure)
{
    return measure != VIB_NF || results->algorithms[algorithm].f_only;
}
