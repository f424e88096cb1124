#include "harness/quantities/stopping.h"

#include "core/base/format.h"
#include "core/base/number.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_SETTING = 1000 };

const char *const vib_stopping_keys[] = {"stop", "budget", "tol", "max_iter", "time_limit", NULL};

vib_stopping vib_default_stopping(void)
{
    return (vib_stopping){.stop = VIB_PSI,
                          .stop_name = "psi",
                          .tolerances = {1e-10},
                          .tolerance_count = 1,
                          .budget = INFINITY,
                          .max_iter = -1,
                          .time_limit = INFINITY};
}

bool vib_stops_on_recorded(const vib_stopping *rule)
{
    return strncmp(rule->stop_name, VIB_OWN_PREFIX, strlen(VIB_OWN_PREFIX)) == 0;
}

vib_ending vib_ending_of(const vib_stopping *rule)
{
    return isfinite(rule->budget)                                         ? VIB_AT_THE_BUDGET
           : rule->stop == VIB_STEP_LENGTH || vib_stops_on_recorded(rule) ? VIB_BY_OWN_RULE
                                                                          : VIB_AT_A_SOLUTION;
}

double vib_tightest(const vib_stopping *rule)
{
    return rule->tolerances[rule->tolerance_count - 1];
}

int vib_iteration_limit(const vib_stopping *rule)
{
    return rule->max_iter >= 0      ? rule->max_iter
           : isfinite(rule->budget) ? INT_MAX
                                    : VIB_DEFAULT_MAX_ITER;
}

const char *vib_stop_key(const vib_stopping *rule)
{
    return rule->stop < VIB_MEASURE_COUNT
               ? vib_about(rule->stop)->key
               : rule->stop_name + (vib_stops_on_recorded(rule) ? strlen(VIB_OWN_PREFIX) : 0);
}

bool vib_refuse_stop(const char *text, vib_error *error)
{
    char names[VIB_NAMES_SIZE];
    return vib_fail(error, VIB_ERROR_INPUT,
                    "'%.200s' is not %s, nor " VIB_OWN_PREFIX "NAME or a measure of the problem",
                    text, vib_quantity_names(vib_can_stop, names));
}

/* A name that the table lacks may be one of a problem's measures, which only an instance tells. */
static bool set_stop(vib_stopping *rule, const char *text, vib_error *error)
{
    rule->stop = VIB_MEASURE_COUNT;
    for (vib_measure known = 0; known < VIB_MEASURE_COUNT; known++) {
        const vib_measure_info *about = vib_about(known);
        if (about->stop && (!strcasecmp(text, about->stop) || !strcasecmp(text, about->key))) {
            rule->stop = known;
        }
    }
    (void)snprintf(rule->stop_name, VIB_NAME_SIZE, "%s",
                   rule->stop < VIB_MEASURE_COUNT ? vib_about(rule->stop)->stop : text);
    const char *key = vib_stop_key(rule);
    return rule->stop < VIB_MEASURE_COUNT ||
           (*key && strlen(key) < VIB_RECORDED_NAME_SIZE &&
            (vib_stops_on_recorded(rule) || vib_is_measure_name(key))) ||
           vib_refuse_stop(text, error);
}

/* "0,001" and "1,5e-6" would pass for lists. "1,1e-5" is one: a whole number and a power of ten. */
static bool has_decimal_comma(const char *text)
{
    const size_t whole = strspn(text, "0123456789");
    const char *rest = text + whole + 1;
    return whole > 0 && text[whole] == ',' && isdigit((unsigned char)*rest) &&
           !strpbrk(rest, ",.") && (*text == '0' || strncasecmp(rest, "1e-", 3) != 0);
}

static bool set_tolerances(vib_stopping *rule, char *rest, vib_error *error)
{
    const char *const text = rest;
    const char *const separator = has_decimal_comma(rest) ? "" : ",";
    double *const all = rule->tolerances;
    for (rule->tolerance_count = 0; rest;) {
        double tol;
        if (!vib_parse_real(strsep(&rest, separator), "[0,inf)", &tol, error)) {
            return !*separator && vib_fail(error, VIB_ERROR_INPUT,
                                           "'%.200s' is not a number: write a decimal point, not a "
                                           "decimal comma; in a list, put a space after the comma",
                                           text);
        }
        if (rule->tolerance_count == VIB_MOST_TOLERANCES) {
            return vib_fail(error, VIB_ERROR_INPUT, "a study may have %d tolerances",
                            VIB_MOST_TOLERANCES);
        }
        int place = rule->tolerance_count++;
        for (; place > 0 && all[place - 1] < tol; place--) {
            all[place] = all[place - 1];
        }
        all[place] = tol;
        if (place > 0 && all[place - 1] == tol) {
            return vib_fail(error, VIB_ERROR_INPUT, "%g is given twice", tol);
        }
    }
    return true;
}

