/* Parameter tables. One table drives parsing, validation, `describe`, `--vary` and the docs. */
#ifndef VIBENCH_PARAM_H
#define VIBENCH_PARAM_H

#include <vibench/base.h>

VIB_BEGIN_DECLS

typedef enum vib_param_type {
    VIB_PARAM_REAL,
    VIB_PARAM_INT,
    VIB_PARAM_CHOICE,
    VIB_PARAM_FILE /* a path; stored rows depend on the file's contents */
} vib_param_type;

/* A table is an array of these that ends with {0}. */
typedef struct vib_param {
    const char *name;
    vib_param_type type;
    const char *default_value; /* as a user would type it; NULL: required; "": an optional file */
    const char *range;         /* "(0,1]", "[1,inf)" or "cg|cholesky"; NULL for a file */
    const char *help;
} vib_param;

/* A validated value for every parameter of a table. */
typedef struct vib_args vib_args;

/* A name that the table lacks reads as NaN, -1 or NULL. */
double vib_arg_real(const vib_args *args, const char *name);
int vib_arg_int(const vib_args *args, const char *name); /* of a choice: its place, from 0 */
const char *vib_arg_text(const vib_args *args, const char *name); /* in canonical form */

/* What algorithms and problems have in common. */
typedef struct vib_info {
    const char *name; /* letters, digits, '-' and '_' */
    const char *summary;
    const vib_param *params; /* may be NULL */
    /* Optional: rules that tie parameters together. */
    bool (*check)(const vib_args *args, vib_error *error);
} vib_info;

VIB_END_DECLS
#endif
