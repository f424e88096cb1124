/* The doubts and notes of a row, which never change its status. */
#ifndef VIB_HARNESS_RUN_REMARKS_H
#define VIB_HARNESS_RUN_REMARKS_H

#include "harness/run/referee.h"

/* For a run that met its tolerance, once it has been measured. */
void vib_find_doubt(const vib_assessment *assessment, vib_row *row);

/* The same for a saddle point or the like, within the time that the assessment allows. */
void vib_doubt_minimum(vib_assessment *assessment, vib_row *row);

#define VIB_NOT_AN_OPTIMUM "x is no local optimum: a feasible direction has negative curvature"

/* For a run that failed by its measure although its x is right. It moves the assessment on. */
void vib_explain_failure(vib_assessment *assessment, const vib_stopping *rule, const double *w,
                         vib_row *row);

/* The cause that the problem gave for the last point where it was undefined, if it gave any. */
void vib_explain_undefined(const vib_error *fault, vib_row *row);

/* Says where the time went, if much of it was not the method's work. */
void vib_account_for_time(const vib_stopping *rule, const vib_progress *progress, vib_row *row);

#endif
