/* mirror-prox, and how it finds its simplices. */
#include "algorithms/first_order/simplices.h"
#include "tests/solvers/fixtures.h"

static vib_result run(vib_arena *arena, const vib_instance *instance, const char *algorithm,
                      int max_iter, double tol, double *w)
{
    const vib_spec spec = test_spec(arena, VIB_ALGORITHM, algorithm);
    const vib_options options = {tol, max_iter, INFINITY, NULL, NULL};
    return vib_solve_until(instance, &spec, &options, VIB_STOP_NATURAL_RESIDUAL, w, NULL);
}

/* Two equalities on x ≥ 0, each with its right-hand side last, and x₀'s bounds. */
static const struct {
    double rows[2][5], lower, upper;
    const char *note;
} sets[] = {
    {{{1, 0, 1, 0, 1}, {0, -2, 0, -2, -4}}, 0, 1, NULL},
    {{{1, 0, 2, 0, 1}, {0, 1, 0, 1, 2}}, 0, 1, "unequal coefficients"},
    {{{1, 0, 1, 0, 1}, {0, 1, 1, 1, 2}}, 0, 1, "share a variable"},
    {{{1, 0, 1, 0, 1}, {0, 1, 0, 0, 2}}, 0, 1, "lies in no simplex"},
    {{{1, 0, 1, 0, 0}, {0, 1, 0, 1, 2}}, 0, 1, "no positive total"},
    {{{1, 0, 1, 0, 1}, {0, 1, 0, 1, 2}}, 0, 0.5, "other bounds"},
    {{{1, 0, 1, 0, 1}, {0, 1, 0, 1, 2}}, -1, 1, "other bounds"},
};

/* A skew F on sets[start − 1]. The first is x₀ + x₂ = 1 and x₁ + x₃ = 2. */
static bool build_game(vib_model *model)
{
    static const double skew[4][4] = {{0, 2, 0, -1}, {-2, 0, 1, 0}, {0, -1, 0, 3}, {1, 0, -3, 0}};
    const int set = model->start_number - 1;
    if (!begin_model(model, 4, 0, 0)) {
        return false;
    }
    vib_triplets a = {0};
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            vib_triplets_add(&model->jacobian_entries, i, j, skew[i][j], model->arena);
        }
        for (int i = 0; i < 2; i++) {
            vib_triplets_add(&a, i, j, sets[set].rows[i][j], model->arena);
        }
    }
    vib_copy(4, (double[]){0.2, 0.5, 0.8, 1.5}, model->start);
    const double rhs[] = {sets[set].rows[0][4], sets[set].rows[1][4]};
    return vib_add_box(model, 0, 1, sets[set].lower, sets[set].upper, NULL) &&
           vib_add_box(model, 1, 3, 0, INFINITY, NULL) &&
           vib_add_polyhedron(model, 0, 4, 2, 0, &a, rhs, NULL);
}

/* x₀ and x₁ of the eighth iterate, from a separate transcription of the formulas into Python. */
static const struct {
    const char *spec;
    int nf;
    double x[2];
} eighth[] = {
    {"mirror-prox:step=0.25", 17, {0.707791565663, 1.083504857439}},
    {"mirror-prox:step=0.25,iterate=last", 17, {0.364621196464, 1.384419141417}},
    {"mirror-prox:first_step=0.1", 21, {0.730098845538, 1.066400698338}},
    {"mirror-prox:first_step=0.1,rule=adaptive", 17, {0.658576980655, 1.098712420265}},
};

static void iterates_follow_the_formulas(void **state)
{
    const vib_instance *instance = instance_from(*state, build_game, 1);
    double *w = vib_alloc_reals(*state, instance->problem.size);
    for (size_t k = 0; k < sizeof eighth / sizeof *eighth; k++) {
        const vib_result result = run(*state, instance, eighth[k].spec, 8, 0, w);
        assert_int_equal(result.nf, eighth[k].nf);
        assert_int_equal(result.outside, 0);
        assert_near(vib_distance(2, w, eighth[k].x), 0, 1e-10);
    }
}

