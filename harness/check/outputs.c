/* Calls a model's callbacks on marked memory, to see what they leave unwritten or overrun. */
#include "core/linear/vector.h"
#include "harness/check/checker.h"

#include <math.h>
#include <string.h>
#include <sys/param.h>

/* Marked entries after an output's end. */
enum { GUARD = 64 };

/* A NaN that no arithmetic makes, and that adding to it keeps. */
#define MARK UINT64_C(0x7ff8000000564942)

typedef struct output {
    const char *name;
    int set; /* from 1; 0 for the model's own */
    int count;
    const vib_triplets *entries; /* of a matrix */
    double *values;
} output;

typedef struct inspection {
    vib_checker *checker;
    const char *undefined;
    double *buffers[2];
} inspection;

static bool is_marked(const double *value)
{
    uint64_t bits;
    memcpy(&bits, value, sizeof bits);
    return bits == MARK;
}

static output marked(double *values, const char *name, int set, int count,
                     const vib_triplets *entries)
{
    const uint64_t bits = MARK;
    for (int k = 0; k < count + GUARD; k++) {
        memcpy(&values[k], &bits, sizeof bits);
    }
    return (output){name, set, count, entries, values};
}

/* "the Jacobian of set 2 " and so on, then `what`; a negative `k` means no single entry. */
static const char *describe(vib_arena *arena, const output *out, int k, const char *what)
{
    const char *owner = out->set ? vib_phrase(arena, " of set %d", out->set) : "";
    const char *entry = k < 0 || (out->count == 1 && !out->entries) ? ""
                        : out->entries
                            ? vib_phrase(arena, "entry (%d, %d) of ", out->entries->row[k] + 1,
                                         out->entries->col[k] + 1)
                            : vib_phrase(arena, "entry %d of ", k + 1);
    return vib_phrase(arena, "%s%s%s %s", entry, out->name, owner, what);
}

static void add_fault(vib_checker *checker, const output *out, int k, const char *what)
{
    if (checker->findings->faults < VIB_MOST_FAULTS) {
        vib_add_finding(checker, "outputs", VIB_CHECK_FAULT, "%s",
                        describe(checker->arena, out, k, what));
    }
}

static void examine(inspection *look, const output *out, bool defined)
{
    vib_arena *arena = look->checker->arena;
    if (!is_marked(&out->values[out->count])) {
        add_fault(look->checker, out, -1, "is written past its end");
    }
    if (!defined && !look->undefined) {
        look->undefined = describe(arena, out, -1, "is undefined");
    }
    for (int k = 0; defined && k < out->count; k++) {
        if (is_marked(&out->values[k])) {
            add_fault(look->checker, out, k, "is left unwritten");
        } else if (!isfinite(out->values[k]) && !look->undefined) {
            look->undefined = describe(arena, out, k, "is not finite");
        }
    }
}

static void inspect_map(inspection *look, const double *x)
{
    const vib_model *model = look->checker->model;
    const vib_triplets *entries = &model->jacobian_entries;
    if (model->function) {
        const output f = marked(look->buffers[0], "F", 0, model->n, NULL);
        examine(look, &f, model->function(model->data, x, f.values));
    }
    if (model->function && model->jacobian && !look->undefined) {
        const output j = marked(look->buffers[0], "the Jacobian", 0, entries->count, entries);
        examine(look, &j, model->jacobian(model->data, x, j.values));
    }
    if (model->objective && !look->undefined) {
        const output value = marked(look->buffers[0], "the objective", 0, 1, NULL);
        examine(look, &value, model->objective(model->data, x, value.values));
    }
}

static void inspect_set(inspection *look, const vib_set *set, int number, const double *x)
{
    const output h = marked(look->buffers[0], "h", number, set->equalities, NULL);
    const output g = marked(look->buffers[1], "g", number, set->inequalities, NULL);
    const bool defined = set->values(set->data, x, h.values, g.values);
    examine(look, &h, defined || h.count == 0);
    examine(look, &g, defined);
    if (!look->undefined) {
        const vib_triplets *entries = &set->jacobian_entries;
        const output j = marked(look->buffers[0], "the Jacobian", number, entries->count, entries);
        examine(look, &j, set->jacobian(set->data, x, j.values));
    }
    if (set->hessian && !look->undefined) {
        const vib_triplets *entries = &set->hessian_entries;
        const output out = marked(look->buffers[0], "the Hessian", number, entries->count, entries);
        double *ones = look->buffers[1];
        vib_fill(h.count + g.count, 1, ones);
        examine(look, &out, set->hessian(set->data, x, ones, ones, out.values));
    }
}

static int longest_output(const vib_checker *checker)
{
    const vib_model *model = checker->model;
    int longest = MAX(checker->problem->size, model->jacobian_entries.count);
    for (int s = 0; s < model->set_count; s++) {
        const vib_set *set = &model->sets[s];
        longest = MAX(longest, set->jacobian_entries.count);
        longest = MAX(longest, set->hessian_entries.count);
    }
    return longest;
}

const char *vib_inspect_outputs(vib_checker *checker, const double *x)
{
    const vib_model *model = checker->model;
    const int length = longest_output(checker) + GUARD;
    double *memory = vib_alloc_reals(checker->arena, 2 * (int64_t)length);
    if (!memory) {
        return "there is no memory";
    }
    inspection look = {.checker = checker, .buffers = {memory, memory + length}};
    inspect_map(&look, x);
    for (int s = 0; s < model->set_count; s++) {
        if (!model->sets[s].rhs && model->sets[s].values) {
            inspect_set(&look, &model->sets[s], s + 1, x + model->sets[s].first);
        }
    }
    vib_release(checker->arena, memory);
    return look.undefined;
}
