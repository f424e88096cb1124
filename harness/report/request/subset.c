#include "harness/report/request/subset.h"
#include "harness/report/data/rule.h"

#include "core/base/number.h"
#include "core/base/path.h"
#include "core/base/split.h"
#include "core/base/suggest.h"
#include "harness/report/data/results.h"
#include "harness/report/write/label.h"

#include <math.h>
#include <string.h>

typedef struct choosing {
    vib_subset *subset;
    const vib_member_list *list;
    const char *what;
    bool *taken;
    vib_arena *arena;
    vib_error *error;
    const vib_member_list *tuned_on; /* the problems, if `list` has the algorithms */
} choosing;

const char *vib_member_label(const vib_member *member, vib_arena *arena)
{
    const char *label = vib_printable(member->label, arena);
    return strcmp(member->label, member->spec) == 0 ? vib_label_literal(label, arena) : label;
}

void vib_subset_add(vib_subset *subset, const vib_member_list *list, int member, vib_arena *arena)
{
    subset->labels[subset->count] = vib_member_label(&list->members[member], arena);
    subset->members[subset->count++] = member;
}

bool vib_subset_all(vib_subset *subset, const vib_member_list *list, vib_arena *arena)
{
    *subset = (vib_subset){.members = vib_alloc_ints(arena, list->count),
                           .labels = vib_alloc(arena, list->count, sizeof(char *))};
    for (int i = 0; subset->members && subset->labels && i < list->count; i++) {
        vib_subset_add(subset, list, i, arena);
    }
    return subset->members && subset->labels;
}

bool vib_is_default(const vib_value *value)
{
    return value->default_value && vib_same_value(value->value, value->default_value);
}

/* Whether `wanted` is the member's name, with any of its parameters in any order. If `complete`,
 * those that it leaves out must be at their defaults. */
static bool has_settings(const vib_member *member, const char *wanted, bool complete,
                         vib_arena *arena)
{
    const size_t length = strlen(member->name);
    if (strncmp(wanted, member->name, length) != 0 || (wanted[length] && wanted[length] != ':')) {
        return false;
    }
    int unmentioned = 0;
    for (int i = 0; i < member->value_count; i++) {
        unmentioned += !vib_is_default(&member->values[i]);
    }
    char *settings = wanted[length] ? vib_format(arena, "%s", wanted + length + 1) : NULL;
    bool matches = true;
    for (char *rest = settings; matches && rest && *rest;) {
        const vib_setting given = vib_next_setting(&rest);
        const vib_value *own = vib_member_value(member, given.key);
        matches = own && given.value && vib_same_value(own->value, given.value);
        unmentioned -= matches && !vib_is_default(own);
    }
    vib_release(arena, settings);
    return matches && (!complete || (unmentioned == 0 && member->value_count > 0));
}

static bool has_file(const vib_member *member, const char *wanted)
{
    const vib_value *file = vib_member_value(member, "file");
    const char *path = file ? file->value : member->spec;
    const char *base = vib_base_name(path);
    const size_t length = strlen(wanted);
    return strcmp(path, wanted) == 0 || (strncmp(base, wanted, length) == 0 &&
                                         (!base[length] || base + length == strrchr(base, '.')));
}

/* The variants of a labelled entry are "LABEL (KEY=VALUE)". */
static bool is_variant(const vib_member *member, const char *wanted)
{
    const size_t length = strlen(wanted);
    return strncmp(member->label, wanted, length) == 0 &&
           strncmp(member->label + length, " (", 2) == 0;
}

static bool is_exactly(const vib_member *member, const char *wanted)
{
    return strcmp(member->label, wanted) == 0 || strcmp(member->spec, wanted) == 0;
}

int vib_member_list_match(const vib_member_list *list, const char *text, vib_arena *arena)
{
    for (int i = 0; i < list->count; i++) {
        if (is_exactly(&list->members[i], text)) {
            return i;
        }
    }
    for (int i = 0; i < list->count; i++) {
        if (has_settings(&list->members[i], text, true, arena)) {
            return i;
        }
    }
    return -1;
}

