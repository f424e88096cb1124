#include "algorithms/pivoting/path.h"

#include "core/base/hash.h"
#include "core/linear/vector.h"

#include <math.h>

#define TIE 1e-12         /* values this close, relative to their scale, are equal */
#define LEAST_PIVOT 1e-11 /* relative to its column; anything smaller is rounding */
#define ACCURACY 1e-8     /* of a solution, relative to the data */
#define CANCELLATION 1e-3 /* values are recomputed once they have shrunk by this factor */

/* The variable that stops the entering one, and where. */
typedef struct block {
    int variable;
    int position; /* −1 for the entering variable itself */
    double rate, bound;
    double step, epsilon_step;
} block;

bool vib_path_init(vib_path *path, const vib_scaled_mcp *mcp, vib_arena *arena)
{
    const int n = mcp->size;
    *path = (vib_path){.mcp = mcp,
                       .basis = vib_basis_create(&mcp->matrix, arena),
                       .side = vib_alloc_ints(arena, n),
                       .value = vib_alloc_reals(arena, 2 * n + 1),
                       .epsilon = vib_alloc_reals(arena, 2 * n + 1),
                       .perturbation = vib_alloc_reals(arena, n),
                       .column = vib_alloc_reals(arena, n)};
    return !vib_arena_failed(arena);
}

/* The bound that a variable meets when it moves with the sign of `rate`. */
static double bound_ahead(const vib_path *path, int variable, double rate)
{
    const vib_scaled_mcp *mcp = path->mcp;
    if (variable < mcp->size) {
        return rate < 0 ? mcp->low[variable] : mcp->high[variable];
    }
    const int i = variable - mcp->size;
    const bool bounded =
        i == mcp->size ? rate < 0
                       : mcp->low[i] < mcp->high[i] && (rate < 0) == (path->side[i] == VIB_AT_LOW);
    return bounded ? 0 : copysign(INFINITY, rate);
}

/* The size of the terms that the values are made of. */
static double scale(const vib_path *path)
{
    const int n = path->mcp->size;
    return fmax(vib_norm_max(n, path->value),
                path->value[2 * n] * vib_norm_max(n, path->basis->covering));
}

/* Corrects the basic entries of v so that Mx − s + t·r = sign·rhs. */
static bool correct(const vib_path *path, double sign, const double *rhs, double *v)
{
    const int n = path->mcp->size;
    for (int i = 0; i < n; i++) {
        path->column[i] = v[2 * n] * path->basis->covering[i] - v[n + i] - sign * rhs[i];
    }
    vib_sparse_apply_add(&path->mcp->matrix, v, path->column);
    if (!vib_basis_solve(path->basis, path->column)) {
        return false;
    }
    for (int i = 0; i < n; i++) {
        v[path->basis->variable[i]] -= path->column[i];
    }
    return true;
}

/* Factorises the basis and recomputes the values. If t is basic, it stands in for the pair of the
 * entering variable. */
static bool refresh(vib_path *path)
{
    const int n = path->mcp->size;
    for (int i = 0; i < n; i++) {
        path->basis->variable[i] = path->side[i] == VIB_BETWEEN ? i : n + i;
    }
    if (path->entering < 2 * n) {
        path->basis->variable[path->entering % n] = 2 * n;
    }
    const bool regular = vib_basis_factorise(path->basis) &&
                         correct(path, -1, path->mcp->q, path->value) &&
                         correct(path, 1, path->perturbation, path->epsilon);
    path->largest_scale = scale(path);
    return regular;
}

