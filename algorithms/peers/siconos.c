/* Siconos Numerics' Fischer–Burmeister Newton method for MCPs, as a plug-in. */
#include "../common/prox.h"
#include "siconos_form.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <vibench/registry.h>

#include <MCP_cst.h>
#include <MixedComplementarityProblem.h>
#include <NonSmoothDrivers.h>
#include <NumericsMatrix.h>
#include <SolverOptions.h>
#include <line_search.h>

typedef struct peer {
    vib_run *run;
    double *w;
    vib_siconos_form form;
    double *u; /* Siconos keeps its iterate here, and its trial points elsewhere */

    /* Siconos asks for most values three times; the problem is evaluated once. */
    double *last_u, *last_values;
    bool evaluated, defined;

    bool matrix_filled;
    bool iterate_is_new; /* the next evaluation at u is one that the referee has not seen */
    bool ended;
    vib_status status;

    /* Siconos reports a singular matrix on stderr, so that is a sink while it factorises. */
    FILE *sink, *real_stderr;
} peer;

static void end(peer *p, vib_status status)
{
    p->ended = true;
    p->status = status;
}

static void judge_iterate(peer *p)
{
    p->iterate_is_new = false;
    if (!p->defined) {
        end(p, vib_run_end(p->run, VIB_DOMAIN_ERROR, "Siconos reached an undefined point"));
    } else if (!vib_run_continues_reduced(p->run, p->form.v, p->w)) {
        end(p, p->run->verdict);
    }
}

static void evaluate_once(peer *p, const double *u, size_t bytes)
{
    if (!p->evaluated || memcmp(u, p->last_u, bytes) != 0) {
        memcpy(p->last_u, u, bytes);
        p->evaluated = true;
        p->defined = vib_siconos_form_function(&p->form, u, p->last_values);
    }
}

static void evaluate_function(void *context, int size, double *u, double *values)
{
    peer *p = context;
    const size_t bytes = (size_t)size * sizeof *u;
    stderr = p->real_stderr;
    if (!p->ended) {
        evaluate_once(p, u, bytes);
    }
    if (!p->ended && u == p->u && p->iterate_is_new) {
        judge_iterate(p);
    }
    if (p->ended) { /* No callback can stop Siconos, but a residual of 0 does. */
        memset(u, 0, bytes);
        memset(values, 0, bytes);
        return;
    }
    /* Siconos would accept a step to NaN, but a huge residual makes it step back. */
    for (int i = 0; i < size; i++) {
        values[i] = p->defined ? p->last_values[i] : -1e100;
    }
}

static void evaluate_jacobian(void *context, int size, double *u, NumericsMatrix *matrix)
{
    (void)size;
    peer *p = context;
    p->iterate_is_new = true;
    if (!p->ended && !(p->matrix_filled && p->form.mcp.constant)) {
        p->matrix_filled = vib_siconos_form_jacobian(&p->form, u, matrix->matrix0);
    }
    if (!p->ended && !p->matrix_filled) {
        end(p, vib_run_end(p->run, VIB_DOMAIN_ERROR, "Siconos reached an undefined derivative"));
    }
    stderr = p->sink;
}

static void set_options(SolverOptions *options, const vib_args *args)
{
    const int memory = vib_arg_int(args, "memory");
    options->iparam[SICONOS_IPARAM_MAX_ITER] = INT_MAX;
    options->iparam[SICONOS_IPARAM_STOPPING_CRITERION] = SICONOS_STOPPING_CRITERION_RESIDU;
    options->dparam[SICONOS_DPARAM_TOL] = 0;
    options->iparam[SICONOS_IPARAM_LSA_SEARCH_CRITERION] =
        strcmp(vib_arg_text(args, "search"), "armijo") == 0 ? SICONOS_LSA_ARMIJO
                                                            : SICONOS_LSA_GOLDSTEIN;
    options->iparam[SICONOS_IPARAM_LSA_NONMONOTONE_LS] = memory > 0 ? NM_LS_MAX : NM_LS_DISABLE;
    options->iparam[SICONOS_IPARAM_LSA_NONMONOTONE_LS_M] = memory;
}

static vib_status drive(peer *p, const vib_args *args, double *values, double *entries)
{
    const int size = p->form.size;
    NumericsMatrix *matrix = NM_create_from_data(NM_DENSE, size, size, entries);
    SolverOptions *options = solver_options_create(SICONOS_MCP_NEWTON_FB_FBLSA);
    set_options(options, args);
    MixedComplementarityProblem mcp = {.n1 = p->form.free_count,
                                       .n2 = size - p->form.free_count,
                                       .compute_Fmcp = evaluate_function,
                                       .compute_nabla_Fmcp = evaluate_jacobian,
                                       .nabla_Fmcp = matrix,
                                       .env = p};
    (void)mcp_driver(&mcp, p->u, values, options);
    stderr = p->real_stderr;
    (void)fclose(p->sink);
    solver_options_delete(options);
    free(options);
    matrix->matrix0 = NULL; /* the arena's */
    NM_free(matrix);
    return p->ended ? p->status : vib_run_end(p->run, VIB_STALLED, "Siconos found no step");
}

static vib_status solve(vib_run *run, const vib_args *args, double *w)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    peer p = {.run = run, .w = w, .iterate_is_new = true, .real_stderr = stderr};
    if (!vib_siconos_form_init(&p.form, run->problem, vib_arg_real(args, "shift"), run->arena)) {
        return vib_run_out_of_memory(run);
    }
    const int size = p.form.size;
    if (!vib_siconos_check_problem(run, args, size)) {
        return VIB_UNSUPPORTED;
    }
    p.u = vib_alloc_reals(run->arena, size);
    p.last_u = vib_alloc_reals(run->arena, size);
    p.last_values = vib_alloc_reals(run->arena, size);
    double *values = vib_alloc_reals(run->arena, size);
    double *entries = vib_alloc_reals(run->arena, (int64_t)size * size);
    if (!vib_arena_failed(run->arena)) {
        p.sink = fopencookie(NULL, "w", (cookie_io_functions_t){0});
    }
    if (!p.sink) {
        return vib_run_out_of_memory(run);
    }
    vib_siconos_form_start(&p.form, w, p.u);
    return drive(&p, args, values, entries);
}

static const vib_param params[] = {
    {"search", VIB_PARAM_CHOICE, "armijo", "armijo|goldstein", "line search"},
    {"memory", VIB_PARAM_INT, "0", "[0,1000]",
     "earlier merit values that the search may compare with; 0: monotone"},
    {"shift", VIB_PARAM_REAL, "1e-10", "[0,inf)",
     "added to the Jacobian's diagonal, against zero pivots"},
    {"max_size", VIB_PARAM_INT, "8000", "[1,inf)",
     "more unknowns than this are unsupported: an iteration is a dense LU"},
    {0},
};

static const vib_algorithm fischer_newton = {
    .info = {.name = "siconos-fb",
             .summary = "Siconos's Fischer–Burmeister Newton method for MCPs, with dense LU",
             .params = params},
    .solve = solve,
};

const vib_plugin vib_plugin_entry = {
    .version = VIB_PLUGIN_VERSION,
    .algorithms = (const vib_algorithm *const[]){&fischer_newton, &vib_siconos_lemke, NULL},
};
