/* The cells of a requested table, with problems, starts, tolerances, algorithms or nothing across.
 */
#include "harness/report/section.h"
#include "harness/report/tables/requested.h"

#include <math.h>
#include <string.h>

/* The cells of one column that compete: the algorithms on one problem, start and tolerance. */
typedef struct rivals {
    const vib_table_request *wanted;
    const vib_results *results, *view; /* at the study's tolerance, and at this one */
    int problem, start, column;        /* `start` counts those of the request */
} rivals;

/* Only costs and success are kept for a looser tolerance. */
bool vib_is_final(int column)
{
    return column >= VIB_ALL_COSTS || column == VIB_COLUMN_DOUBTED;
}

bool vib_has_column(const vib_table_request *wanted, int column)
{
    bool found = false;
    for (int i = 0; i < wanted->column_count; i++) {
        found |= wanted->columns[i] == column;
    }
    return found;
}

/* The number on this problem of the request's start at `place`, or 0. */
static int start_on(const vib_table_request *wanted, const vib_member *problem, int place)
{
    const char *text = wanted->starts.lines[place];
    const int start = vib_start_named(problem, text);
    const char *label = vib_start_label(problem, start);
    return wanted->every_start && label && strcmp(label, text) != 0 ? 0 : start;
}

vib_batch vib_runs_in_cell(const vib_table_request *wanted, const vib_results *results, int problem,
                           int algorithm, int start)
{
    const vib_batch *batch = vib_batch_of(results, problem, algorithm);
    return wanted->starts.count == 0
               ? *batch
               : vib_batch_from(batch, start_on(wanted, &results->problems[problem], start));
}

static vib_batch runs_of(const rivals *field, const vib_results *source, int algorithm)
{
    return vib_runs_in_cell(field->wanted, source, field->problem, algorithm, field->start);
}

/* Not 0 for a measure of how good the last x is. */
static int direction_of(const rivals *field)
{
    return field->column < 0
               ? 0
               : vib_direction(field->results, field->problem, (vib_measure)field->column);
}

static const vib_rule *rule_of(const rivals *field)
{
    return &field->results->rules[field->problem];
}

static double statistic_of(const rivals *field, int count)
{
    double *sample = field->results->sample;
    return field->wanted->statistic == VIB_MEAN ? vib_mean(sample, count)
                                                : vib_quartiles(sample, count).value;
}

/* A preset has no column for the referee's measure, which stands beside a cost under a method's
 * rule. */
static const char *accuracy_of(const rivals *field, const vib_batch *batch, vib_arena *arena)
{
    const vib_rule *rule = rule_of(field);
    if (!field->wanted->preset || rule->ending != VIB_BY_OWN_RULE ||
        !vib_is_cost((vib_measure)field->column)) {
        return NULL;
    }
    const int count =
        vib_gather_from(field->results, field->problem, batch, rule->measure, VIB_COMPLETED_RUNS);
    const char *value = vib_number_phrase(statistic_of(field, count), VIB_AS_SCIENTIFIC, arena);
    return count == 0       ? NULL
           : batch->doubted ? vib_phrase(arena, "[%s, %d doubted]", value, batch->doubted)
                            : vib_phrase(arena, "[%s]", value);
}

/* The failures that a preset has no column to count; or else what a mean over all runs, whose
 * `count` values are in the sample, cannot show. */
static const char *caveat_on(const rivals *field, const vib_batch *batch, bool of_solved, int count,
                             vib_arena *arena)
{
    if (of_solved) {
        return field->wanted->preset && batch->completed < batch->made
                   ? vib_phrase(arena, "%d/%d", batch->completed, batch->made)
                   : NULL;
    }
    int infinite = 0;
    for (int i = 0; i < count; i++) {
        infinite += !isfinite(field->results->sample[i]);
    }
    return infinite > 0 && batch->made > 1 ? vib_phrase(arena, "%d not finite", infinite) : NULL;
}

static bool leaves_out_failures(const rivals *field)
{
    return field->wanted->preset ? field->wanted->solved_only
                                 : vib_is_cost((vib_measure)field->column);
}

static const vib_results *source_of(const rivals *field)
{
    return vib_is_final(field->column) ? field->results : field->view;
}

static bool has_single_runs(const rivals *field)
{
    return field->wanted->starts.count > 0 || field->results->problems[field->problem].starts <= 1;
}