/* Refines the point at which t is 0, and checks it against the data. */
static vib_path_state finish(vib_path *path)
{
    const vib_scaled_mcp *mcp = path->mcp;
    const int n = mcp->size;
    if (!refresh(path) || !correct(path, -1, mcp->q, path->value)) {
        return VIB_PATH_FAILED;
    }
    vib_clip(n, mcp->low, mcp->high, path->value);
    double *f = path->value + n;
    vib_scaled_mcp_function(mcp, path->value, f);
    path->value[2 * n] = 0;
    double data = vib_norm_max(n, mcp->q);
    for (int i = 0; i < n; i++) {
        const double x = path->value[i];
        data = path->side[i] == VIB_BETWEEN ? data : fmax(data, fabs(x));
        path->column[i] = vib_clamp(f[i], x - mcp->high[i], x - mcp->low[i]);
    }
    return vib_norm_max(n, path->column) <= ACCURACY * data ? VIB_PATH_SOLVED : VIB_PATH_FAILED;
}

/* Leaves in `column` the rates at which the basic variables follow the entering one, negated. */
static bool solve_column(const vib_path *path)
{
    vib_fill(path->mcp->size, 0, path->column);
    vib_basis_add_column(path->basis, path->entering, 1, path->column);
    return vib_basis_solve(path->basis, path->column);
}

static void move(const vib_path *path, double change, double *v)
{
    v[path->entering] += change;
    for (int i = 0; change != 0 && i < path->mcp->size; i++) {
        v[path->basis->variable[i]] -= change * path->column[i];
    }
}

/* How far a variable lies past its bounds, with the sign of the way back. */
static double violation(const vib_path *path, int variable)
{
    const double value = path->value[variable];
    return vib_clamp(value, bound_ahead(path, variable, -1), bound_ahead(path, variable, 1)) -
           value;
}

/* Raises t from 0 until every basic variable is within its bounds. */
static bool make_feasible(vib_path *path)
{
    const int n = path->mcp->size;
    const int *variable = path->basis->variable;
    const double tie = TIE * scale(path);
    double t = 0;
    for (int i = 0; i < n; i++) {
        const double way_back = violation(path, variable[i]);
        if (fabs(way_back) > tie && path->column[i] != 0) {
            t = fmax(t, -way_back / path->column[i]);
        }
    }
    move(path, t, path->value);
    path->largest_scale = scale(path);
    bool feasible = true;
    for (int i = 0; i < n; i++) {
        feasible &= fabs(violation(path, variable[i])) <= ACCURACY * path->largest_scale;
    }
    return feasible;
}

static void perturb(vib_path *path, vib_rng *rng)
{
    for (int i = 0; i < path->mcp->size; i++) {
        const int variable = path->basis->variable[i];
        const double value = path->value[variable];
        const bool nearer_top =
            bound_ahead(path, variable, 1) - value < value - bound_ahead(path, variable, -1);
        path->epsilon[variable] = (nearer_top ? -1 : 1) * vib_rng_uniform(rng, 1, 2);
        vib_basis_add_column(path->basis, variable, path->epsilon[variable], path->perturbation);
    }
}

vib_path_state vib_path_begin(vib_path *path, vib_rng *rng)
{
    const vib_scaled_mcp *mcp = path->mcp;
    const int n = mcp->size;
    vib_fill(2 * n + 1, 0, path->value);
    vib_fill(2 * n + 1, 0, path->epsilon);
    vib_fill(n, 0, path->perturbation);
    for (int i = 0; i < n; i++) {
        if (path->side[i] != VIB_BETWEEN) {
            path->value[i] = path->side[i] == VIB_AT_LOW ? mcp->low[i] : mcp->high[i];
        }
    }
    path->entering = 2 * n;
    path->direction = -1;
    path->pivots = 0;
    path->landmark = 0;
    if (!refresh(path) || !solve_column(path) || !make_feasible(path)) {
        return VIB_PATH_FAILED;
    }
    perturb(path, rng);
    return path->value[2 * n] > 0 ? VIB_PATH_GOING : finish(path);
}

