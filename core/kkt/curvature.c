/* Whether a solution of the VI is a minimum of f. Inverse iteration finds the direction of least
 * curvature of the Lagrangian along the constraints that are held. An active constraint without a
 * multiplier is held only once a direction has crossed it. Nothing counts until f is seen to fall
 * below its tangent at a feasible point, which also catches a flat inflection, as of x³. */
#include "core/kkt/minimum.h"

#include "core/kkt/saddle.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <float.h>
#include <math.h>

#define CLEAR_FORCE 100 /* times ‖H‖: a multiplier that is no error of the method */
#define NEAR 1e-4       /* a relative distance at which a constraint is active */
#define TANGENT 1e-6    /* a relative slope at which a direction follows a constraint */
#define KEPT 1e-10      /* a change in a constraint, relative to its terms, that is none */
#define LEAST_FALL 1e-8 /* of f, beside the rounding of its terms: */
#define ROUNDING 1e-12
#define MOST_FLOPS 1e11 /* of all factorisations */

/* Shifts and the lengths along an arc are powers of 4. */
enum { LEAST_SHIFT = -26, SHORTEST = -10, LONGEST = 10 };
enum { ROUNDS = 8, INVERSE_ITERATIONS = 20, CORRECTIONS = 10 };

typedef struct search {
    const vib_problem *problem;
    const vib_point *point;
    vib_saddle *saddle;     /* a finite weight holds a constraint */
    double *size;           /* n: max(1, |x_j|), the unit of x_j */
    double *multipliers;    /* p + m: those that are clearly not 0 */
    double *gradient;       /* n: of the Lagrangian with those */
    double *least, *newton; /* directions; these and the next have n + p + m entries */
    double *right, *step;   /* of the saddle-point system */
    double *trial, *c;      /* a point of an arc, and its constraints */
    double largest;         /* no curvature exceeds it */
    double sense, f, noise; /* of the objective at the point */
    double fall, *lower;    /* the result */
} search;

static bool is_held(const search *self, int i)
{
    return isfinite(self->saddle->weight[i]);
}

static double slope_of(const search *self, int i)
{
    const vib_sparse *g = &self->point->gradients;
    double slope = DBL_MIN;
    for (int k = g->start[i]; k < g->start[i + 1]; k++) {
        slope = fmax(slope, fabs(g->value[k]) * self->size[g->row[k]]);
    }
    return slope;
}

static bool is_weakly_active(const search *self, int i)
{
    return !is_held(self, i) && -self->point->c[i] <= NEAR * slope_of(self, i);
}

static void hold(const search *self, int i)
{
    const bool bound = vib_is_bound(self->problem, i);
    self->saddle->weight[i] = bound ? pow(DBL_EPSILON * slope_of(self, i), 2) / self->largest : 0;
}

static void hold_strongly_active(const search *self)
{
    const vib_problem *problem = self->problem;
    const vib_point *point = self->point;
    const int n = problem->n;
    const double error = sqrt(2 * point->psi) + ROUNDING * vib_norm_max(n, point->f);
    for (int i = 0; i < problem->p + problem->m; i++) {
        const double z = point->w[n + i];
        const bool strong =
            i < problem->p ||
            (z > -point->c[i] && z * vib_column_norm(&point->gradients, i) > CLEAR_FORCE * error);
        self->multipliers[i] = strong ? z : 0;
        self->saddle->weight[i] = INFINITY;
        if (strong) {
            hold(self, i);
        }
    }
    vib_sparse_apply(&point->gradients, self->multipliers, self->gradient);
    vib_axpy(n, 1, point->f, self->gradient);
}

static bool factorise(const search *self, int power)
{
    vib_saddle *saddle = self->saddle;
    for (int j = 0; j < self->problem->n; j++) {
        saddle->shift[j] = ldexp(self->largest, 2 * power) / (self->size[j] * self->size[j]);
    }
    vib_saddle_equilibrate(saddle, 0);
    return !vib_time_is_up(self->problem) &&
           (double)(vib_saddle_factorisations(saddle) + 1) * vib_saddle_flops(saddle) <=
               MOST_FLOPS &&
           vib_saddle_factorise_convex(saddle);
}

/* By bisection: the least shift that leaves no negative curvature. */
static bool factorise_at_least_shift(const search *self)
{
    int low = LEAST_SHIFT;
    int high = 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(factorise(self, middle) ? &high : &low) = middle;
    }
    return factorise(self, high);
}

/* The direction in which this force moves x along the held constraints, of unit length. Returns
 * how far, or 0. */
static double respond(const search *self, double *direction)
{
    const int n = self->problem->n;
    vib_fill(self->problem->size - n, 0, self->right + n);
    const bool found = vib_saddle_solve_within(self->saddle, self->right, NULL, 0, direction);
    const double length = found ? vib_relative_length(n, direction, self->point->w) : 0;
    vib_scale(n, length > DBL_MIN ? 1 / length : 0, direction);
    return length > DBL_MIN ? length : 0;
}

