/* A group of columns is tested at once, along a random direction, and a group that fails is halved
 * until single entries remain. So a sound problem costs few evaluations, whatever its size. */
#include "harness/check/slopes.h"

#include "core/linear/vector.h"

#include <gsl/gsl_deriv.h>
#include <math.h>

/* The points in one of GSL's formulas. */
enum { STENCIL = 4 };

/* Groups are as small as this many entries of work allow; in a small problem, single columns. */
enum { WORK = 1000000 };

/* Step sizes that must concur on a fault. */
enum { CONFIRMED = 3 };

#define AGREEMENT 1e-6   /* relative */
#define CONCURRENCE 1e-3 /* of two estimates, relative to their gap from the given value */
#define SAFETY 10.0      /* on GSL's error estimate */

/* What the step sizes so far have shown about one row's derivative along the direction. */
typedef struct row_state {
    double given, size; /* Σ a_j d_j and Σ |a_j d_j| */
    bool declared, agrees;
    int concurring;         /* step sizes that gave `measured` */
    double least_gap;       /* between an estimate and `given` */
    double measured, error; /* the best estimate that disagreed, or NaN */
} row_state;

struct vib_differencer {
    const vib_problem *problem;
    vib_rng *rng;
    double *direction, *moved;
    row_state *rows;

    const vib_map *map;
    const double *x;
    int first, last; /* the columns that the direction moves */

    int row, sample_count;
    double sample_at[STENCIL], *samples[STENCIL];
    bool defined;
};

vib_differencer *vib_differencer_create(const vib_checker *checker)
{
    const vib_problem *problem = checker->problem;
    const int rows = problem->n > problem->p + problem->m ? problem->n : problem->p + problem->m;
    vib_differencer diff = {.problem = problem,
                            .rng = checker->rng,
                            .direction = vib_alloc_reals(checker->arena, problem->n),
                            .moved = vib_alloc_reals(checker->arena, problem->n),
                            .rows = vib_alloc(checker->arena, rows, sizeof(row_state))};
    for (int k = 0; k < STENCIL; k++) {
        diff.samples[k] = vib_alloc_reals(checker->arena, rows);
    }
    return vib_alloc_copy(checker->arena, &diff, sizeof diff);
}

/* One row at x + t·direction. All rows share the first points that GSL asks for. It then tries a
 * step of its own for each row; NaN makes it keep the first result. */
static double sample(double t, void *context)
{
    vib_differencer *diff = context;
    for (int k = 0; k < diff->sample_count; k++) {
        if (diff->sample_at[k] == t) {
            return diff->samples[k][diff->row];
        }
    }
    if (diff->sample_count == STENCIL || !diff->defined) {
        return NAN;
    }
    double *values = diff->samples[diff->sample_count];
    diff->sample_at[diff->sample_count++] = t;
    for (int j = diff->first; j < diff->last; j++) {
        diff->moved[j] = diff->x[j] + t * diff->direction[j];
    }
    diff->defined = diff->map->evaluate(diff->map->context, diff->moved, values);
    return values[diff->row];
}

/* Noise and kinks mislead an error estimate, so a fault needs several step sizes that concur, and
 * one that comes far closer to the given value clears the row. */
static void weigh(row_state *row, double measured, double error)
{
    const double gap = fabs(measured - row->given);
    row->agrees = gap <= AGREEMENT * row->size;
    row->least_gap = fmin(row->least_gap, gap);
    if (!(gap > SAFETY * error)) {
        return;
    }
    const bool concurs = fabs(measured - row->measured) < CONCURRENCE * gap;
    if (!concurs && row->concurring >= CONFIRMED) {
        return;
    }
    row->concurring = concurs ? row->concurring + 1 : 1;
    if (!concurs || error < row->error) {
        row->measured = measured;
        row->error = error;
    }
}

static bool is_wrong(const row_state *row)
{
    return row->concurring >= CONFIRMED && !row->agrees &&
           fabs(row->measured - row->given) < SAFETY * row->least_gap;
}

typedef int formula(const gsl_function *, double, double, double *, double *);