static bool refuse(const choosing *c, const char *wanted)
{
    vib_suggestion suggestion = {.typed = wanted};
    for (int i = 0; i < c->list->count; i++) {
        vib_suggestion_offer(&suggestion, c->list->members[i].label);
        vib_suggestion_offer(&suggestion, c->list->members[i].spec);
        if (!strchr(wanted, ':')) {
            vib_suggestion_offer(&suggestion, c->list->members[i].name);
        }
    }
    return vib_fail_unknown(c->error, vib_phrase(c->arena, "%s of this study", c->what),
                            &suggestion);
}

/* An exact match stands alone. "NAME:*" asks for all of that name even so. */
static bool take_matches(const choosing *c, const char *wanted)
{
    const int before = c->subset->count;
    bool exact = false;
    bool found = false;
    for (int i = 0; i < c->list->count; i++) {
        exact |= is_exactly(&c->list->members[i], wanted);
    }
    const size_t length = strlen(wanted);
    if (!exact && length > 2 && strcmp(wanted + length - 2, ":*") == 0) {
        wanted = vib_phrase(c->arena, "%.*s", (int)length - 2, wanted);
    }
    for (int i = 0; i < c->list->count; i++) {
        const vib_member *member = &c->list->members[i];
        if (exact ? is_exactly(member, wanted)
                  : has_settings(member, wanted, false, c->arena) || has_file(member, wanted) ||
                        is_variant(member, wanted)) {
            found = true;
            if (!c->taken[i]) {
                c->taken[i] = true;
                vib_subset_add(c->subset, c->list, i, c->arena);
            }
        }
    }
    int tuned = -1;
    for (int p = 0; !found && tuned < 0 && c->tuned_on && p < c->tuned_on->count; p++) {
        tuned = vib_tuned_as(&c->tuned_on->members[p], wanted);
    }
    if (tuned >= 0 && tuned < c->list->count && !c->taken[tuned]) {
        c->taken[tuned] = true;
        vib_subset_add(c->subset, c->list, tuned, c->arena);
    }
    return c->subset->count > before ||
           (found ? vib_fail(c->error, VIB_ERROR_INPUT, "'%.200s' is chosen twice", wanted)
                  : refuse(c, wanted));
}

static bool relabel(const choosing *c, int first, const char *label)
{
    const vib_subset *subset = c->subset;
    if (subset->count - first > 1) {
        return vib_fail(
            c->error, VIB_ERROR_INPUT, "one label for %d %ss; name one of them, such as '%.200s'",
            subset->count - first, c->what, c->list->members[subset->members[first]].spec);
    }
    subset->labels[first] = vib_printable(label, c->arena);
    return vib_label_check(subset->labels[first], c->error);
}

static bool read_subset(choosing c, const vib_request *request)
{
    c.taken = vib_alloc(c.arena, c.list->count, sizeof(bool));
    if (!c.taken || !vib_subset_all(c.subset, c.list, c.arena)) {
        return vib_fail_memory(c.error);
    }
    if (vib_request_value(request, c.what, 0)) {
        c.subset->count = 0;
    }
    for (int i = 0; i < request->count; i++) {
        const vib_request_option *option = &request->options[i];
        const int first = c.subset->count;
        if (strcmp(option->name, c.what) != 0) {
            continue;
        }
        if (!take_matches(&c, option->value)) {
            return vib_fail_within(c.error, "%s", option->place);
        }
        if (i + 1 < request->count && strcmp(option[1].name, "label") == 0 &&
            !relabel(&c, first, option[1].value)) {
            return vib_fail_within(c.error, "%s", option[1].place);
        }
    }
    return !vib_arena_failed(c.arena) || vib_fail_memory(c.error);
}

