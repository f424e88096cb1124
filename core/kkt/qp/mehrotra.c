#include "core/kkt/qp/mehrotra.h"

#include "core/linear/vector.h"

#include <float.h>
#include <math.h>

/* What a direction may leave: a share of the residuals, or as much as adds this many μ to the
 * duality gap. Without inequalities, one step should be all. */
#define FORCING 0.01
#define HARMLESS_PAIRS 10
#define FORCING_WITHOUT_PAIRS 1e-10
#define SLACK_NOISE 1e-12

/* The floors differ from VIB_FLOOR by at most this factor, until they would err by more than
 * this share of the tolerances. Their geometric mean stays above the last. */
#define LARGEST_IMBALANCE 1e5
#define FLOOR_SHARE 0.1
#define LEAST_MEAN_FLOOR 1e-9

#define TRUSTED_REACH 0.5 /* of a predictor whose second-order term counts in full */

const vib_mehrotra_rules vib_mehrotra_usual_rules = {
    .to_boundary = 0.995, .power = 3, .sigma_min = 1e-4, .corrector = 1};

static void assign_roles(vib_mehrotra *method)
{
    const vib_problem *problem = method->problem;
    for (int i = 0; i < problem->p + problem->m; i++) {
        method->role[i] = i < problem->p ? VIB_ROW_EQUALITY : VIB_ROW_INEQUALITY;
    }
    method->pairs = problem->m;
    for (int b = 0; b < problem->bound_count; b++) {
        const int j = problem->bound_variable[b];
        if (nextafter(problem->lower[j], INFINITY) >= problem->upper[j]) {
            method->role[problem->p + b] =
                b < problem->lower_count ? VIB_ROW_EQUALITY : VIB_ROW_IDLE;
            method->pairs--;
        }
    }
}

bool vib_mehrotra_init(vib_mehrotra *method, const vib_problem *problem, vib_saddle *saddle,
                       vib_arena *arena)
{
    const int rows = problem->p + problem->m;
    *method = (vib_mehrotra){.problem = problem,
                             .saddle = saddle,
                             .role = vib_alloc(arena, rows, sizeof *method->role),
                             .s = vib_alloc_reals(arena, rows),
                             .dw = vib_alloc_reals(arena, problem->size),
                             .ds = vib_alloc_reals(arena, rows),
                             .target = vib_alloc_reals(arena, rows),
                             .right_side = vib_alloc_reals(arena, problem->size),
                             .tolerance = vib_alloc_reals(arena, problem->size)};
    if (!saddle || vib_arena_failed(arena)) {
        return false;
    }
    assign_roles(method);
    return true;
}

void vib_mehrotra_split_fixed(const vib_mehrotra *method, double *multipliers)
{
    const vib_problem *problem = method->problem;
    const vib_row_role *role = method->role + problem->p;
    double *z = multipliers + problem->p;
    int lower = 0;
    for (int upper = problem->lower_count; upper < problem->bound_count; upper++) {
        if (role[upper] == VIB_ROW_IDLE) {
            while (role[lower] != VIB_ROW_EQUALITY) {
                lower++;
            }
            const double net = z[lower] - z[upper];
            z[lower++] = fmax(net, 0);
            z[upper] = fmax(-net, 0);
        }
    }
}

double vib_mehrotra_fixed_weight(const vib_mehrotra *method, int i)
{
    if (method->role[i] == VIB_ROW_IDLE) {
        return INFINITY;
    }
    const double small = DBL_EPSILON / method->saddle->scale[method->problem->n + i];
    return vib_is_bound(method->problem, i) ? small * small : 0;
}

/* The mean of s_i z_i after steps of these lengths. */
static double mean_gap(const vib_mehrotra *method, vib_lengths lengths)
{
    const vib_problem *problem = method->problem;
    const double *dz = method->dw + problem->n;
    double sum = 0;
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        if (method->role[i] == VIB_ROW_INEQUALITY) {
            sum += (method->s[i] + lengths.primal * method->ds[i]) *
                   (method->z[i] + lengths.dual * dz[i]);
        }
    }
    return method->pairs > 0 ? sum / method->pairs : 0;
}

