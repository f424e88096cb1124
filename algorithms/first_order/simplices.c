#include "algorithms/first_order/simplices.h"

/* A step only multiplies an entry, so one that underflowed to 0 would stay there. None falls below
 * this share of its simplex's largest. */
#define LEAST_SHARE 1e-100

/* An entry of the start that is not positive gets this share of its value at the centre. */
#define START_SHARE 1e-3

/* Takes equality b, a·Σx_b + h0 = 0, as the next simplex. */
static const char *add_simplex(vib_simplices *simplices, const vib_problem *problem, double h0,
                               bool *taken)
{
    const vib_sparse *gradients = &problem->gradients;
    const int b = simplices->count++;
    int end = simplices->start[b];
    double a = 0;
    for (int k = gradients->start[b]; k < gradients->start[b + 1]; k++) {
        const int j = gradients->row[k];
        if (gradients->value[k] == 0) {
            continue;
        }
        if (a != 0 && gradients->value[k] != a) {
            return "an equality has unequal coefficients";
        }
        a = gradients->value[k];
        if (taken[j]) {
            return "two equalities share a variable";
        }
        if (problem->lower[j] != 0 || problem->upper[j] < -h0 / a) {
            return "a variable has other bounds than x ≥ 0";
        }
        taken[j] = true;
        simplices->variable[end++] = j;
    }
    simplices->start[b + 1] = end;
    simplices->total[b] = a != 0 ? -h0 / a : 0;
    return simplices->total[b] > 0 ? NULL : "an equality has no positive total";
}

const char *vib_simplices_find(vib_simplices *simplices, const vib_problem *problem,
                               vib_arena *arena)
{
    if (problem->implicit) {
        return "a set is given by its projection alone";
    }
    if (!problem->polyhedral || problem->m > problem->bound_count) {
        return "X has other constraints than bounds and linear equalities";
    }
    *simplices = (vib_simplices){.start = vib_alloc_ints(arena, problem->p + 1),
                                 .variable = vib_alloc_ints(arena, problem->n),
                                 .total = vib_alloc_reals(arena, problem->p)};
    bool *taken = vib_alloc(arena, problem->n, sizeof *taken);
    const double *origin = vib_alloc_reals(arena, problem->n);
    double *c = vib_alloc_reals(arena, problem->p + problem->m);
    if (vib_arena_failed(arena) || !vib_problem_constraints(problem, origin, c)) {
        return "the constraints cannot be evaluated";
    }
    for (int b = 0; b < problem->p; b++) {
        const char *obstacle = add_simplex(simplices, problem, c[b], taken);
        if (obstacle) {
            return obstacle;
        }
    }
    return simplices->start[problem->p] < problem->n ? "a variable lies in no simplex" : NULL;
}

/* Replaces part b of x by its exponential, scaled to the total. */
static bool softmax(const vib_simplices *simplices, int b, double *x)
{
    const int *first = simplices->variable + simplices->start[b];
    const int *end = simplices->variable + simplices->start[b + 1];
    double largest = -HUGE_VAL;
    for (const int *j = first; j < end; j++) {
        largest = fmax(largest, x[*j]);
    }
    double sum = 0;
    for (const int *j = first; j < end; j++) {
        x[*j] = fmax(exp(x[*j] - largest), LEAST_SHARE);
        sum += x[*j];
    }
    for (const int *j = first; j < end; j++) {
        x[*j] = simplices->total[b] * (x[*j] / sum);
    }
    return isfinite(largest);
}

void vib_simplices_enter(const vib_simplices *simplices, double *x)
{
    for (int b = 0; b < simplices->count; b++) {
        const double centre = simplices->total[b] / (simplices->start[b + 1] - simplices->start[b]);
        for (int k = simplices->start[b]; k < simplices->start[b + 1]; k++) {
            const int j = simplices->variable[k];
            x[j] = log(x[j] > 0 ? x[j] : START_SHARE * centre);
        }
        softmax(simplices, b, x);
    }
}

bool vib_simplices_step(const vib_simplices *simplices, const double *from, double step,
                        const double *direction, double *x)
{
    for (int b = 0; b < simplices->count; b++) {
        for (int k = simplices->start[b]; k < simplices->start[b + 1]; k++) {
            const int j = simplices->variable[k];
            x[j] = log(from[j]) - step * direction[j];
        }
        if (!softmax(simplices, b, x)) {
            return false;
        }
    }
    return true;
}

double vib_simplices_slope(const vib_simplices *simplices, const vib_sample *u, const vib_sample *v)
{
    double run = 0;
    double rise = 0;
    for (int b = 0; b < simplices->count; b++) {
        double sum = 0;
        double largest = 0;
        for (int k = simplices->start[b]; k < simplices->start[b + 1]; k++) {
            const int j = simplices->variable[k];
            sum += fabs(u->x[j] - v->x[j]);
            largest = fmax(largest, fabs(u->f[j] - v->f[j]));
        }
        run = hypot(run, sum / sqrt(simplices->total[b]));
        rise = hypot(rise, largest * sqrt(simplices->total[b]));
    }
    return run > 0 ? rise / run : 0;
}
