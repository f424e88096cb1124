/* summary.csv, and the spread of each cost as a table for readers. */
#include "harness/report/section.h"
#include "harness/store/csv/csv.h"

#include <math.h>

enum { MOST_ROWS_TO_READ = 2000 };

static const vib_measure first_means[] = {VIB_ITER,      VIB_NF,    VIB_PSI,
                                          VIB_GRAD_NORM, VIB_T_AVG, VIB_SECONDS};
static const vib_measure later_means[] = {VIB_NJ, VIB_INFEASIBILITY, VIB_OBJECTIVE,
                                          VIB_NATURAL_RESIDUAL};
static const vib_measure last_means[] = {VIB_RELATIVE_RESIDUAL, VIB_GAP, VIB_DISTANCE,
                                         VIB_ERROR_ESTIMATE};
static const vib_measure totals[] = {VIB_OUTSIDE, VIB_PROJECTIONS, VIB_PROJECTION_SECONDS};
static const char *const spread_names[] = {"sd", "median", "q1", "q3", "low", "high", "geomean"};

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

typedef struct spread {
    vib_estimate mean, median;
    double deviation, geometric_mean;
} spread;

static void put_names(vib_csv_writer *csv, const vib_measure *measures, int count,
                      const char *suffix, vib_arena *arena)
{
    for (int i = 0; i < count; i++) {
        vib_csv_put_text(csv, vib_phrase(arena, "%s_%s", vib_about(measures[i])->key, suffix));
    }
}

static void mark(bool *listed, const vib_measure *measures, int count)
{
    for (int i = 0; i < count; i++) {
        listed[measures[i]] = true;
    }
}

/* The means of the quantities that format 2 lacked end a row. */
static int list_new_means(vib_measure means[VIB_MEASURE_COUNT])
{
    bool listed[VIB_MEASURE_COUNT] = {false};
    int count = 0;
    mark(listed, first_means, COUNT(first_means));
    mark(listed, later_means, COUNT(later_means));
    mark(listed, last_means, COUNT(last_means));
    mark(listed, totals, COUNT(totals));
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        means[count] = each;
        count += !listed[each] && vib_is_in_rows(each);
    }
    return count;
}

static void put_header(vib_csv_writer *csv, vib_arena *arena)
{
    static const char *const start[] = {"problem", "algorithm", "runs", "solved"};
    static const char *const rates[] = {"runs_outside", "success", "success_low", "success_high"};
    for (int i = 0; i < COUNT(start); i++) {
        vib_csv_put_text(csv, start[i]);
    }
    put_names(csv, first_means, COUNT(first_means), "mean", arena);
    for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
        for (int i = 0; i < COUNT(spread_names); i++) {
            put_names(csv, &cost, 1, spread_names[i], arena);
        }
    }
    put_names(csv, later_means, COUNT(later_means), "mean", arena);
    put_names(csv, totals, COUNT(totals), "total", arena);
    for (int i = 0; i < COUNT(rates); i++) {
        vib_csv_put_text(csv, rates[i]);
    }
    put_names(csv, last_means, COUNT(last_means), "mean", arena);
    vib_csv_put_text(csv, "doubted");
    vib_measure new_means[VIB_MEASURE_COUNT];
    put_names(csv, new_means, list_new_means(new_means), "mean", arena);
    vib_csv_end_row(csv);
}

static spread spread_of(const vib_section *section, int problem, int algorithm, vib_measure cost)
{
    double *sample = section->results->sample;
    const int count = vib_gather(section->results, problem, algorithm, cost, VIB_SOLVED_RUNS);
    spread result = {.mean = vib_cost_interval(sample, count, cost != VIB_SECONDS),
                     .deviation = vib_standard_deviation(sample, count),
                     .geometric_mean =
                         vib_shifted_geometric_mean(sample, count, vib_about(cost)->shift)};
    result.median = vib_quartiles(sample, count);
    return result;
}

static void put_means(vib_csv_writer *csv, const vib_results *results, int problem, int algorithm,
                      const vib_measure *measures, int count)
{
    for (int i = 0; i < count; i++) {
        vib_csv_put_real(csv,
                         vib_batch_mean(results, problem, algorithm, measures[i], VIB_SOLVED_RUNS));
    }
}

static void put_totals(vib_csv_writer *csv, const vib_results *results, int problem, int algorithm)
{
    int runs_outside = 0;
    for (int i = 0; i < COUNT(totals); i++) {
        const int count = vib_gather(results, problem, algorithm, totals[i], VIB_ALL_RUNS);
        double total = count > 0 ? 0 : (double)NAN;
        for (int run = 0; run < count; run++) {
            total += results->sample[run];
            runs_outside += totals[i] == VIB_OUTSIDE && results->sample[run] > 0;
        }
        vib_csv_put_real(csv, total);
    }
    vib_csv_put_real(csv, results->measured[VIB_OUTSIDE] ? runs_outside : (double)NAN);
}

