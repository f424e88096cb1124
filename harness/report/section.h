/* A report is a list of sections. Each reads the results, and adds to the document. */
#ifndef VIB_HARNESS_REPORT_SECTION_H
#define VIB_HARNESS_REPORT_SECTION_H

#include "harness/report/data/effects.h"
#include "harness/report/data/marks.h"
#include "harness/report/data/rule.h"
#include "harness/report/data/scores.h"
#include "harness/report/data/timing.h"
#include "harness/report/request/subset.h"
#include "harness/report/write/table.h"

typedef struct vib_section {
    const vib_results *results;
    const vib_score *scores;
    const vib_varied_param *factors;
    int factor_count;
    int detail; /* how many problems, families or parameters get figures of their own */
    vib_document *document;
    vib_arena *arena; /* freed after the section, which fails if an allocation did */
} vib_section;

/* Sentences for the top of the report: a label, and plain text. Use the section's arena for their
 * parts. */
void vib_finding(const vib_section *section, const char *format, ...) VIB_PRINTF(2, 3);
void vib_omission(const vib_section *section, const char *format, ...) VIB_PRINTF(2, 3);

/* "a, b and c"; a long list ends in "and 12 more". */
const char *vib_list_phrase(const vib_lines *items, vib_arena *arena);

/* "1 run", "2 runs". */
const char *vib_count_phrase(int count, const char *noun, vib_arena *arena);

/* A member's label as plain text. */
const char *vib_name_phrase(const vib_member *member, vib_arena *arena);

/* "nf_mean". */
const char *vib_key_phrase(const vib_results *results, vib_measure measure, const char *suffix,
                           vib_arena *arena);

/* Cells that many tables have. A batch has two: its problem's, then its algorithm's. */
vib_cell *vib_table_member(vib_table *table, const char *key, const char *title,
                           const vib_member *member);
vib_cell *vib_table_algorithm(vib_table *table, const vib_results *results, int algorithm);
vib_cell *vib_table_batch(vib_table *table, const vib_results *results, int problem, int algorithm);
vib_cell *vib_table_success(vib_table *table, const vib_rule *rule, vib_estimate rate);

/* "In this study, … ended before the budget …", or "" if no run did. */
const char *vib_early_note(const vib_results *results, vib_arena *arena);

/* A label to follow a caption: what ends the runs on each of these problems. */
const char *vib_rules_note(const vib_results *results, const vib_subset *problems,
                           vib_arena *arena);

/* The same: "", or under a method's own rule how near a solution each algorithm's runs ended. */
const char *vib_accuracy_note(const vib_results *results, const vib_subset *problems,
                              const vib_subset *algorithms, vib_arena *arena);

/* What vib_charged_cost does to failures in "means" or "ratios". */
const char *vib_charges_phrase(const vib_rule *rule, const char *of, vib_arena *arena);

/* Whether any algorithm has spent any of it. */
bool vib_any_total(const vib_section *section, vib_measure measure);

/* Draws up to `detail` of the problems that qualify, in the study's order, taken from those of each
 * name in turn. Those left out become an omission that names `figures`. */
typedef bool vib_on_problem(const vib_section *section, int problem);
bool vib_draw_problems(const vib_section *section, const char *figures, vib_on_problem *qualifies,
                       vib_on_problem *draw);

/* tables/ */
bool vib_report_coverage(const vib_section *section);
bool vib_report_summary(const vib_section *section);
bool vib_report_rules(const vib_section *section);
bool vib_report_tunings(const vib_section *section);

bool vib_report_spreads(const vib_section *section);
bool vib_report_published(const vib_section *section);
bool vib_report_requested_tables(const vib_section *section);
bool vib_report_by_problem(const vib_section *section);
bool vib_report_findings(const vib_section *section);
bool vib_report_overview(const vib_section *section);
bool vib_report_tolerances(const vib_section *section);
bool vib_report_pairs(const vib_section *section);
bool vib_report_ablation_tables(const vib_section *section);
bool vib_report_failures(const vib_section *section);
bool vib_report_doubts(const vib_section *section);

/* figures/ */
bool vib_report_requested_figures(const vib_section *section);
bool vib_report_profiles(const vib_section *section);
bool vib_report_success(const vib_section *section);
bool vib_report_ablation_figures(const vib_section *section);
bool vib_report_paths(const vib_section *section);
bool vib_report_scaling(const vib_section *section);
bool vib_report_convergence(const vib_section *section);
bool vib_report_distributions(const vib_section *section);

/* Last of all, after the figures are drawn. */
bool vib_report_html(const vib_section *section);

#endif
