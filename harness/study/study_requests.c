/* A study's `figures` and `tables`. Which options exist is for their commands to say. */
#include "harness/store/manifest/replay.h"
#include "harness/study/study_nodes.h"

#include <string.h>

enum { MOST_REQUESTS = 200 };

static bool add(const vib_study_reading *in, vib_request *request, const char *name,
                const vib_node *key, const vib_node *value)
{
    const vib_request_option option = {
        name, value->text, vib_format(in->study->arena, "%s: %.100s", value->place, key->text)};
    if (value->type != VIB_NODE_TEXT) {
        return vib_fail(in->error, VIB_ERROR_INPUT, "%s: %.100s: takes a value or a list of values",
                        value->place, key->text);
    }
    return vib_request_add(request, option, in->study->arena) || vib_fail_memory(in->error);
}

/* {name: SPEC, label: TEXT} */
static bool read_labelled(const vib_study_reading *in, vib_request *request, const char *option,
                          const vib_node *map)
{
    static const char *const keys[] = {"name", "label", NULL};
    const vib_node *given[2] = {0};
    for (const vib_node *key = map->children; key < map->children + map->count; key += 2) {
        const int which = vib_read_word(in, key, "key", keys);
        if (which < 0 || !vib_expect_text(in, key)) {
            return false;
        }
        given[which] = key;
    }
    if (!given[0]) {
        return vib_fail(in->error, VIB_ERROR_INPUT, "%s: the entry has no 'name'", map->place);
    }
    return add(in, request, option, given[0], given[0] + 1) &&
           (!given[1] || add(in, request, "label", given[1], given[1] + 1));
}

static bool read_members(const vib_study_reading *in, vib_request *request, const char *option,
                         const vib_node *key)
{
    vib_node list;
    bool valid = vib_read_list(in, key, &list);
    for (int i = 0; valid && i < list.count; i++) {
        const vib_node *item = &list.children[i];
        valid = item->type == VIB_NODE_MAP ? read_labelled(in, request, option, item)
                                           : add(in, request, option, key, item);
    }
    return valid;
}

static bool read_option(const vib_study_reading *in, vib_request *request, const vib_node *key)
{
    const bool problems = strcmp(key->text, "problems") == 0 || strcmp(key->text, "problem") == 0;
    if (problems || strcmp(key->text, "algorithms") == 0 || strcmp(key->text, "algorithm") == 0) {
        return read_members(in, request, problems ? "problem" : "algorithm", key);
    }
    const char *name =
        strcmp(key->text, "name") ? vib_option_for(key->text, in->study->arena) : "output";
    if (key[1].type != VIB_NODE_LIST) {
        return vib_expect_text(in, key) && add(in, request, name, key, key + 1);
    }
    bool valid = true;
    for (int i = 0; valid && i < key[1].count; i++) {
        valid = add(in, request, name, key, &key[1].children[i]);
    }
    return valid;
}

bool vib_read_requests(const vib_study_reading *in, const vib_node *key, vib_requests *requests)
{
    vib_node list;
    if (!vib_read_list(in, key, &list)) {
        return false;
    }
    if (list.count > MOST_REQUESTS) {
        return vib_fail(in->error, VIB_ERROR_INPUT, "%s: over the limit of %d %s", key->place,
                        MOST_REQUESTS, key->text);
    }
    requests->items = vib_alloc(in->study->arena, list.count, sizeof *requests->items);
    if (!requests->items) {
        return vib_fail_memory(in->error);
    }
    bool valid = true;
    for (int i = 0; valid && i < list.count; i++) {
        const vib_node *map = &list.children[i];
        vib_request *request = &requests->items[requests->count++];
        request->place = map->place;
        valid = map->type == VIB_NODE_MAP ||
                vib_fail(in->error, VIB_ERROR_INPUT, "%s: each of the %s is a map with a name",
                         map->place, key->text);
        for (int j = 0; valid && j < map->count; j += 2) {
            valid = read_option(in, request, &map->children[j]);
        }
    }
    return valid;
}
