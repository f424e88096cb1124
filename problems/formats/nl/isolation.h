/* Whether an .nl file's equations determine its variables: their Jacobian has full column rank. */
#ifndef VIB_PROBLEMS_FORMATS_NL_ISOLATION_H
#define VIB_PROBLEMS_FORMATS_NL_ISOLATION_H

#include "problems/formats/nl/file.h"

typedef struct vib_nl_isolation vib_nl_isolation;

/* It lives in `arena`, and does not need the file afterwards. */
vib_nl_isolation *vib_nl_isolation_create(const vib_nl_file *file, vib_arena *arena,
                                          vib_error *error);

/* Whether the rank falls short at x. If x `is_answer`, a rank that cannot be told falls short too.
 */
bool vib_nl_leaves_freedom(vib_nl_isolation *isolation, const double *x, bool is_answer);

#endif