static bool set_budget(vib_stopping *rule, char *amount, vib_error *error)
{
    char costs[VIB_NAMES_SIZE];
    const char *cost = strsep(&amount, "=");
    if (!amount && strcasecmp(cost, "none") == 0) {
        rule->budget = INFINITY;
        return true;
    }
    rule->budget_cost = vib_measure_named(cost);
    if (!amount || strchr(amount, '=') || !vib_is_cost(rule->budget_cost)) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "takes one COST=AMOUNT, such as nf=1000; a COST is %s",
                        vib_quantity_names(vib_is_cost, costs));
    }
    const bool is_count = vib_about(rule->budget_cost)->kind == VIB_KIND_COUNT;
    return vib_parse_real(amount, is_count ? "[0,1e15]" : "(0,inf)", &rule->budget, error) &&
           (!is_count || rule->budget == floor(rule->budget) ||
            vib_fail(error, VIB_ERROR_INPUT, "%s is a count, and '%s' is not whole", cost, amount));
}

bool vib_stopping_set(vib_stopping *rule, const char *key, const char *text, vib_error *error)
{
    char copy[LONGEST_SETTING];
    if (snprintf(copy, sizeof copy, "%s", text) >= LONGEST_SETTING) {
        return vib_fail(error, VIB_ERROR_INPUT, "'%.60s...' is too long", text);
    }
    return strcmp(key, "stop") == 0     ? set_stop(rule, text, error)
           : strcmp(key, "budget") == 0 ? set_budget(rule, copy, error)
           : strcmp(key, "tol") == 0    ? set_tolerances(rule, copy, error)
           : strcmp(key, "max_iter") == 0
               ? vib_parse_int(text, "[0,inf)", &rule->max_iter, error)
               : vib_parse_real(text, "(0,inf]", &rule->time_limit, error);
}

const char *vib_stopping_text(const vib_stopping *rule, const char *key, vib_arena *arena)
{
    const bool has_budget = isfinite(rule->budget);
    char number[VIB_NUMBER_SIZE];
    const char *text = "";
    if (strcmp(key, "stop") == 0) {
        text = vib_phrase(arena, "%s", rule->stop_name);
    } else if (strcmp(key, "budget") == 0 && has_budget) {
        text = vib_phrase(arena, "%s=%s", vib_about(rule->budget_cost)->key,
                          vib_write_real(rule->budget, number));
    } else if (strcmp(key, "max_iter") == 0 && (!has_budget || rule->max_iter >= 0)) {
        text = vib_phrase(arena, "%d", vib_iteration_limit(rule));
    } else if (strcmp(key, "time_limit") == 0) {
        text = vib_phrase(arena, "%s", vib_write_real(rule->time_limit, number));
    }
    for (int i = 0; strcmp(key, "tol") == 0 && !has_budget && i < rule->tolerance_count; i++) {
        text = vib_phrase(arena, "%s%s%s", text, i > 0 ? "," : "",
                          vib_write_real(rule->tolerances[i], number));
    }
    return text;
}

bool vib_stopping_settle(vib_stopping *rule, vib_error *error)
{
    if (!isfinite(rule->budget)) {
        return true;
    }
    if (rule->stop == VIB_STEP_LENGTH || vib_stops_on_recorded(rule)) {
        (void)set_stop(rule, vib_about(VIB_NATURAL_RESIDUAL)->stop, error);
    }
    return !vib_is_time(rule->budget_cost) || rule->budget < rule->time_limit ||
           vib_fail(error, VIB_ERROR_INPUT, "a budget of %g s needs a longer time_limit than %g s",
                    rule->budget, rule->time_limit);
}

const char *vib_stopping_change(const vib_stopping *a, const vib_stopping *b, vib_arena *arena)
{
    const char *const *key = vib_stopping_keys;
    while (*key && !strcmp(vib_stopping_text(a, *key, arena), vib_stopping_text(b, *key, arena))) {
        key++;
    }
    return *key;
}
