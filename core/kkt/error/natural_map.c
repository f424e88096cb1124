/* With τ = 1/stiffness, the correction is the root of R(d) = x + d − P[x + d − τ(F + F′d)]. One
 * Newton step finds it, with the derivative of P from differences. */
#include "core/kkt/error/correction.h"
#include "core/linear/gmres.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <float.h>
#include <math.h>

enum {
    RESTART = 30,
    LARGE_RESTART = 10,
    LARGE = 100000,
    MOST_PRODUCTS = 300,
    MOST_WORK = 300000000
};
#define RESIDUAL_SHARE 1e-3

/* Far above rounding, and far below the distances between P's kinks. */
#define DIFFERENCE_STEP 1e-9

struct vib_natural_map {
    vib_correction *correction;
    vib_gmres *gmres;
    double *target, *nearest; /* x − τF and its projection */
    double *right_side;
};

vib_natural_map *vib_natural_map_create(vib_correction *correction, vib_arena *arena)
{
    const int n = correction->problem->n;
    const vib_natural_map self = {
        .correction = correction,
        .gmres = vib_gmres_create(n, n > LARGE ? LARGE_RESTART : RESTART, arena),
        .target = vib_alloc_reals(arena, n),
        .nearest = vib_alloc_reals(arena, n),
        .right_side = vib_alloc_reals(arena, n)};
    return vib_alloc_copy(arena, &self, sizeof self);
}

/* A set is projected onto in the Euclidean norm, so its variables must share one τ. */
static void share_stiffness(const vib_correction *correction)
{
    const vib_model *model = correction->problem->parts->model;
    for (const vib_set *set = model->sets; set < model->sets + model->set_count; set++) {
        double *own = correction->stiffness + set->first;
        vib_fill(set->size, vib_norm_max(set->size, own), own);
    }
    for (int j = 0; j < model->n; j++) {
        correction->stiffness[j] = correction->stiffness[j] > 0 ? correction->stiffness[j] : 1;
    }
}

static bool apply(void *data, const double *v, double *product)
{
    const vib_natural_map *self = data;
    const vib_correction *correction = self->correction;
    const int n = correction->problem->n;
    vib_sparse_apply(&correction->jacobian, v, product);
    for (int j = 0; j < n; j++) {
        product[j] = v[j] - product[j] / correction->stiffness[j];
    }
    const double step = DIFFERENCE_STEP * fmax(1, vib_norm_max(n, self->target)) /
                        fmax(vib_norm_max(n, product), DBL_EPSILON * vib_norm_max(n, v));
    vib_add_scaled(n, self->target, step, product, product);
    if (vib_time_is_up(correction->timed) ||
        !vib_problem_project_simple(correction->problem, product)) {
        return false;
    }
    for (int j = 0; j < n; j++) {
        product[j] = v[j] - (product[j] - self->nearest[j]) / step;
    }
    return true;
}

bool vib_correct_by_natural_map(vib_natural_map *self)
{
    const vib_correction *correction = self->correction;
    const vib_point *point = correction->point;
    const int n = correction->problem->n;
    share_stiffness(correction);
    for (int j = 0; j < n; j++) {
        self->nearest[j] = self->target[j] = point->w[j] - point->f[j] / correction->stiffness[j];
    }
    if (!vib_problem_project_simple(correction->problem, self->nearest)) {
        return false;
    }
    vib_add_scaled(n, self->nearest, -1, point->w, self->right_side);
    const double work = vib_sparse_count(&correction->jacobian) + (double)RESTART * n;
    const int products = (int)vib_clamp(MOST_WORK / work, LARGE_RESTART, MOST_PRODUCTS);
    const vib_krylov_result result =
        vib_gmres_solve(self->gmres, n, &(vib_operator){.apply = apply, .data = self},
                        self->right_side, RESIDUAL_SHARE, products, correction->d);
    vib_copy(correction->problem->p + correction->problem->m, point->w + n,
             correction->multipliers);
    /* Where GMRES has gained little, R(0) is the better estimate. */
    if (!result.converged && vib_norm(n, correction->d) < vib_norm(n, self->right_side)) {
        vib_copy(n, self->right_side, correction->d);
    }
    return !vib_time_is_up(correction->timed);
}
