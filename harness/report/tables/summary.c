/* summary.csv, and the spread of each cost as a table for readers. */
#include "harness/report/section.h"
#include "harness/store/csv/csv.h"

#include <math.h>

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
    row->listed[measure] = true;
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
        vib_csv_put_text(row->csv, of < VIB_MEASURE_COUNT
                                       ? vib_key_phrase(of, name, row->section->arena)
                                       : name);
    }
}

static void put_means(line *row, const vib_measure *list)
{
    for (; *list != VIB_MEASURE_COUNT; list++) {
        const int count = gather(row, *list, VIB_SOLVED_RUNS);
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

/* It is a row of `table` too, unless that is NULL. */
static void put_spread(line *row, vib_measure cost, vib_table *table)
{
    const vib_results *results = row->section->results;
    const vib_measure_info *about = vib_about(cost);
    const int count = gather(row, cost, VIB_SOLVED_RUNS);
    const vib_estimate mean = vib_cost_interval(results->sample, count, cost != VIB_SECONDS);
    const double deviation = vib_standard_deviation(results->sample, count);
    const double geometric_mean = vib_shifted_geometric_mean(results->sample, count, about->shift);
    const vib_estimate median = vib_quartiles(results->sample, count);
    put(row, cost, "sd", deviation);
    put(row, cost, "median", median.value);
    put(row, cost, "q1", median.low);
    put(row, cost, "q3", median.high);
    put(row, cost, "low", mean.low);
    put(row, cost, "high", mean.high);
    put(row, cost, "geomean", geometric_mean);
    if (table && row->batch && results->measured[cost]) {
        vib_table_batch(table, results, row->problem, row->algorithm)->mark =
            vib_mark(results, row->algorithm, cost);
        vib_table_success(table, vib_wilson(row->batch->solved, row->batch->made));
        vib_table_estimate(table, "mean", "Mean", about->notation, mean);
        vib_table_number(table, "sd", "SD", about->notation, deviation);
        vib_table_number(table, "median", "Median", about->notation, median.value);
        vib_table_end_row(table);
    }
}

static void put_line(line row, vib_table *tables)
{
    const vib_results *results = row.section->results;
    const vib_batch batch = row.batch ? *row.batch : (vib_batch){0};
    const vib_estimate success = vib_wilson(batch.solved, batch.made);
    vib_csv_put_text(row.csv, row.batch ? results->problems[row.problem].spec : "problem");
    vib_csv_put_text(row.csv, row.batch ? results->algorithms[row.algorithm].spec : "algorithm");
    put(&row, VIB_MEASURE_COUNT, "runs", batch.made);
    put(&row, VIB_MEASURE_COUNT, "solved", batch.solved);
    put_means(&row, first_means);
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        put_spread(&row, cost, tables ? &tables[cost] : NULL);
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
    vib_csv_end_row(row.csv);
}

static vib_table spread_table(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    const vib_measure_info *about = vib_about(cost);
    return (vib_table){
        .name = vib_phrase(arena, "spread-%s", about->key),
        .title = vib_phrase(arena, "Spread of the %s over starts", about->words),
        .failures = "counted in the success rate, and left out of the rest",
        .note = vib_phrase(arena,
                           "Brackets hold 95%% intervals: Wilson's for the rate, and for the mean "
                           "Student's with its upper arm lengthened for skewness.%s",
                           vib_marks_note(results, cost, arena)),
        .arena = arena};
}

bool vib_write_summary(const vib_section *section, const char *folder, vib_table *tables,
                       vib_error *error)
{
    const vib_results *results = section->results;
    vib_output *output =
        vib_output_open(vib_path(section->arena, folder, "summary.csv"), section->arena, error);
    if (!output) {
        return false;
    }
    vib_csv_writer csv = {.file = output->file};
    put_line((line){.section = section, .csv = &csv}, NULL);
    for (int p = 0; p < results->problem_count; p++) {
        for (int a = 0; a < results->algorithm_count; a++) {
            const vib_batch *batch = vib_batch_of(results, p, a);
            if (batch->made > 0) {
                put_line((line){section, &csv, batch, p, a, {false}}, tables);
            }
        }
    }
    return vib_arena_failed(section->arena) ? vib_fail_memory(error)
                                            : vib_output_commit(output, error);
}

bool vib_report_summary(const vib_section *section)
{
    const vib_results *results = section->results;
    const bool readable = results->problem_count * results->algorithm_count <= MOST_ROWS_TO_READ;
    vib_table tables[VIB_COST_COUNT];
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        tables[cost] = spread_table(results, cost, section->arena);
    }
    bool written = vib_write_summary(section, section->document->folder, readable ? tables : NULL,
                                     section->document->error);
    for (vib_measure cost = 0; written && cost < VIB_COST_COUNT; cost++) {
        written = vib_table_publish(&tables[cost], section->document);
    }
    return written;
}