static void put_row(vib_csv_writer *csv, const vib_results *results, int problem, int algorithm,
                    const spread spreads[VIB_COST_COUNT])
{
    const vib_batch *batch = vib_batch_of(results, problem, algorithm);
    const vib_estimate success = vib_wilson(batch->solved, batch->made);
    vib_csv_put_text(csv, results->problems[problem].spec);
    vib_csv_put_text(csv, results->algorithms[algorithm].spec);
    vib_csv_put_int(csv, batch->made);
    vib_csv_put_int(csv, batch->solved);
    put_means(csv, results, problem, algorithm, first_means, COUNT(first_means));
    for (const spread *s = spreads; s < spreads + VIB_COST_COUNT; s++) {
        const double values[] = {s->deviation, s->median.value, s->median.low,    s->median.high,
                                 s->mean.low,  s->mean.high,    s->geometric_mean};
        vib_csv_put_reals(csv, values, COUNT(values));
    }
    put_means(csv, results, problem, algorithm, later_means, COUNT(later_means));
    put_totals(csv, results, problem, algorithm);
    vib_csv_put_reals(csv, (const double[]){success.value, success.low, success.high}, 3);
    put_means(csv, results, problem, algorithm, last_means, COUNT(last_means));
    vib_csv_put_int(csv, batch->doubted);
    vib_measure new_means[VIB_MEASURE_COUNT];
    put_means(csv, results, problem, algorithm, new_means, list_new_means(new_means));
    vib_csv_end_row(csv);
}

static vib_table spread_table(const vib_results *results, vib_measure cost, vib_arena *arena)
{
    const vib_measure_info *about = vib_about(cost);
    vib_table table = {
        .name = vib_phrase(arena, "spread-%s", about->key),
        .title = vib_phrase(arena, "Spread of the %s over starts", about->words),
        .failures = "counted in the success rate, and left out of the rest",
        .note = vib_phrase(arena,
                           "Brackets hold 95%% intervals: Wilson's for the rate, and for the mean "
                           "Student's with its upper arm lengthened for skewness.%s",
                           vib_marks_note(results, cost, arena)),
        .arena = arena};
    vib_table_problems(&table);
    vib_table_algorithms(&table);
    vib_table_column(&table, (vib_column){"success", NULL, "Solved, %", VIB_AS_PERCENT, true});
    vib_table_column(&table, (vib_column){"mean", NULL, "Mean", about->notation, true});
    vib_table_column(&table, (vib_column){"sd", NULL, "SD", about->notation, false});
    vib_table_column(&table, (vib_column){"median", NULL, "Median", about->notation, false});
    return table;
}

static void add_spread(vib_table *table, const vib_results *results, int problem, int algorithm,
                       vib_measure cost, const spread *of_cost)
{
    const vib_batch *batch = vib_batch_of(results, problem, algorithm);
    vib_table_member(table, &results->problems[problem]);
    vib_table_member(table, &results->algorithms[algorithm])->mark =
        vib_mark(results, algorithm, cost);
    vib_table_estimate(table, vib_wilson(batch->solved, batch->made));
    vib_table_estimate(table, of_cost->mean);
    vib_table_number(table, of_cost->deviation);
    vib_table_number(table, of_cost->median.value);
}

bool vib_write_summary(const vib_section *section, const char *folder, vib_table *tables,
                       vib_error *error)
{
    const vib_results *results = section->results;
    const char *path = vib_path(section->arena, folder, "summary.csv");
    if (!path) {
        return vib_fail_memory(error);
    }
    vib_output *output = vib_output_open(path, section->arena, error);
    if (!output) {
        return false;
    }
    vib_csv_writer csv = {.file = output->file};
    put_header(&csv, section->arena);
    for (int i = 0; i < results->problem_count * results->algorithm_count; i++) {
        const int p = i / results->algorithm_count;
        const int a = i % results->algorithm_count;
        if (vib_batch_of(results, p, a)->made == 0) {
            continue;
        }
        spread spreads[VIB_COST_COUNT];
        for (vib_measure cost = 0; cost < VIB_COST_COUNT; cost++) {
            spreads[cost] = spread_of(section, p, a, cost);
            if (tables && results->measured[cost]) {
                add_spread(&tables[cost], results, p, a, cost, &spreads[cost]);
            }
        }
        put_row(&csv, results, p, a, spreads);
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
