/* Each problem's rule: what it compares, and how it is put in words. */
#ifndef VIB_HARNESS_REPORT_DATA_RULE_H
#define VIB_HARNESS_REPORT_DATA_RULE_H

#include "harness/report/data/results.h"

/* As far as the manifest tells. False without memory. */
bool vib_rules_read(vib_results *results, vib_arena *arena);

/* Adds what only the problem's runs tell. */
void vib_rule_settle(vib_rule *rule, const vib_results *results, int problem);

/* Whether two ask for the same, limits aside. */
bool vib_same_aim(const vib_stopping *a, const vib_stopping *b);
bool vib_same_rule(const vib_rule *a, const vib_rule *b);

/* Such a quantity may be negative, and so is compared by differences and not by ratios. */
bool vib_has_sign(vib_measure quantity);

/* 1 if less of a final quantity is better, −1 if more is, and 0 if nothing says. */
int vib_direction(const vib_results *results, int problem, vib_measure quantity);

/* "solved" or "finished". */
const char *vib_completed_word(const vib_rule *rule);

/* "2.5e-04", and "Ψ ≤ 1e-10" or "a budget of 50 iterations". */
const char *vib_tolerance_phrase(double tol, vib_arena *arena);
const char *vib_goal_phrase(const vib_results *results, const vib_rule *rule, vib_arena *arena);

/* The same as labels, which are set with a power of ten. */
const char *vib_tolerance_label(double tol, vib_arena *arena);
const char *vib_goal_label(const vib_results *results, const vib_rule *rule, vib_arena *arena);

/* " A higher final snr is better." where the measure's name need not tell; else "". */
const char *vib_direction_note(const vib_results *results, const vib_rule *rule, vib_arena *arena);

/* "evaluations of F" for a cost, and "final gap" for a measure. */
const char *vib_criterion_words(const vib_results *results, vib_measure quantity, vib_arena *arena);

#endif
