/* The parameters of the PETSc methods, and the line search and linear solver that they choose. */
#include "petsc_peer.h"

#include <string.h>

const vib_param vib_petsc_params[] = {
    {"linear", VIB_PARAM_CHOICE, "auto",
     "auto|lu|klu|umfpack|mumps|superlu|cholesky|cholmod|mumps-cholesky|gmres|bcgs|cg",
     "linear solver; auto: lu on a dense matrix, klu on a sparse one"},
    {"storage", VIB_PARAM_CHOICE, "auto", "auto|sparse|dense",
     "of the Jacobian; auto: dense if it is small or a fifth full, and the solver allows"},
    {"ordering", VIB_PARAM_CHOICE, "auto", "auto|amd|nd|rcm|qmd|1wd|rowlength|natural",
     "of a sparse factorisation; auto: amd for lu and cholesky, else the solver's own"},
    {"amd_dense", VIB_PARAM_REAL, "10", "[0,inf)",
     "amd puts a row last if it has more entries than this times the root of the size"},
    {"preconditioner", VIB_PARAM_CHOICE, "ilu", "ilu|icc|sor|eisenstat|hypre|jacobi|none",
     "of gmres, bcgs and cg; hypre is algebraic multigrid"},
    {"levels", VIB_PARAM_INT, "0", "[0,100]", "of fill in ilu and icc"},
    {"omega", VIB_PARAM_REAL, "1", "(0,2)", "relaxation in sor and eisenstat"},
    {"rtol", VIB_PARAM_REAL, "0", "[0,1)",
     "relative residual of gmres, bcgs and cg; 0: adaptive, by Eisenstat and Walker's rule"},
    {"search", VIB_PARAM_CHOICE, "bt", "bt|basic|l2|cp",
     "line search: backtracking, none, or one of two secant methods"},
    {"shift", VIB_PARAM_REAL, "1e-10", "[0,inf)",
     "added to the Jacobian's diagonal, against zero pivots"},
    {0},
};

typedef struct factorisation {
    const char *name;
    PCType kind;
    MatSolverType package; /* NULL: PETSc's own, which is LAPACK on a dense matrix */
} factorisation;

static const factorisation factorisations[] = {
    {"lu", PCLU, NULL},
    {"klu", PCLU, MATSOLVERKLU},
    {"umfpack", PCLU, MATSOLVERUMFPACK},
    {"mumps", PCLU, MATSOLVERMUMPS},
    {"superlu", PCLU, MATSOLVERSUPERLU},
    {"cholesky", PCCHOLESKY, NULL},
    {"cholmod", PCCHOLESKY, MATSOLVERCHOLMOD},
    {"mumps-cholesky", PCCHOLESKY, MATSOLVERMUMPS},
};

static bool is(const vib_args *args, const char *name, const char *value)
{
    return strcmp(vib_arg_text(args, name), value) == 0;
}

/* NULL for a Krylov method. */
static const factorisation *find_factorisation(const vib_args *args, bool dense)
{
    const char *name = !is(args, "linear", "auto") ? vib_arg_text(args, "linear")
                       : dense                     ? "lu"
                                                   : "klu";
    for (size_t k = 0; k < sizeof factorisations / sizeof *factorisations; k++) {
        if (strcmp(factorisations[k].name, name) == 0) {
            return &factorisations[k];
        }
    }
    return NULL;
}

static bool allows_dense(const vib_args *args)
{
    const factorisation *direct = find_factorisation(args, true);
    return direct ? !direct->package
                  : is(args, "preconditioner", "jacobi") || is(args, "preconditioner", "none");
}

bool vib_petsc_check_params(const vib_args *args, vib_error *error)
{
    return !is(args, "storage", "dense") || allows_dense(args) ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "storage=dense needs linear=lu or cholesky, or preconditioner=jacobi or none");
}

/* LAPACK pivots, and on a matrix this small or this full it is also the fastest. */
bool vib_petsc_is_dense(const vib_args *args, const vib_mcp *mcp)
{
    enum { SMALL = 50 };
    if (!is(args, "storage", "auto")) {
        return is(args, "storage", "dense");
    }
    return allows_dense(args) &&
           (mcp->size <= SMALL || vib_mcp_entry_count(mcp) > 0.2 * mcp->size * mcp->size);
}

static PetscErrorCode set_direct(KSP ksp, PC pc, const factorisation *direct, bool dense)
{
    PetscCall(KSPSetType(ksp, KSPPREONLY));
    PetscCall(PCSetType(pc, direct->kind));
    if (direct->package) {
        return PCFactorSetMatSolverType(pc, direct->package);
    }
    return dense ? 0 : PCFactorSetMatOrderingType(pc, MATORDERINGAMD);
}

/* PETSc ignores a setting that the preconditioner does not have. */
static PetscErrorCode set_iterative(SNES snes, KSP ksp, PC pc, const vib_args *args)
{
    const double rtol = vib_arg_real(args, "rtol");
    PetscCall(KSPSetType(ksp, vib_arg_text(args, "linear")));
    PetscCall(rtol > 0 ? KSPSetTolerances(ksp, rtol, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT)
                       : SNESKSPSetUseEW(snes, PETSC_TRUE));
    PetscCall(PCSetType(pc, vib_arg_text(args, "preconditioner")));
    if (is(args, "preconditioner", PCHYPRE)) {
        return PCHYPRESetType(pc, "boomeramg");
    }
    PetscCall(PCSORSetOmega(pc, vib_arg_real(args, "omega")));
    PetscCall(PCEisenstatSetOmega(pc, vib_arg_real(args, "omega")));
    return PCFactorSetLevels(pc, vib_arg_int(args, "levels"));
}

PetscErrorCode vib_petsc_set_options(const vib_args *args)
{
    /* Where neighbouring rows share a pattern (an inode), Eisenstat's method reads their diagonal
     * block, which PETSc 3.18 stores only if omega is 1. */
    const bool lacks_blocks =
        is(args, "preconditioner", PCEISENSTAT) && vib_arg_real(args, "omega") != 1;
    PetscCall(PetscOptionsSetValue(NULL, "-mat_no_inode", lacks_blocks ? "true" : "false"));
    return PetscOptionsSetValue(NULL, "-mat_ordering_amd_dense", vib_arg_text(args, "amd_dense"));
}

PetscErrorCode vib_petsc_configure(SNES snes, const vib_args *args, bool dense)
{
    SNESLineSearch search;
    KSP ksp;
    PC pc;
    PetscCall(SNESGetLineSearch(snes, &search));
    PetscCall(SNESLineSearchSetType(search, vib_arg_text(args, "search")));
    PetscCall(SNESGetKSP(snes, &ksp));
    PetscCall(KSPGetPC(ksp, &pc));
    const factorisation *direct = find_factorisation(args, dense);
    PetscCall(direct ? set_direct(ksp, pc, direct, dense) : set_iterative(snes, ksp, pc, args));
    return dense || is(args, "ordering", "auto")
               ? 0
               : PCFactorSetMatOrderingType(pc, vib_arg_text(args, "ordering"));
}
