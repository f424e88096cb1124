/* Tries the cheapest factors first: block elimination, symmetric ones, and then LU
 * with pivoting. Iterative refinement tells whether any but the last is good enough. */
#include "algorithms/newton/reduced/storage.h"

#include "core/linear/vector.h"

#include <math.h>

/* Dense kernels win on systems this small or this full. */
enum { DENSE_ORDER = 40, DENSE_ONE_IN = 4 };

/* Relative residuals: where refinement stops, and the worst that unpivoted factors may leave. */
#define ACCURATE 1e-10
#define ACCEPTABLE 1e-6
enum { MOST_REFINEMENTS = 8 };

struct vib_reduced {
    const vib_linear_mcp *mcp;
    vib_reduced_options options;
    vib_arena *arena;
    vib_storage *storage;
    const bool *is_free; /* of the solve at hand */
    double *remainder;
};

vib_reduced *vib_reduced_create(const vib_linear_mcp *mcp, vib_reduced_options options,
                                vib_arena *arena)
{
    const vib_reduced reduced = {.mcp = mcp,
                                 .options = options,
                                 .arena = arena,
                                 .remainder = vib_alloc_reals(arena, mcp->size)};
    return vib_alloc_copy(arena, &reduced, sizeof reduced);
}

bool vib_reduced_is_dense(const vib_reduced *reduced)
{
    const int64_t size = reduced->mcp->size;
    if (reduced->options.solver != VIB_LINEAR_AUTO) {
        return reduced->options.solver == VIB_LINEAR_DENSE;
    }
    return size <= DENSE_ORDER ||
           DENSE_ONE_IN * (int64_t)vib_sparse_count(&reduced->mcp->k) >= size * size;
}

/* remainder = b − remainder on the free set. Returns its scaled norm. */
static double subtract_from(const vib_reduced *reduced, const double *b)
{
    double square = 0;
    for (int j = 0; j < reduced->mcp->size; j++) {
        const double left = reduced->is_free[j] ? b[j] - reduced->remainder[j] : 0;
        reduced->remainder[j] = left;
        square += left * left / reduced->mcp->weight[j];
    }
    return sqrt(square);
}

/* Refines from d = 0 while each round halves the residual. Returns the relative residual. */
static double refine(const vib_reduced *reduced, const double *b, double *d)
{
    const int size = reduced->mcp->size;
    vib_fill(size, 0, d);
    vib_fill(size, 0, reduced->remainder);
    const double first = subtract_from(reduced, b);
    double error = first > 0 ? 1 : 0;
    for (int round = 0; round < MOST_REFINEMENTS && error > ACCURATE; round++) {
        if (!reduced->storage->solve(reduced->storage, reduced->remainder)) {
            return INFINITY;
        }
        vib_axpy(size, 1, reduced->remainder, d);
        vib_linear_mcp_apply(reduced->mcp, d, reduced->remainder);
        const double previous = error;
        error = subtract_from(reduced, b) / first;
        if (!(2 * error <= previous)) {
            break;
        }
    }
    return error;
}

static vib_storage *new_storage(vib_reduced *reduced)
{
    const vib_reduced_options *options = &reduced->options;
    if (vib_reduced_is_dense(reduced)) {
        reduced->options.condense = false;
        return vib_dense_storage_create(reduced->mcp, reduced->arena);
    }
    vib_arrow form;
    reduced->options.condense = options->condense && options->solver == VIB_LINEAR_AUTO &&
                                vib_arrow_find(&form, &reduced->mcp->k, reduced->arena);
    return options->condense
               ? vib_arrow_storage_create(reduced->mcp, &form, reduced->arena)
               : vib_sparse_storage_create(reduced->mcp, options->solver, reduced->arena);
}

static bool prepare_storage(vib_reduced *reduced)
{
    if (!reduced->storage && (reduced->storage = new_storage(reduced))) {
        reduced->storage->symmetry =
            reduced->options.symmetry && reduced->options.solver <= VIB_LINEAR_DENSE;
    }
    return reduced->storage != NULL;
}

double vib_reduced_flops(vib_reduced *reduced)
{
    if (vib_reduced_is_dense(reduced)) {
        return 2 * pow(reduced->mcp->size, 3) / 3;
    }
    return prepare_storage(reduced) && reduced->storage->flops
               ? reduced->storage->flops(reduced->storage)
               : 0;
}

/* Moves for good to the next safer kind of factors. False if there is none. */
static bool fall_back(vib_reduced *reduced)
{
    if (reduced->storage->pivoted) {
        return false;
    }
    if (reduced->options.condense) {
        reduced->options.condense = false;
        reduced->storage = NULL;
    } else {
        reduced->storage->symmetry = false;
    }
    return prepare_storage(reduced);
}

static bool factorise_and_solve(vib_reduced *reduced, const double *b, double *d)
{
    if (!reduced->storage->factorise(reduced->storage, reduced->is_free)) {
        return false;
    }
    const double error = refine(reduced, b, d);
    return reduced->storage->pivoted ? isfinite(error) : error <= ACCEPTABLE;
}

bool vib_reduced_solve(vib_reduced *reduced, const bool *is_free, const double *b, double *d)
{
    reduced->is_free = is_free;
    if (!prepare_storage(reduced)) {
        return false;
    }
    while (!factorise_and_solve(reduced, b, d)) {
        if (!fall_back(reduced)) {
            return false;
        }
    }
    return true;
}
