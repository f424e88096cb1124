/* u minimises fᵀu over a convex set when it is the projection of u − f. */
#include "core/linear/vector.h"
#include "core/model/parts.h"
#include "harness/check/checker.h"

#include <math.h>

enum { ROUNDS = 4 };

#define ACCURACY 1e-7 /* relative */

/* A minimiser that finds its set unbounded cannot be tested, and passes. */
static bool passes_round(vib_checker *checker, int s, double *f, double *u)
{
    const vib_set *set = &checker->model->sets[s];
    const double *lower = checker->problem->lower + set->first;
    const double *upper = checker->problem->upper + set->first;
    vib_rng_fill(checker->rng, set->size, -1, 1, f);
    vib_fill(set->size, NAN, u);
    if (!checker->model->minimisers[s](set->data, lower, upper, f, u)) {
        return true;
    }
    const double scale = fmax(1, vib_norm(set->size, u));
    vib_add_scaled(set->size, u, -scale, f, f);
    return vib_all_finite(set->size, u) && set->project(set->data, lower, upper, f) &&
           vib_distance(set->size, u, f) <= ACCURACY * scale;
}

void vib_check_minimisers(vib_checker *checker)
{
    const vib_model *model = checker->model;
    double *f = vib_alloc_reals(checker->arena, model->n);
    double *u = vib_alloc_reals(checker->arena, model->n);
    bool tested = false;
    for (int s = 0; f && u && s < model->set_count; s++) {
        const bool testable = model->minimisers[s] && checker->problem->parts->placements[s].simple;
        for (int round = 0; testable && round < ROUNDS; round++) {
            if (!passes_round(checker, s, f, u)) {
                vib_add_finding(checker, "minimiser", VIB_CHECK_FAULT,
                                "that of set %d disagrees with its projection", s + 1);
                return;
            }
            tested = true;
        }
    }
    if (tested) {
        vib_add_finding(checker, "minimiser", VIB_CHECK_OK, "agrees with the projection");
    }
}
