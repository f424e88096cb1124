/* From a parameter's list or range to its values. */
#include "harness/study/expand.h"

#include "core/base/args.h"
#include "core/base/format.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A list of positive values that span this ratio is drawn on a logarithmic axis. */
enum { LOGARITHMIC_SPAN = 20 };

const char *vib_canonical_value(const vib_info *info, const vib_param *param, const char *text,
                                vib_arena *arena, vib_error *error)
{
    const vib_param table[] = {*param, {0}};
    const vib_info alone = {.name = info->name, .params = table};
    const vib_args *args =
        vib_args_create(&alone, &(vib_setting){param->name, text}, 1, arena, error);
    return args ? vib_arg_text(args, param->name) : NULL;
}

typedef struct building {
    vib_axis *axis;
    const vib_info *info;
    const vib_param *param;
    const vib_param_choice *choice;
    vib_arena *arena;
    vib_error *error;
} building;

/* The text as a list, if it is several valid values and no number with a decimal comma. */
static const char *as_list(const building *in, const char *text)
{
    char *rest = vib_format(in->arena, "%.200s", text);
    const char *list = "";
    int count = 0;
    while (rest) {
        const char *item = strsep(&rest, ",; ");
        if (*item && !vib_canonical_value(in->info, in->param, item, in->arena, &(vib_error){0})) {
            return NULL;
        }
        list = *item ? vib_phrase(in->arena, "%s%s%s", list, count++ ? ", " : "", item) : list;
    }
    const bool one_number =
        count == 2 && in->param->type == VIB_PARAM_REAL && !strpbrk(text, ". ;");
    return count > 1 && !one_number ? list : NULL;
}

static bool add_value(const building *in, vib_placed given)
{
    vib_axis *axis = in->axis;
    if (in->param->type == VIB_PARAM_FILE &&
        !(given.text = vib_path_from(in->choice->folder, given.text, in->arena))) {
        return vib_fail_memory(in->error);
    }
    const char *value = vib_canonical_value(in->info, in->param, given.text, in->arena, in->error);
    if (!value) {
        const char *list = in->choice->spacing == VIB_FIXED ? as_list(in, given.text) : NULL;
        if (list) {
            vib_fail(in->error, VIB_ERROR_INPUT, "%s: several values go in brackets: [%s]",
                     axis->parameter, list);
        }
        return vib_fail_at(in->error, given.place);
    }
    /* A range may round two neighbours to one value. */
    const bool listed = in->choice->spacing == VIB_LISTED;
    for (int i = listed || axis->value_count == 0 ? 0 : axis->value_count - 1;
         i < axis->value_count; i++) {
        if (strcmp(axis->values[i], value) == 0) {
            return !listed ||
                   vib_fail(in->error, VIB_ERROR_INPUT, "%s: %s: %.200s is listed twice%s",
                            given.place, axis->parameter, value,
                            strcmp(value, "0") == 0 ? "; write a decimal point, not a decimal comma"
                                                    : "");
        }
    }
    axis->values[axis->value_count++] = value;
    return true;
}

/* To 12 digits, so that a range gives 0.001 and not 0.00099999999999999980. */
static double rounded(double value)
{
    char text[VIB_NUMBER_SIZE];
    (void)snprintf(text, sizeof text, "%.11e", value);
    return strtod(text, NULL);
}

static double value_in_range(const building *in, const double ends[2], int step)
{
    const int last = in->choice->steps - 1;
    if (step == 0 || step == last) {
        return ends[step > 0];
    }
    const double share = (double)step / last;
    const double value = in->choice->spacing == VIB_LOG
                             ? exp((1 - share) * log(ends[0]) + share * log(ends[1]))
                             : ends[0] / last * (last - step) + ends[1] / last * step;
    if (in->choice->spacing == VIB_LINEAR && fabs(value) < 1e-13 * fabs(ends[0])) {
        return 0;
    }
    return in->param->type == VIB_PARAM_INT ? round(rounded(value)) : rounded(value);
}

