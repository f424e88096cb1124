#include "harness/check/checker.h"

/* A callback's own error takes the place of what the part made of it, and ends the check. */
static bool run_part(vib_checker *checker, void (*part)(vib_checker *))
{
    const vib_findings before = *checker->findings;
    vib_error *fault = checker->model->fault;
    part(checker);
    if (!fault) {
        return true;
    }
    if (fault->code == VIB_OK) {
        if (*fault->message && checker->findings->faults > before.faults) {
            vib_add_finding(checker, "undefined", VIB_CHECK_NOTE, "last by %s", fault->message);
        }
        *fault->message = '\0';
        return true;
    }
    checker->findings->count = before.count;
    checker->findings->faults = before.faults;
    vib_add_finding(checker, "error", VIB_CHECK_FAULT, "%s", fault->message);
    return false;
}

bool vib_check_problem(const vib_instance *instance, uint64_t seed, vib_findings *findings,
                       vib_arena *arena, vib_error *error)
{
    *findings = (vib_findings){0};
    vib_checker checker = {.problem = &instance->problem,
                           .model = instance->model,
                           .arena = arena,
                           .rng = vib_rng_create(seed, "check", 1, arena),
                           .findings = findings};
    if (!checker.rng) {
        return vib_fail_memory(error);
    }
    if (run_part(&checker, vib_choose_points) && findings->faults == 0 &&
        !vib_arena_failed(arena)) {
        (void)(run_part(&checker, vib_check_derivatives) &&
               run_part(&checker, vib_check_projections) &&
               run_part(&checker, vib_check_minimisers) &&
               run_part(&checker, vib_check_estimates) && run_part(&checker, vib_check_prox) &&
               run_part(&checker, vib_check_lipschitz) && run_part(&checker, vib_check_solutions));
    }
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}
