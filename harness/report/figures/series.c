#include "harness/report/figures/series.h"

#include "core/base/number.h"

#include <string.h>

static const vib_sweep *grid_of(const vib_member_list *list, int member)
{
    for (int s = 0; s < list->sweep_count; s++) {
        for (int i = 0; !list->sweeps[s].one_at_a_time && i < list->sweeps[s].member_count; i++) {
            if (list->sweeps[s].members[i] == member) {
                return &list->sweeps[s];
            }
        }
    }
    return NULL;
}

/* A range's values have twelve digits. */
static const char *rounded(const vib_value *value, vib_arena *arena)
{
    double number;
    const bool lengthy =
        value->numeric && strlen(value->value) > 10 && vib_read_real(value->value, &number);
    return lengthy ? vib_phrase(arena, "%.4g", number) : value->value;
}

static const char *spelt_out(const vib_member *member, const vib_sweep *grid, vib_arena *arena)
{
    const char *spec = member->name;
    for (int i = 0; i < member->value_count; i++) {
        const vib_value *value = &member->values[i];
        bool shown = !vib_is_default(value);
        for (int axis = 0; axis < grid->axis_count; axis++) {
            shown |= strcmp(grid->axes[axis].parameter, value->name) == 0;
        }
        if (shown) {
            spec = vib_phrase(arena, "%s%c%s=%s", spec, spec == member->name ? ':' : ',',
                              value->name, rounded(value, arena));
        }
    }
    return vib_label_literal(vib_printable(spec, arena), arena);
}

const char *vib_series_label(const vib_results *results, int algorithm, vib_measure cost,
                             vib_arena *arena)
{
    const vib_member *member = &results->algorithms[algorithm];
    const vib_sweep *grid = strcmp(member->label, member->spec) == 0
                                ? grid_of(&results->manifest.algorithms, algorithm)
                                : NULL;
    return vib_phrase(arena, "%s%s",
                      grid ? spelt_out(member, grid, arena) : vib_member_label(member, arena),
                      vib_mark(results, algorithm, cost));
}

void vib_name_quartiles(vib_figure *figure, const vib_member *algorithm)
{
    vib_csv_put_text(&figure->csv, algorithm->label);
    vib_csv_put_text(&figure->csv, vib_phrase(figure->arena, "%s q1", algorithm->label));
    vib_csv_put_text(&figure->csv, vib_phrase(figure->arena, "%s q3", algorithm->label));
}

const char *vib_unstyled_note(const vib_section *section)
{
    int styled = 0;
    for (int a = 0; a < section->results->algorithm_count; a++) {
        styled += section->scores[a].style != VIB_STYLE_GREY;
    }
    return styled == section->results->algorithm_count
               ? ""
               : vib_phrase(section->arena, " It shows %d of the %d algorithms.", styled,
                            section->results->algorithm_count);
}
