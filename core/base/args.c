/* Parameter values: checked against their table, and read back by name. */
#include "core/base/args.h"

#include "core/base/format.h"
#include "core/base/suggest.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct param_value {
    double number; /* of a choice: its place */
    const char *text;
    bool is_default;
    int power; /* of L: the value is number·L or number/L, and not yet known */
} param_value;

struct vib_args {
    const vib_param *params;
    int count;
    param_value *values;
};

int vib_param_count(const vib_info *info)
{
    int count = 0;
    while (info->params && info->params[count].name) {
        count++;
    }
    return count;
}

const vib_param *vib_param_find(const vib_info *info, const char *name, vib_error *error)
{
    vib_suggestion suggestion = {.typed = name};
    for (const vib_param *param = info->params; param && param->name; param++) {
        if (strcmp(param->name, name) == 0) {
            return param;
        }
    }
    for (const vib_param *param = info->params; param && param->name; param++) {
        vib_suggestion_offer(&suggestion, param->name);
    }
    vib_fail_unknown(error, "parameter", &suggestion);
    return NULL;
}

/* YAML and Python write a switch in other words. */
static const char *switch_word(const char *text, const char *choices)
{
    if (strcmp(choices, "on|off") != 0 && strcmp(choices, "off|on") != 0) {
        return text;
    }
    if (strcasecmp(text, "true") == 0 || strcasecmp(text, "yes") == 0) {
        return "on";
    }
    return strcasecmp(text, "false") == 0 || strcasecmp(text, "no") == 0 ? "off" : text;
}

static bool parse_choice(const char *text, const char *choices, param_value *value,
                         vib_arena *arena, vib_error *error)
{
    vib_suggestion suggestion = {.typed = text};
    char *rest = vib_format(arena, "%s", choices);
    if (!rest) {
        return vib_fail_memory(error);
    }
    for (int place = 0; rest; place++) {
        const char *choice = strsep(&rest, "|");
        if (strcasecmp(choice, text) == 0) {
            *value = (param_value){.number = place, .text = choice};
            return true;
        }
        vib_suggestion_offer(&suggestion, choice);
    }
    if (!suggestion.meant) {
        return vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not one of %s", text, choices);
    }
    return vib_fail(error, VIB_ERROR_INPUT, "'%.200s' is not one of %s; did you mean '%s'?", text,
                    choices, suggestion.meant);
}

int vib_power_of_l(const char *text, char factor[VIB_NUMBER_SIZE])
{
    int length = (int)strnlen(text, VIB_NUMBER_SIZE);
    if (length == 0 || length == VIB_NUMBER_SIZE || text[--length] != 'L') {
        return 0;
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    const char *sign = length > 0 ? strchr("*/", text[length - 1]) : NULL;
    (void)snprintf(factor, VIB_NUMBER_SIZE, "%.*s", length > 0 ? length - (sign != NULL) : 1,
                   length > 0 ? text : "1");
    return sign && *sign == '/' ? -1 : 1;
}

const char *vib_l_suffix(int power)
{
    return power == 0 ? "" : power > 0 ? "*L" : "/L";
}

static bool parse_real(const vib_param *param, const char *text, param_value *value,
                       vib_arena *arena, vib_error *error)
{
    char number[VIB_NUMBER_SIZE];
    value->power = vib_power_of_l(text, number);
    if (value->power != 0 ? !vib_parse_real(number, "(0,inf)", &value->number, NULL)
                          : !vib_parse_real(text, param->range, &value->number, error)) {
        return (value->power != 0 || (strchr(text, 'L') && strpbrk(text, "*/"))) &&
               vib_fail(error, VIB_ERROR_INPUT,
                        "'%.200s' is not a positive number times or over L, such as 0.9/L", text);
    }
    value->text = vib_format(arena, "%s%s", vib_write_real(value->number, number),
                             vib_l_suffix(value->power));
    return value->text || vib_fail_memory(error);
}

static bool parse_value(const vib_param *param, const char *text, param_value *value,
                        vib_arena *arena, vib_error *error)
{
    char number[VIB_NUMBER_SIZE];
    int integer = 0;
    switch (param->type) {
    case VIB_PARAM_CHOICE:
        return parse_choice(switch_word(text, param->range), param->range, value, arena, error);
    case VIB_PARAM_FILE:
        value->number = NAN;
        break;
    case VIB_PARAM_INT:
        if (!vib_parse_int(text, param->range, &integer, error)) {
            return false;
        }
        value->number = integer;
        text = vib_write_real(value->number, number);
        break;
    case VIB_PARAM_REAL:
        return parse_real(param, text, value, arena, error);
    }
    value->text = vib_format(arena, "%s", text);
    return value->text || vib_fail_memory(error);
}

/* Leaves a required parameter that was not given without text. */
static bool apply_default(const vib_param *param, param_value *value, vib_arena *arena,
                          vib_error *error)
{
    param_value fallback = {0};
    if (!param->default_value) {
        return (value->text && *value->text) ||
               vib_fail(error, VIB_ERROR_INPUT, "needs a value (%s)", param->help);
    }
    if (!parse_value(param, param->default_value, &fallback, arena, error)) {
        return false;
    }
    if (!value->text || (fallback.text && strcmp(value->text, fallback.text) == 0)) {
        *value = fallback;
        value->is_default = true;
    }
    return true;
}

static bool apply_setting(vib_args *args, const vib_info *info, const vib_setting *setting,
                          vib_arena *arena, vib_error *error)
{
    const vib_param *param = vib_param_find(info, setting->key, error);
    if (!param) {
        return false;
    }
    param_value *value = &args->values[param - info->params];
    if (value->text) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s is given twice", param->name);
    }
    return parse_value(param, setting->value, value, arena, error) ||
           vib_fail_within(error, "%s", param->name);
}

