/* The cells of a requested table, with problems, tolerances, algorithms or nothing across. */
#include "harness/report/section.h"
#include "harness/report/tables/requested.h"

#include <math.h>

/* The cells of one column that compete: the algorithms on one problem at one tolerance. */
typedef struct rivals {
    const vib_table_request *wanted;
    const vib_results *results, *view; /* at the study's tolerance, and at this one */
    int problem, column;
} rivals;

/* Only costs and success are kept for a looser tolerance. */
bool vib_is_final(int column)
{
    return column >= VIB_COST_COUNT && column != VIB_COLUMN_SOLVED;
}

bool vib_has_column(const vib_table_request *wanted, int column)
{
    bool found = false;
    for (int i = 0; i < wanted->column_count; i++) {
        found |= wanted->columns[i] == column;
    }
    return found;
}

/* A distance from a solution, by whatever measure. */
static bool is_error(int column)
{
    return column < VIB_MEASURE_COUNT && vib_about((vib_measure)column)->kind == VIB_KIND_MEASURE;
}

/* What a mean over a batch's solved runs leaves out. A preset has no column to count failures. */
static const char *remark_on(const rivals *field, const vib_batch *batch, int unknown,
                             vib_arena *arena)
{
    if (!field->wanted->preset || batch->solved == batch->made) {
        return unknown ? vib_phrase(arena, "(%d unknown)", unknown) : NULL;
    }
    return vib_phrase(arena, "(%d/%d%s)", batch->solved, batch->made,
                      unknown ? vib_phrase(arena, ", %d unknown", unknown) : "");
}

static vib_cell measure_cell(const rivals *field, int algorithm, vib_arena *arena)
{
    const vib_table_request *wanted = field->wanted;
    const vib_measure measure = (vib_measure)field->column;
    const bool is_cost = measure < VIB_COST_COUNT;
    const bool of_solved = is_cost || wanted->solved_only;
    const vib_results *source = is_cost ? field->view : field->results;
    const vib_batch *batch = vib_batch_of(source, field->problem, algorithm);
    const int unknown =
        batch->solved - vib_gather(source, field->problem, algorithm, measure, VIB_SOLVED_RUNS);
    const int count = vib_gather(source, field->problem, algorithm, measure,
                                 of_solved ? VIB_SOLVED_RUNS : VIB_ALL_RUNS);
    const double value = wanted->statistic == VIB_MEAN ? vib_mean(source->sample, count)
                                                       : vib_quartiles(source->sample, count).value;
    /* A mean that lacks the runs which diverged or crashed would flatter. */
    const bool ranked =
        is_error(field->column) ? count == batch->made : is_cost || wanted->ranks_finals;
    return (vib_cell){.number = {value, NAN, NAN},
                      .text =
                          of_solved ? remark_on(field, batch, is_cost ? unknown : 0, arena) : NULL,
                      .contends = ranked && !unknown && vib_may_win(source, algorithm, measure)};
}

static vib_cell cell_of(const rivals *field, int algorithm, vib_arena *arena)
{
    const vib_batch *batch = vib_batch_of(field->view, field->problem, algorithm);
    const int doubted = vib_batch_of(field->results, field->problem, algorithm)->doubted;
    switch (field->column) {
    case VIB_COLUMN_RUNS:
        return (vib_cell){.number = {batch->made, NAN, NAN}};
    case VIB_COLUMN_SOLVED:
        return (vib_cell){.number = {batch->solved, NAN, NAN},
                          .text = vib_phrase(arena, "of %d", batch->made)};
    case VIB_COLUMN_DOUBTED:
        return (vib_cell){.number = {doubted, NAN, NAN}};
    case VIB_COLUMN_SUCCESS:
        return (vib_cell){.number = {vib_success_rate(batch->solved, batch->made), NAN, NAN},
                          .text = doubted ? vib_phrase(arena, "(%d doubted)", doubted) : NULL,
                          .contends = true};
    default:
        return measure_cell(field, algorithm, arena);
    }
}

