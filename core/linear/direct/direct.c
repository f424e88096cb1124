#include "core/linear/direct/direct.h"

#include "core/linear/direct/refinement.h"
#include "core/linear/direct/storage.h"
#include "core/linear/factor.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"

#include <math.h>

/* Dense kernels win on systems this small or this full. */
enum { DENSE_ORDER = 40, DENSE_ONE_IN = 4 };

/* Rounding cannot explain pivots of the wrong sign under floors this many times higher. */
#define LARGEST_BOOST 1e4
#define BOOST_GROWTH 10

#define PIVOTED_FLOOR_SHARE 1e-6 /* pivoting needs a floor against singularity alone */
#define ACCEPTABLE 1e-6          /* the share of the residual that unproven factors may leave */

#define SOUND 1e-4 /* the scaled residual of factors that GMRES can work with */

struct vib_direct {
    vib_linear_system given;
    vib_unfolded exact;
    vib_direct_options options;
    vib_arena *arena;
    vib_neighbour neighbour;
    vib_storage *storage; /* NULL until needed */
    vib_refinement refinement;
    double boost; /* on the floors, after pivots of the wrong sign */
    int64_t factorisations;
    bool has_factors;
};

static void count_work(const vib_direct *direct, double work)
{
    if (direct->options.work) {
        *direct->options.work += work;
    }
}

static void find_excess(void *data, const double *x, const double *b, double *y)
{
    const vib_linear_system *system = &((vib_direct *)data)->given;
    vib_multiply(system->k->cols, system->shift, x, y);
    vib_sparse_apply_add(system->k, x, y);
    for (int j = 0; j < system->k->cols; j++) {
        y[j] = system->is_free[j] ? y[j] - (b ? b[j] : 0) : 0;
    }
}

static bool substitute(void *data, const double *b, double *x)
{
    const vib_linear_system *system = &((vib_direct *)data)->given;
    for (int j = 0; j < system->k->cols; j++) {
        x[j] = system->is_free[j] ? b[j] : 0;
    }
    return vib_direct_substitute(data, x);
}

vib_direct *vib_direct_create(vib_linear_system system, const vib_unfolded *unfolded,
                              vib_direct_options options, vib_arena *arena)
{
    vib_direct *direct = vib_alloc(arena, 1, sizeof *direct);
    if (!direct) {
        return NULL;
    }
    const int order = system.k->cols;
    *direct = (vib_direct){
        .given = system,
        .exact = unfolded ? *unfolded : (vib_unfolded){order, find_excess, substitute, direct},
        .options = options,
        .arena = arena,
        .neighbour = {.k = system.k,
                      .shift = vib_alloc_reals(arena, order),
                      .is_free = system.is_free,
                      .primal = system.primal},
        .boost = 1};
    direct->options.symmetry &= options.solver != VIB_LINEAR_KLU;
    direct->options.symmetry &= options.solver != VIB_LINEAR_UMFPACK;
    vib_symmetry_init(&direct->neighbour.symmetry, order, arena);
    return vib_refinement_init(&direct->refinement, &direct->exact, arena) ? direct : NULL;
}

void vib_direct_renew(vib_direct *direct)
{
    direct->neighbour.symmetry.is_current = false;
}

static bool is_dense(const vib_direct *direct)
{
    const int64_t size = direct->given.k->cols;
    if (direct->options.solver != VIB_LINEAR_AUTO) {
        return direct->options.solver == VIB_LINEAR_DENSE;
    }
    return size <= DENSE_ORDER ||
           DENSE_ONE_IN * (int64_t)vib_sparse_count(direct->given.k) >= size * size;
}

static vib_storage *new_storage(vib_direct *direct)
{
    vib_direct_options *options = &direct->options;
    vib_arrow form;
    options->condense = options->condense && options->solver == VIB_LINEAR_AUTO &&
                        !is_dense(direct) && vib_arrow_find(&form, direct->given.k, direct->arena);
    if (options->condense) {
        return vib_arrow_storage_create(&direct->neighbour, &form, direct->arena);
    }
    return is_dense(direct)
               ? vib_dense_storage_create(&direct->neighbour, direct->arena)
               : vib_sparse_storage_create(&direct->neighbour, options->solver, direct->arena);
}

static bool analyse(vib_direct *direct)
{
    if (!direct->storage) {
        direct->storage = new_storage(direct);
    }
    return direct->storage && direct->storage->analyse(direct->storage, direct->options.symmetry);
}

double vib_direct_flops(vib_direct *direct)
{
    return analyse(direct) ? direct->storage->flops : (double)INFINITY;
}

static double factorisation_work(const vib_direct *direct)
{
    return vib_factor_work(direct->storage->flops, direct->storage->entries);
}

