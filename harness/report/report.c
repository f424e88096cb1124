#include "harness/report/report.h"

#include "core/base/number.h"
#include "core/base/resources.h"
#include "harness/report/section.h"
#include "harness/report/write/figure.h"
#include "harness/report/write/terminal.h"

#include <math.h>

typedef bool section_writer(const vib_section *section);

/* A section that pools or compares runs is written once for the problems of each rule. */
typedef struct listed_section {
    section_writer *write;
    bool by_rule;
} listed_section;

static section_writer write_looser_tolerances;

/* In the order of the findings, the tables and the figures. */
// clang-format off
static const listed_section sections[] = {
    {vib_report_coverage, false}, {vib_report_published, false},
    {vib_report_requested_tables, false}, {vib_report_rules, false},
    {vib_report_tunings, false}, {vib_report_findings, true},
    {vib_report_overview, true}, {vib_report_tolerances, true}, {vib_report_doubts, false},
    {vib_report_ablation_tables, true}, {vib_report_by_problem, true}, {vib_report_pairs, true},
    {vib_report_summary, false}, {vib_report_spreads, true}, {vib_report_failures, false},

    {vib_report_requested_figures, false}, {vib_report_ablation_figures, true},
    {vib_report_profiles, true}, {vib_report_success, true}, {vib_report_paths, false},
    {vib_report_scaling, true}, {vib_report_convergence, false}, {vib_report_distributions, true},

    {write_looser_tolerances, true}, {NULL, false}};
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

/* The problems of one rule. */
typedef struct part {
    vib_section section;
    const char *name, *problems, *remark; /* as the document has them */
} part;

/* A study that runs to one tolerance on a measure of a solution needs no remark. */
static void describe_part(part *one, const vib_results *results, bool among_several,
                          vib_arena *arena)
{
    const vib_subset *problems = &results->all_problems;
    one->problems = among_several
                        ? vib_list_phrase(&(vib_lines){problems->labels, problems->count}, arena)
                        : NULL;
    one->remark =
        among_several || results->rule.ending != VIB_AT_A_SOLUTION
            ? vib_phrase(arena, "%s%s", vib_rules_note(results, problems, arena),
                         vib_accuracy_note(results, problems, &results->all_algorithms, arena))
            : NULL;
}

/* An algorithm has the study's style in every part. NULL without memory. */
static const vib_score *scores_within(const vib_section *study, const vib_results *view,
                                      vib_arena *arena)
{
    vib_score *scores = vib_scores(view, arena);
    for (int a = 0; scores && a < view->algorithm_count; a++) {
        scores[a].style = study->scores[a].style;
    }
    return scores;
}

static part *parts_of(const vib_section *study, int *count, vib_arena *arena)
{
    const vib_results *views = vib_results_parts(study->results, count, arena);
    part *parts = views ? vib_alloc(arena, *count, sizeof *parts) : NULL;
    for (int i = 0; parts && i < *count; i++) {
        vib_section *section = &parts[i].section;
        *section = *study;
        section->results = &views[i];
        section->scores = *count > 1 ? scores_within(study, &views[i], arena) : study->scores;
        section->factors = vib_effects(&views[i], &section->factor_count, arena);
        parts[i].name = *count > 1 ? vib_phrase(arena, "rule-%d", i + 1) : NULL;
        describe_part(&parts[i], &views[i], *count > 1, arena);
    }
    return vib_arena_failed(arena) ? NULL : parts;
}

static bool write_part(section_writer *write, const part *one, vib_document *document)
{
    vib_section section = one->section;
    section.document = document;
    document->part = one->name;
    document->problems = one->problems;
    document->remark = one->remark;
    document->all_solved = section.results->completed == section.results->made;
    const bool written = (one->name && section.results->made == 0) || write_section(write, section);
    document->part = document->problems = document->remark = NULL;
    return written;
}

static bool write_sections(const vib_section *study, const part *parts, int count)
{
    const part whole = {.section = *study};
    bool written = true;
    for (const listed_section *each = sections; written && each->write; each++) {
        for (int i = 0; written && i < (each->by_rule ? count : 1); i++) {
            written = write_part(each->write, each->by_rule ? &parts[i] : &whole, study->document);
        }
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
    const vib_score *scores = scores_within(study, &view, study->arena);
    part loose = {0};
    describe_part(&loose, &view, document->part != NULL, study->arena);
    document->remark = loose.remark;
    vib_section section = *study;
    section.results = &view;
    section.scores = scores;
    document->tolerance = vib_tolerance_phrase(tol, study->arena);
    document->goal = vib_goal_label(&view, &view.rule, study->arena);
    fprintf(document->parts[VIB_PART_TABLES].stream, "<h3>At %s</h3>\n",
            vib_label_as(document->goal, VIB_MARKUP_HTML, study->arena));
    document->all_solved = view.completed == view.made;
    bool written = scores != NULL;
    for (section_writer *const *write = tolerance_sections; written && *write; write++) {
        written = write_section(*write, section);
    }
    document->tolerance = document->goal = NULL;
    return written;
}

static bool write_looser_tolerances(const vib_section *study)
{
    const vib_stopping *stopping = study->results->rule.stopping;
    bool written = true;
    for (int i = 0; written && isinf(stopping->budget) && i < stopping->tolerance_count - 1; i++) {
        written = write_tolerance(study, stopping->tolerances[i]);
    }
    return written;
}

static void conclude(const vib_document *document, const vib_report_options *options)
{
    fputs("Findings\n\n", options->results);
    for (int i = 0; i < document->findings.count; i++) {
        vib_put_paragraph(
            options->results, "- ",
            vib_label_as(document->findings.lines[i], VIB_MARKUP_PLAIN, document->arena));
    }
    fflush(options->results);
    vib_put_paragraphs(options->messages, &document->omissions);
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
    int part_count;
    const part *parts = section.scores ? parts_of(&section, &part_count, arena) : NULL;
    if (!parts) {
        return vib_fail_memory(error);
    }
    section.document = vib_document_open(folder, options->results, arena, error);
    if (!section.document) {
        return false;
    }
    if (!write_sections(&section, parts, part_count)) {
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

bool vib_summary_build(const char *folder, FILE *messages, vib_arena *arena, vib_error *error)
{
    vib_results results;
    vib_document document = {.folder = folder, .error = error};
    const vib_section section = {.results = &results, .document = &document, .arena = arena};
    if (!vib_results_load(&results, folder, arena, error)) {
        return false;
    }
    const char *timing = vib_timing_note(&results, VIB_SECONDS, arena);
    if (*timing) {
        fprintf(messages, "vibench: warning:%s\n", vib_label_as(timing, VIB_MARKUP_PLAIN, arena));
    }
    return vib_report_summary(&section);
}