/* Whether a final measure was reached within the budget, if there is one. */
static bool kept_to_budget(const rivals *field, int algorithm)
{
    return vib_budget_is_fair(field->results, rule_of(field), algorithm) &&
           (rule_of(field)->ending != VIB_AT_THE_BUDGET ||
            runs_of(field, field->results, algorithm).doubted == 0);
}

/* What stands for a number that the runs do not have, or NULL. */
static const char *in_place_of_number(const rivals *field, const vib_batch *batch, vib_arena *arena)
{
    if (batch->made > 0 && batch->unsupported + batch->errors == batch->made) {
        return vib_status_name(batch->errors > 0 ? VIB_ERROR : VIB_UNSUPPORTED);
    }
    const double cap = batch->capped > 0 && field->column == VIB_ITER && has_single_runs(field)
                           ? vib_value_in(batch, batch->end, VIB_ITER)
                           : (double)NAN;
    return isnan(cap) ? NULL : vib_phrase(arena, "> %.0f", cap);
}

static vib_cell measure_cell(const rivals *field, int algorithm, vib_arena *arena)
{
    const vib_rule *rule = rule_of(field);
    const vib_measure measure = (vib_measure)field->column;
    const bool of_solved = leaves_out_failures(field);
    const bool is_cost = of_solved && vib_is_cost(measure);
    const vib_results *source = source_of(field);
    const vib_batch batch = runs_of(field, source, algorithm);
    const char *instead = in_place_of_number(field, &batch, arena);
    if (instead) {
        return (vib_cell){.number = {NAN, NAN, NAN}, .instead = instead};
    }
    const int known = vib_gather_from(source, field->problem, &batch, measure, VIB_COMPLETED_RUNS);
    const int unknown = measure < VIB_COST_COUNT || known > 0 ? batch.completed - known : 0;
    const int count = vib_gather_from(source, field->problem, &batch, measure,
                                      of_solved ? VIB_COMPLETED_RUNS : VIB_ALL_RUNS);
    const char *caveat = caveat_on(field, &batch, of_solved, count, arena);
    const double value = statistic_of(field, count);
    /* A mean that lacks the runs which diverged or crashed would flatter. A cost wins nothing under
     * a budget, nor where a method's rule stopped it far from a solution. */
    const bool cost_counts =
        rule->ending == VIB_AT_A_SOLUTION ||
        (rule->ending == VIB_BY_OWN_RULE && runs_of(field, field->results, algorithm).doubted == 0);
    const bool ranked =
        direction_of(field)
            ? count == batch.made && isfinite(value) && kept_to_budget(field, algorithm)
            : cost_counts && measure != VIB_SAMPLES &&
                  (is_cost || (field->wanted->preset && !of_solved));
    return (vib_cell){.number = {value, NAN, NAN},
                      .text = accuracy_of(field, &batch, arena),
                      .caveat = caveat,
                      .unknown = of_solved   ? unknown
                                 : count > 0 ? batch.made - count
                                             : 0,
                      .contends = ranked && !unknown && vib_may_win(source, algorithm, measure)};
}

/* Blank where the problem's rule does not ask for that status. */
static vib_cell status_cell(const rivals *field, const vib_batch *batch, vib_arena *arena)
{
    const bool of_solved = field->column == VIB_COLUMN_SOLVED;
    const bool solves = rule_of(field)->ending == VIB_AT_A_SOLUTION;
    const int count = !of_solved ? batch->finished
                      : solves   ? batch->completed
                                 : batch->completed - batch->finished;
    return count == 0 && (of_solved != solves || batch->made == 0) &&
                   field->wanted->across != VIB_BY_NOTHING
               ? (vib_cell){.number = {NAN, NAN, NAN}}
               : (vib_cell){.number = {count, NAN, NAN},
                            .text = vib_phrase(arena, "of %d", batch->made)};
}

static vib_cell cell_of(const rivals *field, int algorithm, vib_arena *arena)
{
    const vib_batch runs = runs_of(field, field->view, algorithm);
    const vib_batch *batch = &runs;
    const int doubted = runs_of(field, field->results, algorithm).doubted;
    switch (field->column) {
    case VIB_COLUMN_RUNS:
        return (vib_cell){.number = {batch->made, NAN, NAN}};
    case VIB_COLUMN_SOLVED:
    case VIB_COLUMN_FINISHED:
        return status_cell(field, batch, arena);
    case VIB_COLUMN_DOUBTED:
        return (vib_cell){.number = {doubted, NAN, NAN}};
    case VIB_COLUMN_SUCCESS:
        return (vib_cell){.number = {vib_success_rate(batch->completed, batch->made), NAN, NAN},
                          .text = doubted ? vib_phrase(arena, "(%d doubted)", doubted) : NULL,
                          .contends = rule_of(field)->ending == VIB_AT_A_SOLUTION};
    default:
        return measure_cell(field, algorithm, arena);
    }
}

