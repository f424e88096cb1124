#include "algorithms/newton/fb_newton_box.h"

#include "core/linear/triplets.h"
#include "core/linear/vector.h"
#include "core/model/parts.h"

#include <math.h>
#include <vibench/kkt.h>

typedef struct equations {
    const vib_problem *box;
    vib_model model;
    vib_problem problem;
    double *x, *f;   /* where F was last evaluated */
    double *by_f;    /* ∂Φ_i/∂F_i */
    double *dx, *df; /* a direction that leaves every kink of Φ, and F′ times it */
} equations;

/* The second argument of the lower bound's φ. */
static double inner_value(const equations *system, int i)
{
    const double upper = system->box->upper[i];
    return isfinite(upper) ? vib_fischer(upper - system->x[i], -system->f[i]) : system->f[i];
}

static bool function(void *data, const double *x, double *phi)
{
    const equations *system = data;
    const vib_problem *box = system->box;
    vib_copy(box->n, x, system->x);
    if (!vib_problem_function(box, x, system->f)) {
        return false;
    }
    for (int i = 0; i < box->n; i++) {
        const double inner = inner_value(system, i);
        phi[i] = isfinite(box->lower[i]) ? vib_fischer(x[i] - box->lower[i], inner) : inner;
    }
    return true;
}

/* Into the box where a φ has both arguments 0, and 0 elsewhere. */
static double off_kink(const equations *system, int i)
{
    if (system->x[i] == system->box->lower[i] && inner_value(system, i) == 0) {
        return 1;
    }
    return system->x[i] == system->box->upper[i] && system->f[i] == 0 ? -1 : 0;
}

/* The limit of ∇φ at (a, b) + t(da, db) as t falls to 0. At the kink that is ∇φ(da, db), since φ
 * is homogeneous. */
static void limit_gradient(double a, double b, double da, double db, double *by_a, double *by_b)
{
    const bool kink = a == 0 && b == 0;
    vib_fischer_gradient(kink ? da : a, kink ? db : b, by_a, by_b);
}

/* Returns ∂Φ_i/∂x_i with F held fixed, and sets by_f. At kinks the rows together are the limit of
 * Φ′ along dx, which is De Luca, Facchinei and Kanzow's element of the B-subdifferential. */
static double differentiate(const equations *system, int i)
{
    const vib_problem *box = system->box;
    const double x = system->x[i];
    const double dx = system->dx[i];
    const double df = system->df[i];
    double by_room = 0;
    double by_minus_f = -1;
    if (isfinite(box->upper[i])) {
        limit_gradient(box->upper[i] - x, -system->f[i], -dx, -df, &by_room, &by_minus_f);
    }
    double by_height = 0;
    double by_inner = 1;
    if (isfinite(box->lower[i])) {
        limit_gradient(x - box->lower[i], inner_value(system, i), dx,
                       -by_room * dx - by_minus_f * df, &by_height, &by_inner);
    }
    system->by_f[i] = -by_inner * by_minus_f;
    return by_height - by_inner * by_room;
}

/* The entries of F′, and then a diagonal. */
static bool jacobian(void *data, const double *x, double *values)
{
    const equations *system = data;
    const vib_problem *box = system->box;
    const int count = vib_sparse_count(&box->jacobian);
    if ((vib_distance(box->n, x, system->x) > 0 && !function(data, x, system->by_f)) ||
        !vib_problem_jacobian(box, x, values)) {
        return false;
    }
    for (int i = 0; i < box->n; i++) {
        system->dx[i] = off_kink(system, i);
    }
    vib_sparse derivative = box->jacobian;
    derivative.value = values;
    vib_sparse_apply(&derivative, system->dx, system->df);
    for (int i = 0; i < box->n; i++) {
        values[count + i] = differentiate(system, i);
    }
    for (int k = 0; k < count; k++) {
        values[k] *= system->by_f[box->jacobian.row[k]];
    }
    return true;
}

const vib_problem *vib_box_equations(const vib_problem *box, vib_arena *arena)
{
    const int n = box->n;
    equations *system = vib_alloc(arena, 1, sizeof *system);
    if (!system) {
        return NULL;
    }
    *system = (equations){
        .box = box,
        .model = {.arena = arena, .data = system, .function = function, .jacobian = jacobian},
        .x = vib_alloc_reals(arena, n),
        .f = vib_alloc_reals(arena, n),
        .by_f = vib_alloc_reals(arena, n),
        .dx = vib_alloc_reals(arena, n),
        .df = vib_alloc_reals(arena, n)};
    vib_model *model = &system->model;
    vib_triplets_add_sparse(&model->jacobian_entries, &box->jacobian, arena);
    for (int i = 0; i < n; i++) {
        vib_triplets_add(&model->jacobian_entries, i, i, 0, arena);
    }
    return vib_model_resize(model, n, model->jacobian_entries.count, NULL) &&
                   vib_problem_assemble(&system->problem, model, NULL)
               ? &system->problem
               : NULL;
}