/* From the centre the gap is at most (log m + log n)/(λk), if λ ≤ 1/max|A_ij|. */
static void the_average_keeps_nemirovskis_bound(void **state)
{
    const vib_instance *instance = test_instance(*state, "matrix-game:m=20,n=30", 1);
    vib_fill(20, 1.0 / 20, instance->start);
    vib_fill(30, 1.0 / 30, instance->start + 20);
    const vib_spec spec = test_spec(*state, VIB_ALGORITHM, "mirror-prox:step=1");
    for (int k = 10; k <= 10000; k *= 10) {
        const vib_options options = {0, k, INFINITY, NULL, NULL};
        vib_accuracy accuracy;
        vib_solve_until(instance, &spec, &options, VIB_STOP_GAP, NULL, &accuracy);
        assert_true(accuracy.gap <= log(20 * 30) / k);
    }
}

static void it_leaves_a_start_on_or_past_the_boundary(void **state)
{
    const vib_instance *instance = instance_from(*state, build_game, 1);
    const double starts[][4] = {{1, 2, 0, 0}, {0, 0, 0, 0}, {-1, 5, 3, -2}};
    for (size_t k = 0; k < sizeof starts / sizeof *starts; k++) {
        vib_copy(4, starts[k], instance->start);
        const vib_result result =
            run(*state, instance, "mirror-prox:step=0.2,iterate=last", 1000, 0.1, NULL);
        assert_int_equal(result.status, VIB_SOLVED);
        assert_in_range(result.iter, 1, 250);
        assert_int_equal(result.outside, 0);
    }
}

static void an_entry_that_would_underflow_can_return(void **state)
{
    vib_simplices simplices;
    assert_null(
        vib_simplices_find(&simplices, &instance_from(*state, build_game, 1)->problem, *state));
    double x[] = {0.5, 1, 0.5, 1};
    assert_true(vib_simplices_step(&simplices, x, 1e4, (double[]){1, 0, 0, 0}, x));
    assert_near(x[2], 1, 0);
    assert_true(vib_simplices_step(&simplices, x, 1e4, (double[]){-1, 0, 0, 0}, x));
    assert_near(x[0], 1, 0);
    assert_false(vib_simplices_step(&simplices, x, 1e300, (double[]){-1e300, 0, 0, 0}, x));
}

static void the_last_iterate_solves_a_strongly_monotone_problem(void **state)
{
    const vib_instance *instance = test_instance(*state, "sun:set=simplex", 1);
    assert_int_equal(run(*state, instance, "mirror-prox:iterate=last", 1000, 1e-8, NULL).status,
                     VIB_SOLVED);
}

/* The simplex has the total 100. */
static void a_known_lipschitz_constant_fixes_a_step_that_suits_the_totals(void **state)
{
    const vib_instance *instance = test_instance(*state, "hp-hard:n=100,set=simplex", 1);
    const vib_result known = run(*state, instance, "mirror-prox:lipschitz=L", 10, 0, NULL);
    const vib_result fixed = run(*state, instance, "mirror-prox:step=0.009/L", 10, 0, NULL);
    assert_int_equal(known.nf, 21);
    assert_near(known.natural_residual / fixed.natural_residual, 1, 1e-12);
}

static void check_unsupported(vib_arena *arena, const vib_instance *instance, const char *note)
{
    const vib_result result = run(arena, instance, "mirror-prox", 10, 0, NULL);
    assert_int_equal(result.status, VIB_UNSUPPORTED);
    assert_contains(result.note, note);
}

static void other_sets_are_unsupported(void **state)
{
    for (int k = 1; k < (int)(sizeof sets / sizeof *sets); k++) {
        check_unsupported(*state, instance_from(*state, build_game, k + 1), sets[k].note);
    }
    check_unsupported(*state, test_instance(*state, "lasso", 1), "projection alone");
    check_unsupported(*state, test_instance(*state, "mathiesen", 1), "other constraints");
    check_unsupported(*state, test_instance(*state, "josephy", 1), "lies in no simplex");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(iterates_follow_the_formulas),
        arena_test(the_average_keeps_nemirovskis_bound),
        arena_test(it_leaves_a_start_on_or_past_the_boundary),
        arena_test(an_entry_that_would_underflow_can_return),
        arena_test(the_last_iterate_solves_a_strongly_monotone_problem),
        arena_test(a_known_lipschitz_constant_fixes_a_step_that_suits_the_totals),
        arena_test(other_sets_are_unsupported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
