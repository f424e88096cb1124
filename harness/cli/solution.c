#include "harness/cli/solution.h"

#include "core/kkt/minimum.h"
#include "core/kkt/projection/nearest.h"
#include "core/linear/structure.h"
#include "core/linear/vector.h"
#include "harness/study/variables.h"
#include "problems/formats/nl/original.h"

#include <string.h>

enum { MOST_PRINTED = 20 };

static const char *const part_names[] = {"x", "y", "z"};

static cli_facts find_facts(const vib_instance *instance, vib_status status, const double *w)
{
    const vib_problem *problem = &instance->problem;
    vib_arena *arena = instance->model->arena;
    vib_point *point = vib_point_create(problem, arena);
    cli_facts facts = {.sense = vib_objective_sense(problem, w)};
    if (!point) {
        return facts;
    }
    vib_copy(problem->n, w, point->w);
    facts.is_feasible = vib_point_evaluate(point, problem) && vib_point_is_feasible(point, problem);
    facts.is_programme = facts.sense != 0 || vib_seeks_feasibility(problem, point->f);
    facts.is_convex_qp = facts.is_programme && problem->affine && problem->polyhedral &&
                         vib_has_monotone_pairs(&problem->jacobian, point->f);
    if ((status == VIB_UNSUPPORTED || status == VIB_STATIONARY) && problem->polyhedral) {
        vib_nearest *nearest = vib_nearest_create(problem, arena);
        vib_copy(problem->n, instance->start, point->w);
        facts.is_empty = nearest && vib_nearest_find(nearest, point->w) == VIB_NEAREST_EMPTY;
    }
    return facts;
}

/* Like a constraint's, a bound's dual is the rate at which the optimum grows with it. An
 * optimisation model keeps its file's variables. */
static void find_bound_duals(const vib_problem *problem, const double *w, double sense,
                             double *duals)
{
    const double *z = w + problem->n + problem->p;
    for (int b = 0; b < problem->bound_count; b++) {
        const bool upper = b >= problem->lower_count;
        duals[upper * problem->n + problem->bound_variable[b]] = (upper ? -sense : sense) * z[b];
    }
}

static bool pack_point(cli_solution *head, const vib_instance *instance, const double *w, FILE *to)
{
    const vib_problem *problem = &instance->problem;
    const vib_original *original = instance->model->original;
    const int n = vib_variable_count(instance);
    memcpy(head->lengths, (int[]){n, problem->p, problem->m}, sizeof head->lengths);
    head->dual_count = original ? original->constraint_count + 2 * n : 0;
    double *x = vib_alloc_reals(instance->model->arena, n);
    double *duals = vib_alloc_reals(instance->model->arena, head->dual_count);
    if (!x || !duals) {
        return false;
    }
    vib_variables_at(instance, w, x);
    if (original) {
        head->facts = find_facts(instance, head->row.status, w);
    }
    if (original && instance->model->objective) {
        vib_original_duals(instance, w, duals);
    }
    if (original && head->facts.sense != 0 && n == problem->n) {
        find_bound_duals(problem, w, head->facts.sense, duals + original->constraint_count);
    }
    (void)fwrite(head, sizeof *head, 1, to);
    (void)fwrite(x, sizeof *w, (size_t)n, to);
    (void)fwrite(w + problem->n, sizeof *w, (size_t)(problem->size - problem->n), to);
    (void)fwrite(duals, sizeof *w, (size_t)head->dual_count, to);
    return true;
}

/* The row's pointers hold in the parent too: the worker is its copy. */
bool cli_solution_pack(const vib_row *row, const vib_instance *instance, const double *w, FILE *to)
{
    cli_solution head = {.row = *row};
    if (!instance) {
        (void)fwrite(&head, sizeof head, 1, to);
        (void)fputc('\0', to);
        return true;
    }
    const vib_model *model = instance->model;
    const char *const *names = model->original ? model->original->names : model->names;
    if (!pack_point(&head, instance, w, to) ||
        !vib_json_print(cli_outputs_compute(model, w, model->arena), false, to, NULL)) {
        return false;
    }
    (void)fputc('\0', to);
    for (int i = 0; names && i < head.lengths[0]; i++) {
        char name[VIB_NOTE_SIZE];
        (void)snprintf(name, sizeof name, "%s", names[i] ? names[i] : "");
        vib_clean_text(name, sizeof name);
        (void)fwrite(name, 1, strlen(name) + 1, to);
    }
    return true;
}

static void release_json(void *object)
{
    json_decref((json_t *)object);
}

bool cli_solution_unpack(cli_solution *solution, const char *bytes, size_t length, vib_arena *arena)
{
    const size_t rest = length - sizeof *solution;
    void *copy = vib_alloc(arena, (int64_t)rest, 1);
    if (!copy) {
        return false;
    }
    memcpy(solution, bytes, sizeof *solution);
    memcpy(copy, bytes + sizeof *solution, rest);
    const size_t point_size =
        sizeof(double) * (size_t)(solution->lengths[0] + solution->lengths[1] +
                                  solution->lengths[2] + solution->dual_count);
    solution->w = copy;
    const char *outputs = (const char *)copy + point_size;
    const size_t names_at = point_size + strlen(outputs) + 1;
    solution->names = rest > names_at ? (const char *)copy + names_at : NULL;
    solution->outputs = json_loads(outputs, 0, NULL);
    return (solution->outputs || !*outputs) && vib_defer(arena, release_json, solution->outputs);
}

static void print_point(const cli_solution *solution)
{
    const int n = solution->lengths[0];
    const char *name = solution->names;
    printf("%s", name || n == 0 ? "" : "x                 ");
    for (int i = 0; i < n && i < MOST_PRINTED; i++) {
        if (name) {
            printf("%-18s %.10g\n", name, solution->w[i]);
            name += strlen(name) + 1;
        } else {
            printf(" %.10g%s", solution->w[i], i == n - 1 ? "\n" : "");
        }
    }
    if (n > MOST_PRINTED) {
        printf(" ... (%d variables; --json gives them all)\n", n);
    }
}

void cli_solution_print(const cli_solution *solution)
{
    vib_row row = solution->row;
    row.fingerprint = 0;
    vib_row_print(&row, stdout);
    cli_outputs_print(solution->outputs);
    print_point(solution);
}

json_t *cli_solution_json(const cli_solution *solution)
{
    json_t *object = vib_row_json(&solution->row);
    int first = 0;
    for (int part = 0; part < 3; first += solution->lengths[part++]) {
        json_t *values = json_array();
        for (int i = 0; i < solution->lengths[part]; i++) {
            values = vib_json_append(values, vib_json_real(solution->w[first + i]));
        }
        object = vib_json_set(object, part_names[part], values);
    }
    (void)json_object_update_missing(object, solution->outputs);
    const char *name = solution->names;
    json_t *names = name ? json_array() : NULL;
    for (int i = 0; name && i < solution->lengths[0]; i++, name += strlen(name) + 1) {
        names = vib_json_append(names, json_string(name));
    }
    return name ? vib_json_set(object, "names", names) : object;
}
