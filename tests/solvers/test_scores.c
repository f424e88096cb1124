/* The manual's scores on public models. Iterations bound each run, never time. */
#include "tests/formats/formats.h"

#include <glob.h>
#include <sys/stat.h>

/* The manual's limit, and one for programmes, which need far fewer. */
enum { MANUAL_ITERATIONS = 1000, PROGRAMME_ITERATIONS = 100 };

/* Under the sanitizers, larger files are counted but not run. */
enum { LARGEST_SANITIZED_FILE = 100000 };

typedef struct scoring {
    const char *algorithm;
    int max_iter;
    const char *left_out; /* a file that the manual lists as failed */
    double spread;        /* starts are moved at random by about this */
} scoring;

/* The file's value in its folder's optima.csv; NaN if the folder has none. */
static double listed_optimum(vib_arena *arena, const char *path)
{
    const char *name = strrchr(path, '/') + 1;
    vib_text list;
    if (!vib_read_text(&list, vib_format(arena, "%.*soptima.csv", (int)(name - path), path),
                       1 << 20, arena, NULL)) {
        return NAN;
    }
    const char *row = strstr(list.bytes, vib_format(arena, "\n%s,", name));
    assert_non_null(row);
    return strtod(strchr(row, ',') + 1, NULL);
}

static bool is_right(vib_arena *arena, const char *path, const scoring *rules, vib_rng *rng)
{
    vib_instance *instance = test_instance(arena, path, 1);
    for (int j = 0; j < instance->problem.n; j++) {
        instance->start[j] += rules->spread * vib_rng_normal(rng);
    }
    const vib_spec method = test_spec(arena, VIB_ALGORITHM, rules->algorithm);
    vib_options options = vib_default_options();
    options.max_iter = rules->max_iter;
    const vib_result result = vib_solve(instance, &method, &options, NULL);
    assert_true(result.outside == 0 || strcmp(rules->algorithm, "feasible-newton") != 0);
    const double optimum = listed_optimum(arena, path);
    const bool right =
        result.status == VIB_SOLVED &&
        (isnan(optimum) || fabs(result.objective - optimum) <= 1e-4 * fmax(1, fabs(optimum)));
    if (!right) {
        print_message("%s: %s after %d iterations, objective %.10g\n", path,
                      vib_status_name(result.status), result.iter, result.objective);
    }
    return right;
}

static bool is_too_large(const char *path)
{
    const char *sanitized = getenv("VIBENCH_SANITIZE");
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    return sanitized && strcmp(sanitized, "1") == 0 && file.st_size > LARGEST_SANITIZED_FILE;
}

/* How many of a folder's `count` files are not right. */
static int failures(vib_arena *arena, const char *folder, int count, scoring rules)
{
    glob_t found;
    assert_int_equal(
        glob(test_data_path(arena, vib_format(arena, "%s/*.nl*", folder)), 0, NULL, &found), 0);
    assert_int_equal(found.gl_pathc, count);
    vib_rng *rng = vib_rng_create(1, "starts", 1, arena);
    int failed = 0;
    for (char **path = found.gl_pathv; *path; path++) {
        if (!(rules.left_out && strstr(*path, rules.left_out)) && !is_too_large(*path)) {
            vib_arena *own = vib_arena_create();
            failed += !is_right(own, *path, &rules, rng);
            vib_arena_destroy(own);
        }
    }
    globfree(&found);
    return failed;
}

static void feasible_newton_solves_all_106_equilibrium_models(void **state)
{
    const scoring rules = {"feasible-newton", MANUAL_ITERATIONS};
    assert_int_equal(failures(*state, "nl-equilibrium", 55, rules), 0);
    assert_int_equal(failures(*state, "nl-equilibrium-pyomo", 51, rules), 0);
}

static void feasible_newton_solves_67_of_68_quadratic_programmes(void **state)
{
    const scoring rules = {"feasible-newton", PROGRAMME_ITERATIONS, .left_out = "/BOYD2.nl"};
    assert_int_equal(failures(*state, "nl-qp", 68, rules), 0);
}

/* Rounding keeps Ψ large on one. The manual leaves out another, which needs more time. */
static void feasible_newton_solves_37_of_39_applied_models(void **state)
{
    const scoring rules = {"feasible-newton", MANUAL_ITERATIONS, .left_out = "/gas-2"};
    assert_in_range(failures(*state, "nl-applied", 39, rules), 0, 1);
}

static void both_solve_all_convex_programmes(void **state)
{
    const char *const algorithms[] = {"feasible-newton", "interior-point"};
    for (size_t a = 0; a < LENGTH(algorithms); a++) {
        const scoring rules = {algorithms[a], PROGRAMME_ITERATIONS};
        assert_int_equal(failures(*state, "nl-convex", 70, rules), 0);
        assert_int_equal(failures(*state, "nl-pyomo", 12, rules), 0);
    }
}

/* The manual gives no score for these starts. */
static void both_solve_nearly_all_from_moved_starts(void **state)
{
    const char *const algorithms[] = {"feasible-newton", "interior-point"};
    for (size_t a = 0; a < LENGTH(algorithms); a++) {
        const scoring rules = {algorithms[a], MANUAL_ITERATIONS, .spread = 5};
        assert_in_range(failures(*state, "nl-convex", 70, rules), 0, 3);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(feasible_newton_solves_all_106_equilibrium_models),
        arena_test(feasible_newton_solves_67_of_68_quadratic_programmes),
        arena_test(feasible_newton_solves_37_of_39_applied_models),
        arena_test(both_solve_all_convex_programmes),
        arena_test(both_solve_nearly_all_from_moved_starts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