static double rate_of(const rivals *field, int place)
{
    const vib_batch batch = runs_of(field, direction_of(field) ? field->results : field->view,
                                    field->wanted->algorithms.members[place]);
    return vib_success_rate(batch.completed, batch.made);
}

/* As vib_outcome, but a failure has its value where the column includes failures. */
static double outcome_in(const rivals *field, const vib_batch *batch, int start)
{
    const double success = vib_success_outcome(&batch->records[start - 1]);
    if (field->column == VIB_COLUMN_SUCCESS || isnan(success) ||
        (isinf(success) && leaves_out_failures(field))) {
        return success;
    }
    const double value = vib_value_in(batch, start, (vib_measure)field->column);
    return !isfinite(value) ? HUGE_VAL : direction_of(field) < 0 ? -value : value;
}

/* A method that could not be best, whatever its values, is no rival. */
static bool is_rival(const rivals *field, int algorithm, const vib_batch *runs)
{
    const vib_results *source = source_of(field);
    const vib_measure measure = (vib_measure)field->column;
    if (field->column == VIB_COLUMN_SUCCESS) {
        return true;
    }
    const bool lacks_it = runs->completed > 0 && vib_gather_from(source, field->problem, runs,
                                                                 measure, VIB_COMPLETED_RUNS) == 0;
    return !lacks_it && vib_may_win(source, algorithm, measure) &&
           (direction_of(field) ? kept_to_budget(field, algorithm)
                                : rule_of(field)->ending != VIB_BY_OWN_RULE ||
                                      runs_of(field, field->results, algorithm).doubted == 0);
}

static vib_lead lead_in_field(const void *context, int first, int second)
{
    const rivals *field = context;
    const int *algorithms = field->wanted->algorithms.members;
    const vib_batch ours = runs_of(field, source_of(field), algorithms[first]);
    const vib_batch theirs = runs_of(field, source_of(field), algorithms[second]);
    if (!is_rival(field, algorithms[second], &theirs)) {
        return VIB_NO_RIVAL;
    }
    vib_paired paired = {.cost = field->column < 0 ? VIB_ITER : (vib_measure)field->column,
                         .differences = field->results->sample};
    for (int start = ours.first + 1; start <= ours.end && start <= theirs.end; start++) {
        vib_paired_add(&paired, outcome_in(field, &ours, start), outcome_in(field, &theirs, start));
    }
    return vib_paired_lead(&paired);
}

/* The best of single runs is a fact and needs no test, unless it is a time. Nothing is marked if it
 * prints as another does, or may not win. */
static void mark_best_run(vib_table *table, const rivals *field, int first, int stride)
{
    const vib_subset *algorithms = &field->wanted->algorithms;
    if (field->column < 0 || vib_is_time((vib_measure)field->column)) {
        return;
    }
    vib_cell *cells = &table->cells[first];
    const int sign = direction_of(field) < 0 ? -1 : 1;
    int best = 0;
    int results = 0;
    for (int i = 0; i < algorithms->count; i++) {
        const vib_batch run = runs_of(field, source_of(field), algorithms->members[i]);
        const double least = sign * cells[best * stride].number.value;
        best = isnan(least) || sign * cells[i * stride].number.value < least ? i : best;
        results += run.completed > 0 ? !isnan(cells[i * stride].number.value)
                                     : run.made - run.unsupported - run.errors;
    }
    const int algorithm = algorithms->members[best];
    vib_cell *winner = &cells[best * stride];
    winner->best = results > 1 && winner->contends && isfinite(winner->number.value) &&
                   runs_of(field, source_of(field), algorithm).completed > 0 &&
                   runs_of(field, field->results, algorithm).doubted == 0;
    /* A named quantity may yet get an exponent, and lose digits by it. */
    vib_notation notation = vib_quantity(field->results, (vib_measure)field->column)->notation;
    notation = notation == VIB_AS_VALUE ? VIB_AS_SCIENTIFIC : notation;
    char best_text[VIB_CELL_SIZE];
    char text[VIB_CELL_SIZE];
    vib_write_number(winner->number.value, notation, table->digits, best_text);
    for (int i = 0; i < algorithms->count; i++) {
        vib_write_number(cells[i * stride].number.value, notation, table->digits, text);
        winner->best &= i == best || strcmp(text, best_text) != 0;
    }
    table->marks_a_run |= winner->best;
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
    const bool overshot = field->column == (int)rule_of(field)->stop &&
                          rule_of(field)->ending != VIB_AT_THE_BUDGET && leaders > 1;
    const bool has_best = top_rate > 0 ? !overshot : direction_of(field) != 0;
    for (int i = 0; i < count; i++) {
        vib_cell *cell = &table->cells[first + i * stride];
        cell->contends &= has_best && rate_of(field, i) == top_rate;
        least = cell->contends ? fmin(least, cell->number.value) : least;
    }
    for (int i = 0; field->wanted->statistic == VIB_RATIO_TO_BEST && i < count; i++) {
        double *value = &table->cells[first + i * stride].number.value;
        *value = *value == least ? 1 : *value / least;
    }
    if (has_single_runs(field)) {
        mark_best_run(table, field, first, stride);
        return;
    }
    const bool highest = field->column == VIB_COLUMN_SUCCESS || direction_of(field) < 0;
    vib_table_mark_best(table, first, count, stride,
                        (vib_contest){lead_in_field, field, highest ? VIB_HIGHEST : VIB_LOWEST});
}

