/* From a study file's listed starts to the start rule that stands for them. */
#include "core/base/format.h"
#include "core/base/number.h"
#include "harness/study/study_nodes.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

static bool add_start(const vib_study_reading *in, const vib_node *label, json_t *starts)
{
    const vib_node *value = label + 1;
    const bool is_list = value->type == VIB_NODE_LIST;
    json_t *start = json_array();
    double number;
    if (json_object_set_new(starts, label->text, start) != 0) {
        return vib_fail_memory(in->error);
    }
    for (int i = 0; is_list && i < value->count; i++) {
        if (!vib_parse_real(value->children[i].text, "(-inf,inf)", &number, in->error)) {
            return vib_fail_within(in->error, "%s: %s", value->children[i].place, label->text);
        }
        (void)json_array_append_new(start, json_real(number));
    }
    if (is_list || !vib_expect_text(in, label)) {
        return is_list;
    }
    const bool is_path = value->text[strspn(value->text, "0123456789eE+-., ")] &&
                         !vib_read_real(value->text, &number);
    if (!is_path && !vib_parse_real(value->text, "(-inf,inf)", &number, in->error)) {
        return vib_fail_within(in->error, "%s: %s", label->place, label->text);
    }
    return json_object_set_new(
               starts, label->text,
               is_path ? json_string(vib_path_from(in->folder, value->text, in->study->arena))
                       : json_real(number)) == 0 ||
           vib_fail_memory(in->error);
}

const char *vib_read_listed_starts(const vib_study_reading *in, const vib_node *map)
{
    json_t *starts = json_object();
    bool valid = true;
    for (int i = 0; valid && i < map->count; i += 2) {
        valid = add_start(in, &map->children[i], starts);
    }
    char *text = valid ? json_dumps(starts, JSON_COMPACT) : NULL;
    const char *kept = vib_phrase(in->study->arena, "%s", text ? text : "{}");
    free(text);
    json_decref(starts);
    return valid ? kept : NULL;
}
