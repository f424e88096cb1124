/* The projection onto X and onto Ω. */
#include <vibench/kkt.h>

#include "core/base/arena_limits.h"
#include "core/kkt/projection/nearest.h"
#include "core/model/parts.h"

struct vib_projector {
    const vib_problem *problem;
    vib_keep keep;
    vib_nearest *nearest; /* NULL where the exact projection serves */
    vib_nearest_outcome outcome;
    bool prox_failed;
};

static const struct {
    vib_status status;
    const char *note;
} endings[] = {
    [VIB_NEAREST_FOUND] = {VIB_ERROR, "no projection has failed"},
    [VIB_NEAREST_EMPTY] = {VIB_UNSUPPORTED, "X is empty"},
    [VIB_NEAREST_NO_POINT] = {VIB_UNSUPPORTED,
                              "X is empty or not convex: the projection found no point in it"},
    [VIB_NEAREST_NOT_CONVEX] = {VIB_UNSUPPORTED,
                                "X is not convex: two of its points have their midpoint outside"},
    [VIB_NEAREST_CURVED] = {VIB_UNSUPPORTED, "X is not convex: it has a nonlinear equality"},
    [VIB_NEAREST_UNDEFINED] = {VIB_DOMAIN_ERROR,
                               "the constraints are undefined wherever the projection could start"},
    [VIB_NEAREST_STALLED] = {VIB_STALLED, "the projection onto X did not converge"},
};

vib_projector *vib_projector_create(const vib_problem *problem, vib_keep keep, vib_arena *arena)
{
    vib_projector projector = {.problem = problem, .keep = keep};
    if (keep == VIB_KEEP_ALL && !problem->exact_projection) {
        const double began = vib_projection_begin(problem);
        projector.nearest = vib_nearest_create(problem, arena);
        vib_projection_end(problem, 0, began);
    }
    return vib_alloc_copy(arena, &projector, sizeof projector);
}

static bool project(vib_projector *projector, double *x)
{
    if (!projector->nearest) {
        const bool found = vib_problem_project_simple(projector->problem, x);
        projector->outcome = found ? VIB_NEAREST_FOUND : VIB_NEAREST_EMPTY;
    } else {
        projector->outcome = vib_nearest_find(projector->nearest, x);
    }
    return projector->outcome == VIB_NEAREST_FOUND;
}

bool vib_project_x(vib_projector *projector, double *x)
{
    if (projector->keep == VIB_KEEP_NONE) {
        return true;
    }
    const double began = vib_projection_begin(projector->problem);
    const bool projected = project(projector, x);
    vib_projection_end(projector->problem, 1, began);
    return projected;
}

bool vib_prox_x(vib_projector *projector, double step, double *x)
{
    if (!vib_problem_has_prox(projector->problem)) {
        return vib_project_x(projector, x);
    }
    projector->prox_failed = !vib_apply_prox(projector->problem, step, x);
    return !projector->prox_failed;
}

bool vib_project_w(vib_projector *projector, double *w)
{
    const vib_problem *problem = projector->problem;
    for (int i = problem->n + problem->p; i < problem->size; i++) {
        w[i] = w[i] < 0 ? 0 : w[i];
    }
    return vib_project_x(projector, w);
}

vib_status vib_projector_end(const vib_projector *projector, vib_run *run)
{
    if (projector->prox_failed) {
        return vib_run_end(run, VIB_DOMAIN_ERROR, "the prox is undefined or not finite");
    }
    return vib_run_end(run, endings[projector->outcome].status, "%s",
                       endings[projector->outcome].note);
}
