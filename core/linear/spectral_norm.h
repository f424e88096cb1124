/* The largest singular value of a sparse matrix. */
#ifndef VIB_CORE_LINEAR_SPECTRAL_NORM_H
#define VIB_CORE_LINEAR_SPECTRAL_NORM_H

#include <vibench/sparse.h>

/* From below, and to about twelve digits unless the largest values crowd. NaN without memory. */
double vib_spectral_norm(const vib_sparse *matrix);

#endif
