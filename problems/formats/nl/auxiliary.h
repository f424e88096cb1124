/* The auxiliary variables that modelling languages add to a complementarity model. */
#ifndef VIB_PROBLEMS_FORMATS_NL_AUXILIARY_H
#define VIB_PROBLEMS_FORMATS_NL_AUXILIARY_H

#include "problems/formats/nl/pairing.h"

/* Substitutes for them, once the conditions are paired. False without memory. */
bool vib_nl_remove_auxiliaries(vib_nl_pairing *pairing, vib_arena *arena);

#endif
