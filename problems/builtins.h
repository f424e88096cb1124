/* The problems that every registry starts with. */
#ifndef VIB_PROBLEMS_BUILTINS_H
#define VIB_PROBLEMS_BUILTINS_H

#include <vibench/model.h>

/* The registry: one line per problem. */
#define VIB_BUILTIN_PROBLEMS(X)                                                                    \
    X(vib_ralph_wright)                                                                            \
    X(vib_taji_ball)                                                                               \
    X(vib_norm_sum)                                                                                \
    X(vib_kojima_shindo)                                                                           \
    X(vib_josephy)                                                                                 \
    X(vib_billups)                                                                                 \
    X(vib_nash_cournot)                                                                            \
    X(vib_mathiesen)                                                                               \
    X(vib_taji)                                                                                    \
    X(vib_river_basin)                                                                             \
    X(vib_hp_hard)                                                                                 \
    X(vib_murty)                                                                                   \
    X(vib_obstacle)                                                                                \
    X(vib_steiner)                                                                                 \
    X(vib_planted)                                                                                 \
    X(vib_entropy)                                                                                 \
    X(vib_sun)                                                                                     \
    X(vib_bimatrix)                                                                                \
    X(vib_matrix_game)                                                                             \
    X(vib_lasso)                                                                                   \
    X(vib_logistic)                                                                                \
    X(vib_cone_lcp)                                                                                \
    X(vib_nl)                                                                                      \
    X(vib_lcp)                                                                                     \
    X(vib_traffic)

#define VIB_DECLARE_PROBLEM(name) extern const vib_problem_type name;
VIB_BUILTIN_PROBLEMS(VIB_DECLARE_PROBLEM)

#endif
