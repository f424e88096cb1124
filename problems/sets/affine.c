/* The affine set Ax = b. Its projection repeats x −= Aᵀ(AAᵀ + δI)⁻¹(Ax − b): δ lets rows depend on
 * each other, and repeating removes both its bias and the cancellation in a far-away x. */
#include "core/linear/factor.h"
#include "core/linear/vector.h"
#include "problems/sets/block.h"

#include <float.h>
#include <math.h>

enum { MOST_PASSES = 100, MOST_FACTORISATIONS = 6 };

/* Beside the ones on the diagonal of AAᵀ. */
#define FIRST_DELTA 1e-14

/* The residual, relative to ‖x‖, that a trial must reach for the projection to count as exact. */
#define EXACT 1e-13

typedef struct affine {
    vib_sparse a; /* with rows of length 1 */
    double *b, *residual, *step;
    vib_factor *factor;
} affine;

static double update_residual(affine *set, const double *x)
{
    vib_sparse_apply(&set->a, x, set->residual);
    vib_axpy(set->a.rows, -1, set->b, set->residual);
    return vib_norm(set->a.rows, set->residual);
}

static bool correct(affine *set, double *x)
{
    if (!vib_factor_solve(set->factor, set->residual)) {
        return false;
    }
    vib_sparse_apply_transpose(&set->a, set->residual, set->step);
    vib_axpy(set->a.cols, -1, set->step, x);
    return true;
}

static bool affine_project(void *data, const double *lower, const double *upper, double *x)
{
    (void)lower;
    (void)upper;
    affine *set = data;
    double previous = INFINITY;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        const double residual = update_residual(set, x);
        if (residual <= DBL_EPSILON * vib_norm(set->a.cols, x) || !(residual < previous / 2)) {
            break;
        }
        if (!correct(set, x)) {
            return false;
        }
        previous = residual;
    }
    return true;
}

static void normalise_rows(affine *set, const double *rhs)
{
    const vib_sparse *a = &set->a;
    double *length = set->residual;
    for (int k = 0; k < vib_sparse_count(a); k++) {
        length[a->row[k]] = hypot(length[a->row[k]], a->value[k]);
    }
    for (int i = 0; i < a->rows; i++) {
        length[i] = length[i] > 0 ? length[i] : 1;
        set->b[i] = rhs[i] / length[i];
    }
    for (int k = 0; k < vib_sparse_count(a); k++) {
        a->value[k] /= length[a->row[k]];
    }
}

static bool factorise(const affine *set)
{
    double delta = FIRST_DELTA;
    for (int attempt = 0; attempt < MOST_FACTORISATIONS; attempt++) {
        if (vib_factor_update_shifted(set->factor, delta)) {
            return true;
        }
        delta *= 100;
    }
    return false;
}

static affine *create(const vib_set *rows, vib_arena *arena)
{
    affine blank = {.b = vib_alloc_reals(arena, rows->equalities),
                    .residual = vib_alloc_reals(arena, rows->equalities),
                    .step = vib_alloc_reals(arena, rows->size)};
    vib_sparse_compress(&blank.a, rows->equalities, rows->size, &rows->jacobian_entries, NULL,
                        arena);
    affine *set = vib_alloc_copy(arena, &blank, sizeof blank);
    if (!set) {
        return NULL;
    }
    normalise_rows(set, rows->rhs);
    set->factor = vib_factor_create(VIB_FACTOR_NORMAL, &set->a, arena);
    return set->factor ? set : NULL;
}

/* Projects a point in general position, which also makes the solver's workspace. */
static bool is_exact(affine *set, double *probe)
{
    for (int i = 0; i < set->a.cols; i++) {
        probe[i] = sin(i + 1.0);
    }
    update_residual(set, probe);
    return correct(set, probe) && affine_project(set, NULL, NULL, probe) &&
           update_residual(set, probe) <= EXACT * fmax(1, vib_norm(set->a.cols, probe));
}

bool vib_add_affine_set(vib_model *model, int first, int size, int rows, const vib_triplets *a,
                        const double *rhs, vib_error *error)
{
    if (!vib_add_polyhedron(model, first, size, rows, 0, a, rhs, error)) {
        return false;
    }
    if (rows == 0) {
        return true;
    }
    vib_set *added = &model->sets[model->set_count - 1];
    affine *set = create(added, model->arena);
    double *probe = vib_alloc_reals(model->arena, size);
    if (!set || !probe) {
        return vib_fail_memory(error);
    }
    if (factorise(set) && is_exact(set, probe)) {
        added->data = set;
        added->project = affine_project;
    }
    vib_release(model->arena, probe);
    return !vib_arena_failed(model->arena) || vib_fail_memory(error);
}
