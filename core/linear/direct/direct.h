/* Linear systems by the cheapest factors that prove good enough. It tries block elimination, then
 * factors without pivoting, then LU with pivoting, and never goes back. The factors are those of a
 * neighbour whose diagonal is raised to a floor, and GMRES makes up for the difference. */
#ifndef VIB_CORE_LINEAR_DIRECT_DIRECT_H
#define VIB_CORE_LINEAR_DIRECT_DIRECT_H

#include <vibench/sparse.h>

/* (K + diag(shift)) x = b in the free unknowns, with x = 0 in the others. The caller keeps the
 * arrays, and may change their values between factorisations. */
typedef struct vib_linear_system {
    const vib_sparse *k;
    const double *shift, *floor;
    const bool *is_free;
    int primal; /* the unknowns from this one on are multipliers, as in kkt_matrix.h */
} vib_linear_system;

/* A floor in scaled units. Rounding errors grow as the product of two floors falls below the
 * machine's precision. */
#define VIB_FLOOR 1e-8

typedef enum vib_linear_solver {
    VIB_LINEAR_AUTO,
    VIB_LINEAR_DENSE,
    VIB_LINEAR_KLU,
    VIB_LINEAR_UMFPACK,
    VIB_LINEAR_SPARSE /* as the first, but never dense */
} vib_linear_solver;

/* What the pivots' signs must be like. Those of a monotone system are right. */
typedef enum vib_sign_rule {
    VIB_SIGNS_IGNORED,  /* the factors are judged by their residual */
    VIB_SIGNS_EXPECTED, /* wrong ones raise the floors; if that fails, they are ignored for good */
    VIB_SIGNS_FORCED    /* they raise the floors, and there is no pivoting */
} vib_sign_rule;

typedef struct vib_direct_options {
    vib_linear_solver solver;
    vib_sign_rule signs;
    bool symmetry; /* try factors without pivoting */
    bool condense; /* eliminate around dense rows, where K has the form for it */
    double *work;  /* if not NULL, it grows by the work done, in entries of a matrix visited */
} vib_direct_options;

/* A system that the caller has folded into the one factorised. */
typedef struct vib_unfolded {
    int size;
    void (*excess)(void *data, const double *x, const double *b, double *y); /* Kx − b; b or NULL */
    bool (*substitute)(void *data, const double *b, double *x);              /* x may be b */
    void *data;
} vib_unfolded;

typedef struct vib_direct vib_direct;

/* Nothing is analysed until that is needed. `unfolded` may be NULL. NULL without memory. */
vib_direct *vib_direct_create(vib_linear_system system, const vib_unfolded *unfolded,
                              vib_direct_options options, vib_arena *arena);

/* Call after a change to the values of K. */
void vib_direct_renew(vib_direct *direct);

/* The predicted operations of a factorisation, and its work with that of a solve. The first call
 * of either analyses the pattern. INFINITY without memory. */
double vib_direct_flops(vib_direct *direct);
double vib_direct_work(vib_direct *direct);

/* False if the system is singular, or without memory. */
bool vib_direct_factorise(vib_direct *direct);

/* One factorisation, with the floors as they are. False unless its pivots have the right signs. */
bool vib_direct_factorise_definite(vib_direct *direct);

int64_t vib_direct_factorisations(const vib_direct *direct);

/* Applies the factors, in place, to an x that is 0 outside the free set. False unless finite. */
bool vib_direct_substitute(vib_direct *direct, double *x);

enum { VIB_USUAL_REFINEMENTS = 10 }; /* they cost about as much as a factorisation */

/* At most `refinements` iterations bring each row's residual down to about its positive
 * `tolerance`. Where factors prove poor, it makes safer ones. False unless x is finite. */
bool vib_direct_solve(vib_direct *direct, const double *b, const double *tolerance, int refinements,
                      double *x);

#endif
