#include "algorithms/common/descent.h"

#include "core/linear/vector.h"
#include "core/model/run.h"

#include <float.h>
#include <math.h>

/* Both bound the projected gradient relative to ‖H‖. Near a minimum Ψ changes with the square of
 * the gradient, so rounding can halt a method long before the first is met. */
#define STATIONARY_SLOPE 1e-10
#define STALLED_STATIONARY_SLOPE 1e-5

/* Values of Ψ in a ratio above this differ by rounding alone. */
#define SAME_LEVEL (1 - 1e-8)

vib_descent vib_descent_free(vib_run *run)
{
    return (vib_descent){.run = run,
                         .problem = run->problem,
                         .current = vib_point_create(run->problem, run->arena),
                         .trial = vib_point_create(run->problem, run->arena),
                         .best = vib_alloc_reals(run->arena, run->problem->size),
                         .best_psi = INFINITY,
                         .step = {NAN, NAN}};
}

vib_descent vib_descent_inside(vib_run *run, vib_keep keep)
{
    vib_descent descent = vib_descent_free(run);
    descent.projector = vib_projector_create(run->problem, keep, run->arena);
    return descent;
}

bool vib_descent_stop(vib_descent *descent, vib_status ending, const char *reason)
{
    descent->ending = vib_run_end(descent->run, ending, "%s", reason);
    return false;
}

bool vib_descent_stop_undefined(vib_descent *descent)
{
    return vib_descent_stop(descent, VIB_DOMAIN_ERROR,
                            "a derivative is undefined at the last iterate");
}

bool vib_descent_project(vib_descent *descent, double *w)
{
    if (descent->projector && !vib_project_w(descent->projector, w)) {
        descent->ending = vib_projector_end(descent->projector, descent->run);
        return false;
    }
    return true;
}

bool vib_descent_place(vib_descent *descent, const double *start)
{
    if (vib_arena_failed(descent->run->arena)) {
        descent->current = NULL;
        descent->ending = vib_run_out_of_memory(descent->run);
        return false;
    }
    vib_copy(descent->problem->size, start, descent->current->w);
    if (!vib_descent_project(descent, descent->current->w)) {
        descent->current = NULL;
        return false;
    }
    return true;
}

bool vib_descent_stop_at_start(vib_descent *descent)
{
    return vib_descent_stop(descent, VIB_DOMAIN_ERROR, "the problem is undefined at the start");
}

bool vib_descent_begin(vib_descent *descent, const double *start)
{
    return vib_descent_place(descent, start) &&
           (vib_point_evaluate(descent->current, descent->problem) ||
            vib_descent_stop_at_start(descent));
}

bool vib_descent_continues(vib_descent *descent)
{
    const bool continues = vib_run_continues(descent->run, descent->current->w, &descent->step);
    descent->ending = descent->run->verdict;
    return continues;
}

void vib_descent_keep_best(vib_descent *descent, const vib_point *point)
{
    if (point->psi < descent->best_psi) {
        vib_copy(descent->problem->size, point->w, descent->best);
        descent->best_psi = point->psi;
    }
}

void vib_descent_advance(vib_descent *descent)
{
    vib_point *previous = descent->current;
    if (previous->psi < descent->trial->psi) {
        vib_descent_keep_best(descent, previous);
    }
    descent->current = descent->trial;
    descent->trial = previous;
}

/* ‖P_Ω[w − s∇Ψ] − w‖ / (s‖H‖). s < 1 only keeps the point projected within sight of w. */
static bool relative_slope(vib_descent *descent, const double *gradient, double *slope)
{
    const int size = descent->problem->size;
    const double *w = descent->current->w;
    double length = vib_norm(size, gradient);
    if (descent->projector) {
        const double s = fmin(1, (1 + vib_norm(size, w)) / length);
        vib_add_scaled(size, w, -s, gradient, descent->trial->w);
        if (!vib_descent_project(descent, descent->trial->w)) {
            return false;
        }
        length = vib_distance(size, descent->trial->w, w) / s;
    }
    *slope = length / sqrt(2 * descent->current->psi);
    return true;
}

bool vib_descent_check_slope(vib_descent *descent, const double *gradient)
{
    double slope;
    return relative_slope(descent, gradient, &slope) &&
           (slope > STATIONARY_SLOPE || vib_descent_stop(descent, VIB_STATIONARY, ""));
}

bool vib_descent_stall(vib_descent *descent, const double *gradient, const char *reason)
{
    double slope;
    return relative_slope(descent, gradient, &slope) &&
           vib_descent_stop(
               descent, slope <= STALLED_STATIONARY_SLOPE ? VIB_STATIONARY : VIB_STALLED, reason);
}

double vib_descent_shortest_step(const vib_descent *descent)
{
    return DBL_EPSILON *
           fmax(DBL_EPSILON, vib_norm_max(descent->problem->size, descent->current->w));
}

vib_status vib_descent_end(const vib_descent *descent, double *w)
{
    if (!descent->current) {
        return descent->ending;
    }
    const bool goes_back =
        !vib_ends_at_answer(descent->ending) && descent->best_psi < descent->current->psi;
    vib_copy(descent->problem->size, goes_back ? descent->best : descent->current->w, w);
    if (goes_back && descent->ending == VIB_STATIONARY &&
        descent->best_psi < SAME_LEVEL * descent->current->psi) {
        return vib_run_end(descent->run, VIB_STALLED,
                           "it ended at a stationary point that is worse than the one returned");
    }
    return descent->ending;
}