/* The step at which the variable at `position` meets a bound; infinite if it meets none. */
static block block_by(const vib_path *path, int position, double least_pivot)
{
    block by = {.variable = position < 0 ? path->entering : path->basis->variable[position],
                .position = position,
                .rate = path->direction * (position < 0 ? 1 : -path->column[position]),
                .step = INFINITY};
    if (position < 0 || fabs(by.rate) > least_pivot) {
        by.bound = bound_ahead(path, by.variable, by.rate);
        by.step = fmax(0, (by.bound - path->value[by.variable]) / by.rate);
        by.epsilon_step = -path->epsilon[by.variable] / by.rate;
    }
    return by;
}

/* The lexicographic ratio test. Among steps that tie, t's comes first, since it ends the path. */
static block ratio_test(const vib_path *path, double tie)
{
    const int n = path->mcp->size;
    const double least_pivot = LEAST_PIVOT * fmax(1, vib_norm_max(n, path->column));
    double longest = INFINITY;
    for (int position = -1; position < n; position++) {
        const block by = block_by(path, position, least_pivot);
        longest = isfinite(by.step) ? fmin(longest, by.step + tie / fabs(by.rate)) : longest;
    }
    block first = {.step = INFINITY, .epsilon_step = INFINITY};
    for (int position = -1; position < n && isfinite(longest); position++) {
        const block by = block_by(path, position, least_pivot);
        if (by.step <= longest && by.variable == 2 * n) {
            return by;
        }
        if (by.step <= longest && by.epsilon_step < first.epsilon_step) {
            first = by;
        }
    }
    return first;
}

/* The complementary rule: the partner of the variable that was stopped moves next. */
static void choose_entering(vib_path *path, const block *by)
{
    const int n = path->mcp->size;
    const int i = by->variable % n;
    if (by->variable < n) {
        path->side[i] = by->rate < 0 ? VIB_AT_LOW : VIB_AT_HIGH;
    }
    path->direction = path->side[i] == VIB_AT_LOW ? 1 : -1;
    path->entering = by->variable < n ? n + i : i;
    if (by->variable >= n) {
        path->side[i] = VIB_BETWEEN;
    }
}

/* Counts the pivot. True if it closes a loop, as it may on a path that does not start on a ray. */
static bool watch_for_loop(vib_path *path)
{
    const int next[] = {path->entering, path->direction};
    const uint64_t here = vib_hash_bytes(vib_hash_bytes(VIB_HASH_START, next, sizeof next),
                                         path->side, (size_t)path->mcp->size * sizeof *path->side);
    const bool looped = here == path->landmark;
    path->pivots++;
    if ((path->pivots & (path->pivots - 1)) == 0) {
        path->landmark = here;
    }
    return looped;
}

vib_path_state vib_path_advance(vib_path *path)
{
    const int t = 2 * path->mcp->size;
    const double size = scale(path);
    path->largest_scale = fmax(path->largest_scale, size);
    const bool stale =
        path->basis->updates == VIB_MOST_BASIS_UPDATES || size < CANCELLATION * path->largest_scale;
    if ((stale && !refresh(path)) || !solve_column(path)) {
        return VIB_PATH_FAILED;
    }
    const block by = ratio_test(path, TIE * size);
    if (isinf(by.step)) {
        return VIB_PATH_FAILED;
    }
    move(path, path->direction * by.step, path->value);
    move(path, path->direction * by.epsilon_step, path->epsilon);
    path->value[by.variable] = by.bound;
    path->epsilon[by.variable] = 0;
    if (by.variable == t) {
        path->entering = t;
        return finish(path);
    }
    if (by.position >= 0) {
        vib_basis_pivot(path->basis, by.position, path->entering, path->column);
    }
    choose_entering(path, &by);
    if (path->value[t] * vib_norm_max(t / 2, path->basis->covering) <= TIE * scale(path)) {
        return finish(path);
    }
    return watch_for_loop(path) ? VIB_PATH_FAILED : VIB_PATH_GOING;
}

void vib_path_function(const vib_path *path, double *f)
{
    const int n = path->mcp->size;
    vib_add_scaled(n, path->value + n, -path->value[2 * n], path->basis->covering, f);
}