static double substitution_work(const vib_direct *direct)
{
    return 2 * direct->storage->entries + vib_sparse_count(direct->given.k);
}

double vib_direct_work(vib_direct *direct)
{
    return analyse(direct) ? factorisation_work(direct) + substitution_work(direct)
                           : (double)INFINITY;
}

static bool factorise_once(vib_direct *direct)
{
    const double share =
        direct->storage->pivoted || direct->options.condense ? PIVOTED_FLOOR_SHARE : direct->boost;
    for (int j = 0; j < direct->given.k->cols; j++) {
        direct->neighbour.shift[j] =
            vib_larger(direct->given.shift[j], share * direct->given.floor[j]);
    }
    direct->has_factors = direct->storage->factorise(direct->storage);
    direct->factorisations++;
    count_work(direct, factorisation_work(direct));
    return direct->has_factors;
}

bool vib_direct_factorise_definite(vib_direct *direct)
{
    direct->boost = 1;
    return analyse(direct) && factorise_once(direct) && direct->storage->has_right_signs;
}

/* Moves for good to the next safer kind of factors. False if there is none. */
static bool fall_back(vib_direct *direct)
{
    if (direct->storage->pivoted || direct->options.signs == VIB_SIGNS_FORCED) {
        return false;
    }
    if (direct->options.condense) {
        direct->options.condense = false;
        direct->storage = NULL;
    } else if (direct->options.signs == VIB_SIGNS_EXPECTED) {
        direct->options.signs = VIB_SIGNS_IGNORED;
    } else {
        direct->options.symmetry = false;
    }
    direct->boost = 1;
    direct->has_factors = false;
    return true;
}

static bool checks_signs(const vib_direct *direct)
{
    return direct->options.signs != VIB_SIGNS_IGNORED && !direct->storage->pivoted &&
           !direct->options.condense;
}

bool vib_direct_factorise(vib_direct *direct)
{
    direct->boost = fmax(1, 0.5 * direct->boost);
    while (analyse(direct)) {
        const bool found = factorise_once(direct);
        if (found && (!checks_signs(direct) || direct->storage->has_right_signs)) {
            return true;
        }
        if (checks_signs(direct) && direct->boost < LARGEST_BOOST &&
            vib_norm_max(direct->given.k->cols, direct->given.floor) > 0) {
            direct->boost *= BOOST_GROWTH;
        } else if (!fall_back(direct)) {
            return found;
        }
    }
    return false;
}

int64_t vib_direct_factorisations(const vib_direct *direct)
{
    return direct->factorisations;
}

bool vib_direct_substitute(vib_direct *direct, double *x)
{
    if (!direct->has_factors) {
        return false;
    }
    count_work(direct, substitution_work(direct));
    return direct->storage->solve(direct->storage, x);
}

/* Whether the factors solve their own system, for an x that is 1 in scaled units. If so, a large
 * residual shows a singular system, which pivoting would not help. */
static bool are_sound(vib_direct *direct)
{
    const vib_neighbour *system = &direct->neighbour;
    const int order = system->k->cols;
    double *scale = direct->refinement.correction, *b = direct->refinement.residual;
    double *x = vib_alloc_reals(direct->arena, order);
    for (int j = 0; x && j < order; j++) {
        const double size = fmax(fabs(vib_sparse_entry(system->k, j, j) + system->shift[j]),
                                 direct->given.floor[j] / VIB_FLOOR);
        scale[j] = system->is_free[j] && size > 0 ? 1 / sqrt(size) : 0;
        b[j] = system->shift[j] * scale[j];
    }
    if (!x) {
        return false;
    }
    vib_sparse_apply_add(system->k, scale, b);
    bool is_sound = substitute(direct, b, x);
    vib_scale(order, -1, b);
    vib_sparse_apply_add(system->k, x, b);
    for (int j = 0; j < order; j++) {
        is_sound &= fabs(b[j] + system->shift[j] * x[j]) * scale[j] <= SOUND;
    }
    vib_release(direct->arena, x);
    return is_sound;
}

bool vib_direct_solve(vib_direct *direct, const double *b, const double *tolerance, int refinements,
                      double *x)
{
    for (;;) {
        bool found = direct->exact.substitute(direct->exact.data, b, x);
        if (refinements == 0 || !direct->has_factors) {
            return found;
        }
        const double left = found ? vib_refine(&direct->refinement, b, tolerance, refinements, x)
                                  : (double)INFINITY;
        found = found && vib_all_finite(direct->exact.size, x);
        if (left <= ACCEPTABLE || checks_signs(direct) || direct->storage->pivoted ||
            (found && are_sound(direct)) || !fall_back(direct)) {
            return found;
        }
        if (!vib_direct_factorise(direct)) {
            return false;
        }
    }
}
