/* The methods that use F alone. */
#include "tests/solvers/fixtures.h"

#include <gsl/gsl_rng.h>
#include <string.h>

/* Those that converge for any monotone F, with the evaluations of a fixed-step iteration. */
static const struct {
    const char *name;
    int evaluations;
} monotone_methods[] = {
    {"extragradient", 2},         {"tseng", 2},        {"popov", 1},
    {"forward-reflected", 1},     {"golden-ratio", 1}, {"subgradient-extragradient", 2},
    {"anchored-extragradient", 2}};

enum { METHOD_COUNT = sizeof monotone_methods / sizeof *monotone_methods };

/* The last iterate of a problem in two variables, and the least natural residual of any. */
typedef struct history {
    double x[2], least;
} history;

static void remember(void *observer, const vib_iterate *iterate)
{
    history *seen = observer;
    vib_copy(2, iterate->w, seen->x);
    const double residual = iterate->measures[VIB_STOP_NATURAL_RESIDUAL];
    seen->least = iterate->iter == 0 ? residual : fmin(seen->least, residual);
}

static vib_result run(vib_arena *arena, const vib_instance *instance, const char *algorithm,
                      int max_iter, double tol, history *seen)
{
    const vib_spec spec = test_spec(arena, VIB_ALGORITHM, algorithm);
    const vib_options options = {tol, max_iter, INFINITY, seen ? remember : NULL, seen};
    assert_true(spec.entry->f_only);
    return vib_solve_until(instance, &spec, &options, VIB_STOP_NATURAL_RESIDUAL, NULL, NULL);
}

static bool cubic(void *data, const double *x, double *f)
{
    (void)data;
    f[0] = x[0] + 2 * x[1] + x[0] * x[0] * x[0] - 1;
    f[1] = -2 * x[0] + x[1] / 2 + 2;
    return true;
}

static bool build_cubic(vib_model *model)
{
    model->function = cubic;
    if (!vib_model_resize(model, 2, 4, NULL)) {
        return false;
    }
    vib_copy(2, (double[]){1.5, 1}, model->start);
    return vib_add_box(model, 0, 1, 0, 2, NULL) && vib_add_box(model, 1, 1, -0.25, 2, NULL);
}

/* The eighth iterate and the evaluations until then, from a separate transcription of the formulas
 * into Python. */
static const struct {
    const char *spec;
    int nf;
    double x[2];
} eighth[] = {
    {"forward-backward:step=0.125", 9, {0.401307682933, -0.250000000000}},
    {"forward-backward", 10, {0.361718857532, -0.250000000000}},
    {"extragradient:step=0.125", 17, {0.621510625683, 0.015164331249}},
    {"extragradient", 18, {0.860695180175, -0.246500732457}},
    {"tseng:step=0.125", 17, {0.621510625683, 0.015164331249}},
    {"tseng", 22, {0.865400265889, -0.249973896425}},
    {"popov:step=0.125", 9, {0.594707276838, 0.032187664153}},
    {"popov", 10, {0.628391128071, 0.775943440706}},
    {"forward-reflected:step=0.125", 9, {0.575394170839, 0.016574939514}},
    {"forward-reflected", 12, {0.617406679397, -0.111087491268}},
    {"golden-ratio:step=0.125", 9, {0.581371336995, 0.661866642305}},
    {"golden-ratio", 10, {0.517108030558, 0.537285920995}},
    {"subgradient-extragradient:step=0.125", 17, {0.621510625683, 0.015164331249}},
    {"subgradient-extragradient", 18, {0.583639426536, 0.078592531709}},
    {"anchored-extragradient:step=0.125", 17, {0.675758415714, 0.447123419363}},
    {"anchored-extragradient", 18, {0.797464157654, 0.808891887270}},
    {"tseng:step=0.25,project=off", 17, {0.893096959585, -0.267228628919}},
    {"tseng:step=0.25", 17, {0.911080049240, -0.250000000000}},
    {"subgradient-extragradient:step=0.3", 17, {0.956238360424, -0.300546987018}},
    {"anchored-extragradient:lipschitz=5", 17, {0.701777920557, 0.616758022703}},
    {"forward-backward:rule=adaptive", 10, {0.551209330363, -0.250000000000}},
    {"extragradient:rule=adaptive", 18, {0.850815267473, -0.250000000000}},
    {"extragradient:lipschitz=5", 17, {0.805418313036, -0.197097323318}},
    {"tseng:rule=adaptive", 18, {0.884953935479, -0.250000000000}},
    {"tseng:first_step=0.1,theta=0.99,growth=1.5,project=off",
     23,
     {0.886698300865, -0.258562800428}},
    {"tseng:first_step=0.1,grow=off", 17, {0.533564181671, 0.193111400534}},
    {"popov:rule=adaptive", 10, {0.490409691129, 0.409376340279}},
    {"popov:rule=adaptive,excess=0.1", 10, {0.571040951152, 0.699625158532}},
    {"popov:rule=adaptive,first_step=0.05", 9, {0.489460520824, 0.385867178447}},
    {"forward-reflected:rule=adaptive", 10, {0.592088520507, -0.050209055680}},
    {"subgradient-extragradient:rule=adaptive", 18, {0.882185775036, -0.250000000000}},
    {"anchored-extragradient:rule=adaptive", 18, {0.657778273901, 0.491966597939}},
};

