/* PETSc's semismooth and reduced-space Newton methods for box-constrained VIs, as a plug-in. */
#include "../common/prox.h"
#include "petsc_peer.h"

#include <math.h>
#include <string.h>
#include <vibench/registry.h>

_Static_assert(sizeof(PetscInt) == sizeof(int) && sizeof(PetscScalar) == sizeof(double),
               "the plug-in needs a PETSc with real scalars and 32-bit indices");

typedef struct peer {
    vib_run *run;
    double *w;
    vib_mcp mcp;
    bool dense;
    vib_mcp_rows rows;
    bool keeps_matrix;  /* the method leaves G′ as it is given */
    bool matrix_filled; /* at least once */
    bool stopped;       /* by the referee */
    bool undefined;     /* the latest evaluation was */

    SNES snes;
    Mat matrix;
    Vec v, g, lower, upper;
} peer;

static PetscErrorCode evaluate_function(SNES snes, Vec v, Vec g, void *context)
{
    peer *p = context;
    const PetscScalar *point;
    PetscScalar *values;
    PetscCall(VecGetArrayRead(v, &point));
    PetscCall(VecGetArrayWrite(g, &values));
    p->undefined = !vib_mcp_function(&p->mcp, point, values);
    PetscCall(VecRestoreArrayWrite(g, &values));
    PetscCall(VecRestoreArrayRead(v, &point));
    return p->undefined ? SNESSetFunctionDomainError(snes) : 0;
}

static PetscErrorCode fill_matrix(peer *p)
{
    PetscScalar *values;
    p->matrix_filled = true;
    if (p->dense) {
        PetscCall(MatDenseGetArrayWrite(p->matrix, &values));
        vib_mcp_fill_dense(&p->mcp, NULL, p->mcp.size, values);
        return MatDenseRestoreArrayWrite(p->matrix, &values);
    }
    PetscCall(MatSeqAIJGetArrayWrite(p->matrix, &values));
    vib_mcp_fill_rows(&p->mcp, &p->rows, values);
    return MatSeqAIJRestoreArrayWrite(p->matrix, &values);
}

static PetscErrorCode evaluate_jacobian(SNES snes, Vec v, Mat matrix, Mat same, void *context)
{
    (void)matrix, (void)same;
    peer *p = context;
    if (p->matrix_filled && p->keeps_matrix && p->mcp.constant) {
        return 0;
    }
    const PetscScalar *point;
    PetscCall(VecGetArrayRead(v, &point));
    p->undefined = !vib_mcp_differentiate(&p->mcp, point);
    PetscCall(VecRestoreArrayRead(v, &point));
    return p->undefined ? SNESSetJacobianDomainError(snes) : fill_matrix(p);
}

/* Takes the place of all of PETSc's own stopping tests. */
static PetscErrorCode ask_referee(SNES snes, PetscInt iteration, PetscReal v_norm,
                                  PetscReal step_norm, PetscReal g_norm,
                                  SNESConvergedReason *reason, void *context)
{
    (void)snes, (void)iteration, (void)v_norm, (void)step_norm, (void)g_norm;
    peer *p = context;
    const PetscScalar *point;
    PetscCall(VecGetArrayRead(p->v, &point));
    p->stopped = !vib_run_continues_reduced(p->run, point, p->w);
    *reason = p->stopped ? SNES_CONVERGED_ITS : SNES_CONVERGED_ITERATING;
    return VecRestoreArrayRead(p->v, &point);
}

static PetscErrorCode create_vectors(peer *p)
{
    const int size = p->mcp.size;
    double *storage = vib_alloc_reals(p->run->arena, 3 * (int64_t)size);
    if (!storage) {
        return PETSC_ERR_MEM;
    }
    double *lower = storage + size;
    double *upper = lower + size;
    for (int i = 0; i < size; i++) {
        storage[i] = vib_mcp_entry(&p->mcp, p->w, i);
        vib_mcp_bounds(&p->mcp, i, &lower[i], &upper[i]);
        lower[i] = isinf(lower[i]) ? PETSC_NINFINITY : lower[i];
        upper[i] = isinf(upper[i]) ? PETSC_INFINITY : upper[i];
    }
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, storage, &p->v));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, lower, &p->lower));
    PetscCall(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, upper, &p->upper));
    return VecDuplicate(p->v, &p->g);
}

/* Whether the problem's own array is G′ as a dense matrix, and stays so. */
static bool can_borrow_matrix(const peer *p)
{
    const vib_mcp *mcp = &p->mcp;
    return p->keeps_matrix && mcp->constant && mcp->shift == 0 &&
           vib_sparse_count(&mcp->jacobian) == (int64_t)mcp->size * mcp->size;
}

/* PETSc works in our arrays, so nothing is inserted or assembled. */
static PetscErrorCode create_matrix(peer *p)
{
    const int size = p->mcp.size;
    vib_arena *arena = p->run->arena;
    if (p->dense) {
        p->matrix_filled = can_borrow_matrix(p);
        double *values =
            p->matrix_filled ? p->mcp.jacobian.value : vib_alloc_reals(arena, (int64_t)size * size);
        return values ? MatCreateSeqDense(PETSC_COMM_SELF, size, size, values, &p->matrix)
                      : PETSC_ERR_MEM;
    }
    double *values = vib_mcp_rows_init(&p->rows, &p->mcp, arena)
                         ? vib_alloc_reals(arena, p->rows.start[size])
                         : NULL;
    return values ? MatCreateSeqAIJWithArrays(PETSC_COMM_SELF, size, size, p->rows.start,
                                              p->rows.col, values, &p->matrix)
                  : PETSC_ERR_MEM;
}

