/* One linear constraint aᵀx = b or aᵀx ≤ b: hyperplane, half-space and simplex. Its projection
 * within a box is clip(x − λa) for the λ at which aᵀx = b. */
#include "problems/sets/plane.h"

#include "core/base/arena_limits.h"
#include "problems/sets/block.h"
#include "problems/sets/root.h"

#include <float.h>
#include <math.h>

/* Each shift gains up to 16 digits, and doubles span 630. */
enum { MOST_SHIFTS = 64 };

/* A plain sum of many equal terms errs by more than `excess` allows, and no λ would then be a root.
 * So terms are summed in short blocks, in lanes that also vectorise. */
enum { LANES = 4, BLOCK = 32 * LANES };

/* The path clip(x − λa). */
typedef struct line {
    vib_plane *set;
    const double *lower, *upper, *x;
} line;

/* Of the terms of aᵀx. The slope is that of −aᵀx along the path. */
typedef struct tally {
    double sum[LANES], magnitude[LANES], slope[LANES];
} tally;

static inline void add_term(const line *path, double lambda, int i, int lane, tally *terms)
{
    const double a = path->set->a[i];
    const double free = path->x[i] - lambda * a;
    const double clipped = vib_clamp(free, path->lower[i], path->upper[i]);
    const double moving = clipped == free ? a : 0;
    terms->sum[lane] += a * clipped;
    terms->magnitude[lane] += fabs(a * clipped);
    terms->slope[lane] += a * moving;
}

static tally sum_block(const line *path, double lambda, int first, int end)
{
    tally terms = {0};
    int i = first;
    for (; i + LANES <= end; i += LANES) {
#pragma GCC unroll 1
        for (int lane = 0; lane < LANES; lane++) {
            add_term(path, lambda, i + lane, lane, &terms);
        }
    }
    for (; i < end; i++) {
        add_term(path, lambda, i, i % LANES, &terms);
    }
    return terms;
}

static double total(const double *lanes)
{
    return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
}

/* aᵀx − b, or 0 where that is within the rounding of the terms. */
static double excess(const vib_plane *set, double sum, double magnitude)
{
    const double rounding = (2 + sqrt(set->size)) * DBL_EPSILON * (magnitude + fabs(set->b));
    return isfinite(sum) && fabs(sum - set->b) <= rounding ? 0 : sum - set->b;
}

/* b − aᵀx along the path, which grows with λ. */
static vib_piece piece_at(const void *context, double lambda)
{
    const line *path = context;
    vib_plane *set = path->set;
    double sum = 0;
    double magnitude = 0;
    double slope = 0;
    for (int first = 0; first < set->size; first += BLOCK) {
        const int end = set->size - first > BLOCK ? first + BLOCK : set->size;
        const tally terms = sum_block(path, lambda, first, end);
        sum += total(terms.sum);
        magnitude += total(terms.magnitude);
        slope += total(terms.slope);
    }
    set->passes++;
    set->last_excess = excess(set, sum, magnitude);
    /* With every variable at a bound, the root without bounds is a better guess than none. */
    const double root = slope > 0 ? lambda + set->last_excess / slope
                                  : (vib_dot(set->size, set->a, path->x) - set->b) /
                                        vib_dot(set->size, set->a, set->a);
    return (vib_piece){.value = -set->last_excess, .root = root};
}

/* Whether the constraint is still on the wrong side of b as λ runs to infinity with this sign. */
static bool misses_box(const line *path, double sign)
{
    const vib_plane *set = path->set;
    double sum = 0;
    double magnitude = 0;
    for (int i = 0; i < set->size; i++) {
        const double bound = sign * set->a[i] > 0 ? path->lower[i] : path->upper[i];
        const double term = set->a[i] != 0 ? set->a[i] * bound : 0;
        sum += term;
        magnitude += fabs(term);
    }
    return sign * excess(set, sum, magnitude) > 0;
}

