#include "problems/common/draw.h"

#include "core/linear/triplets.h"
#include "core/linear/vector.h"

#include <math.h>
#include <vibench/sets.h>

enum { ORTHANT, SIMPLEX };

void vib_draw_on_simplex(vib_rng *rng, int n, double total, double *x)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        x[i] = -log(vib_rng_uniform(rng, 0, 1));
        sum += x[i];
    }
    vib_scale(n, total / sum, x);
}

bool vib_start_on_orthant_or_simplex(vib_model *model, const vib_args *args, vib_error *error)
{
    const int n = model->n;
    if (vib_arg_int(args, "set") == SIMPLEX) {
        vib_draw_on_simplex(model->rng, n, n, model->start);
        return vib_add_simplex(model, 0, n, n, error);
    }
    vib_rng_fill(model->rng, n, 0, 1, model->start);
    return vib_add_box(model, 0, n, 0, INFINITY, error);
}

void vib_scatter_start_within(vib_model *model, double reach)
{
    for (int i = 0; model->start_number > 1 && i < model->n; i++) {
        const double centre = fmin(fmax(model->start[i], model->lower[i]), model->upper[i]);
        const double radius = reach * fmax(1, fabs(centre));
        const double low = fmax(model->lower[i], centre - radius);
        const double high = fmin(model->upper[i], centre + radius);
        if (isfinite(high - low)) {
            model->start[i] = low < high ? vib_rng_uniform(model->rng, low, high) : centre;
        }
    }
}

void vib_scatter_start(vib_model *model)
{
    vib_scatter_start_within(model, 1);
}

static void draw_eigenvalues(vib_rng *rng, int n, double condition, double *lambda)
{
    for (int i = 0; i < n; i++) {
        const int place = vib_rng_below(rng, i + 1);
        lambda[i] = lambda[place];
        lambda[place] = i == 0 ? 1 : pow(condition, i / (n - 1.0));
    }
}

/* Rotating pairs of variables mixes them and keeps the eigenvalues. */
static void add_symmetric_part(vib_model *model, const double *lambda, vib_triplets *entries)
{
    for (int i = 0; i + 1 < model->n; i += 2) {
        const double angle = vib_rng_uniform(model->rng, 0, M_PI);
        const double c = cos(angle);
        const double s = sin(angle);
        const double coupling = c * s * (lambda[i] - lambda[i + 1]);
        vib_triplets_add(entries, i, i, c * c * lambda[i] + s * s * lambda[i + 1], model->arena);
        vib_triplets_add(entries, i + 1, i, coupling, model->arena);
        vib_triplets_add(entries, i, i + 1, coupling, model->arena);
        vib_triplets_add(entries, i + 1, i + 1, s * s * lambda[i] + c * c * lambda[i + 1],
                         model->arena);
    }
    if (model->n % 2 == 1) {
        vib_triplets_add(entries, model->n - 1, model->n - 1, lambda[model->n - 1], model->arena);
    }
}

static void add_skew_band(vib_model *model, const double *lambda, int distance,
                          vib_triplets *entries)
{
    for (int i = 0, j = distance; j < model->n; i++, j++) {
        const double value = sqrt(lambda[i] * lambda[j]) * vib_rng_uniform(model->rng, -1, 1);
        vib_triplets_add(entries, i, j, value, model->arena);
        vib_triplets_add(entries, j, i, -value, model->arena);
    }
}

bool vib_draw_monotone_matrix(vib_model *model, double condition, vib_sparse *matrix)
{
    const int n = model->n;
    vib_triplets entries = {0};
    double *lambda = vib_alloc_reals(model->arena, n);
    if (!lambda ||
        !vib_triplets_reserve(&entries, (int64_t)VIB_MONOTONE_ROW_ENTRIES * n, model->arena)) {
        return false;
    }
    draw_eigenvalues(model->rng, n, condition, lambda);
    add_symmetric_part(model, lambda, &entries);
    add_skew_band(model, lambda, 1, &entries); /* the neighbours on a square grid */
    add_skew_band(model, lambda, (int)ceil(sqrt(n)), &entries);
    return vib_sparse_compress(matrix, n, n, &entries, NULL, model->arena);
}

void vib_plant(vib_model *model, const vib_sparse *matrix, const double *solution, double *q)
{
    vib_sparse_apply_add(matrix, solution, q);
    vib_scale(model->n, -1, q);
    vib_triplets_add_sparse(&model->jacobian_entries, matrix, model->arena);
    model->solutions = solution;
    model->solution_count = 1;
}
