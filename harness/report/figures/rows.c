/* Charts with a row per algorithm: success over the study, and distributions over starts. */
#include "harness/report/figures/series.h"

#include <ctype.h>
#include <math.h>

/* Beyond this ratio of largest to smallest, a linear axis would flatten the small ones. */
enum { WIDEST_LINEAR_RANGE = 20 };

/* Of more algorithms, only those with a style get a row. */
enum { MOST_ROWS = 40 };

typedef struct chart {
    vib_figure figure;
    vib_lines labels, remarks;
    const char *filled; /* the numbers of the rows that have something to draw */
} chart;

static bool has_row(const vib_section *section, int algorithm)
{
    return section->results->algorithm_count <= MOST_ROWS ||
           section->scores[algorithm].style != VIB_STYLE_GREY;
}

static const char *rows_note(const vib_section *section)
{
    return section->results->algorithm_count <= MOST_ROWS ? "" : vib_unstyled_note(section);
}

static void add_row(chart *rows, const vib_section *section, int algorithm, const double *values,
                    int count, const char *remark)
{
    const char *label = section->results->algorithms[algorithm].label;
    vib_figure_series(&rows->figure, section->scores[algorithm].style, NULL);
    vib_lines_add(&rows->labels, section->arena, "%s",
                  vib_series_label(section->results, algorithm, VIB_ITER, section->arena));
    vib_lines_add(&rows->remarks, section->arena, "%s", remark);
    if (!isnan(values[0])) {
        rows->filled = vib_phrase(section->arena, "%s %d", rows->filled, rows->labels.count);
    }
    vib_csv_put_text(&rows->figure.csv, label);
    vib_csv_put_reals(&rows->figure.csv, values, count);
    vib_csv_end_row(&rows->figure.csv);
}

bool vib_report_success(const vib_section *section)
{
    const bool outside = section->results->measured[VIB_OUTSIDE];
    chart rows = {.filled = ""};
    if (section->results->made == 0 || section->results->rule.ending != VIB_AT_A_SOLUTION) {
        return true;
    }
    if (!vib_figure_begin(&rows.figure, "success", section->document, section->arena)) {
        return false;
    }
    vib_csv_put_row(&rows.figure.csv,
                    (const char *[]){"algorithm", "success", "low", "high", "runs_outside", NULL});
    for (int a = 0; a < section->results->algorithm_count; a++) {
        const vib_score *score = &section->scores[a];
        const vib_estimate rate = vib_wilson(score->completed, score->made);
        if (has_row(section, a)) {
            add_row(&rows, section, a,
                    (const double[]){rate.value, rate.low, rate.high,
                                     outside ? score->runs_outside : (double)NAN},
                    4,
                    vib_phrase(section->arena, "%d/%d",
                               outside ? score->runs_outside : score->completed, score->made));
        }
    }
    vib_figure_text(&rows.figure, "filled", rows.filled);
    vib_figure_rows(&rows.figure, &rows.labels, outside ? "outside X" : "solved", &rows.remarks);
    vib_figure_axis(
        &rows.figure, 'x',
        &(vib_plot_axis){.title = "solved, %", .padding = 0.03, .used = true, .high = 100});
    const char *caption = vib_phrase(
        section->arena, "Runs solved, with Wilson's 95%% interval.%s%s",
        outside ? " On the right, how many runs evaluated F outside X." : "", rows_note(section));
    return vib_figure_end(&rows.figure, "success",
                          (vib_figure_entry){.topic = "Success", .caption = caption});
}

static vib_measure distributed(const vib_results *results)
{
    return results->rule.lead == VIB_NF ? VIB_ITER : results->rule.lead;
}

static void add_box(chart *rows, const vib_section *section, int problem, int algorithm,
                    vib_plot_axis *axis)
{
    const vib_results *results = section->results;
    const vib_batch *batch = vib_batch_of(results, problem, algorithm);
    const int count =
        vib_gather(results, problem, algorithm, distributed(results), VIB_COMPLETED_RUNS);
    const vib_estimate median = vib_quartiles(results->sample, count);
    const double least = count > 0 ? results->sample[0] : (double)NAN;
    const double most = count > 0 ? results->sample[count - 1] : (double)NAN;
    const bool all_finite = count == 0 || (isfinite(least) && isfinite(most));
    vib_plot_axis_include(axis, least);
    vib_plot_axis_include(axis, most);
    const char *remark = vib_phrase(section->arena, "%d/%d%s", batch->completed, batch->made,
                                    count < batch->completed ? ", count unknown"
                                    : all_finite             ? ""
                                                             : ", not all finite");
    add_row(rows, section, algorithm,
            (const double[]){all_finite ? least : (double)NAN, median.low, median.value,
                             median.high, most, batch->completed, batch->made},
            7, remark);
}

static bool draw_distribution(const vib_section *section, int problem)
{
    const char *done = vib_completed_word(&section->results->rule);
    const char *const columns[] = {"algorithm", "least", "q1",   "median", "q3",
                                   "most",      done,    "runs", NULL};
    const vib_measure quantity = distributed(section->results);
    const char *words = vib_criterion_words(section->results, quantity, section->arena);
    const vib_member *member = &section->results->problems[problem];
    chart rows = {.filled = ""};
    const char *name =
        vib_phrase(section->arena, "distribution-%s-%s",
                   vib_quantity(section->results, quantity)->key, vib_base_name(member->label));
    if (!vib_figure_begin(&rows.figure, name, section->document, section->arena)) {
        return false;
    }
    vib_csv_put_row(&rows.figure.csv, columns);
    vib_plot_axis x = {.title = words,
                       .spacing = quantity == VIB_ITER ? VIB_SPACING_WHOLE : VIB_SPACING_LINEAR,
                       .padding = 0.06};
    for (int a = 0; a < section->results->algorithm_count; a++) {
        if (has_row(section, a) && vib_batch_of(section->results, problem, a)->made > 0) {
            add_box(&rows, section, problem, a, &x);
        }
    }
    if (x.low > 0 && x.high > WIDEST_LINEAR_RANGE * x.low) {
        x.spacing = VIB_SPACING_LOG;
    }
    vib_figure_text(&rows.figure, "filled", rows.filled);
    vib_figure_rows(&rows.figure, &rows.labels, done, &rows.remarks);
    vib_figure_axis(&rows.figure, 'x', &x);
    const char *caption =
        vib_phrase(section->arena, "%c%s on %s: median, quartiles and extremes of the %s runs.%s",
                   toupper((unsigned char)*words), words + 1,
                   vib_member_label(member, section->arena), done, rows_note(section));
    return vib_figure_end(&rows.figure, "distribution",
                          (vib_figure_entry){.topic = "Distributions over starts",
                                             .caption = caption,
                                             .problem = vib_name_phrase(member, section->arena)});
}

static bool has_distribution(const vib_section *section, int problem)
{
    bool found = false;
    for (int a = 0; a < section->results->algorithm_count; a++) {
        found |= has_row(section, a) && vib_batch_of(section->results, problem, a)->made > 1 &&
                 vib_gather(section->results, problem, a, distributed(section->results),
                            VIB_COMPLETED_RUNS) > 0;
    }
    return found;
}

bool vib_report_distributions(const vib_section *section)
{
    return vib_draw_problems(section, "distributions", has_distribution, draw_distribution);
}