static bool add_range(const building *in)
{
    const vib_param_choice *choice = in->choice;
    char text[VIB_NUMBER_SIZE];
    const int power = vib_power_of_l(choice->values.items[0].text, text);
    double ends[2] = {0};
    bool valid = in->param->type == VIB_PARAM_REAL || in->param->type == VIB_PARAM_INT ||
                 vib_fail(in->error, VIB_ERROR_INPUT, "is not a number, so it takes no range");
    for (int i = 0; valid && i < 2; i++) {
        char factor[VIB_NUMBER_SIZE];
        const char *end = choice->values.items[i].text;
        const int own = vib_power_of_l(end, factor);
        valid = (own == power ||
                 vib_fail(in->error, VIB_ERROR_INPUT, "a range's ends must use L alike")) &&
                vib_parse_real(own ? factor : end,
                               choice->spacing == VIB_LOG ? "(0,inf)" : "(-inf,inf)", &ends[i],
                               in->error);
    }
    if (!valid) {
        return vib_fail_within(in->error, "%s: %s", choice->place, in->param->name);
    }
    for (int step = 0; valid && step < choice->steps; step++) {
        const char *value =
            vib_phrase(in->arena, "%s%s", vib_write_real(value_in_range(in, ends, step), text),
                       vib_l_suffix(power));
        valid = add_value(in, (vib_placed){value, choice->place});
    }
    return valid;
}

static vib_scale_kind scale_of(const building *in)
{
    double lowest = INFINITY;
    double highest = 0;
    bool are_numbers = in->param->type == VIB_PARAM_REAL || in->param->type == VIB_PARAM_INT;
    for (int i = 0; i < in->axis->value_count; i++) {
        are_numbers = are_numbers && !strchr(in->axis->values[i], 'L');
    }
    if (!are_numbers) {
        return VIB_SCALE_CATEGORY;
    }
    if (in->choice->spacing == VIB_LOG || in->choice->spacing == VIB_LINEAR) {
        return in->choice->spacing == VIB_LOG ? VIB_SCALE_LOG : VIB_SCALE_LINEAR;
    }
    for (int i = 0; i < in->axis->value_count; i++) {
        double value = 0;
        (void)vib_read_real(in->axis->values[i], &value);
        lowest = fmin(lowest, value);
        highest = fmax(highest, value);
    }
    if (isinf(highest) || isinf(lowest)) {
        return VIB_SCALE_CATEGORY;
    }
    return lowest > 0 && highest >= LOGARITHMIC_SPAN * lowest ? VIB_SCALE_LOG : VIB_SCALE_LINEAR;
}

bool vib_axis_create(vib_axis *axis, const vib_info *info, const char *key,
                     const vib_param_choice *choice, vib_arena *arena, vib_error *error)
{
    const building in = {axis, info, vib_param_find(info, key, error), choice, arena, error};
    const int count = choice->steps ? choice->steps : choice->values.count;
    if (!in.param) {
        return vib_fail_within(error, "%s: %s", choice->place, info->name);
    }
    if (choice->comma && in.param->type == VIB_PARAM_REAL) {
        return vib_fail(error, VIB_ERROR_INPUT,
                        "%s: %s: '%.200s' looks like a decimal comma; write a decimal point, or a "
                        "space after the comma",
                        choice->place, key, choice->comma);
    }
    if (count > VIB_MOST_MEMBERS) {
        return vib_fail(error, VIB_ERROR_INPUT, "%s: %s: %d values are over the limit of %d",
                        choice->place, key, count, VIB_MOST_MEMBERS);
    }
    *axis = (vib_axis){.parameter = in.param->name,
                       .values = vib_alloc(arena, count, sizeof *axis->values)};
    if (!axis->values) {
        return vib_fail_memory(error);
    }
    bool valid = !choice->steps || add_range(&in);
    for (int i = 0; valid && !choice->steps && i < count; i++) {
        valid = add_value(&in, choice->values.items[i]);
    }
    axis->scale = valid ? scale_of(&in) : VIB_SCALE_LINEAR;
    return valid;
}
