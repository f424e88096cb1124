/* The model files of tests/data, against their known answers. */
#include "tests/formats/formats.h"

#include "core/linear/vector.h"

typedef struct known_model {
    const char *name;
    int n; /* of the variables that have one right value */
    double x[3];
} known_model;

/* A name without an ending is an LCP's pair of files. */
static const vib_instance *instance_of(vib_arena *arena, const char *name)
{
    const char *path = test_case_path(arena, name);
    return test_instance(
        arena,
        strchr(name, '.') ? path : vib_format(arena, "lcp:M=%s.M.mtx,q=%s.q.mtx", path, path), 1);
}

/* The file's variables at the answer, or NULL if it is not solved. */
static const double *solve(vib_arena *arena, const char *name, const char *algorithm, vib_stop stop,
                           vib_accuracy *accuracy)
{
    const vib_instance *instance = instance_of(arena, name);
    const vib_spec spec = test_spec(arena, VIB_ALGORITHM, algorithm);
    vib_options options = vib_default_options();
    options.tol = stop == VIB_STOP_ERROR ? 1e-6 : options.tol;
    double *w = vib_alloc_reals(arena, instance->problem.size);
    const vib_result result = vib_solve_until(instance, &spec, &options, stop, w, accuracy);
    return result.status == VIB_SOLVED ? file_variables(arena, instance, w) : NULL;
}

static const double *solution(vib_arena *arena, const char *name, const char *algorithm,
                              vib_stop stop)
{
    const double *x = solve(arena, name, algorithm, stop, &(vib_accuracy){0});
    if (!x) {
        fail_msg("%s does not solve %s", algorithm, name);
    }
    return x;
}

static void awkward_models_have_their_solutions(void **state)
{
    const known_model models[] = {{"cases/one-variable.nl", 1, {7.5}},
                                  {"cases/constant-row.nl", 2, {0, 0}},
                                  {"cases/undefined-outside.nl", 2, {exp(-3), 0}},
                                  {"hard-small/market-sign.nl", 3, {4, 6, 0}},
                                  {"hard-small/fixed-unpaired.nl", 2, {2, 3}},
                                  {"hard-small/unpaired-free.nl", 1, {0}}};
    const char *const algorithms[] = {"feasible-newton", "interior-point"};
    for (size_t k = 0; k < LENGTH(models); k++) {
        for (size_t a = 0; a < LENGTH(algorithms); a++) {
            assert_all_near(models[k].n,
                            solution(*state, models[k].name, algorithms[a], VIB_STOP_PSI),
                            models[k].x, 1e-4);
        }
    }
}

static void feasible_newton_solves_those_with_several_solutions(void **state)
{
    const char *const names[] = {"game",   "game-degenerate",   "nonp5",
                                 "nonp10", "bounded-system.nl", "unpaired.nl"};
    for (size_t k = 0; k < LENGTH(names); k++) {
        solution(*state, vib_format(*state, "hard-small/%s", names[k]), "feasible-newton",
                 VIB_STOP_PSI);
    }
}

static void an_empty_box_is_refused(void **state)
{
    assert_refused(*state, test_case_path(*state, "cases/empty-box.nl"), "empty box");
}

static const known_model misleading[] = {
    {"verdicts/small-f.nl", 1, {5}},      {"verdicts/near-singular.nl", 2, {2, 3}},
    {"verdicts/decay.nl", 1, {1}},        {"verdicts/cube.nl", 1, {2}},
    {"verdicts/huge-f.nl", 1, {M_SQRT2}}, {"verdicts/big-f", 2, {1, 2.1}}};

static void stopping_on_the_error_is_right_where_psi_misleads(void **state)
{
    for (const known_model *model = misleading; model < misleading + LENGTH(misleading); model++) {
        assert_all_near(model->n, solution(*state, model->name, "feasible-newton", VIB_STOP_ERROR),
                        model->x, 1e-4);
    }
    assert_null(solve(*state, "verdicts/no-solution-exp.nl", "feasible-newton", VIB_STOP_ERROR,
                      &(vib_accuracy){0}));
}

static void a_wrong_answer_that_psi_passes_is_doubted(void **state)
{
    const char *const algorithms[] = {"feasible", "feasible-newton", "fb-newton", "interior-point"};
    int wrong = 0;
    for (const known_model *model = misleading; model < misleading + LENGTH(misleading); model++) {
        for (size_t a = 0; a < LENGTH(algorithms); a++) {
            vib_accuracy accuracy;
            const double *x = solve(*state, model->name, algorithms[a], VIB_STOP_PSI, &accuracy);
            if (x && vib_distance(model->n, x, model->x) > 1e-2) {
                assert_contains(accuracy.doubt, "far from");
                wrong++;
            }
        }
    }
    assert_true(wrong > 0);
}

/* The row is x₁ + x₂ = 4e12, and 4e12 + 2e-4 rounds to 4e12. */
static void a_large_right_side_hides_no_residual(void **state)
{
    const vib_instance *instance = instance_of(*state, "verdicts/big-rhs.nl");
    double residual;
    assert_true(vib_problem_constraints(&instance->problem, (double[]){4e12, 2e-4}, &residual));
    assert_near(fabs(residual), 2e-4, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(awkward_models_have_their_solutions),
        arena_test(feasible_newton_solves_those_with_several_solutions),
        arena_test(an_empty_box_is_refused),
        arena_test(stopping_on_the_error_is_right_where_psi_misleads),
        arena_test(a_wrong_answer_that_psi_passes_is_doubted),
        arena_test(a_large_right_side_hides_no_residual),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
