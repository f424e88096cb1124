/* The ball ‖x − c‖₁ ≤ r. Let m be the point of the box nearest to c. Once it is known to which side
 * of m each variable goes, the ball is a half-space within that part of the box. */
#include "problems/sets/block.h"
#include "problems/sets/plane.h"

#include <math.h>

typedef struct l1_ball {
    double radius;
    const double *centre;
    vib_plane *face; /* its normal holds the sides */
    double *lower, *upper;
} l1_ball;

/* Takes the side of x, or with no x that of −f. */
static void choose_face(const l1_ball *set, const double *lower, const double *upper,
                        const double *x, const double *f)
{
    vib_plane *face = set->face;
    face->b = set->radius;
    for (int i = 0; i < face->size; i++) {
        const double nearest = vib_clamp(set->centre[i], lower[i], upper[i]);
        const bool rises = x ? x[i] > nearest : f[i] < 0;
        face->a[i] = rises ? 1 : -1;
        face->b += face->a[i] * nearest - fabs(nearest - set->centre[i]);
        set->lower[i] = rises ? nearest : lower[i];
        set->upper[i] = rises ? upper[i] : nearest;
    }
}

static bool project(void *data, const double *lower, const double *upper, double *x)
{
    const l1_ball *set = data;
    choose_face(set, lower, upper, x, NULL);
    return vib_half_space_project(set->face, set->lower, set->upper, x);
}

static bool minimise(void *data, const double *lower, const double *upper, const double *f,
                     double *u)
{
    const l1_ball *set = data;
    choose_face(set, lower, upper, NULL, f);
    return vib_half_space_minimise(set->face, set->lower, set->upper, f, u);
}

bool vib_add_l1_ball(vib_model *model, int first, int size, const double *centre, double radius,
                     vib_error *error)
{
    if (!vib_check_blocks(model, first, size, 1, error) ||
        !vib_check_ball(size, centre, radius, error)) {
        return false;
    }
    vib_arena *arena = model->arena;
    const l1_ball data = {.radius = radius,
                          .centre = centre ? vib_keep_reals(size, centre, arena)
                                           : vib_alloc_reals(arena, size),
                          .face = vib_plane_create(size, arena),
                          .lower = vib_alloc_reals(arena, size),
                          .upper = vib_alloc_reals(arena, size)};
    const vib_set set = {.first = first,
                         .size = size,
                         .data = vib_alloc_copy(arena, &data, sizeof data),
                         .project = project,
                         .projects_within_bounds = true};
    return vib_model_add_set(model, &set, error) && vib_model_add_minimiser(model, minimise, error);
}
