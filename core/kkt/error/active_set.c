/* Semismooth Newton steps on the linearised KKT system, with a proximal term δ·stiffness·d. That
 * term picks the nearest of solutions that are not isolated, and bounds d where F′ is singular.
 * The multipliers have one too, about their last values, so that rows may be dependent. */
#include "core/kkt/error/correction.h"
#include "core/kkt/saddle.h"
#include "core/linear/column.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <float.h>
#include <math.h>

/* The least δ lets rounding errors grow to about 1e-6. A larger one gives a shorter d, but settles
 * where the active set is degenerate. If none does, the last one's d must do. */
static const double deltas[] = {1e-10, 1e-7, 1e-4, 1e-1, 1e2};
#define DUAL_DELTA 1e-8

/* The share by which d may still change when it counts as found. */
#define SETTLED 0.05

/* A constraint within this relative distance of x may be active. */
#define NEAR 1e-2

/* A residual within this many rounding errors is 0. */
#define NOISE 2

/* Multipliers whose rounding would move x by more than this, relatively, explain no residual. */
#define MOST_NOISE 1e-8

enum { MOST_ROUNDS = 8 };

struct vib_active_set {
    vib_correction *correction;
    vib_saddle *saddle;
    double *compliance;      /* p + m: the change of c_i for a unit of its multiplier */
    double *slack;           /* p + m: c + ∇cᵀd */
    double *residual, *step; /* n + p + m */
    bool factorised, has_stepped;
};

vib_active_set *vib_active_set_create(vib_correction *correction, double most_flops,
                                      vib_arena *arena)
{
    const vib_problem *problem = correction->problem;
    const vib_active_set self = {.correction = correction,
                                 .saddle = vib_saddle_create(problem, true, arena),
                                 .compliance = vib_alloc_reals(arena, problem->p + problem->m),
                                 .slack = vib_alloc_reals(arena, problem->p + problem->m),
                                 .residual = vib_alloc_reals(arena, problem->size),
                                 .step = vib_alloc_reals(arena, problem->size)};
    return !vib_arena_failed(arena) && vib_saddle_flops(self.saddle) <= most_flops
               ? vib_alloc_copy(arena, &self, sizeof self)
               : NULL;
}

/* A constraint passes forces on, so its variables are at least as stiff as is typical. */
static void find_compliances(const vib_active_set *self)
{
    const vib_problem *problem = self->correction->problem;
    const vib_sparse *g = &self->saddle->gradients;
    double *stiffness = self->correction->stiffness;
    double typical = 0;
    for (int j = 0; j < problem->n; j++) {
        typical += stiffness[j] / problem->n;
    }
    typical = typical > 0 ? typical : 1;
    for (int i = 0; i < g->cols; i++) {
        for (int k = g->start[i]; k < g->start[i + 1] && !vib_is_bound(problem, i); k++) {
            stiffness[g->row[k]] = fmax(stiffness[g->row[k]], typical);
        }
    }
    for (int j = 0; j < problem->n; j++) {
        stiffness[j] = stiffness[j] > 0 ? stiffness[j] : typical;
    }
    for (int i = 0; i < g->cols; i++) {
        self->compliance[i] = vib_column_schur(g, i, stiffness);
    }
}

/* True if the set stays the same. Also fills `slack`, with 0 for what is lost in rounding. */
static bool choose_active(vib_active_set *self)
{
    bool same = true;
    const vib_correction *correction = self->correction;
    const vib_sparse *g = &self->saddle->gradients;
    const double *x = correction->point->w;
    for (int i = 0; i < g->cols; i++) {
        double slack = correction->point->c[i];
        double terms = 0;
        for (int k = g->start[i]; k < g->start[i + 1]; k++) {
            slack += g->value[k] * correction->d[g->row[k]];
            terms += fabs(g->value[k]) * (fabs(x[g->row[k]]) + fabs(correction->d[g->row[k]]));
        }
        self->slack[i] = fabs(slack) <= NOISE * DBL_EPSILON * terms ? 0 : slack;
        const bool active = self->compliance[i] > 0 &&
                            (i < correction->problem->p ||
                             correction->multipliers[i] * self->compliance[i] + self->slack[i] > 0);
        const double weight = active ? DUAL_DELTA * self->compliance[i] : (double)INFINITY;
        same &= weight == self->saddle->weight[i];
        self->saddle->weight[i] = weight;
        correction->multipliers[i] = active ? correction->multipliers[i] : 0;
    }
    self->factorised &= same;
    return same;
}

