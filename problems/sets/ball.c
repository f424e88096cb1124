/* The ball ‖x − c‖² ≤ r². Its projection within a box is clip(c + t(x − c)) for the largest t ≤ 1
 * that stays in the ball. The minimiser of fᵀu is clip(c − tf) for the largest such t. */
#include "core/linear/vector.h"
#include "problems/sets/block.h"
#include "problems/sets/root.h"

#include <float.h>
#include <math.h>

typedef struct ball {
    int size;
    double radius;
    const double *centre;
} ball;

static bool ball_values(void *data, const double *x, double *h, double *g)
{
    (void)h;
    const ball *set = data;
    double square = 0;
    for (int i = 0; i < set->size; i++) {
        square += (x[i] - set->centre[i]) * (x[i] - set->centre[i]);
    }
    g[0] = square - set->radius * set->radius;
    return true;
}

static bool ball_jacobian(void *data, const double *x, double *values)
{
    const ball *set = data;
    for (int i = 0; i < set->size; i++) {
        values[i] = 2 * (x[i] - set->centre[i]);
    }
    return true;
}

static bool ball_hessian(void *data, const double *x, const double *y, const double *z,
                         double *values)
{
    (void)x;
    (void)y;
    const ball *set = data;
    vib_fill(set->size, 2 * z[0], values);
    return true;
}

/* The path from the centre (t = 0) to x (t = 1), clipped to the box. */
typedef struct ray {
    const ball *set;
    const double *lower, *upper, *x;
} ray;

static double along(const ray *path, int i, double t)
{
    return path->set->centre[i] + t * (path->x[i] - path->set->centre[i]);
}

/* With hypot, because the squares of a far-away point overflow. */
static vib_piece piece_at(const void *context, double t)
{
    const ray *path = context;
    const ball *set = path->set;
    double fixed = 0;
    double moving = 0;
    for (int i = 0; i < set->size; i++) {
        const double free = along(path, i, t);
        const double clipped = vib_clamp(free, path->lower[i], path->upper[i]);
        if (clipped == free) {
            moving = hypot(moving, path->x[i] - set->centre[i]);
        } else {
            fixed = hypot(fixed, clipped - set->centre[i]);
        }
    }
    return (vib_piece){.value = hypot(fixed, t * moving) - set->radius,
                       .root = sqrt((set->radius - fixed) * (set->radius + fixed)) / moving};
}

static bool stays_in_box(const ray *path, double t)
{
    int outside = 0;
    for (int i = 0; i < path->set->size; i++) {
        const double free = along(path, i, t);
        outside |= (free < path->lower[i]) | (free > path->upper[i]);
    }
    return !outside;
}

/* The largest t up to `longest` that stays in the ball. NaN where the ball misses the box. */
static double last_inside(const ray *path, double longest)
{
    const ball *set = path->set;
    const double distance = vib_distance(set->size, path->x, set->centre);
    const double unbounded = fmin(set->radius / distance, longest);
    if (unbounded > 0 && stays_in_box(path, unbounded)) {
        return unbounded;
    }
    if (piece_at(path, longest).value <= 0) {
        return longest;
    }
    const double gap = piece_at(path, 0).value;
    if (gap >= 0) {
        return gap <= 4 * DBL_EPSILON * set->radius ? 0 : (double)NAN;
    }
    return vib_piecewise_root(piece_at, path, 0, longest, unbounded);
}

/* Moves x along its ray to the last point inside. */
static bool follow_ray(const ball *set, const double *lower, const double *upper, double longest,
                       double *x)
{
    const ray path = {set, lower, upper, x};
    const double t = last_inside(&path, longest);
    for (int i = 0; t != 1 && !isnan(t) && i < set->size; i++) {
        x[i] = along(&path, i, t);
    }
    vib_clip(set->size, lower, upper, x);
    return !isnan(t);
}

static bool ball_project(void *data, const double *lower, const double *upper, double *x)
{
    return follow_ray(data, lower, upper, 1, x);
}

static bool ball_minimise(void *data, const double *lower, const double *upper, const double *f,
                          double *u)
{
    const ball *set = data;
    const double norm = vib_norm(set->size, f);
    for (int i = 0; i < set->size; i++) {
        u[i] = set->centre[i] - (norm > 0 ? set->radius * (f[i] / norm) : 0);
    }
    return follow_ray(set, lower, upper, 1 / (DBL_EPSILON * DBL_EPSILON), u);
}

static vib_set describe(int size, const double *centre, double radius, vib_arena *arena)
{
    const ball data = {size, radius,
                       centre ? vib_keep_reals(size, centre, arena) : vib_alloc_reals(arena, size)};
    vib_set set = {.size = size,
                   .inequalities = 1,
                   .data = vib_alloc_copy(arena, &data, sizeof data),
                   .values = ball_values,
                   .jacobian = ball_jacobian,
                   .hessian = ball_hessian,
                   .project = ball_project,
                   .projects_within_bounds = true};
    for (int i = 0; i < size; i++) {
        vib_triplets_add(&set.jacobian_entries, 0, i, 0, arena);
        vib_triplets_add(&set.hessian_entries, i, i, 0, arena);
    }
    return set;
}

bool vib_add_balls(vib_model *model, int first, int size, int count, const double *centre,
                   double radius, vib_error *error)
{
    if (!vib_check_blocks(model, first, size, count, error) ||
        !vib_check_ball(size, centre, radius, error)) {
        return false;
    }
    vib_set set = describe(size, centre, radius, model->arena);
    for (int block = 0; block < count; block++) {
        set.first = first + block * size;
        if (!vib_model_add_set(model, &set, error) ||
            !vib_model_add_minimiser(model, ball_minimise, error)) {
            return false;
        }
    }
    return true;
}

bool vib_add_ball(vib_model *model, int first, int size, const double *centre, double radius,
                  vib_error *error)
{
    return vib_add_balls(model, first, size, 1, centre, radius, error);
}
