/* Every algorithm on problems with a prox. */
#include "tests/solvers/fixtures.h"

#include <string.h>

static const char *const proximal[] = {"forward-backward",  "extragradient", "tseng", "popov",
                                       "forward-reflected", "golden-ratio"};

enum { PROXIMAL_COUNT = sizeof proximal / sizeof *proximal };

static vib_result run(vib_arena *arena, const vib_instance *instance, const char *algorithm,
                      int max_iter, double *w)
{
    const vib_spec spec = test_spec(arena, VIB_ALGORITHM, algorithm);
    return vib_solve_until(instance, &spec, &(vib_options){1e-9, max_iter, INFINITY},
                           VIB_STOP_NATURAL_RESIDUAL, w, NULL);
}

static void every_step_rule_reaches_the_same_objective(void **state)
{
    const vib_instance *instance = test_instance(*state, "logistic", 1);
    const double least = run(*state, instance, "forward-backward", 1000, NULL).objective;
    const char *const rules[] = {"", ":step=0.3/L", ":lipschitz=L", ":rule=adaptive"};
    for (int k = 0; k < PROXIMAL_COUNT; k++) {
        for (int r = 0; r < (strcmp(proximal[k], "golden-ratio") == 0 ? 3 : 4); r++) {
            const char *spec = vib_format(*state, "%s%s", proximal[k], rules[r]);
            const vib_result result = run(*state, instance, spec, 5000, NULL);
            assert_int_equal(result.status, VIB_SOLVED);
            assert_near(result.objective, least, 1e-9);
        }
    }
}

static bool soft_threshold(void *data, double step, double *x)
{
    (void)data;
    *x -= vib_clamp(*x, -step, step);
    return true;
}

/* F = x − 3 and g = |x|, so x* = 2. The start is the zero of F. */
static bool build_penalised(vib_model *model)
{
    model->prox = soft_threshold;
    const bool built = begin_model(model, 1, 1, -3);
    model->start[0] = 3;
    return built;
}

/* The same with X = {x ≤ 2} in place of g. */
static bool build_bounded(vib_model *model)
{
    const bool built = build_penalised(model);
    model->prox = NULL;
    model->upper[0] = 2;
    return built;
}

static void a_zero_of_f_is_neither_the_best_point_nor_a_reason_for_an_endless_step(void **state)
{
    builder *const builders[] = {build_penalised, build_bounded};
    const char *const specs[] = {"popov", "popov:project_start=off"};
    for (int k = 0; k < 2; k++) {
        const vib_instance *instance = instance_from(*state, builders[k], 1);
        double w[2];
        run(*state, instance,
            vib_format(*state, "forward-backward:step=0.5,project_start=%s", k ? "off" : "on"), 2,
            w);
        assert_near(w[0], k ? 2 : 2.25, 0);
        const vib_result result = run(*state, instance, specs[k], 1000, w);
        assert_int_equal(result.status, VIB_SOLVED);
        assert_int_equal(result.nf, 2 + result.iter);
    }
}

static void assert_refused(vib_arena *arena, const vib_instance *instance, const char *algorithm)
{
    const vib_result result = run(arena, instance, algorithm, 1000, NULL);
    assert_int_equal(result.status, VIB_UNSUPPORTED);
    assert_contains(result.note, "prox, which");
    assert_int_equal(result.nf + result.nj + result.projections, 0);
}

static void every_other_method_refuses_before_any_work(void **state)
{
    const vib_registry *registry = vib_registry_create(*state, NULL);
    const vib_instance *affine = instance_from(*state, build_penalised, 1);
    const vib_instance *logistic = test_instance(*state, "logistic", 1);
    const vib_entry *entry;
    for (int i = 0; (entry = vib_registry_at(registry, VIB_ALGORITHM, i)); i++) {
        bool uses_prox = strcmp(entry->info->name, "stochastic-extragradient") == 0;
        for (int k = 0; k < PROXIMAL_COUNT; k++) {
            uses_prox |= strcmp(entry->info->name, proximal[k]) == 0;
        }
        if (!uses_prox) {
            assert_refused(*state, affine, entry->info->name);
            assert_refused(*state, logistic, entry->info->name);
        }
    }
    assert_refused(*state, affine, "fb-newton:form=box");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(every_step_rule_reaches_the_same_objective),
        arena_test(a_zero_of_f_is_neither_the_best_point_nor_a_reason_for_an_endless_step),
        arena_test(every_other_method_refuses_before_any_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
