/* A strongly monotone affine F with a chosen solution. x*, its active constraints and their
 * multipliers come first; then q makes L = Mx* + q + Σ y_j ∇h_j + Σ z_i ∇g_i vanish. */
#include "core/linear/vector.h"
#include "problems/builtins.h"
#include "problems/common/draw.h"

#include <math.h>
#include <vibench/sets.h>

typedef struct planting {
    vib_model *model;
    double *solution;
    double *pull;      /* Σ y_j ∇h_j + Σ z_i ∇g_i at x* */
    double degenerate; /* the share of active inequalities with z_i = 0 */
    int active;        /* inequalities so far */
} planting;

/* The multiplier of one more active inequality. */
static double next_multiplier(planting *plant)
{
    const int before = plant->active++;
    const bool zero = round(plant->degenerate * plant->active) > round(plant->degenerate * before);
    const double positive = vib_rng_uniform(plant->model->rng, 0.5, 2);
    return zero ? 0 : positive;
}

/* `side` is −1 or 1. */
static void plant_at_bound(planting *plant, int i, double side, double bound)
{
    plant->solution[i] = bound;
    plant->pull[i] += side * next_multiplier(plant);
}

/* [−1, 1]ⁿ, with a third of the variables at each bound. */
static bool plant_box(planting *plant, vib_error *error)
{
    vib_model *model = plant->model;
    for (int i = 0; i < model->n; i++) {
        if (i % 3 < 2) {
            const double side = i % 3 == 0 ? -1 : 1;
            plant_at_bound(plant, i, side, side);
        }
    }
    return vib_add_box(model, 0, model->n, -1, 1, error);
}

/* ‖x‖² ≤ n, with x* on the sphere. */
static bool plant_ball(planting *plant, vib_error *error)
{
    const int n = plant->model->n;
    double square = 0;
    for (int i = 0; i < n; i++) { /* not BLAS, whose rounding depends on the processor */
        square += plant->solution[i] * plant->solution[i];
    }
    vib_scale(n, sqrt(n / square), plant->solution);
    vib_add_scaled(n, plant->pull, 2 * next_multiplier(plant), plant->solution, plant->pull);
    return vib_add_ball(plant->model, 0, n, NULL, sqrt(n), error);
}

/* x ≥ 0 and Σx = n, with every other variable at 0. */
static bool plant_simplex(planting *plant, vib_error *error)
{
    vib_model *model = plant->model;
    vib_fill(model->n, vib_rng_uniform(model->rng, -1, 1), plant->pull);
    double sum = 0;
    for (int i = 0; i < model->n; i++) {
        plant->solution[i] += 1;
        if (i % 2 == 1) {
            plant_at_bound(plant, i, -1, 0);
        }
        sum += plant->solution[i];
    }
    vib_scale(model->n, model->n / sum, plant->solution);
    vib_draw_on_simplex(model->rng, model->n, model->n, model->start);
    return vib_add_simplex(model, 0, model->n, model->n, error);
}

typedef struct rows {
    int count;
    vib_triplets a;
    double *rhs;
} rows;

/* A row in which x_i outweighs two other variables, which keeps the active rows independent. */
static void plant_row(planting *plant, int i, double multiplier, double slack, rows *all)
{
    static const int distances[] = {0, 1, 3};
    vib_model *model = plant->model;
    all->rhs[all->count] = slack;
    for (int k = 0; k < 3; k++) {
        const int j = (i + distances[k]) % model->n;
        const double value = k == 0 ? 1 : vib_rng_uniform(model->rng, -0.45, 0.45);
        vib_triplets_add(&all->a, all->count, j, value, model->arena);
        all->rhs[all->count] += value * plant->solution[j];
        plant->pull[j] += multiplier * value;
    }
    all->count++;
}

/* x ≥ −1 and sparse rows. Eight variables bring two active bounds, two active and two slack
 * inequalities, and one equality. */
static bool plant_polyhedron(planting *plant, vib_error *error)
{
    vib_model *model = plant->model;
    rows all = {.rhs = vib_alloc_reals(model->arena, model->n)};
    if (!all.rhs) {
        return vib_fail_memory(error);
    }
    for (int i = 0; i < model->n; i += 4) {
        plant_at_bound(plant, i, -1, -1);
    }
    for (int i = 3; i < model->n; i += 8) {
        plant_row(plant, i, vib_rng_uniform(model->rng, -1, 1), 0, &all);
    }
    const int equalities = all.count;
    for (int i = 1; i < model->n; i += 4) {
        plant_row(plant, i, next_multiplier(plant), 0, &all);
    }
    for (int i = 2; i < model->n; i += 4) {
        plant_row(plant, i, 0, vib_rng_uniform(model->rng, 0.1, 1), &all);
    }
    return vib_add_box(model, 0, model->n, -1, INFINITY, error) &&
           vib_add_polyhedron(model, 0, model->n, equalities, all.count - equalities, &all.a,
                              all.rhs, error);
}

/* In the order of the parameter `set`. Each starts from x* and x⁰ drawn inside [−1, 1]ⁿ. */
static bool (*const planters[])(planting *, vib_error *) = {plant_box, plant_ball, plant_simplex,
                                                            plant_polyhedron};

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int n = vib_arg_int(args, "n");
    if (!vib_model_resize(model, n, (VIB_MONOTONE_ROW_ENTRIES + 3.0) * n, error)) {
        return false;
    }
    planting plant = {.model = model,
                      .solution = vib_alloc_reals(model->arena, n),
                      .pull = vib_alloc_reals(model->arena, n),
                      .degenerate = vib_arg_real(args, "degenerate")};
    vib_sparse matrix;
    if (!plant.solution || !plant.pull ||
        !vib_draw_monotone_matrix(model, vib_arg_real(args, "condition"), &matrix)) {
        return vib_fail_memory(error);
    }
    vib_rng_fill(model->rng, n, -0.9, 0.9, plant.solution);
    vib_rng_fill(model->rng, n, -1, 1, model->start);
    if (!planters[vib_arg_int(args, "set")](&plant, error)) {
        return false;
    }
    vib_plant(model, &matrix, plant.solution, plant.pull);
    model->offset = plant.pull;
    return true;
}

static const vib_param params[] = {
    {"n", VIB_PARAM_INT, "50", "[2,inf)", "number of variables"},
    {"set", VIB_PARAM_CHOICE, "box", "box|ball|simplex|polyhedron", "the kind of X"},
    {"degenerate", VIB_PARAM_REAL, "0", "[0,1]",
     "share of the active inequalities whose multiplier is zero"},
    {"condition", VIB_PARAM_REAL, "10", "[1,1e12]", "condition number of the symmetric part of F′"},
    {0},
};

const vib_problem_type vib_planted = {
    .info = {.name = "planted",
             .summary = "A sparse, strongly monotone affine map around a chosen solution",
             .params = params},
    .build = build,
};