static void find_residual(const vib_active_set *self)
{
    const vib_correction *correction = self->correction;
    const vib_sparse *g = &self->saddle->gradients;
    const int n = correction->problem->n;
    double *force = self->residual;
    double *noise = self->step;
    vib_saddle_apply_block(self->saddle, correction->d, force);
    vib_fill(n, 0, noise);
    for (int i = 0; i < g->cols; i++) {
        for (int k = g->start[i]; k < g->start[i + 1]; k++) {
            force[g->row[k]] += g->value[k] * correction->multipliers[i];
            noise[g->row[k]] += DBL_EPSILON * fabs(g->value[k] * correction->multipliers[i]);
        }
        self->residual[n + i] = -self->slack[i];
    }
    for (int j = 0; j < n; j++) {
        const double total = force[j] + correction->point->f[j];
        const double most =
            MOST_NOISE * correction->stiffness[j] * fmax(1, fabs(correction->point->w[j]));
        force[j] =
            fabs(total) <= NOISE * (correction->rounding[j] + fmin(noise[j], most)) ? 0 : -total;
    }
}

static bool take_step(vib_active_set *self)
{
    const vib_correction *correction = self->correction;
    const vib_problem *problem = correction->problem;
    vib_saddle *saddle = self->saddle;
    if (!problem->polyhedral) {
        self->factorised = false;
        if (!vib_problem_hessian(problem, correction->point->w, correction->multipliers,
                                 saddle->hessian.value)) {
            return false;
        }
    }
    find_residual(self);
    self->factorised = self->factorised || vib_saddle_factorise(saddle);
    if (!self->factorised || !vib_saddle_solve(saddle, self->residual, self->step)) {
        return false;
    }
    vib_axpy(problem->n, 1, self->step, correction->d);
    vib_axpy(problem->p + problem->m, 1, self->step + problem->n, correction->multipliers);
    return true;
}

/* The point's own multipliers, but for constraints that are plainly inactive, and scaled down
 * where their force is far larger than F. */
static void guess_multipliers(const vib_active_set *self)
{
    const vib_problem *problem = self->correction->problem;
    const vib_point *point = self->correction->point;
    const vib_sparse *g = &self->saddle->gradients;
    for (int i = 0; i < g->cols; i++) {
        double reach = 0;
        for (int k = g->start[i]; k < g->start[i + 1]; k++) {
            reach += NEAR * fabs(g->value[k]) * fmax(1, fabs(point->w[g->row[k]]));
        }
        self->correction->multipliers[i] =
            i < problem->p || -point->c[i] <= reach ? point->w[problem->n + i] : 0;
    }
    vib_sparse_apply(g, self->correction->multipliers, self->step);
    const double excess = vib_norm(problem->n, self->step) / vib_norm(problem->n, point->f);
    vib_scale(excess > 2 ? g->cols : 0, 1 / excess, self->correction->multipliers);
}

/* True once a step hardly changes d and leaves the active set alone, or two in a row hardly do. */
static bool settles(vib_active_set *self, double delta)
{
    const vib_correction *correction = self->correction;
    const vib_problem *problem = correction->problem;
    const int n = problem->n;
    const double *x = correction->point->w;
    vib_fill(n, 0, correction->d);
    guess_multipliers(self);
    for (int j = 0; j < n; j++) {
        self->saddle->shift[j] = delta * correction->stiffness[j];
    }
    self->factorised = self->has_stepped = false;
    choose_active(self);
    int short_steps = 0;
    for (int round = 0;
         round < MOST_ROUNDS && !vib_time_is_up(correction->timed) && take_step(self); round++) {
        const bool is_short = vib_relative_length(n, self->step, x) <=
                              SETTLED * vib_relative_length(n, correction->d, x) + DBL_EPSILON;
        self->has_stepped = true;
        short_steps = is_short ? short_steps + 1 : 0;
        if (short_steps + choose_active(self) >= 2 && round > 0) {
            return true;
        }
    }
    return false;
}

/* Constraints that contradict each other leave x where it is, but not within them. */
static double distance_left(const vib_active_set *self)
{
    const vib_correction *correction = self->correction;
    const vib_sparse *g = &self->saddle->gradients;
    double distance = 0;
    for (int i = 0; i < g->cols; i++) {
        const double violation = i < correction->problem->p ? fabs(self->slack[i]) : self->slack[i];
        double slope = 0;
        for (int k = g->start[i]; k < g->start[i + 1]; k++) {
            slope += fabs(g->value[k]) * fmax(1, fabs(correction->point->w[g->row[k]]));
        }
        distance =
            fmax(distance, slope > 0 ? fmin(violation, fabs(correction->point->c[i])) / slope : 0);
    }
    return distance;
}

bool vib_correct_by_active_set(vib_active_set *self)
{
    vib_correction *correction = self->correction;
    vib_sparse_copy_values(&correction->jacobian, &self->saddle->jacobian);
    vib_sparse_copy_values(&correction->point->gradients, &self->saddle->gradients);
    find_compliances(self);
    const size_t count = sizeof deltas / sizeof *deltas;
    size_t level = 0;
    while (!settles(self, deltas[level]) && level + 1 < count) {
        level++;
    }
    /* A force that is left over, as in a row too small for the factors, still moves x. */
    find_residual(self);
    for (int j = 0; j < correction->problem->n; j++) {
        correction->d[j] += self->residual[j] / ((1 + deltas[level]) * correction->stiffness[j]);
    }
    correction->left = distance_left(self);
    return self->has_stepped && !vib_time_is_up(correction->timed);
}
