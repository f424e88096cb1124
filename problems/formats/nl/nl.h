/* From an .nl file to a model. `scratch` holds what is needed only while building. */
#ifndef VIB_PROBLEMS_FORMATS_NL_NL_H
#define VIB_PROBLEMS_FORMATS_NL_NL_H

#include "problems/formats/nl/isolation.h"
#include "problems/formats/nl/map.h"
#include "problems/formats/nl/original.h"

/* Fills the model from a file that has been read. */
bool vib_nl_build(vib_model *model, vib_nl_file *file, vib_arena *scratch, vib_error *error);

/* Gives the model n variables: the file's that its `original` keeps, and then free ones. */
bool vib_nl_add_variables(vib_model *model, const vib_nl_file *file, int n, vib_error *error);

/* A point of the box near the start, since at the start itself, often 0, many slopes vanish. */
void vib_nl_near_start(int n, const double *start, const double *lower, const double *upper,
                       double *x);

/* A complementarity model or a system of equations gives the variables, and F over their box.
 * `isolation` is for a system whose objective is not constant, and otherwise NULL. */
bool vib_nl_pair_rows(vib_model *model, vib_original *original, vib_nl_file *file,
                      vib_nl_isolation *isolation, vib_arena *scratch, vib_error *error);

/* The `error` of vib_file_checks, where some rows have variables that occur nowhere. */
double vib_nl_error_with_extra_rows(const vib_problem *problem, const double *x, const double *f);

/* An optimisation model gives F = ∇f, or −∇f if it maximises, and the sets of X. `duals` is that
 * of vib_original. */
bool vib_nl_add_objective(vib_model *model, const vib_nl_file *file, vib_error *error);
bool vib_nl_add_constraints(vib_model *model, const vib_nl_file *file, vib_triplets *duals,
                            vib_arena *scratch, vib_error *error);

/* Fills `names` from the .col and .row files beside `path`, where there are such. */
bool vib_nl_read_names(vib_nl_file *file, const char *path, vib_arena *arena, vib_error *error);

#endif
