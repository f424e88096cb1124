/* Checking what a problem's `build` filled in. */
#ifndef VIB_CORE_MODEL_MODEL_H
#define VIB_CORE_MODEL_MODEL_H

#include <vibench/model.h>
#include <vibench/problem.h>

/* What the referee may ask of a model's `original`, which begins with this. The functions may be
 * NULL, and f is F(x). */
typedef struct vib_file_checks {
    /* An estimate beside that of core/kkt/error, or in its place. NaN if it fails. */
    double (*error)(const vib_problem *problem, const double *x, const double *f);
    bool error_replaces;
    /* Names the constraint that is furthest from holding. False if there is none. */
    bool (*worst_row)(const vib_model *model, const double *x, const double *f, vib_error *why);
} vib_file_checks;

static inline vib_file_checks vib_checks_of(const vib_model *model)
{
    return model->original ? *(const vib_file_checks *)model->original : (vib_file_checks){0};
}

bool vib_model_validate(const vib_model *model, vib_error *error);

/* Refuses sizes that could not be indexed or solved in this machine's memory. */
bool vib_check_size(double variables, double entries, vib_error *error);

/* vib_model_resize for F = Mx + q, with room for M. Returns q, which is 0, or NULL on failure. */
double *vib_model_resize_affine(vib_model *model, double n, double entries, vib_error *error);

/* Refuses bounds that no x meets. `names` may be NULL. */
bool vib_check_box(int n, const double *lower, const double *upper, const char *const *names,
                   vib_error *error);

#endif
