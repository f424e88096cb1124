/* Sparse systems whose pattern stays fixed: analyse once, factorise and solve often. */
#ifndef VIB_CORE_LINEAR_FACTOR_H
#define VIB_CORE_LINEAR_FACTOR_H

#include <vibench/sparse.h>

/* LDLᵀ reads the upper triangle alone. The methods without pivoting raise a pivot that
 * is lost in rounding to the size of that rounding, so their answers need refining. */
typedef enum vib_factor_method {
    VIB_FACTOR_LDL,      /* quasi-definite; supernodal, no pivoting */
    VIB_FACTOR_LDU,      /* the same, but with diagonal blocks that need not be symmetric */
    VIB_FACTOR_KLU,      /* any, with little fill */
    VIB_FACTOR_UMFPACK,  /* any, with much fill */
    VIB_FACTOR_DENSE_LU, /* any; LAPACK */
    VIB_FACTOR_LU,       /* whichever of the three above suits the pattern */
    VIB_FACTOR_NORMAL    /* AAᵀ for an A of any shape; CHOLMOD */
} vib_factor_method;

typedef struct vib_factor vib_factor;

/* Orders and analyses `matrix`, which must outlive the result. NULL without memory. */
vib_factor *vib_factor_create(vib_factor_method method, const vib_sparse *matrix, vib_arena *arena);

/* The predicted operations of a factorisation, and the entries of its factors. */
double vib_factor_flops(const vib_factor *factor);
double vib_factor_entries(const vib_factor *factor);

/* The work of making such factors, in entries of a matrix visited. */
double vib_factor_work(double flops, double entries);

/* Factorises the values that the matrix holds now. False if it is singular, or without memory,
 * which vib_arena_failed then tells. */
bool vib_factor_update(vib_factor *factor);

/* The same with shift·I added, for VIB_FACTOR_NORMAL. */
bool vib_factor_update_shifted(vib_factor *factor, double shift);

/* In the last factorisation by LDLᵀ or LDU. */
int vib_factor_negative_pivots(const vib_factor *factor);

/* Overwrites the right-hand side with the solution. False if that is not finite. */
bool vib_factor_solve(vib_factor *factor, double *x);

#endif