static bool shrink_and_clip(void *data, double step, double *x)
{
    const vib_model *model = data;
    for (int i = 0; i < 2; i++) {
        x[i] -= vib_clamp(x[i], -step / 4, step / 4);
    }
    vib_clip(2, model->lower, model->upper, x);
    return true;
}

/* The same with the term ‖x‖₁/4. */
static bool build_cubic_with_prox(vib_model *model)
{
    model->data = model;
    model->prox = shrink_and_clip;
    return build_cubic(model);
}

static const struct {
    const char *spec;
    double x[2];
} eighth_with_prox[] = {
    {"forward-backward:lipschitz=8", {0.387071393792, -0.250000000000}},
    {"extragradient:lipschitz=8", {0.583300124447, -0.039856508765}},
    {"tseng:lipschitz=8", {0.583300124447, -0.039856508765}},
    {"tseng:first_step=1", {0.790464139710, -0.250000000000}},
    {"popov:lipschitz=8", {0.609439789056, 0.696912684410}},
    {"forward-reflected:lipschitz=8", {0.477126131733, 0.445047743408}},
    {"forward-reflected:first_step=1", {0.671222925690, -0.179219910300}},
    {"golden-ratio:lipschitz=8", {0.650313051270, 0.714077303665}},
    {"golden-ratio:first_step=0.1", {0.493467486415, 0.371904281631}},
};

static void proximal_iterates_follow_the_formulas(void **state)
{
    const vib_instance *instance = instance_from(*state, build_cubic_with_prox, 1);
    for (size_t k = 0; k < sizeof eighth_with_prox / sizeof *eighth_with_prox; k++) {
        history seen;
        run(*state, instance, eighth_with_prox[k].spec, 8, 0, &seen);
        if (!(vib_distance(2, seen.x, eighth_with_prox[k].x) < 1e-10)) {
            fail_msg("%s: (%.12f, %.12f)", eighth_with_prox[k].spec, seen.x[0], seen.x[1]);
        }
    }
}

static void iterates_follow_the_formulas(void **state)
{
    const vib_instance *instance = instance_from(*state, build_cubic, 1);
    for (size_t k = 0; k < sizeof eighth / sizeof *eighth; k++) {
        history seen;
        const vib_result result = run(*state, instance, eighth[k].spec, 8, 0, &seen);
        if (result.iter != 8 || result.nf != eighth[k].nf ||
            !(vib_distance(2, seen.x, eighth[k].x) < 1e-8)) {
            fail_msg("%s: (%.12f, %.12f) after %d evaluations", eighth[k].spec, seen.x[0],
                     seen.x[1], (int)result.nf);
        }
    }
}