static double rate_of(const rivals *field, int place)
{
    const vib_results *source = is_error(field->column) ? field->results : field->view;
    const vib_batch *batch =
        vib_batch_of(source, field->problem, field->wanted->algorithms.members[place]);
    return vib_success_rate(batch->solved, batch->made);
}

/* The rivals' cells end with the table's last, and lie `stride` apart. Only the most successful can
 * win. If none solved anything, errors still have a best. Among several that met the tolerance, the
 * stopping measure has none: it says only how far each last step overshot. */
static void rank(vib_table *table, const rivals *field, int stride)
{
    const int count = field->wanted->algorithms.count;
    const int first = table->cell_count - 1 - (count - 1) * stride;
    double top_rate = 0;
    double least = NAN;
    for (int i = 0; i < count; i++) {
        top_rate = fmax(top_rate, rate_of(field, i));
    }
    int leaders = 0;
    for (int i = 0; i < count; i++) {
        leaders += rate_of(field, i) == top_rate;
    }
    const bool overshot = field->column == (int)field->results->stop && leaders > 1;
    const bool has_best = top_rate > 0 ? !overshot : is_error(field->column);
    for (int i = 0; i < count; i++) {
        vib_cell *cell = &table->cells[first + i * stride];
        cell->contends &= has_best && rate_of(field, i) == top_rate;
        least = cell->contends ? fmin(least, cell->number.value) : least;
    }
    for (int i = 0; field->wanted->statistic == VIB_RATIO_TO_BEST && i < count; i++) {
        double *value = &table->cells[first + i * stride].number.value;
        *value = *value == least ? 1 : *value / least;
    }
    vib_table_mark_best(table, first, count, stride,
                        field->column == VIB_COLUMN_SUCCESS ? VIB_HIGHEST : VIB_LOWEST);
}

static int size_of(const vib_table_request *wanted, vib_dimension dimension)
{
    const int sizes[] = {wanted->problems.count, wanted->tolerance_count, wanted->algorithms.count,
                         1};
    return sizes[dimension];
}

static bool names_rows(const vib_table_request *wanted, vib_dimension dimension)
{
    return dimension != wanted->across &&
           (dimension != VIB_BY_TOLERANCE || wanted->tolerance_count > 1 ||
            wanted->across == VIB_BY_NOTHING);
}

/* The problem, tolerance or algorithm with that number, as a label. */
static vib_cell name_of(const vib_table_request *wanted, const vib_results *results,
                        vib_dimension dimension, int index, vib_arena *arena)
{
    vib_cell name = {.number = {NAN, NAN, NAN}, .mark = ""};
    if (dimension == VIB_BY_TOLERANCE) {
        name.number.value = results->has_manifest ? wanted->tolerances[index] : (double)NAN;
        name.text = vib_tolerance_label(wanted->tolerances[index], arena);
        return name;
    }
    name.text = (dimension == VIB_BY_PROBLEM ? wanted->problems : wanted->algorithms).labels[index];
    for (vib_measure cost = 0; dimension == VIB_BY_ALGORITHM && cost < VIB_COST_COUNT; cost++) {
        const char *mark = vib_mark(results, wanted->algorithms.members[index], cost);
        if (*mark && vib_has_column(wanted, (int)cost)) {
            name.mark = vib_phrase(arena, "%s%s", name.mark, mark);
        }
    }
    return name;
}

static vib_column column_of(int column)
{
    static const vib_column counts[] = {
        {.key = "solved", .title = "Solved", .notation = VIB_AS_COUNT},
        {.key = "doubted", .title = "Doubted", .notation = VIB_AS_COUNT},
        {.key = "runs", .title = "Runs", .notation = VIB_AS_COUNT},
        {.key = "success", .title = "Solved, %", .notation = VIB_AS_PERCENT}};
    if (column >= VIB_COLUMN_SOLVED) {
        return counts[column - VIB_COLUMN_SOLVED];
    }
    const vib_measure_info *about = vib_about((vib_measure)column);
    return (vib_column){.key = about->key, .title = about->title, .notation = about->notation};
}

