/* The Levenberg–Marquardt system (VᵀV + λI)d = −VᵀH, for a square V that may be singular. */
#ifndef VIB_CORE_LINEAR_DAMPED_H
#define VIB_CORE_LINEAR_DAMPED_H

#include <vibench/sparse.h>

typedef struct vib_damped vib_damped;

/* Keeps a pointer to `v`. The analysis waits for the first factorisation. NULL without memory. */
vib_damped *vib_damped_create(const vib_sparse *v, vib_arena *arena);

/* Factorises for V's present values and λ ≥ 0. */
bool vib_damped_factorise(vib_damped *damped, double lambda);

/* That of a factorisation, as vib_factor_work counts it; 0 before the first. */
double vib_damped_work(const vib_damped *damped);

/* d = −(VᵀV + λI)⁻¹VᵀH */
bool vib_damped_step(vib_damped *damped, const double *residual, double *d);

/* dᵀ(VᵀV + λI)⁻¹d, or NaN. */
double vib_damped_inverse_form(vib_damped *damped, const double *d);

#endif
