#include "harness/report/report.h"

#include "core/base/number.h"
#include "harness/pool/resources.h"
#include "harness/report/section.h"
#include "harness/report/write/figure.h"
#include "harness/report/write/terminal.h"

typedef bool section_writer(const vib_section *section);

/* In the order of the findings, the tables and the figures. */
// clang-format off
static section_writer *const sections[] = {
    vib_report_coverage, vib_report_published, vib_report_requested_tables, vib_report_findings,
    vib_report_overview, vib_report_tolerances, vib_report_doubts, vib_report_ablation_tables,
    vib_report_by_problem, vib_report_pairs, vib_report_summary, vib_report_failures,

    vib_report_requested_figures, vib_report_ablation_figures, vib_report_profiles,
    vib_report_success, vib_report_paths, vib_report_scaling, vib_report_convergence,
    vib_report_distributions, NULL};
// clang-format on

/* These are written again for each looser tolerance. */
static section_writer *const tolerance_sections[] = {vib_report_overview, vib_report_by_problem,
                                                     vib_report_pairs,    vib_report_profiles,
                                                     vib_report_success,  NULL};

static bool write_section(section_writer *write, vib_section section)
{
    vib_error *error = section.document->error;
    section.arena = vib_arena_create();
    const bool written = section.arena && write(&section);
    const bool exhausted = !section.arena || vib_arena_failed(section.arena) ||
                           vib_arena_failed(section.document->arena);
    vib_arena_destroy(section.arena);
    return exhausted ? vib_fail_memory(error) : written;
}

static bool write_sections(section_writer *const *list, vib_section section)
{
    bool written = true;
    for (; written && *list; list++) {
        written = write_section(*list, section);
    }
    return written;
}

static bool write_tolerance(const vib_section *study, double tol)
{
    vib_document *document = study->document;
    vib_results view;
    if (!vib_results_at(&view, study->results, tol, study->arena, document->error)) {
        return false;
    }
    vib_score *scores = vib_scores(&view, study->arena);
    for (int a = 0; scores && a < view.algorithm_count; a++) {
        scores[a].style = study->scores[a].style;
    }
    vib_section section = *study;
    section.results = &view;
    section.scores = scores;
    document->tolerance = vib_tolerance_phrase(tol, study->arena);
    document->goal = vib_goal_label(&view, study->arena);
    fprintf(document->parts[VIB_PART_TABLES].stream, "<h3>At %s</h3>\n",
            vib_label_as(document->goal, VIB_MARKUP_HTML, study->arena));
    document->all_solved = view.solved == view.made;
    const bool written = scores && write_sections(tolerance_sections, section);
    document->tolerance = document->goal = NULL;
    return written;
}

static bool write_looser_tolerances(const vib_section *study)
{
    bool written = true;
    for (int i = 0; written && i < study->results->manifest.stopping.tolerance_count - 1; i++) {
        written = write_tolerance(study, study->results->manifest.stopping.tolerances[i]);
    }
    return written;
}

static void conclude(const vib_document *document, const vib_report_options *options)
{
    fputs("Findings\n\n", options->results);
    vib_put_paragraphs(options->results, "- ", &document->findings);
    fflush(options->results);
    vib_put_paragraphs(options->messages, "", &document->omissions);
    const char *path = vib_path(document->arena, document->folder, "report.html");
    fprintf(options->messages, "Report: %s\n", path ? path : document->folder);
}

bool vib_report_build(const char *folder, const vib_report_options *options, vib_arena *arena,
                      vib_error *error)
{
    vib_results results;
    if (!vib_use_c_locale(arena, error) || !vib_results_load(&results, folder, arena, error)) {
        return false;
    }
    vib_section section = {
        .results = &results, .scores = vib_scores(&results, arena), .detail = options->detail};
    section.factors = vib_effects(&results, &section.factor_count, arena);
    if (vib_arena_failed(arena)) {
        return vib_fail_memory(error);
    }
    section.document = vib_document_open(folder, options->results, arena, error);
    if (!section.document) {
        return false;
    }
    section.document->all_solved = results.solved == results.made;
    if (!write_sections(sections, section) || !write_section(write_looser_tolerances, section)) {
        return false;
    }
    /* Figures that gnuplot could not draw are an error, but no reason to go without the rest. */
    const bool drawn =
        vib_draw_figures(section.document, options->jobs > 0 ? options->jobs : vib_core_count());
    if (!write_section(vib_report_html, section)) {
        return false;
    }
    conclude(section.document, options);
    return drawn;
}

bool vib_summary_build(const char *folder, vib_arena *arena, vib_error *error)
{
    vib_results results;
    const vib_section section = {.results = &results, .arena = arena};
    return vib_results_load(&results, folder, arena, error) &&
           vib_write_summary(&section, folder, NULL, error);
}