/* For a far-away x, x − λa cancels. Shifting x along a leaves its projection where it is, so the
 * shifted point gets another turn, until the constraint holds to rounding. */
static bool hyperplane_project(void *data, const double *lower, const double *upper, double *x)
{
    vib_plane *set = data;
    const line path = {set, lower, upper, x};
    bool meets_box = true;
    bool holds = false;
    for (int shift = 0; shift < MOST_SHIFTS && meets_box && !holds; shift++) {
        const double lambda = vib_piecewise_root(piece_at, &path, -DBL_MAX, DBL_MAX, 0);
        holds = !(fabs(set->last_excess) > 0);
        meets_box = holds || !misses_box(&path, copysign(1, set->last_excess));
        vib_add_scaled(set->size, x, -lambda, set->a, x);
    }
    vib_clip(set->size, lower, upper, x);
    return meets_box;
}

bool vib_half_space_project(void *data, const double *lower, const double *upper, double *x)
{
    const line path = {data, lower, upper, x};
    if (piece_at(&path, 0).value < 0) {
        return hyperplane_project(data, lower, upper, x);
    }
    vib_clip(path.set->size, lower, upper, x);
    return true;
}

vib_plane *vib_plane_create(int size, vib_arena *arena)
{
    const vib_plane set = {.size = size,
                           .a = vib_alloc_reals(arena, size),
                           .price = vib_alloc_reals(arena, size),
                           .order = vib_alloc(arena, size, sizeof *set.order)};
    return vib_alloc_copy(arena, &set, sizeof set);
}

/* Scaled by a power of two. */
static vib_plane *scaled_plane(const vib_set *set, vib_arena *arena)
{
    const vib_triplets *row = &set->jacobian_entries;
    vib_plane *scaled = vib_plane_create(set->size, arena);
    if (!scaled) {
        return NULL;
    }
    int exponent = 0;
    (void)frexp(vib_norm_max(row->count, row->value), &exponent);
    for (int k = 0; k < row->count; k++) {
        scaled->a[row->col[k]] = ldexp(row->value[k], -exponent);
    }
    scaled->b = ldexp(set->rhs[0], -exponent);
    return scaled;
}

static bool add_plane(vib_model *model, vib_set *set, const double *normal, double rhs,
                      vib_error *error)
{
    if (!vib_check_blocks(model, set->first, set->size, 1, error)) {
        return false;
    }
    for (int i = 0; i < set->size; i++) {
        if (!normal || normal[i] != 0) {
            vib_triplets_add(&set->jacobian_entries, 0, i, normal ? normal[i] : 1, model->arena);
        }
    }
    set->rhs = vib_keep_reals(1, &rhs, model->arena);
    set->data = scaled_plane(set, model->arena);
    set->projects_within_bounds = true;
    return vib_model_add_set(model, set, error) &&
           vib_model_add_minimiser(
               model, set->equalities > 0 ? vib_hyperplane_minimise : vib_half_space_minimise,
               error);
}

bool vib_add_half_space(vib_model *model, int first, int size, const double *normal, double rhs,
                        vib_error *error)
{
    vib_set set = {
        .first = first, .size = size, .inequalities = 1, .project = vib_half_space_project};
    return add_plane(model, &set, normal, rhs, error);
}

bool vib_add_hyperplane(vib_model *model, int first, int size, const double *normal, double rhs,
                        vib_error *error)
{
    vib_set set = {.first = first, .size = size, .equalities = 1, .project = hyperplane_project};
    return add_plane(model, &set, normal, rhs, error);
}

bool vib_add_simplex(vib_model *model, int first, int size, double total, vib_error *error)
{
    if (!(total >= 0)) {
        return vib_fail(error, VIB_ERROR_INPUT, "a simplex cannot add up to %g", total);
    }
    return vib_add_box(model, first, size, 0, INFINITY, error) &&
           vib_add_hyperplane(model, first, size, NULL, total, error);
}
