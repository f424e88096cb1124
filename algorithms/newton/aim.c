#include "algorithms/newton/aim.h"

#include "core/linear/vector.h"

#include <math.h>

/* Iteration measures the residual by min(a, b), which Fischer's function can exceed. */
#define MET 2
#define TIGHTENING 0.01

/* The natural residual on the bounds alone, which costs no projection, or ‖H‖ if that is less. */
static double rough_residual(const vib_problem *problem, const vib_point *point)
{
    double square = 0;
    for (int j = 0; j < problem->n; j++) {
        const double x = point->w[j];
        const double move = x - vib_clamp(x - point->f[j], problem->lower[j], problem->upper[j]);
        square += move * move;
    }
    return sqrt(fmin(square, 2 * point->psi));
}

double vib_first_aim(const vib_run *run, const vib_point *start)
{
    switch (run->stop) {
    case VIB_STOP_PSI:
        return sqrt(2 * run->stop_tol);
    case VIB_STOP_NATURAL_RESIDUAL:
        return run->stop_tol;
    case VIB_STOP_RELATIVE_RESIDUAL:
        return run->stop_tol * rough_residual(run->problem, start);
    case VIB_STOP_GAP:
    case VIB_STOP_DISTANCE:
    case VIB_STOP_ERROR:
        /* These exceed the residual by a factor that is not known, such as a condition number. */
        return TIGHTENING * run->stop_tol * fmin(1, rough_residual(run->problem, start));
    case VIB_STOP_COUNT:
        break;
    }
    return 0;
}

double vib_next_aim(const vib_run *run, const vib_point *point, double aim)
{
    const double residual = sqrt(2 * point->psi);
    return run->stop != VIB_STOP_PSI && residual <= MET * aim ? TIGHTENING * fmin(aim, residual)
                                                              : aim;
}
