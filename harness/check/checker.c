#include "harness/check/checker.h"

#include "core/base/arena_limits.h"
#include "core/model/parts.h"

#include <math.h>

void vib_add_finding(vib_checker *checker, const char *subject, vib_verdict verdict,
                     const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const vib_finding finding = {subject, verdict, vib_vformat(checker->arena, format, values)};
    va_end(values);
    vib_findings *findings = checker->findings;
    findings->faults += verdict == VIB_CHECK_FAULT;
    (void)VIB_APPEND(checker->arena, findings->all, findings->count, finding);
}

const char *vib_variable_label(const vib_checker *checker, int variable)
{
    const char *const *names = checker->model->names;
    return names ? vib_phrase(checker->arena, "x%d (%s)", variable + 1, names[variable])
                 : vib_phrase(checker->arena, "x%d", variable + 1);
}

/* From 1; 0 for a bound. */
static int set_number(const vib_checker *checker, int index)
{
    for (int s = 0; s < checker->model->set_count; s++) {
        const vib_set *set = &checker->model->sets[s];
        for (int row = 0; row < set->equalities + set->inequalities; row++) {
            if (vib_constraint_index(set, &checker->problem->parts->placements[s], row) == index) {
                return s + 1;
            }
        }
    }
    return 0;
}

const char *vib_constraint_label(const vib_checker *checker, int index)
{
    const int p = checker->problem->p;
    const char letter = index < p ? 'h' : 'g';
    const int number = index < p ? index + 1 : index - p + 1;
    const int set = set_number(checker, index);
    return set ? vib_phrase(checker->arena, "%c%d (set %d)", letter, number, set)
               : vib_phrase(checker->arena, "%c%d (a bound)", letter, number);
}

int vib_most_different(int n, const double *x, const double *y)
{
    int worst = 0;
    for (int i = 0; i < n; i++) {
        worst = fabs(x[i] - y[i]) > fabs(x[worst] - y[worst]) ? i : worst;
    }
    return worst;
}

bool vib_checker_project(vib_checker *checker, double *x)
{
    if (checker->problem->exact_projection) {
        return vib_problem_project_simple(checker->problem, x);
    }
    if (!checker->projector) {
        checker->projector = vib_projector_create(checker->problem, VIB_KEEP_ALL, checker->arena);
    }
    return checker->projector && vib_project_x(checker->projector, x);
}

void vib_draw_near(vib_checker *checker, const double *centre, double radius, double *point)
{
    for (int i = 0; i < checker->problem->n; i++) {
        point[i] =
            centre[i] + fmax(1, fabs(centre[i])) * vib_rng_uniform(checker->rng, -radius, radius);
    }
}