/* A preset has one column to a problem or algorithm, which is then named for that. */
static void head_column(vib_column *column, vib_table *table, const vib_table_request *wanted,
                        const vib_results *results, int index)
{
    const vib_cell name = name_of(wanted, results, wanted->across, index, table->arena);
    const char *heading = vib_phrase(table->arena, "%s%s", name.text, name.mark);
    if (wanted->preset) {
        column->key = vib_table_plain(table, name.text);
        column->title = heading;
    } else if (wanted->across != VIB_BY_TOLERANCE) {
        table->group = heading;
    } else if (wanted->tolerance_count > 1) {
        table->group =
            vib_phrase(table->arena, "%s ≤ %s", vib_about(results->stop)->title, heading);
    }
}

/* With tolerances across, the final measures follow them once. */
static bool follows(const vib_table_request *wanted, int kind)
{
    return wanted->across == VIB_BY_TOLERANCE && wanted->tolerance_count > 1 && vib_is_final(kind);
}

/* Adds the cell of a kind of column at a problem, a tolerance and an algorithm. */
static void add_cell(vib_table *table, const vib_table_request *wanted, const vib_results *results,
                     const vib_results *views, const int *at, int kind)
{
    const rivals field = {wanted, results, &views[at[VIB_BY_TOLERANCE]],
                          wanted->problems.members[at[VIB_BY_PROBLEM]], kind};
    const int place = at[VIB_BY_ALGORITHM];
    vib_column column = column_of(kind);
    if (table->row_count == 0 && wanted->across != VIB_BY_NOTHING && !follows(wanted, kind)) {
        head_column(&column, table, wanted, results, at[wanted->across]);
    }
    vib_table_add(table, column, cell_of(&field, wanted->algorithms.members[place], table->arena));
    if (place == wanted->algorithms.count - 1 && !vib_arena_failed(table->arena)) {
        rank(table, &field,
             wanted->across == VIB_BY_ALGORITHM ? wanted->column_count : table->column_count);
    }
}

/* Finds a row's place in each dimension that does not run across; returns the number of rows. */
static int locate(const vib_table_request *wanted, int row, int at[VIB_BY_NOTHING + 1])
{
    int rows = 1;
    for (int dimension = VIB_BY_ALGORITHM; dimension >= 0; dimension--) {
        const int size =
            dimension == (int)wanted->across ? 1 : size_of(wanted, (vib_dimension)dimension);
        at[dimension] = row / rows % size;
        rows *= size;
    }
    return rows;
}

bool vib_table_lay_out(vib_table *table, const vib_table_request *wanted,
                       const vib_results *results, const vib_results *views)
{
    const vib_dimension across = wanted->across;
    const vib_column names[] = {
        {.key = "problem", .title = "Problem", .notation = VIB_AS_LABEL},
        {.key = "tol",
         .title = "Tolerance",
         .notation = across == VIB_BY_NOTHING ? VIB_AS_SCIENTIFIC : VIB_AS_LABEL},
        {.key = "algorithm", .title = "Algorithm", .notation = VIB_AS_LABEL}};
    const int groups = size_of(wanted, across);
    int at[VIB_BY_NOTHING + 1] = {0};
    const int rows = locate(wanted, 0, at);
    for (int row = 0; row < rows; row++) {
        locate(wanted, row, at);
        for (vib_dimension dimension = 0; dimension < VIB_BY_NOTHING; dimension++) {
            if (names_rows(wanted, dimension)) {
                vib_table_add(table, names[dimension],
                              name_of(wanted, results, dimension, at[dimension], table->arena));
            }
        }
        for (int group = 0; group <= groups; group++) {
            at[across] = group % groups;
            table->group = group == groups ? "At the end" : NULL;
            for (int i = 0; i < wanted->column_count; i++) {
                if (follows(wanted, wanted->columns[i]) == (group == groups)) {
                    add_cell(table, wanted, results, views, at, wanted->columns[i]);
                }
            }
        }
        vib_table_end_row(table);
    }
    const vib_dimension outer = across == VIB_BY_PROBLEM ? VIB_BY_TOLERANCE : VIB_BY_PROBLEM;
    table->rows_per_group = names_rows(wanted, outer) ? rows / size_of(wanted, outer) : 0;
    return !vib_arena_failed(table->arena);
}