/* F = (x₁, −x₀) times 10^(start − 13), from (1, 0). */
static bool build_rotation(vib_model *model)
{
    const double speed = pow(10, model->start_number - 13);
    if (!begin_model(model, 2, 0, 0)) {
        return false;
    }
    vib_triplets_add(&model->jacobian_entries, 0, 1, speed, model->arena);
    vib_triplets_add(&model->jacobian_entries, 1, 0, -speed, model->arena);
    model->start[0] = 1;
    return true;
}

static void all_but_forward_backward_converge_on_a_rotation(void **state)
{
    for (int power = -6; power <= 12; power += 6) {
        const vib_instance *instance = instance_from(*state, build_rotation, power + 13);
        const double tol = pow(10, power - 2);
        for (int k = 0; k < METHOD_COUNT; k++) {
            assert_int_equal(
                run(*state, instance, monotone_methods[k].name, 1000, tol, NULL).status,
                VIB_SOLVED);
        }
        assert_int_equal(run(*state, instance, "forward-backward", 1000, tol, NULL).status,
                         VIB_MAX_ITER);
    }
}

static void a_fixed_step_costs_the_published_evaluations(void **state)
{
    const vib_instance *instance = instance_from(*state, build_rotation, 13);
    for (int k = 0; k < METHOD_COUNT; k++) {
        const char *spec = vib_format(*state, "%s:step=0.3", monotone_methods[k].name);
        const vib_result result = run(*state, instance, spec, 1000, 1e-2, NULL);
        assert_int_equal(result.status, VIB_SOLVED);
        assert_int_equal(result.nf, 1 + monotone_methods[k].evaluations * result.iter);
    }
}

static void steps_may_come_from_the_lipschitz_constant(void **state)
{
    const vib_instance *instance = instance_from(*state, build_rotation, 19);
    for (int k = 0; k < 2 * METHOD_COUNT; k++) {
        const char *spec = vib_format(*state, "%s:%s", monotone_methods[k / 2].name,
                                      k % 2 ? "step=0.3/L" : "lipschitz=L");
        const vib_result result = run(*state, instance, spec, 1000, 1e4, NULL);
        assert_int_equal(result.status, VIB_SOLVED);
        assert_int_equal(result.nf, 1 + monotone_methods[k / 2].evaluations * result.iter);
    }
}

static void the_start_need_not_be_projected(void **state)
{
    const vib_instance *instance = instance_from(*state, build_cubic, 1);
    instance->start[0] = 3;
    for (int k = 0; k < METHOD_COUNT; k++) {
        const char *spec = vib_format(*state, "%s:project_start=off", monotone_methods[k].name);
        history seen;
        run(*state, instance, monotone_methods[k].name, 0, 0, &seen);
        assert_near(seen.x[0], 2, 0);
        assert_int_equal(run(*state, instance, spec, 0, 0, &seen).projections, 0);
        assert_near(seen.x[0], 3, 0);
        assert_int_equal(run(*state, instance, spec, 5000, 0.1, NULL).status, VIB_SOLVED);
    }
}

/* NumPy's RandomState(123).random_sample. */
static double numpy_sample(gsl_rng *rng)
{
    const double high = (double)(gsl_rng_get(rng) >> 5);
    return ldexp(ldexp(high, 26) + (double)(gsl_rng_get(rng) >> 6), -53);
}

/* His code takes its first step from F at the start and at a point beside it, which is one more
 * evaluation than here. A transcription into NumPy has 139 iterations, 295 projections and 436
 * evaluations. */