/* The largest entries, in the saddle's scaled units. */
typedef struct sizes {
    double x, z, primal_residual, dual_residual;
} sizes;

static sizes find_sizes(const vib_mehrotra *method, double mu)
{
    const int n = method->problem->n;
    const double *scale = method->saddle->scale;
    sizes size = {.x = sqrt(mu), .z = sqrt(mu)};
    for (int j = 0; j < n; j++) {
        size.x = vib_larger(size.x, fabs(method->x[j]) / scale[j]);
        size.dual_residual = vib_larger(size.dual_residual, fabs(method->lagrangian[j]) * scale[j]);
    }
    for (int i = 0; i < method->problem->p + method->problem->m; i++) {
        if (method->role[i] != VIB_ROW_IDLE) {
            const double residual = fabs(method->c[i] + method->s[i]) - SLACK_NOISE * method->s[i];
            size.z = vib_larger(size.z, fabs(method->z[i]) / scale[n + i]);
            size.primal_residual = vib_larger(size.primal_residual, residual * scale[n + i]);
        }
    }
    size.x = fmax(size.x, fmax(size.primal_residual, sqrt(DBL_MIN)));
    size.z = fmax(size.z, fmax(size.dual_residual, sqrt(DBL_MIN)));
    return size;
}

static void set_tolerances(const vib_mehrotra *method, sizes size, double mu)
{
    const int n = method->problem->n;
    const double *scale = method->saddle->scale;
    const double forcing = method->pairs > 0 ? FORCING : FORCING_WITHOUT_PAIRS;
    const double dual =
        fmax(forcing * size.dual_residual, HARMLESS_PAIRS * mu / size.x) + DBL_EPSILON * size.z;
    const double primal =
        fmax(forcing * size.primal_residual, HARMLESS_PAIRS * mu / size.z) + DBL_EPSILON * size.x;
    for (int j = 0; j < n; j++) {
        method->tolerance[j] = dual / scale[j];
    }
    for (int i = 0; i < method->problem->p + method->problem->m; i++) {
        method->tolerance[n + i] = primal / scale[n + i] + SLACK_NOISE * method->s[i];
    }
}

/* What a floor of 1 under these unknowns would have added to the last direction's residuals, in
 * units of the tolerances. */
static double floor_error(const vib_mehrotra *method, int from, int to)
{
    const double *scale = method->saddle->scale;
    double error = DBL_EPSILON;
    for (int j = from; j < to; j++) {
        error =
            vib_larger(error, fabs(method->dw[j]) / (scale[j] * scale[j] * method->tolerance[j]));
    }
    return error;
}

/* Rounding bounds the floors' product from below. Each errs by its product with the step, so the
 * side with the smaller unknowns gets the higher one. */
static bool factorise(const vib_mehrotra *method, double dual_reg, sizes size)
{
    const vib_problem *problem = method->problem;
    const int n = problem->n;
    vib_saddle *saddle = method->saddle;
    for (int i = 0; i < problem->p + problem->m; i++) {
        saddle->weight[i] = method->role[i] == VIB_ROW_INEQUALITY
                                ? method->s[i] / method->z[i]
                                : vib_mehrotra_fixed_weight(method, i);
        if (dual_reg > 0 && !vib_is_bound(problem, i)) {
            const double square = vib_sparse_column_square(&saddle->gradients, i);
            saddle->weight[i] += dual_reg * (square > 0 ? square : 1);
        }
    }
    const double balance = vib_clamp(size.z / size.x, 1 / LARGEST_IMBALANCE, LARGEST_IMBALANCE);
    const double by_weight =
        fmax(floor_error(method, n, n + problem->p),
             floor_error(method, n + problem->p + problem->bound_count, problem->size));
    const double shift = fmin(VIB_FLOOR * balance, FLOOR_SHARE / floor_error(method, 0, n));
    const double weight = fmin(VIB_FLOOR / balance, FLOOR_SHARE / by_weight);
    const double raise = fmax(1, LEAST_MEAN_FLOOR / sqrt(shift * weight));
    return vib_saddle_factorise_above(saddle, raise * shift, raise * weight);
}