/* It starts away from the active constraints, which decides where all curvature is 0, and later
 * rounds mix the signs. Returns shift / (shift + curvature), or 0 if it fails. */
static double find_least_curvature(const search *self, int round)
{
    const vib_problem *problem = self->problem;
    for (int i = 0; i < problem->p + problem->m; i++) {
        self->c[i] = is_weakly_active(self, i) ? -2 / slope_of(self, i) : 0;
    }
    vib_sparse_apply(&self->point->gradients, self->c, self->least);
    for (int j = 0; j < problem->n; j++) {
        const double aside = round < 2 ? 0.6 + 0.4 * sin(j + 1) : sin(round * (j + 1.0) * (j + 2));
        self->least[j] = (self->least[j] * self->size[j] + aside) * self->size[j];
    }
    double gain = 1;
    for (int k = 0; gain > 0 && k < INVERSE_ITERATIONS; k++) {
        vib_multiply(problem->n, self->saddle->shift, self->least, self->right);
        gain = vib_time_is_up(problem) ? 0 : respond(self, self->least);
    }
    return gain;
}

/* Newton's chord method brings the held constraints back to their values at the point. False if
 * it fails, or if another constraint is broken. */
static bool return_to_constraints(const search *self)
{
    const vib_problem *problem = self->problem;
    const int n = problem->n;
    for (int k = 0; k < CORRECTIONS; k++) {
        vib_clip(n, problem->lower, problem->upper, self->trial);
        if (vib_time_is_up(problem) || !vib_problem_constraints(problem, self->trial, self->c)) {
            return false;
        }
        bool kept = true;
        bool inside = true;
        for (int i = 0; i < problem->p + problem->m; i++) {
            const double before = self->point->c[i];
            const double allowed = KEPT * (1 + vib_constraint_terms(self->point, i));
            self->right[n + i] = is_held(self, i) ? before - self->c[i] : 0;
            kept &= fabs(self->right[n + i]) <= allowed;
            inside &= is_held(self, i) || self->c[i] <= fmax(0, before) + allowed;
        }
        if (kept) {
            return inside;
        }
        vib_fill(n, 0, self->right);
        if (!vib_saddle_solve_within(self->saddle, self->right, NULL, 0, self->step)) {
            return false;
        }
        vib_axpy(n, 1, self->step, self->trial);
    }
    return false;
}

/* Goes along the arc until f rises by more than the point's own error explains. Past the size of x
 * it goes on only while f falls, but too little to tell. */
static void follow(search *self, const double *direction, double sign)
{
    const vib_problem *problem = self->problem;
    const int n = problem->n;
    const double *x = self->point->w;
    double change = 0;
    for (int power = SHORTEST; power <= (change < 0 && self->fall == 0 ? LONGEST : 0); power++) {
        vib_add_scaled(n, x, ldexp(sign, 2 * power), direction, self->trial);
        if (!return_to_constraints(self)) {
            return;
        }
        change = vib_minimised(problem, self->sense, self->trial) - self->f;
        for (int i = 0; i < problem->p + problem->m; i++) {
            change += self->multipliers[i] * (self->c[i] - self->point->c[i]);
        }
        vib_add_scaled(n, self->trial, -1, x, self->step);
        const double tangent = vib_dot(n, self->gradient, self->step);
        const double error = sqrt(2 * self->point->psi) * vib_norm(n, self->step);
        const double noise =
            self->noise + (power > 0 ? ROUNDING * ldexp(self->largest, 4 * power) : 0);
        if (!(change <= noise + error - self->fall)) {
            return;
        }
        if (change < fmin(2 * tangent, -self->fall) - noise) {
            self->fall = -change;
            vib_copy(n, self->trial, self->lower);
        }
    }
}

static void follow_both_ways(search *self, const double *direction)
{
    const double sign = vib_dot(self->problem->n, self->gradient, direction) > 0 ? -1 : 1;
    follow(self, direction, sign);
    if (self->fall == 0) {
        follow(self, direction, -sign);
    }
}

/* Holds what the direction crosses, on the side where that is less. Returns whether
 * there was any. */
static bool hold_crossed(const search *self)
{
    const vib_problem *problem = self->problem;
    double *slope = self->c;
    double balance = 0;
    bool any = false;
    vib_sparse_apply_transpose(&self->point->gradients, self->least, slope);
    for (int i = 0; i < problem->p + problem->m; i++) {
        slope[i] /= slope_of(self, i);
        balance += is_weakly_active(self, i) ? slope[i] * fabs(slope[i]) : 0;
    }
    const double sign = balance <= 0 ? 1 : -1;
    for (int i = 0; i < problem->p + problem->m; i++) {
        if (is_weakly_active(self, i) &&
            sign * slope[i] > (problem->linear[i] ? TANGENT : -TANGENT)) {
            hold(self, i);
            any = true;
        }
    }
    return any;
}