static void tseng_repeats_malitskys_run_on_suns_problem(void **state)
{
    enum { N = 1000 };
    const vib_instance *sun = test_instance(*state, "sun:n=1000,set=simplex", 1);
    double beside[N];
    double f[2][N];
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, 123);
    for (int i = 0; i < N; i++) {
        const double u = numpy_sample(rng);
        sun->start[i] = 20 * u - 10;
        beside[i] = sun->start[i] + 1e-10 * u;
    }
    gsl_rng_free(rng);
    assert_true(vib_problem_function(&sun->problem, sun->start, f[0]));
    assert_true(vib_problem_function(&sun->problem, beside, f[1]));
    const double first =
        1.5 * 0.99 * vib_distance(N, sun->start, beside) / vib_distance(N, f[0], f[1]);
    const vib_spec spec = test_spec(
        *state, VIB_ALGORITHM,
        vib_format(*state,
                   "tseng:first_step=%.17g,theta=0.99,growth=1.5,project=off,project_start=off",
                   first));
    const vib_result result =
        vib_solve_by_name(sun, &spec, &(vib_options){1e-6, 1000, INFINITY}, "own:trial_distance",
                          NULL, NULL, (const char *[]){NULL}, NULL);
    assert_int_equal(result.status, VIB_FINISHED);
    assert_int_equal(result.iter, 139);
    assert_int_equal(result.projections, 295);
    assert_int_equal(result.nf, 435);
}

static const char *adaptive(vib_arena *arena, const char *name)
{
    return strcmp(name, "golden-ratio") == 0 ? name : vib_format(arena, "%s:rule=adaptive", name);
}

/* F at the start and its slope there cost two evaluations. */
static void the_adaptive_rule_needs_no_search_in_any_units(void **state)
{
    for (int power = -6; power <= 12; power += 6) {
        const vib_instance *instance = instance_from(*state, build_rotation, power + 13);
        for (int k = 0; k < METHOD_COUNT; k++) {
            const char *spec = adaptive(*state, monotone_methods[k].name);
            const vib_result result = run(*state, instance, spec, 1000, pow(10, power - 2), NULL);
            assert_int_equal(result.status, VIB_SOLVED);
            assert_int_equal(result.nf, 2 + monotone_methods[k].evaluations * result.iter);
        }
    }
}

/* Far from its solution this F is much steeper than near it. */
static void a_step_that_can_grow_recovers_from_a_steep_start(void **state)
{
    const vib_instance *instance = test_instance(*state, "josephy", 1);
    const vib_result growing = run(*state, instance, "popov:rule=adaptive", 5000, 1e-6, NULL);
    const vib_result falling =
        run(*state, instance, "popov:rule=adaptive,excess=0", 5000, 1e-6, NULL);
    assert_int_equal(growing.status, VIB_SOLVED);
    assert_true(2 * growing.nf < falling.nf);
}

static void parameters_that_contradict_each_other_are_refused(void **state)
{
    const vib_registry *registry = vib_registry_create(*state, NULL);
    const char *const refused[][2] = {{"tseng:growth=0.5", "at least 1"},
                                      {"forward-reflected:growth=2,grow=off", "needs grow=on"},
                                      {"popov:first_step=1,lipschitz=2", "both set"}};
    for (size_t k = 0; k < sizeof refused / sizeof *refused; k++) {
        vib_spec spec;
        vib_error error = {0};
        assert_false(vib_spec_parse(&spec, registry, VIB_ALGORITHM, refused[k][0], *state, &error));
        assert_contains(error.message, refused[k][1]);
    }
}

/* Each step multiplies ‖x‖² by 1 + λ². */
static void forward_backward_spirals_out_and_returns_its_start(void **state)
{
    const vib_instance *instance = instance_from(*state, build_rotation, 13);
    history seen;
    vib_result result = run(*state, instance, "forward-backward:step=0.5", 20, 0, &seen);
    assert_near(vib_norm(2, seen.x), pow(1.25, 10), 1e-12);
    assert_near(result.natural_residual, 1, 0);
    result = run(*state, instance, "forward-backward:step=10", 1000, 0, NULL);
    assert_int_equal(result.status, VIB_STALLED);
    assert_contains(result.note, "diverge");
    assert_near(result.natural_residual, 1, 0);
}

