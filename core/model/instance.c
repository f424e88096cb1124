#include "core/model/instance.h"

#include "core/base/args.h"
#include "core/base/hash.h"
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "core/model/parts.h"

static bool build(vib_instance *instance, vib_model *model, const vib_spec *spec, vib_error *error)
{
    vib_error cause = {.code = VIB_ERROR_INPUT, .message = "its build function gave no reason"};
    if (!spec->entry->problem->build(model, spec->args, &cause)) {
        return vib_arena_failed(model->arena) ? vib_fail_memory(error)
                                              : vib_fail(error, cause.code, "%s", cause.message);
    }
    vib_problem *problem = &instance->problem;
    if (!vib_model_validate(model, error) || !vib_problem_assemble(problem, model, error)) {
        return false;
    }
    instance->model = model;
    instance->start = vib_alloc_reals(model->arena, problem->size);
    if (!instance->start) {
        return vib_fail_memory(error);
    }
    vib_copy(problem->n, model->start, instance->start);
    vib_fill(problem->m, model->z_start, instance->start + problem->n + problem->p);
    return true;
}

/* Listed starts are cases of one problem, so all have the data of the first. A problem that lists
 * its own is built again once that is known. */
static vib_instance *create(const vib_spec *problem, uint64_t seed, int start_number,
                            bool is_listed, bool presolve, vib_arena *arena, vib_error *error)
{
    const char *key = vib_spec_seed_key(problem, arena);
    vib_rng *rng = key ? vib_rng_create(seed, key, is_listed ? 1 : start_number, arena) : NULL;
    vib_model *model = vib_alloc(arena, 1, sizeof *model);
    vib_instance *instance = vib_alloc(arena, 1, sizeof *instance);
    if (!rng || !model || !instance) {
        vib_fail_memory(error);
        return NULL;
    }
    *model = (vib_model){.arena = arena,
                         .rng = rng,
                         .start_number = start_number,
                         .may_presolve = presolve,
                         .run_seed =
                             vib_hash_word(vib_hash_word(vib_hash_text(VIB_HASH_START, key), seed),
                                           (uint64_t)start_number)};
    if (!build(instance, model, problem, error)) {
        vib_fail_within(error, "%s", problem->text);
        return NULL;
    }
    return model->start_count > 0 && start_number > 1 && !is_listed
               ? create(problem, seed, start_number, true, presolve, arena, error)
               : instance;
}

vib_instance *vib_instance_create(const vib_spec *problem, uint64_t seed, int start_number,
                                  vib_arena *arena, vib_error *error)
{
    return create(problem, seed, start_number, false, false, arena, error);
}

vib_instance *vib_instance_create_presolved(const vib_spec *problem, uint64_t seed,
                                            int start_number, bool is_listed, vib_arena *arena,
                                            vib_error *error)
{
    return create(problem, seed, start_number, is_listed, true, arena, error);
}
