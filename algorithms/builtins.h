/* The algorithms that every registry starts with. */
#ifndef VIB_ALGORITHMS_BUILTINS_H
#define VIB_ALGORITHMS_BUILTINS_H

#include <vibench/algorithm.h>

/* The registry: one line per algorithm. */
// clang-format off
#define VIB_BUILTIN_ALGORITHMS(X) \
    X(vib_feasible) \
    X(vib_feasible_newton) \
    X(vib_simply_constrained) \
    X(vib_fb_newton) \
    X(vib_projected_gradient) \
    X(vib_interior_point) \
    X(vib_interior_descent) \
    X(vib_extragradient) \
    X(vib_forward_backward) \
    X(vib_tseng) \
    X(vib_popov) \
    X(vib_forward_reflected) \
    X(vib_golden_ratio) \
    X(vib_subgradient_extragradient) \
    X(vib_anchored_extragradient) \
    X(vib_mirror_prox) \
    X(vib_stochastic_extragradient) \
    X(vib_lemke)
// clang-format on

#define VIB_DECLARE_ALGORITHM(name) extern const vib_algorithm name;
VIB_BUILTIN_ALGORITHMS(VIB_DECLARE_ALGORITHM)

#endif