bool vib_subsets_read(vib_subset *problems, vib_subset *algorithms, const vib_request *request,
                      const vib_manifest *manifest, vib_arena *arena, vib_error *error)
{
    for (int i = 0; i < request->count; i++) {
        const char *before = i > 0 ? request->options[i - 1].name : "";
        if (strcmp(request->options[i].name, "label") == 0 && strcmp(before, "problem") != 0 &&
            strcmp(before, "algorithm") != 0) {
            return vib_fail(error, VIB_ERROR_INPUT,
                            "%s: a label goes right after the problem or algorithm that it renames",
                            request->options[i].place);
        }
    }
    return read_subset(
               (choosing){problems, &manifest->problems, "problem", NULL, arena, error, NULL},
               request) &&
           read_subset((choosing){algorithms, &manifest->algorithms, "algorithm", NULL, arena,
                                  error, &manifest->problems},
                       request);
}

/* The variants of an entry share its label's fault, which is said once. */
static void warn_of_label(vib_lines *warnings, const char *label, vib_arena *arena)
{
    vib_error cause;
    if (vib_label_is_set(label, &cause)) {
        return;
    }
    const char *warning = vib_printable(
        vib_phrase(arena, "A label is shown as it was typed: %s", cause.message), arena);
    vib_lines_add_new(warnings, arena, warning);
}

static void warn_of_request(vib_lines *warnings, const vib_request *request, vib_arena *arena)
{
    static const char *const titles[] = {"label", "x-label", "y-label", "title", "caption", NULL};
    for (const char *const *option = titles; *option; option++) {
        const char *label;
        for (int i = 0; (label = vib_request_value(request, *option, i)); i++) {
            warn_of_label(warnings, label, arena);
        }
    }
}

void vib_warn_of_labels(vib_lines *warnings, const vib_subset *problems,
                        const vib_subset *algorithms, const vib_request *request, vib_arena *arena)
{
    for (int i = 0; i < problems->count; i++) {
        warn_of_label(warnings, problems->labels[i], arena);
    }
    for (int i = 0; i < algorithms->count; i++) {
        warn_of_label(warnings, algorithms->labels[i], arena);
    }
    warn_of_request(warnings, request, arena);
}

void vib_warn_of_study_labels(vib_lines *warnings, const vib_manifest *manifest, vib_arena *arena)
{
    vib_subset problems;
    vib_subset algorithms;
    if (vib_subset_all(&problems, &manifest->problems, arena) &&
        vib_subset_all(&algorithms, &manifest->algorithms, arena)) {
        vib_warn_of_labels(warnings, &problems, &algorithms, &(vib_request){0}, arena);
    }
    for (int i = 0; i < manifest->figures.count; i++) {
        warn_of_request(warnings, &manifest->figures.items[i], arena);
    }
    for (int i = 0; i < manifest->tables.count; i++) {
        warn_of_request(warnings, &manifest->tables.items[i], arena);
    }
}

static bool all_have_tolerance(const vib_manifest *manifest, const vib_subset *problems, double tol,
                               vib_arena *arena, vib_error *error)
{
    for (int i = 0; i < problems->count; i++) {
        const vib_member *problem = &manifest->problems.members[problems->members[i]];
        const vib_stopping *rule = vib_stopping_on(manifest, problems->members[i]);
        if (isfinite(rule->budget)) {
            return vib_fail(error, VIB_ERROR_INPUT, "%.200s has a budget, and so no tolerance",
                            problem->label);
        }
        const char *list = "";
        bool found = false;
        for (int t = 0; t < rule->tolerance_count; t++) {
            found |= rule->tolerances[t] == tol;
            list = vib_phrase(arena, "%s%s%s", list, t ? ", " : "",
                              vib_tolerance_phrase(rule->tolerances[t], arena));
        }
        if (!found) {
            vib_fail(error, VIB_ERROR_INPUT, "the study has no tolerance %s, only %s",
                     vib_tolerance_phrase(tol, arena), list);
            return problem->stopping && vib_fail_within(error, "on %.200s", problem->label);
        }
    }
    return true;
}