const vib_args *vib_args_create(const vib_info *info, const vib_setting *settings, int count,
                                vib_arena *arena, vib_error *error)
{
    const int param_count = vib_param_count(info);
    vib_args *args = vib_alloc(arena, 1, sizeof *args);
    param_value *values = vib_alloc(arena, param_count, sizeof *values);
    if (!args || !values) {
        vib_fail_memory(error);
        return NULL;
    }
    *args = (vib_args){.params = info->params, .count = param_count, .values = values};
    bool valid = true;
    for (int i = 0; valid && i < count; i++) {
        valid = apply_setting(args, info, &settings[i], arena, error);
    }
    for (int i = 0; valid && i < param_count; i++) {
        valid = apply_default(&info->params[i], &values[i], arena, error) ||
                vib_fail_within(error, "%s", info->params[i].name);
    }
    if (!valid || (info->check && !vib_args_use_l(args) && !info->check(args, error))) {
        vib_fail_within(error, "%s", info->name);
        return NULL;
    }
    return args;
}

const char *vib_args_use_l(const vib_args *args)
{
    for (int i = 0; args && i < args->count; i++) {
        if (args->values[i].power != 0) {
            return args->params[i].name;
        }
    }
    return NULL;
}

const vib_args *vib_args_at_l(const vib_info *info, const vib_args *args, double lipschitz,
                              vib_arena *arena, vib_error *error)
{
    vib_setting *settings = vib_alloc(arena, args->count, sizeof *settings);
    for (int i = 0; settings && i < args->count; i++) {
        const param_value *value = &args->values[i];
        const double real =
            value->power > 0 ? value->number * lipschitz : value->number / lipschitz;
        char number[VIB_NUMBER_SIZE];
        settings[i] = (vib_setting){
            args->params[i].name,
            value->power ? vib_phrase(arena, "%s", vib_write_real(real, number)) : value->text};
    }
    return vib_args_create(info, settings, settings ? args->count : 0, arena, error);
}

static bool validate_name(const char *name, vib_error *error)
{
    bool plain = name && isalnum((unsigned char)name[0]);
    for (const char *c = name; plain && *c; c++) {
        plain = isalnum((unsigned char)*c) || *c == '-' || *c == '_';
    }
    return plain ||
           vib_fail(error, VIB_ERROR_INPUT,
                    "the name '%s' must consist of letters, digits, '-' and '_'", name ? name : "");
}

static bool validate_param(const vib_info *info, const vib_param *param, vib_arena *arena,
                           vib_error *error)
{
    if (vib_param_find(info, param->name, NULL) != param) {
        return vib_fail(error, VIB_ERROR_INPUT, "is in the table twice");
    }
    if (!param->help || (unsigned)param->type > VIB_PARAM_FILE) {
        return vib_fail(error, VIB_ERROR_INPUT, "needs a type and a help text");
    }
    if (param->type != VIB_PARAM_FILE &&
        !(param->type == VIB_PARAM_CHOICE ? param->range != NULL : vib_is_interval(param->range))) {
        return vib_fail(error, VIB_ERROR_INPUT, "needs a range such as \"(0,1]\" or \"a|b\"");
    }
    param_value fallback;
    return !param->default_value ||
           parse_value(param, param->default_value, &fallback, arena, error) ||
           vib_fail_within(error, "default");
}

bool vib_params_validate(const vib_info *info, vib_arena *arena, vib_error *error)
{
    if (!validate_name(info->name, error)) {
        return false;
    }
    if (!info->summary) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: needs a summary", info->name);
    }
    for (const vib_param *param = info->params; param && param->name; param++) {
        if (!validate_name(param->name, error) || !validate_param(info, param, arena, error)) {
            return vib_fail_within(error, "%s: parameter %s", info->name, param->name);
        }
    }
    return true;
}

static const param_value *value_of(const vib_args *args, const char *name)
{
    static const param_value missing = {.number = NAN};
    for (int i = 0; i < args->count; i++) {
        if (strcmp(args->params[i].name, name) == 0) {
            return &args->values[i];
        }
    }
    return &missing;
}

double vib_arg_real(const vib_args *args, const char *name)
{
    return value_of(args, name)->number;
}

int vib_arg_int(const vib_args *args, const char *name)
{
    const double number = vib_arg_real(args, name);
    return fabs(number) <= INT32_MAX ? (int)number : -1;
}

const char *vib_arg_text(const vib_args *args, const char *name)
{
    return value_of(args, name)->text;
}

bool vib_arg_is_default(const vib_args *args, const char *name)
{
    return value_of(args, name)->is_default;
}

bool vib_arg_is_on(const vib_args *args, const char *name)
{
    const char *text = vib_arg_text(args, name);
    return text && strcmp(text, "on") == 0;
}