static int size_of(const vib_table_request *wanted, vib_dimension dimension)
{
    const int sizes[] = {wanted->problems.count,
                         wanted->starts.count > 0 ? wanted->starts.count : 1,
                         wanted->tolerance_count, wanted->algorithms.count, 1};
    return sizes[dimension];
}

static bool names_rows(const vib_table_request *wanted, vib_dimension dimension)
{
    return dimension != wanted->across && (dimension != VIB_BY_START || wanted->starts.count > 0) &&
           (dimension != VIB_BY_TOLERANCE || wanted->tolerance_count > 1 ||
            wanted->across == VIB_BY_NOTHING);
}

/* The problem, start, tolerance or algorithm at that place, as a label. */
static vib_cell name_of(const vib_table_request *wanted, const vib_results *results,
                        vib_dimension dimension, const int *at, vib_arena *arena)
{
    const int index = at[dimension];
    vib_cell name = {.number = {NAN, NAN, NAN}, .mark = ""};
    if (dimension == VIB_BY_START) {
        name.text = vib_printable(wanted->starts.lines[index], arena);
        return name;
    }
    if (dimension == VIB_BY_TOLERANCE) {
        const double own = results->rules[wanted->problems.members[at[VIB_BY_PROBLEM]]].tol;
        const double tol = isnan(wanted->tolerances[index]) ? own : wanted->tolerances[index];
        name.number.value = results->has_manifest ? tol : (double)NAN;
        name.text = vib_tolerance_label(tol, arena);
        return name;
    }
    name.text = (dimension == VIB_BY_PROBLEM ? wanted->problems : wanted->algorithms).labels[index];
    for (int i = 0; dimension == VIB_BY_ALGORITHM && i < wanted->problems.count; i++) {
        const vib_rule *rule = &results->rules[wanted->problems.members[i]];
        name.mark =
            vib_budget_is_fair(results, rule, wanted->algorithms.members[index]) ? name.mark : "†";
    }
    for (vib_measure cost = 0; dimension == VIB_BY_ALGORITHM && vib_is_cost(cost); cost++) {
        const char *mark = vib_mark(results, wanted->algorithms.members[index], cost);
        if (*mark && vib_has_column(wanted, (int)cost) && !strstr(name.mark, mark)) {
            name.mark = vib_phrase(arena, "%s%s", name.mark, mark);
        }
    }
    return name;
}

static vib_column column_of(const vib_results *results, int column)
{
    static const vib_column counts[] = {
        {.key = "solved", .title = "Solved", .notation = VIB_AS_COUNT},
        {.key = "finished", .title = "Finished", .notation = VIB_AS_COUNT},
        {.key = "doubted", .title = "Doubted", .notation = VIB_AS_COUNT},
        {.key = "runs", .title = "Runs", .notation = VIB_AS_COUNT},
        {.key = "success", .title = "Solved, %", .notation = VIB_AS_PERCENT}};
    if (column < 0) {
        return counts[column - VIB_COLUMN_SOLVED];
    }
    const vib_measure_info *about = vib_quantity(results, (vib_measure)column);
    return (vib_column){.key = about->key, .title = about->title, .notation = about->notation};
}

