#include "algorithms/newton/line_search.h"

#include "algorithms/newton/scaling.h"
#include "core/model/meter.h"

#include <math.h>

static double size_of(const vib_workspace *space, int j)
{
    return vib_larger(1, fabs(space->descent.current->w[vib_linear_mcp_place(space->mcp, j)]));
}

/* F is often singular on a bound, so a variable that the step would carry past one stops short. */
static bool place(vib_workspace *space, const double *d, double length)
{
    const vib_linear_mcp *mcp = space->mcp;
    for (int j = 0; j < mcp->size; j++) {
        const double wanted = length * d[j], kept = vib_clamp(wanted, mcp->low[j], mcp->high[j]);
        space->d[j] = kept != wanted && j < mcp->problem->n && !mcp->problem->affine
                          ? VIB_SOUND * kept
                          : wanted;
    }
    return vib_place_step(space, space->d);
}

/* Leaves in `d` the move that the projection made of the step, and in `value` what the
 * linearisation missed of G. */
static void find_defect(const vib_workspace *space)
{
    const vib_linear_mcp *mcp = space->mcp;
    const vib_point *current = space->descent.current, *trial = space->descent.trial;
    for (int j = 0; j < mcp->size; j++) {
        const int at = vib_linear_mcp_place(mcp, j);
        space->d[j] = trial->w[at] - current->w[at];
    }
    vib_linear_mcp_value(mcp, space->d, space->value);
    for (int j = 0; j < mcp->size; j++) {
        const double g = vib_linear_mcp_g(mcp, trial, j);
        space->value[j] = g - space->value[j];
    }
}

/* The natural residual of row j, with u_j and the row both scaled. */
static double scaled_residual(const vib_workspace *space, int j, double move, double g)
{
    const vib_linear_mcp *mcp = space->mcp;
    const double size = size_of(space, j);
    return vib_clamp(-g * size / mcp->rows[j], mcp->low[j] - move, mcp->high[j] - move) / size;
}

static bool has_small_defect(const vib_workspace *space, double length)
{
    const vib_linear_mcp *mcp = space->mcp;
    const vib_point *trial = space->descent.trial;
    double before = 0, after = 0, missed = 0;
    for (int j = 0; j < mcp->size; j++) {
        const double g = vib_linear_mcp_g(mcp, trial, j);
        const double actual = scaled_residual(space, j, space->d[j], g);
        before += pow(scaled_residual(space, j, 0, mcp->g[j]), 2);
        after += actual * actual;
        missed += pow(actual - scaled_residual(space, j, space->d[j], g - space->value[j]), 2);
    }
    const double most = VIB_SOUND * VIB_SOUND * before;
    return after <= most || missed <= length * length * most;
}

/* For F = ∇f, Armijo's test on f by the trapezoidal rule. It means nothing unless F is monotone. */
static bool leads_downhill(vib_workspace *space)
{
    const vib_linear_mcp *mcp = space->mcp;
    double before = 0, after = 0;
    for (int j = 0; j < mcp->size; j++) {
        before += space->d[j] * mcp->g[j];
        after += space->d[j] * vib_linear_mcp_g(mcp, space->descent.trial, j);
    }
    const double defect = vib_dot(mcp->size, space->d, space->value);
    return 2 * defect <= fmax(-before, after - defect - before) &&
           vib_workspace_check_monotone(space);
}

/* Deuflhard's natural test: mending the defect would take a shorter step than this one. */
static bool needs_small_correction(const vib_workspace *space, const vib_inverse *inverse)
{
    if (!inverse || !inverse->apply(inverse->data, space->value)) {
        return false;
    }
    double correction = 0, move = 0;
    for (int j = 0; j < space->mcp->size; j++) {
        correction += pow(space->value[j] / size_of(space, j), 2);
        move += pow(space->d[j] / size_of(space, j), 2);
    }
    return correction <= VIB_SOUND * VIB_SOUND * move;
}

double vib_line_search(vib_workspace *space, const double *d, const vib_inverse *inverse)
{
    const vib_problem *problem = space->descent.problem;
    bool has_rows = false; /* their scales, which most steps never need */
    for (int k = 0; k <= VIB_MOST_HALVINGS && !vib_time_is_up(problem); k++) {
        const double length = ldexp(1, -k);
        if (!place(space, d, length)) {
            continue;
        }
        if ((problem->affine && problem->polyhedral) ||
            space->descent.trial->psi <= VIB_MARKED * space->descent.current->psi) {
            return length;
        }
        if (!has_rows) {
            vib_weigh_rows(space->mcp, space->descent.current->w);
            has_rows = true;
        }
        find_defect(space);
        if (has_small_defect(space, length) || leads_downhill(space) ||
            needs_small_correction(space, inverse)) {
            return length;
        }
    }
    return 0;
}
