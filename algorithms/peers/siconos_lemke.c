/* Siconos Numerics' lexicographic Lemke method. It takes a plain LCP, so each free unknown is
 * split in two, and the negative parts come last. It shows no iterates. */
#include "../common/prox.h"
#include "siconos_form.h"

#include <math.h>
#include <stdlib.h>

#include <LCP_Solvers.h>
#include <LinearComplementarityProblem.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <lcp_cst.h>

typedef struct dense_lcp {
    int size;
    double *matrix, *q, *z, *slack;
} dense_lcp;

/* Spreads out the form's matrix in place, last entry first. */
static void split_free_unknowns(const vib_siconos_form *form, const dense_lcp *lcp)
{
    const size_t size = (size_t)lcp->size;
    const size_t old = (size_t)form->size;
    for (size_t k = size * size; size > old && k-- > 0;) {
        const size_t i = k % size;
        const size_t j = k / size;
        lcp->matrix[k] = ((i < old) == (j < old) ? 1 : -1) * lcp->matrix[j % old * old + i % old];
    }
    for (size_t i = old; i < size; i++) {
        lcp->q[i] = -lcp->q[i - old];
    }
}

static vib_status pivot(vib_run *run, const dense_lcp *lcp)
{
    NumericsMatrix *matrix = NM_create_from_data(NM_DENSE, lcp->size, lcp->size, lcp->matrix);
    SolverOptions *options = solver_options_create(SICONOS_LCP_LEMKE);
    options->iparam[SICONOS_IPARAM_MAX_ITER] = run->max_iter;
    int info = 0;
    lcp_lexicolemke(&(LinearComplementarityProblem){lcp->size, matrix, lcp->q}, lcp->z, lcp->slack,
                    &info, options);
    const int pivots = options->iparam[SICONOS_IPARAM_ITER_DONE];
    solver_options_delete(options);
    free(options);
    matrix->matrix0 = NULL; /* the arena's */
    NM_free(matrix);
    /* Siconos reports success on a ray too, so the referee alone says whether this solves it. */
    return vib_run_end(run, pivots >= run->max_iter ? VIB_MAX_ITER : VIB_STALLED,
                       "Siconos ended after %d pivots", pivots);
}

/* w from the form's last evaluation. The bounds' multipliers take up what is left of G. */
static void write_answer(const vib_siconos_form *form, double *w)
{
    const vib_problem *problem = form->mcp.problem;
    const int n = problem->n;
    for (int i = 0; i < form->mcp.size; i++) {
        w[i < n ? i : n + vib_mcp_constraint(&form->mcp, i)] = form->v[i];
    }
    for (int b = 0; b < problem->bound_count; b++) {
        const double g = form->g[problem->bound_variable[b]];
        w[n + problem->p + b] = fmax(0, b < problem->lower_count ? g : -g);
    }
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    if (!run->problem->affine || !run->problem->polyhedral) {
        return vib_run_end(run, VIB_UNSUPPORTED, "pivoting needs an affine F and a polyhedral X");
    }
    vib_siconos_form form;
    if (!vib_siconos_form_init(&form, run->problem, 0, run->arena)) {
        return vib_run_out_of_memory(run);
    }
    dense_lcp lcp = {.size = form.size + form.free_count};
    if (!vib_siconos_check_problem(run, args, lcp.size)) {
        return VIB_UNSUPPORTED;
    }
    lcp.matrix = vib_alloc_reals(run->arena, (int64_t)lcp.size * lcp.size);
    lcp.q = vib_alloc_reals(run->arena, lcp.size);
    lcp.z = vib_alloc_reals(run->arena, lcp.size);
    lcp.slack = vib_alloc_reals(run->arena, lcp.size);
    if (vib_arena_failed(run->arena)) {
        return vib_run_out_of_memory(run);
    }
    if (!vib_siconos_form_function(&form, lcp.z, lcp.q) ||
        !vib_siconos_form_jacobian(&form, lcp.z, lcp.matrix)) {
        return vib_run_end(run, VIB_DOMAIN_ERROR, "the problem is undefined at its bounds");
    }
    split_free_unknowns(&form, &lcp);
    const vib_status status = pivot(run, &lcp);
    for (int i = 0; i < form.free_count; i++) {
        lcp.z[i] -= lcp.z[form.size + i];
    }
    if (vib_siconos_form_function(&form, lcp.z, lcp.slack)) {
        write_answer(&form, w);
    }
    return status;
}

static const vib_param params[] = {
    {"max_size", VIB_PARAM_INT, "8000", "[1,inf)",
     "more unknowns than this are unsupported: a pivot updates a dense tableau"},
    {0},
};

const vib_algorithm vib_siconos_lemke = {
    .info = {.name = "siconos-lemke",
             .summary = "Siconos's lexicographic Lemke method, for an affine F on a polyhedron",
             .params = params},
    .solve = solve,
};
