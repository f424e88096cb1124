/* What the files of the PETSc plug-in share. */
#ifndef VIB_ALGORITHMS_PEERS_PETSC_PEER_H
#define VIB_ALGORITHMS_PEERS_PETSC_PEER_H

#include "mcp.h"

#include <petscsnes.h>
#include <vibench/param.h>

/* Starts MPI and PETSc for this process alone, once. */
bool vib_petsc_start(vib_error *error);

/* The parameters of both methods. */
extern const vib_param vib_petsc_params[];
bool vib_petsc_check_params(const vib_args *args, vib_error *error);

/* Whether G′ is to be a dense matrix. */
bool vib_petsc_is_dense(const vib_args *args, const vib_mcp *mcp);

/* What only PETSc's global options can set. Call it before any matrix is made. */
PetscErrorCode vib_petsc_set_options(const vib_args *args);

/* Sets the line search and the linear solver. */
PetscErrorCode vib_petsc_configure(SNES snes, const vib_args *args, bool dense);

#endif