/* A preset has one column to a problem or algorithm, which is then named for that. */
static void head_column(vib_column *column, vib_table *table, const vib_table_request *wanted,
                        const vib_results *results, const int *at)
{
    const vib_cell name = name_of(wanted, results, wanted->across, at, table->arena);
    const bool numbered =
        wanted->across == VIB_BY_START && !name.text[strspn(name.text, "0123456789")];
    const char *heading =
        vib_phrase(table->arena, "%s%s%s", numbered ? "Start " : "", name.text, name.mark);
    if (wanted->preset) {
        column->key = vib_table_plain(table, name.text);
        column->title = heading;
    } else if (wanted->across == VIB_BY_START && wanted->column_count == 1) {
        column->title = heading;
        table->group = column_of(results, *wanted->columns).title;
    } else if (wanted->across != VIB_BY_TOLERANCE) {
        table->group = heading;
    } else if (wanted->tolerance_count > 1) {
        table->group = vib_phrase(
            table->arena, "%s ≤ %s",
            vib_quantity(results, results->rules[*wanted->problems.members].stop)->title, heading);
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
    const rivals field = {wanted,
                          results,
                          &views[at[VIB_BY_TOLERANCE]],
                          wanted->problems.members[at[VIB_BY_PROBLEM]],
                          at[VIB_BY_START],
                          kind};
    const int place = at[VIB_BY_ALGORITHM];
    vib_column column = column_of(results, kind);
    if (table->row_count == 0 && wanted->across != VIB_BY_NOTHING && !follows(wanted, kind)) {
        head_column(&column, table, wanted, results, at);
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

/* Problems need not have the same starts. */
static bool has_row(const vib_table_request *wanted, const vib_results *results, const int *at)
{
    const vib_member *problem = &results->problems[wanted->problems.members[at[VIB_BY_PROBLEM]]];
    return !names_rows(wanted, VIB_BY_START) || wanted->across == VIB_BY_PROBLEM ||
           start_on(wanted, problem, at[VIB_BY_START]) > 0;
}

/* A row of a pair that the study excludes is for CSV alone. */
static bool is_excluded(const vib_table_request *wanted, const vib_results *results, const int *at)
{
    return (wanted->across == VIB_BY_START || wanted->across == VIB_BY_TOLERANCE) &&
           !vib_manifest_pairs(&results->manifest, wanted->problems.members[at[VIB_BY_PROBLEM]],
                               wanted->algorithms.members[at[VIB_BY_ALGORITHM]]);
}

static int rows_per_group(const vib_table_request *wanted)
{
    vib_dimension outer = wanted->across == VIB_BY_PROBLEM ? VIB_BY_TOLERANCE : VIB_BY_PROBLEM;
    outer = names_rows(wanted, VIB_BY_START) ? VIB_BY_START : outer;
    int rows = 1;
    for (vib_dimension inner = outer + 1; inner < VIB_BY_NOTHING; inner++) {
        rows *= inner == wanted->across ? 1 : size_of(wanted, inner);
    }
    return names_rows(wanted, outer) ? rows : 0;
}

bool vib_table_lay_out(vib_table *table, const vib_table_request *wanted,
                       const vib_results *results, const vib_results *views)
{
    const vib_dimension across = wanted->across;
    const vib_column names[] = {
        {.key = "problem", .title = "Problem", .notation = VIB_AS_LABEL},
        {.key = "start", .title = "Start", .notation = VIB_AS_LABEL},
        {.key = "tol",
         .title = "Tolerance",
         .notation = across == VIB_BY_NOTHING ? VIB_AS_SCIENTIFIC : VIB_AS_LABEL},
        {.key = "algorithm", .title = "Algorithm", .notation = VIB_AS_LABEL}};
    const int groups = size_of(wanted, across);
    int at[VIB_BY_NOTHING + 1] = {0};
    const int rows = locate(wanted, 0, at);
    bool *drops = vib_alloc(table->arena, rows, sizeof *drops);
    for (int row = 0; drops && row < rows; row++) {
        locate(wanted, row, at);
        if (!has_row(wanted, results, at)) {
            continue;
        }
        for (vib_dimension dimension = 0; dimension < VIB_BY_NOTHING; dimension++) {
            if (names_rows(wanted, dimension)) {
                vib_table_add(table, names[dimension],
                              name_of(wanted, results, dimension, at, table->arena));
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
        drops[table->row_count] = is_excluded(wanted, results, at);
        vib_table_end_row(table);
    }
    vib_table_drop_rows(table, drops);
    table->rows_per_group = rows_per_group(wanted);
    return !vib_arena_failed(table->arena);
}
