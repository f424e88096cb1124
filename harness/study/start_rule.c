#include "harness/study/start_rule.h"

#include <vibench/kkt.h>

#include "core/base/args.h"

#include <math.h>

enum { MOST_DRAWS = 1000, MOST_SETTINGS = 8 };

static const vib_param params[] = {
    {"radius", VIB_PARAM_REAL, "1", "[0,1e100]", "of the ball that x⁰ is drawn from"},
    {"where", VIB_PARAM_CHOICE, "anywhere", "anywhere|inside|outside", "with respect to X"},
    {"around", VIB_PARAM_CHOICE, "start", "start|solution", "the ball's centre"},
    {0}};

static const vib_info info = {.name = "start rule", .params = params};

static const vib_args *parse_args(char *rest, vib_arena *arena, vib_error *error)
{
    vib_setting settings[MOST_SETTINGS];
    int count = 0;
    while (rest && count < MOST_SETTINGS) {
        settings[count] = vib_next_setting(&rest);
        const char *key = settings[count].key;
        if (!settings[count].value) {
            vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not key=value%s", key,
                     count > 0 && *key >= '0' && *key <= '9'
                         ? "; write a decimal point, not a decimal comma"
                         : ", as in radius=10,where=inside");
            return NULL;
        }
        count++;
    }
    return vib_args_create(&info, settings, count, arena, error);
}

bool vib_start_rule_parse(vib_start_rule *rule, const char *text, vib_arena *arena,
                          vib_error *error)
{
    *rule = (vib_start_rule){.text = ""};
    if (!*text) {
        return true;
    }
    char *copy = vib_format(arena, "%s", text);
    if (!copy) {
        return vib_fail_memory(error);
    }
    if (*text == '{') {
        rule->text = copy;
        return vib_listed_starts_parse(&rule->listed, text, arena, error);
    }
    const vib_args *args = parse_args(copy, arena, error);
    if (!args || vib_args_use_l(args)) {
        return args && vib_fail(error, VIB_ERROR_INPUT, "only an algorithm's parameter may use L");
    }
    *rule = (vib_start_rule){
        .text = vib_format(arena, "radius=%s,where=%s,around=%s", vib_arg_text(args, "radius"),
                           vib_arg_text(args, "where"), vib_arg_text(args, "around")),
        .radius = vib_arg_real(args, "radius"),
        .where = (vib_region)vib_arg_int(args, "where"),
        .around_solution = vib_arg_int(args, "around") == 1};
    return rule->text || vib_fail_memory(error);
}

/* Uniformly: a direction from normal deviates, and a distance whose n-th power is uniform. */
static void draw_in_ball(vib_rng *rng, int n, const double *centre, double radius, double *x)
{
    double squares = 0;
    for (int i = 0; i < n; i++) {
        x[i] = vib_rng_normal(rng);
        squares += x[i] * x[i];
    }
    const double scale = radius * pow(vib_rng_uniform(rng, 0, 1), 1.0 / n) / sqrt(squares);
    for (int i = 0; i < n; i++) {
        x[i] = centre[i] + scale * x[i];
    }
}

static bool draw_in_region(const vib_start_rule *rule, const vib_problem *problem, vib_rng *rng,
                           const double *centre, double *x)
{
    /* A draw never meets an equality, and in many dimensions seldom all the inequalities. */
    const int draws = rule->where == VIB_START_INSIDE && (problem->p > 0 || problem->n > MOST_DRAWS)
                          ? 1
                          : MOST_DRAWS;
    for (int i = 0; i < draws; i++) {
        draw_in_ball(rng, problem->n, centre, rule->radius, x);
        if (rule->where == VIB_START_ANYWHERE ||
            vib_problem_contains(problem, x) == (rule->where == VIB_START_INSIDE)) {
            return true;
        }
    }
    return false;
}

static bool project_inside(vib_instance *instance, vib_error *error)
{
    vib_arena *arena = vib_arena_create();
    vib_projector *projector =
        arena ? vib_projector_create(&instance->problem, VIB_KEEP_ALL, arena) : NULL;
    const bool inside =
        !projector ? vib_fail_memory(error)
                   : vib_project_x(projector, instance->start) ||
                         vib_fail(error, VIB_ERROR_INPUT, "start rule: found no point inside X");
    vib_arena_destroy(arena);
    return inside;
}

bool vib_start_rule_apply(const vib_start_rule *rule, vib_instance *instance,
                          const vib_spec *problem, uint64_t seed, vib_error *error)
{
    const vib_model *model = instance->model;
    if (rule->listed.count > 0) {
        return vib_listed_starts_apply(&rule->listed, instance, error);
    }
    if (model->start_count > 0 && model->start_number > model->start_count) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s lists %d starts, so there is no start %d",
                        problem->text, model->start_count, model->start_number);
    }
    if (!*rule->text) {
        return true;
    }
    if (rule->around_solution && model->solution_count == 0) {
        return vib_fail(error, VIB_ERROR_INPUT, "start rule: the problem has no known solution");
    }
    const char *name = vib_spec_seed_key(problem, model->arena);
    const char *key = name ? vib_format(model->arena, "start rule of %s", name) : NULL;
    vib_rng *rng = key ? vib_rng_create(seed, key, model->start_number, model->arena) : NULL;
    if (!rng) {
        return vib_fail_memory(error);
    }
    const double *centre = rule->around_solution ? model->solutions : model->start;
    if (draw_in_region(rule, &instance->problem, rng, centre, instance->start)) {
        return true;
    }
    return rule->where == VIB_START_INSIDE
               ? project_inside(instance, error)
               : vib_fail(error, VIB_ERROR_INPUT,
                          "start rule: found no point outside X within the radius");
}
