/* Every problem of the library, in each of its versions and at its smallest size. */
#ifndef VIB_TESTS_PROBLEMS_LIBRARY_H
#define VIB_TESTS_PROBLEMS_LIBRARY_H

#include <stddef.h>

static const char *const library[] = {
    "ralph-wright",
    "taji-ball",
    "norm-sum",
    "norm-sum:m=3,d=5,n=2",
    "norm-sum:m=1,d=1,n=1",
    "kojima-shindo",
    "josephy",
    "billups",
    "nash-cournot",
    "nash-cournot:firms=10",
    "mathiesen",
    "taji",
    "river-basin",
    "hp-hard",
    "hp-hard:set=simplex",
    "hp-hard:n=1",
    "murty",
    "murty:n=1",
    "obstacle",
    "obstacle:n=1",
    "steiner",
    "planted",
    "planted:set=ball",
    "planted:set=simplex",
    "planted:set=polyhedron",
    "planted:n=2,set=polyhedron",
    "entropy",
    "entropy:n=1",
    "sun",
    "sun:set=simplex",
    "sun:n=1",
    "bimatrix",
    "bimatrix:m=1,n=1,levels=3",
    "matrix-game",
    "matrix-game:m=1,n=2,entries=normal",
    "nash-cournot:firms=30",
    NULL,
};

/* Those whose X is given by its projection alone, and which so have no Ψ. */
static const char *const implicit_library[] = {
    "lasso",    "lasso:m=1,n=1",           "lasso:m=30,n=10,support=1",
    "cone-lcp", "cone-lcp:cones=1,size=2", NULL,
};

/* Those with a prox. */
static const char *const prox_library[] = {"logistic", "logistic:m=1,n=1", NULL};

#endif
