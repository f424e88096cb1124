/* summary.csv, and the spread of each cost as a table for readers. */
#include "harness/report/section.h"
#include "harness/store/csv/csv.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS_TO_READ = 2000 };

/* The quantities in their released order. Each list ends with VIB_MEASURE_COUNT. */
static const vib_measure first_means[] = {VIB_ITER,  VIB_NF,      VIB_PSI,          VIB_GRAD_NORM,
                                          VIB_T_AVG, VIB_SECONDS, VIB_MEASURE_COUNT};
static const vib_measure later_means[] = {VIB_NJ, VIB_INFEASIBILITY, VIB_OBJECTIVE,
                                          VIB_NATURAL_RESIDUAL, VIB_MEASURE_COUNT};
static const vib_measure totals[] = {VIB_OUTSIDE, VIB_PROJECTIONS, VIB_PROJECTION_SECONDS,
                                     VIB_MEASURE_COUNT};
static const vib_measure last_means[] = {VIB_RELATIVE_RESIDUAL, VIB_GAP, VIB_DISTANCE,
                                         VIB_ERROR_ESTIMATE, VIB_MEASURE_COUNT};

/* A line of summary.csv: the figures of one batch, or else their names. */
typedef struct line {
    const vib_section *section;
    vib_csv_writer *csv;
    const vib_batch *batch; /* NULL in the header */
    int problem, algorithm;
    bool listed[VIB_MEASURE_COUNT];
} line;

static int gather(line *row, vib_measure measure, vib_selection selection)
{
    if (measure < VIB_MEASURE_COUNT) {
        row->listed[measure] = true;
    }
    return row->batch
               ? vib_gather(row->section->results, row->problem, row->algorithm, measure, selection)
               : 0;
}

/* `of` is the quantity whose key starts the column's name, or VIB_MEASURE_COUNT. */
static void put(const line *row, vib_measure of, const char *name, double value)
{
    if (row->batch) {
        vib_csv_put_real(row->csv, value);
    } else {
        vib_csv_put_text(row->csv,
                         of != VIB_MEASURE_COUNT
                             ? vib_key_phrase(row->section->results, of, name, row->section->arena)
                             : name);
    }
}

static void put_means(line *row, const vib_measure *list)
{
    for (; *list != VIB_MEASURE_COUNT; list++) {
        const int count = gather(row, *list, VIB_COMPLETED_RUNS);
        put(row, *list, "mean", vib_mean(row->section->results->sample, count));
    }
}

static void put_totals(line *row)
{
    const vib_results *results = row->section->results;
    double runs_outside = results->measured[VIB_OUTSIDE] ? 0 : (double)NAN;
    for (const vib_measure *each = totals; *each != VIB_MEASURE_COUNT; each++) {
        const int count = gather(row, *each, VIB_ALL_RUNS);
        double total = count > 0 ? 0 : (double)NAN;
        for (int run = 0; run < count; run++) {
            total += results->sample[run];
            runs_outside += *each == VIB_OUTSIDE && results->sample[run] > 0;
        }
        put(row, *each, "total", total);
    }
    put(row, VIB_MEASURE_COUNT, "runs_outside", runs_outside);
}

typedef struct spread {
    vib_estimate mean, median;
    double deviation, geometric_mean;
} spread;

/* Of the `count` values in `sample`. */
static spread spread_of(const vib_results *results, vib_measure quantity, int count)
{
    const vib_measure_info *about = vib_quantity(results, quantity);
    spread found = {
        .mean = vib_has_sign(quantity)
                    ? vib_difference_interval(results->sample, count, 0)
                    : vib_cost_interval(results->sample, count, about->kind == VIB_KIND_COUNT),
        .deviation = vib_standard_deviation(results->sample, count),
        .geometric_mean = vib_shifted_geometric_mean(results->sample, count, about->shift)};
    found.median = vib_quartiles(results->sample, count);
    return found;
}

static void put_spread(line *row, vib_measure cost)
{
    const spread found =
        spread_of(row->section->results, cost, gather(row, cost, VIB_COMPLETED_RUNS));
    put(row, cost, "sd", found.deviation);
    put(row, cost, "median", found.median.value);
    put(row, cost, "q1", found.median.low);
    put(row, cost, "q3", found.median.high);
    put(row, cost, "low", found.mean.low);
    put(row, cost, "high", found.mean.high);
    put(row, cost, "geomean", found.geometric_mean);
}

/* In the order of their names, which the order of the rows must not change. */
static void put_named_means(line *row)
{
    const vib_results *results = row->section->results;
    const char *last = "";
    for (int turn = VIB_FIRST_NAMED; turn < results->quantity_count; turn++) {
        vib_measure next = VIB_MEASURE_COUNT;
        for (vib_measure each = (vib_measure)VIB_FIRST_NAMED; (int)each < results->quantity_count;
             each++) {
            const char *key = vib_quantity(results, each)->key;
            if (strcmp(key, last) > 0 &&
                (next == VIB_MEASURE_COUNT || strcmp(key, vib_quantity(results, next)->key) < 0)) {
                next = each;
            }
        }
        if (next != VIB_MEASURE_COUNT) {
            put_means(row, (const vib_measure[]){next, VIB_MEASURE_COUNT});
            last = vib_quantity(results, next)->key;
        }
    }
}