static PetscErrorCode create_solver(peer *p, SNESType type, const vib_args *args)
{
    PetscCall(SNESCreate(PETSC_COMM_SELF, &p->snes));
    PetscCall(SNESSetType(p->snes, type));
    PetscCall(SNESSetFunction(p->snes, p->g, evaluate_function, p));
    PetscCall(SNESSetJacobian(p->snes, p->matrix, p->matrix, evaluate_jacobian, p));
    PetscCall(SNESVISetVariableBounds(p->snes, p->lower, p->upper));
    PetscCall(SNESSetCheckJacobianDomainError(p->snes, PETSC_TRUE));
    PetscCall(SNESSetTolerances(p->snes, 0, 0, 0, PETSC_MAX_INT, -1));
    PetscCall(SNESSetConvergenceTest(p->snes, ask_referee, p, NULL));
    return vib_petsc_configure(p->snes, args, p->dense);
}

static PetscErrorCode run_snes(peer *p, SNESType type, const vib_args *args,
                               SNESConvergedReason *reason)
{
    PetscCall(vib_petsc_set_options(args));
    PetscCall(create_vectors(p));
    PetscCall(create_matrix(p));
    PetscCall(create_solver(p, type, args));
    PetscCall(SNESSolve(p->snes, NULL, p->v));
    return SNESGetConvergedReason(p->snes, reason);
}

static void destroy(peer *p)
{
    (void)SNESDestroy(&p->snes);
    (void)MatDestroy(&p->matrix);
    Vec *const vectors[] = {&p->v, &p->g, &p->lower, &p->upper};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
        (void)VecDestroy(vectors[k]);
    }
}

static vib_status explain(const peer *p, PetscErrorCode code, SNESConvergedReason reason)
{
    if (p->stopped) {
        return p->run->verdict;
    }
    if (code == PETSC_ERR_MEM) {
        return vib_run_out_of_memory(p->run);
    }
    if (p->undefined) {
        return vib_run_end(p->run, VIB_DOMAIN_ERROR, "PETSc reached an undefined point");
    }
    if (code == 0) {
        return vib_run_end(p->run, reason == SNES_DIVERGED_LOCAL_MIN ? VIB_STATIONARY : VIB_STALLED,
                           "PETSc: %s", SNESConvergedReasons[reason]);
    }
    const char *text = NULL;
    (void)PetscErrorMessage(code, &text, NULL);
    /* The last two are how outside factorisations, and SOR, report a singular matrix. */
    const bool numerical = code == PETSC_ERR_MAT_LU_ZRPVT || code == PETSC_ERR_MAT_CH_ZRPVT ||
                           code == PETSC_ERR_FP || code == PETSC_ERR_LIB ||
                           code == PETSC_ERR_ARG_INCOMP;
    return vib_run_end(p->run, numerical ? VIB_STALLED : VIB_ERROR, "PETSc: %s",
                       text ? text : "unknown error");
}

static vib_status solve(vib_run *run, const vib_args *args, double *w, SNESType type)
{
    if (vib_refuses_prox(run)) {
        return VIB_UNSUPPORTED;
    }
    if (run->problem->implicit) {
        return vib_run_end(run, VIB_UNSUPPORTED,
                           "PETSc needs X as constraints, not as a projection");
    }
    peer p = {.run = run, .w = w, .keeps_matrix = strcmp(type, SNESVINEWTONRSLS) == 0};
    if (!vib_mcp_init(&p.mcp, run->problem, vib_arg_real(args, "shift"), run->arena)) {
        return vib_run_out_of_memory(run);
    }
    p.dense = vib_petsc_is_dense(args, &p.mcp);
    SNESConvergedReason reason = SNES_CONVERGED_ITERATING;
    const PetscErrorCode code = run_snes(&p, type, args, &reason);
    destroy(&p);
    return explain(&p, code, reason);
}

static vib_status solve_semismooth(vib_run *run, const vib_args *args, double *w)
{
    return solve(run, args, w, SNESVINEWTONSSLS);
}

static vib_status solve_reduced_space(vib_run *run, const vib_args *args, double *w)
{
    return solve(run, args, w, SNESVINEWTONRSLS);
}

static const vib_algorithm semismooth = {
    .info = {.name = "petsc-ssls",
             .summary = "PETSc's semismooth Newton method, SNES vinewtonssls",
             .params = vib_petsc_params,
             .check = vib_petsc_check_params},
    .solve = solve_semismooth,
    .prepare = vib_petsc_start,
};

static const vib_algorithm reduced_space = {
    .info = {.name = "petsc-rsls",
             .summary = "PETSc's reduced-space (active-set) Newton method, SNES vinewtonrsls",
             .params = vib_petsc_params,
             .check = vib_petsc_check_params},
    .solve = solve_reduced_space,
    .prepare = vib_petsc_start,
};

const vib_plugin vib_plugin_entry = {
    .version = VIB_PLUGIN_VERSION,
    .algorithms = (const vib_algorithm *const[]){&semismooth, &reduced_space, NULL},
};