bool vib_tolerances_read(double tolerances[VIB_MOST_TOLERANCES], int *count,
                         const vib_request *request, const vib_manifest *manifest,
                         const vib_subset *problems, vib_arena *arena, vib_error *error)
{
    const char **items = vib_request_list(request, "tol", arena);
    for (*count = 0; items && *items && *count < VIB_MOST_TOLERANCES; items++) {
        double tol;
        bool valid = vib_parse_real(*items, "[0,inf)", &tol, error) &&
                     all_have_tolerance(manifest, problems, tol, arena, error);
        for (int i = 0; valid && i < *count; i++) {
            valid = tolerances[i] != tol ||
                    vib_fail(error, VIB_ERROR_INPUT, "'%.60s' is given twice", *items);
        }
        if (!valid) {
            return vib_request_fail(request, "tol", error);
        }
        tolerances[(*count)++] = tol;
    }
    return items || vib_fail_memory(error);
}

bool vib_flag_read(bool *flag, const vib_request *request, const char *option, vib_error *error)
{
    static const char *const answers[] = {"false", "true", NULL};
    const char *given = vib_request_value(request, option, 0);
    int answer = given != NULL;
    const bool valid =
        !given || !*given || vib_request_word(request, option, answers, &answer, error);
    *flag = answer == 1;
    return valid;
}

const char *vib_start_label(const vib_member *problem, int start)
{
    return start >= 1 && start <= problem->label_count ? problem->start_labels[start - 1] : NULL;
}

bool vib_has_listed_starts(const vib_member *problem)
{
    return problem->label_count > 0 && problem->starts <= problem->label_count;
}

int vib_start_named(const vib_member *problem, const char *text)
{
    for (int start = 1; start <= problem->starts && start <= problem->label_count; start++) {
        if (strcmp(vib_start_label(problem, start), text) == 0) {
            return start;
        }
    }
    int number;
    return vib_parse_int(text, "[1,inf)", &number, NULL) && number <= problem->starts ? number : 0;
}

/* Our name for another that a cost often goes by, unless a plug-in might record that; or NULL. */
static const char *usual_name(const char *name, const vib_manifest *manifest)
{
    static const char *const others[][2] = {{"time", "seconds"},
                                            {"cpu", "seconds"},
                                            {"iters", "iter"},
                                            {"iterations", "iter"},
                                            {"evaluations", "nf"}};
    const char *found = NULL;
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        found = strcasecmp(name, others[i][0]) == 0 ? others[i][1] : found;
    }
    for (int a = 0; a < manifest->algorithms.count; a++) {
        found = *manifest->algorithms.members[a].plugin ? NULL : found;
    }
    return found;
}

bool vib_check_quantity_name(const char *name, const char *what, const vib_manifest *manifest,
                             vib_error *error)
{
    vib_suggestion suggestion = {.typed = name};
    bool known = vib_measure_named(name) != VIB_MEASURE_COUNT;
    for (vib_measure each = 0; each < VIB_MEASURE_COUNT; each++) {
        vib_suggestion_offer(&suggestion, vib_about(each)->key);
    }
    for (int p = 0; p < manifest->problems.count; p++) {
        const vib_facts *measures = &manifest->problems.members[p].measures;
        known |= vib_same_name(name, vib_stop_key(vib_stopping_on(manifest, p)));
        for (int i = 0; i < measures->count; i++) {
            known |= vib_same_name(name, measures->items[i].name);
            vib_suggestion_offer(&suggestion, measures->items[i].name);
        }
    }
    if (!known && usual_name(name, manifest)) {
        return vib_fail(error, VIB_ERROR_INPUT, "there is no %s '%s'; did you mean '%s'?", what,
                        name, usual_name(name, manifest));
    }
    /* Only a near miss of a long name is taken for a slip. */
    return known || suggestion.distance == 0 || suggestion.distance > 4 || strlen(name) < 7 ||
           strstr(suggestion.nearest, name) || vib_fail_unknown(error, what, &suggestion);
}
