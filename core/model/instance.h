/* Instances for the harness. */
#ifndef VIB_CORE_MODEL_INSTANCE_H
#define VIB_CORE_MODEL_INSTANCE_H

#include <vibench/solve.h>

/* Like vib_instance_create, but a model file may lose its auxiliary variables.
 * With `is_listed`, the caller will put in a start from its list. */
vib_instance *vib_instance_create_presolved(const vib_spec *problem, uint64_t seed,
                                            int start_number, bool is_listed, vib_arena *arena,
                                            vib_error *error);

#endif