static void put_line(line row)
{
    const vib_results *results = row.section->results;
    const vib_batch batch = row.batch ? *row.batch : (vib_batch){0};
    const vib_rule *rule = &results->rules[row.problem];
    const bool solves = rule->ending == VIB_AT_A_SOLUTION;
    const vib_estimate success =
        solves ? vib_wilson(batch.completed, batch.made) : (vib_estimate){NAN, NAN, NAN};
    vib_csv_put_text(row.csv, row.batch ? results->problems[row.problem].spec : "problem");
    vib_csv_put_text(
        row.csv, row.batch ? vib_algorithm_on(&results->manifest, row.problem, row.algorithm)->spec
                           : "algorithm");
    put(&row, VIB_MEASURE_COUNT, "runs", batch.made);
    put(&row, VIB_MEASURE_COUNT, "solved", batch.completed - (solves ? 0 : batch.finished));
    put_means(&row, first_means);
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        put_spread(&row, cost);
    }
    put_means(&row, later_means);
    put_totals(&row);
    put(&row, VIB_MEASURE_COUNT, "success", success.value);
    put(&row, VIB_MEASURE_COUNT, "success_low", success.low);
    put(&row, VIB_MEASURE_COUNT, "success_high", success.high);
    put_means(&row, last_means);
    put(&row, VIB_MEASURE_COUNT, "doubted", batch.doubted);
    /* The means of the quantities that format 2 lacked end a row. */
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        if (!row.listed[each] && vib_is_in_rows(each)) {
            put_means(&row, (const vib_measure[]){each, VIB_MEASURE_COUNT});
        }
    }
    put(&row, VIB_MEASURE_COUNT, "finished", batch.finished);
    vib_csv_put_text(row.csv, row.batch ? vib_completed_word(rule) : "means_over");
    vib_csv_put_text(row.csv,
                     row.batch ? results->algorithms[row.algorithm].label : "algorithm_label");
    put_named_means(&row);
    vib_csv_end_row(row.csv);
}

static vib_table spread_table(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    const vib_measure_info *about = vib_quantity(results, cost);
    return (vib_table){
        .name = vib_phrase(arena, "spread-%s", about->key),
        .title = vib_phrase(arena, "Spread of the %s over starts",
                            vib_criterion_words(results, cost, arena)),
        .failures = results->rule.ending != VIB_AT_A_SOLUTION
                        ? "counted in the share that finished, and left out of the rest"
                        : "counted in the success rate, and left out of the rest",
        .note = vib_phrase(arena,
                           "Brackets hold 95%% intervals: Wilson's for the rate, and for the mean "
                           "Student's with %s lengthened for skewness.%s",
                           vib_has_sign(cost) ? "both arms" : "its upper arm",
                           vib_marks_note(results, cost, arena)),
        .arena = arena};
}

bool vib_report_summary(const vib_section *section)
{
    const char *folder = section->document->folder;
    vib_error *error = section->document->error;
    const vib_results *results = section->results;
    vib_output *output =
        vib_output_open(vib_path(section->arena, folder, "summary.csv"), section->arena, error);
    if (!output) {
        return false;
    }
    vib_csv_writer csv = {.file = output->file};
    put_line((line){.section = section, .csv = &csv});
    for (int p = 0; p < results->problem_count; p++) {
        for (int a = 0; a < results->algorithm_count; a++) {
            const vib_batch *batch = vib_batch_of(results, p, a);
            if (batch->made > 0) {
                put_line((line){section, &csv, batch, p, a, {false}});
            }
        }
    }
    return vib_arena_failed(section->arena) ? vib_fail_memory(error)
                                            : vib_output_commit(output, error);
}

static void add_spread(vib_table *table, const vib_results *results, int problem, int algorithm,
                       vib_measure cost)
{
    const vib_batch *batch = vib_batch_of(results, problem, algorithm);
    const vib_notation notation = vib_quantity(results, cost)->notation;
    const int known = vib_gather(results, problem, algorithm, cost, VIB_COMPLETED_RUNS);
    const spread found = spread_of(results, cost, known);
    vib_table_batch(table, results, problem, algorithm)->mark = vib_mark(results, algorithm, cost);
    vib_table_success(table, &results->rule, vib_wilson(batch->completed, batch->made));
    vib_table_estimate(table, "mean", "Mean", notation, found.mean)->unknown =
        batch->completed - known;
    vib_table_number(table, "sd", "SD", notation, found.deviation);
    vib_table_number(table, "median", "Median", notation, found.median.value);
    vib_table_end_row(table);
}

bool vib_report_spreads(const vib_section *section)
{
    const vib_results *results = section->results;
    const int batches = results->problem_count * results->algorithm_count;
    bool written = true;
    for (const vib_measure *cost = results->rule.criteria; written && *cost != VIB_MEASURE_COUNT;
         cost++) {
        vib_table table = spread_table(results, *cost, section->arena);
        for (int i = 0; batches <= MOST_ROWS_TO_READ && results->measured[*cost] && i < batches;
             i++) {
            if (results->batches[i].made > 0) {
                add_spread(&table, results, i / results->algorithm_count,
                           i % results->algorithm_count, *cost);
            }
        }
        written = vib_table_publish(&table, section->document);
    }
    return written;
}