/* Newton's direction towards s_i z_i = target_i. Δs is eliminated by z Δs + s Δz = target − s z. */
static bool find_direction(vib_mehrotra *method, int refinements)
{
    const vib_problem *problem = method->problem;
    const int n = problem->n;
    const int rows = problem->p + problem->m;
    const double *dz = method->dw + n;
    for (int j = 0; j < n; j++) {
        method->right_side[j] = -method->lagrangian[j];
    }
    for (int i = 0; i < rows; i++) {
        const bool pair = method->role[i] == VIB_ROW_INEQUALITY;
        method->right_side[n + i] = -method->c[i] - (pair ? method->target[i] / method->z[i] : 0);
    }
    if (!vib_saddle_solve_within(method->saddle, method->right_side, method->tolerance, refinements,
                                 method->dw)) {
        return false;
    }
    for (int i = problem->p; i < rows; i++) {
        if (method->role[i] == VIB_ROW_INEQUALITY) {
            method->ds[i] =
                (method->target[i] - method->s[i] * dz[i]) / method->z[i] - method->s[i];
        }
    }
    return vib_all_finite(rows, method->ds);
}

vib_lengths vib_mehrotra_lengths(const vib_mehrotra *method, double share, bool common)
{
    const vib_problem *problem = method->problem;
    const double *dz = method->dw + problem->n;
    vib_lengths room = {1 / share, 1 / share};
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        if (method->s[i] + room.primal * method->ds[i] < 0) {
            room.primal = -method->s[i] / method->ds[i];
        }
        if (method->z[i] + room.dual * dz[i] < 0 && method->role[i] == VIB_ROW_INEQUALITY) {
            room.dual = -method->z[i] / dz[i];
        }
    }
    const double primal = fmin(1, share * room.primal);
    const double dual = fmin(1, share * room.dual);
    return common ? (vib_lengths){fmin(primal, dual), fmin(primal, dual)}
                  : (vib_lengths){primal, dual};
}

/* Aims at σμ, with σ small if the predictor would go far. After a short one, the second-order term
 * misleads. */
static bool correct(vib_mehrotra *method, const vib_mehrotra_rules *rules, double mu)
{
    const vib_problem *problem = method->problem;
    const vib_lengths reach = vib_mehrotra_lengths(method, 1, rules->common_length);
    const double predicted = pow(mean_gap(method, reach) / mu, rules->power);
    const double sigma = fmax(rules->sigma_min, fmin(1, predicted));
    const double correction =
        rules->corrector * fmin(1, fmin(reach.primal, reach.dual) / TRUSTED_REACH);
    for (int i = problem->p; i < problem->p + problem->m; i++) {
        method->target[i] = sigma * mu - correction * method->ds[i] * method->dw[problem->n + i];
    }
    return find_direction(method, VIB_USUAL_REFINEMENTS);
}

bool vib_mehrotra_aim(vib_mehrotra *method, const vib_mehrotra_rules *rules)
{
    const int rows = method->problem->p + method->problem->m;
    vib_fill(rows, 0, method->target);
    const double mu = mean_gap(method, (vib_lengths){0, 0});
    const sizes size = find_sizes(method, mu);
    set_tolerances(method, size, mu);
    if (!factorise(method, rules->dual_reg, size) ||
        !find_direction(method, method->pairs > 0 ? 0 : VIB_USUAL_REFINEMENTS) ||
        (method->pairs > 0 && !correct(method, rules, mu))) {
        return false;
    }
    method->lengths = vib_mehrotra_lengths(method, rules->to_boundary, rules->common_length);
    return true;
}