/* The number of rows still in doubt, or −1 where the function is undefined. */
static int measure(vib_differencer *diff, formula *derivative, double step)
{
    const gsl_function function = {sample, diff};
    diff->sample_count = 0;
    diff->defined = true;
    int doubtful = 0;
    for (diff->row = 0; diff->row < diff->map->derivative->rows; diff->row++) {
        row_state *row = &diff->rows[diff->row];
        if (!row->agrees) {
            double measured;
            double error;
            derivative(&function, 0, step, &measured, &error);
            if (!diff->defined) {
                return -1;
            }
            weigh(row, measured, error);
            doubtful += !row->agrees;
        }
    }
    return doubtful;
}

/* A full step stays in the box, unless that is so narrow that rounding would swallow the step. */
static double reach(const vib_differencer *diff, int j)
{
    const double x = diff->x[j];
    const double room = fmin(x - diff->problem->lower[j], diff->problem->upper[j] - x);
    return room > 0 ? fmax(fmin(room, fmax(1, fabs(x))), 1e-4 * fabs(x)) : fmax(1, fabs(x));
}

static void aim(vib_differencer *diff, int first, int last)
{
    const vib_sparse *matrix = diff->map->derivative;
    diff->first = first;
    diff->last = last;
    vib_copy(matrix->cols, diff->x, diff->moved);
    for (int i = 0; i < matrix->rows; i++) {
        diff->rows[i] = (row_state){.least_gap = INFINITY, .measured = NAN};
    }
    for (int j = first; j < last; j++) {
        diff->direction[j] = reach(diff, j) * vib_rng_uniform(diff->rng, 0.5, 1);
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            row_state *row = &diff->rows[matrix->row[k]];
            row->given += matrix->value[k] * diff->direction[j];
            row->size += fabs(matrix->value[k] * diff->direction[j]);
            row->declared = true;
            row->agrees = diff->map->pattern_only;
        }
    }
}

/* False if the function is undefined on both sides at every step size. */
static bool test_group(vib_differencer *diff, int first, int last)
{
    /* Not whole multiples of each other, so that rounding does not repeat itself. */
    static const double steps[] = {1e-4,      1.0472e-3, 0.9163e-5, 1.1314e-6,
                                   0.8541e-7, 1.2247e-8, 0.7937e-9};
    static formula *const formulas[] = {gsl_deriv_central, gsl_deriv_forward, gsl_deriv_backward};
    aim(diff, first, last);
    bool tested = false;
    int doubtful = -1;
    for (size_t s = 0; s < sizeof steps / sizeof *steps && doubtful != 0; s++) {
        doubtful = -1;
        for (size_t f = 0; f < sizeof formulas / sizeof *formulas && doubtful < 0; f++) {
            doubtful = measure(diff, formulas[f], steps[s]);
        }
        tested |= doubtful >= 0;
    }
    return tested;
}

static void search(vib_differencer *diff, int first, int last, vib_mismatches *found)
{
    if (!test_group(diff, first, last)) {
        found->untested += last - first;
        return;
    }
    for (int i = 0; i < diff->map->derivative->rows && found->count < VIB_MOST_FAULTS; i++) {
        const row_state *row = &diff->rows[i];
        if (!is_wrong(row)) {
            continue;
        }
        if (last - first > 1) {
            search(diff, first, (first + last) / 2, found);
            search(diff, (first + last) / 2, last, found);
            return;
        }
        const double d = diff->direction[first];
        found->all[found->count++] = (vib_mismatch){
            i, first, row->declared, row->given / d, row->measured / d, row->error / d};
    }
}

vib_mismatches vib_compare_slopes(vib_differencer *differencer, const vib_map *map, const double *x,
                                  int first, int last)
{
    differencer->map = map;
    differencer->x = x;
    const int cost = differencer->problem->size + vib_sparse_count(map->derivative);
    const int width = map->pattern_only ? 1 : 1 + (last - first) / (1 + WORK / cost);
    vib_mismatches found = {0};
    for (int j = first; j < last && found.count < VIB_MOST_FAULTS; j += width) {
        search(differencer, j, j + width < last ? j + width : last, &found);
    }
    return found;
}