/* The anchored method's residual oscillates as it falls. */
static void a_failed_run_returns_its_best_iterate(void **state)
{
    const vib_instance *instance = instance_from(*state, build_rotation, 13);
    history seen;
    const vib_result result =
        run(*state, instance, "anchored-extragradient:step=0.125", 70, 0, &seen);
    assert_near(result.natural_residual, seen.least, 1e-15);
    assert_true(seen.least < 0.9 * vib_norm(2, seen.x));
}

/* Yoon and Ryu's bound is ‖F(x_k)‖² ≤ 27L²‖x_0 − x*‖²/((k + 1)(k + 2)). */
static void the_anchored_residual_falls_like_one_over_k(void **state)
{
    const vib_instance *instance = instance_from(*state, build_rotation, 13);
    for (int k = 100; k <= 10000; k *= 10) {
        history seen;
        run(*state, instance, "anchored-extragradient:lipschitz=1", k, 0, &seen);
        assert_in_range(vib_dot(2, seen.x, seen.x) * (k + 1) * (k + 2), 1, 26);
    }
}

static void they_work_on_every_kind_of_set(void **state)
{
    static const char *const problems[] = {"sun",
                                           "planted:set=ball",
                                           "planted:n=20,set=polyhedron",
                                           "matrix-game:m=4,n=5",
                                           "lasso",
                                           "cone-lcp",
                                           NULL};
    for (const char *const *problem = problems; *problem; problem++) {
        const vib_instance *instance = test_instance(*state, *problem, 1);
        for (int k = 0; k < METHOD_COUNT; k++) {
            const char *name = monotone_methods[k].name;
            const double tol = strcmp(name, "anchored-extragradient") == 0 ? 0.1 : 1e-6;
            const char *const specs[] = {name, adaptive(*state, name)};
            for (int rule = 0; rule < 2; rule++) {
                const vib_result result = run(*state, instance, specs[rule], 20000, tol, NULL);
                assert_int_equal(result.status, VIB_SOLVED);
                assert_true(result.outside == 0 || strcmp(name, "subgradient-extragradient") == 0);
            }
        }
    }
}

static void an_undefined_f_is_a_domain_error_where_no_step_avoids_it(void **state)
{
    const vib_instance *market = test_instance(*state, "nash-cournot:firms=50", 1);
    assert_int_equal(run(*state, market, "subgradient-extragradient", 5000, 1e-6, NULL).status,
                     VIB_DOMAIN_ERROR);
    const vib_instance *prices = test_instance(*state, "mathiesen", 1);
    assert_int_equal(run(*state, prices, "tseng:step=100", 1000, 1e-6, NULL).status,
                     VIB_DOMAIN_ERROR);
    assert_int_equal(run(*state, prices, "tseng:first_step=100", 1000, 1e-6, NULL).status,
                     VIB_SOLVED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(iterates_follow_the_formulas),
        arena_test(proximal_iterates_follow_the_formulas),
        arena_test(steps_may_come_from_the_lipschitz_constant),
        arena_test(the_start_need_not_be_projected),
        arena_test(tseng_repeats_malitskys_run_on_suns_problem),
        arena_test(all_but_forward_backward_converge_on_a_rotation),
        arena_test(a_fixed_step_costs_the_published_evaluations),
        arena_test(the_adaptive_rule_needs_no_search_in_any_units),
        arena_test(a_step_that_can_grow_recovers_from_a_steep_start),
        arena_test(parameters_that_contradict_each_other_are_refused),
        arena_test(forward_backward_spirals_out_and_returns_its_start),
        arena_test(a_failed_run_returns_its_best_iterate),
        arena_test(the_anchored_residual_falls_like_one_over_k),
        arena_test(they_work_on_every_kind_of_set),
        arena_test(an_undefined_f_is_a_domain_error_where_no_step_avoids_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