static void explore(search *self)
{
    const vib_problem *problem = self->problem;
    bool curved = false;
    bool flat = false; /* as x·y·u·v is at 0, where one direction says nothing of the others */
    hold_strongly_active(self);
    for (int round = 0; round < (curved || flat ? ROUNDS : 2); round++) {
        const bool convex = factorise(self, LEAST_SHIFT);
        if (convex ? problem->affine && problem->polyhedral : !factorise_at_least_shift(self)) {
            break;
        }
        curved |= !convex;
        vib_copy(problem->n, self->gradient, self->right);
        const bool has_newton = convex && respond(self, self->newton) > 0;
        const double gain = find_least_curvature(self, round);
        flat = convex && gain > 0.5;
        /* Under the largest shift, a correction is about the shortest. */
        if (gain == 0 || (!problem->polyhedral && !factorise(self, 1))) {
            break;
        }
        follow_both_ways(self, self->least);
        if (has_newton && self->fall == 0) {
            follow(self, self->newton, -1);
        }
        if (self->fall > 0 || !(hold_crossed(self) || flat)) {
            break;
        }
    }
}

/* Returns xᵀ|A|x, and raises `largest` by the norm of A in the units of x. */
static double measure_block(search *self, const vib_sparse *block)
{
    double terms = 0;
    double norm = 0;
    for (int j = 0; j < block->cols; j++) {
        double sum = 0;
        for (int k = block->start[j]; k < block->start[j + 1]; k++) {
            const int i = block->row[k];
            sum += fabs(block->value[k]) * self->size[i] * self->size[j];
            terms += fabs(block->value[k] * self->point->w[i] * self->point->w[j]);
        }
        norm = fmax(norm, sum);
    }
    self->largest += norm;
    return terms;
}

/* By how much the diagonal dominates column j. */
static double dominance(const vib_sparse *block, int j)
{
    double margin = 0;
    for (int k = block->start[j]; k < block->start[j + 1]; k++) {
        margin += block->row[k] == j ? block->value[k] : -fabs(block->value[k]);
    }
    return margin;
}

/* As many quadratic objectives are, which then need no factorisation to be prepared. */
static bool is_plainly_convex(const vib_problem *problem, const double *w, vib_arena *arena)
{
    vib_sparse hessian = problem->hessian;
    hessian.value = problem->affine ? vib_alloc_reals(arena, vib_sparse_count(&hessian)) : NULL;
    bool convex = hessian.value && vib_problem_hessian(problem, w, w + problem->n, hessian.value);
    for (int j = 0; convex && j < problem->n; j++) {
        const double margin = dominance(&problem->jacobian, j) + dominance(&hessian, j);
        convex = problem->polyhedral ? margin >= 0 : margin > 0;
    }
    return convex;
}

static bool prepare(search *self)
{
    const vib_problem *problem = self->problem;
    const double *x = self->point->w;
    vib_saddle *saddle = self->saddle;
    if (!vib_problem_jacobian(problem, x, saddle->jacobian.value) ||
        !vib_problem_hessian(problem, x, x + problem->n, saddle->hessian.value)) {
        return false;
    }
    vib_sparse_copy_values(&self->point->gradients, &saddle->gradients);
    self->f = vib_minimised(problem, self->sense, x);
    double terms = fabs(self->f);
    for (int j = 0; j < problem->n; j++) {
        self->size[j] = fmax(1, fabs(x[j]));
        terms += fabs(self->point->f[j] * x[j]);
    }
    terms += measure_block(self, &saddle->jacobian) + measure_block(self, &saddle->hessian);
    self->noise = LEAST_FALL + ROUNDING * terms;
    self->largest = fmax(self->largest, LEAST_FALL);
    return true;
}

double vib_find_lower_point(const vib_problem *problem, const vib_point *point, double *lower)
{
    vib_arena *arena = vib_arena_create();
    const double sense = arena && !is_plainly_convex(problem, point->w, arena)
                             ? vib_objective_sense(problem, point->w)
                             : 0;
    if (sense == 0) {
        vib_arena_destroy(arena);
        return 0;
    }
    search self = {.problem = problem,
                   .point = point,
                   .saddle = vib_saddle_create(problem, true, arena),
                   .size = vib_alloc_reals(arena, problem->n),
                   .multipliers = vib_alloc_reals(arena, problem->p + problem->m),
                   .gradient = vib_alloc_reals(arena, problem->n),
                   .least = vib_alloc_reals(arena, problem->size),
                   .newton = vib_alloc_reals(arena, problem->size),
                   .right = vib_alloc_reals(arena, problem->size),
                   .step = vib_alloc_reals(arena, problem->size),
                   .trial = vib_alloc_reals(arena, problem->n),
                   .c = vib_alloc_reals(arena, problem->p + problem->m),
                   .sense = sense};
    self.lower = lower ? lower : vib_alloc_reals(arena, problem->n);
    if (!vib_arena_failed(arena) && prepare(&self)) {
        explore(&self);
    }
    vib_arena_destroy(arena);
    return self.fall;
}
