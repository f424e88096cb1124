#include "harness/study/study_nodes.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/number.h"
#include "core/base/suggest.h"

#include <string.h>

enum { LONGEST_SPEC = 1 << 14 };

static const char digits[] = "0123456789";

static bool fail_key(const vib_study_reading *in, const vib_node *key, const char *cause)
{
    return vib_fail(in->error, VIB_ERROR_INPUT, "%s: %.200s: %s", key->place, key->text, cause);
}

bool vib_expect_text(const vib_study_reading *in, const vib_node *key)
{
    if (key[1].type != VIB_NODE_TEXT) {
        return fail_key(in, key, "takes one value, not a list or a map");
    }
    return *key[1].text ||
           fail_key(in, key,
                    key->tight ? "needs a value; within {}, put a spec with commas in quotes"
                               : "needs a value");
}

int vib_read_word(const vib_study_reading *in, const vib_node *node, const char *what,
                  const char *const *words)
{
    vib_suggestion suggestion = {.typed = node->text};
    const int which = vib_suggestion_find(&suggestion, words);
    if (which < 0) {
        vib_fail_unknown(in->error, what, &suggestion);
        vib_fail_at(in->error, node->place);
    }
    return which;
}

/* Within brackets, YAML parts a:m=1,n=2 and a:t=0,5 at their commas. */
static bool continues_spec(const vib_node *before, const vib_node *item)
{
    return item->tight && strlen(before->text) < LONGEST_SPEC && strchr(before->text, '=') &&
           (item->text[strcspn(item->text, "=:")] == '=' ||
            !item->text[strspn(item->text, "0123456789eE+-")]);
}

bool vib_read_list(const vib_study_reading *in, const vib_node *key, vib_node *list)
{
    const vib_node *value = key + 1;
    const bool is_list = value->type == VIB_NODE_LIST;
    const vib_node *items = is_list ? value->children : value;
    const int count = is_list ? value->count : value->type == VIB_NODE_MAP || *value->text;
    *list = (vib_node){0};
    for (int i = 0; i < count; i++) {
        vib_node *last = i > 0 ? &list->children[list->count - 1] : NULL;
        if (last && continues_spec(last, &items[i])) {
            last->text = vib_phrase(in->study->arena, "%s,%s", last->text, items[i].text);
        } else if (!VIB_APPEND(in->study->arena, list->children, list->count, items[i])) {
            return vib_fail_memory(in->error);
        }
    }
    return count > 0 || fail_key(in, key, "is empty");
}

static bool take_texts(const vib_study_reading *in, const vib_node *key, const vib_node *list,
                       vib_placed_list *texts)
{
    texts->items = vib_alloc(in->study->arena, list->count, sizeof *texts->items);
    if (!texts->items) {
        return vib_fail_memory(in->error);
    }
    for (texts->count = 0; texts->count < list->count; texts->count++) {
        const vib_node *item = &list->children[texts->count];
        if (!*item->text) {
            return fail_key(in, key, "each item of its list must be one value");
        }
        texts->items[texts->count] = (vib_placed){item->text, item->place};
    }
    return texts->count > 0 || fail_key(in, key, "is empty");
}

bool vib_read_texts(const vib_study_reading *in, const vib_node *key, vib_placed_list *texts)
{
    vib_node list;
    return vib_read_list(in, key, &list) && take_texts(in, key, &list, texts);
}

/* {radius: 2, where: inside} as "radius=2,where=inside". */
static const char *flatten(const vib_study_reading *in, const vib_node *map)
{
    const char *text = "";
    for (int i = 0; i < map->count; i += 2) {
        const vib_node *key = &map->children[i];
        if (!vib_expect_text(in, key)) {
            return NULL;
        }
        text = vib_phrase(in->study->arena, "%.1000s%s%s=%s", text, i ? "," : "", key->text,
                          key[1].text);
    }
    return text;
}

/* A list's items with commas between; NULL on an error. */
static const char *join_items(const vib_study_reading *in, const vib_node *key)
{
    vib_placed_list items;
    const char *text = vib_read_texts(in, key, &items) ? "" : NULL;
    for (int i = 0; text && i < items.count; i++) {
        text = vib_phrase(in->study->arena, "%s%s%s", text, i > 0 ? ", " : "", items.items[i].text);
    }
    return text;
}

/* [1,10,100] is three values, but [0,5], [1,05] and [1,5, 2,5] look like decimal commas. */
static const vib_node *decimal_comma_in(const vib_node *list)
{
    bool spaced = false;
    for (int i = 1; i < list->count; i++) {
        spaced = spaced || !list->children[i].tight;
    }
    for (int i = 1; i < list->count; i++) {
        const char *whole = list->children[i - 1].text;
        const char *fraction = list->children[i].text;
        whole += *whole == '-';
        if (list->children[i].tight && !whole[strspn(whole, digits)] &&
            strspn(fraction, digits) > 0 && !strchr(fraction, '.') &&
            (spaced || (strcmp(whole, "0") == 0 && list->count == 2) ||
             (*fraction == '0' && fraction[1]))) {
            return &list->children[i];
        }
    }
    return NULL;
}

bool vib_is_experiment_key(const char *key)
{
    return vib_is_stopping_key(key) || strcmp(key, "tuned") == 0;
}

bool vib_read_setting(const vib_study_reading *in, const vib_node *key, vib_study *into)
{
    const bool is_map = key[1].type == VIB_NODE_MAP;
    const char *setting = key->text;
    const char *text = NULL;
    if (is_map && strcmp(setting, "starts") == 0) {
        setting = "start_rule";
        text = vib_read_listed_starts(in, key + 1);
    } else if (key[1].type == VIB_NODE_LIST && strcmp(setting, "starts") == 0) {
        return fail_key(in, key, "takes a number, or a map such as {Case I: [1, 2], Case II: 0.5}");
    } else if (is_map && (strcmp(setting, "start_rule") == 0 || strcmp(setting, "budget") == 0)) {
        text = flatten(in, key + 1);
    } else if (key[1].type == VIB_NODE_LIST && strcmp(key->text, "tol") == 0) {
        text = join_items(in, key);
    } else if (vib_expect_text(in, key)) {
        text = key[1].text;
    }
    return text && (vib_study_set(into, setting, text, in->error) ||
                    vib_fail_within(in->error, "%s: %s", key->place, key->text));
}

static bool read_range(const vib_study_reading *in, const vib_node *key, vib_param_choice *choice)
{
    enum { FROM, TO, COUNT, SCALE, PARTS };
    static const char *const parts[] = {"from", "to", "count", "scale", NULL};
    static const char *const scales[] = {"linear", "log", NULL};
    const vib_node *given[PARTS] = {0};
    for (int i = 0; i < key[1].count; i += 2) {
        const vib_node *part = &key[1].children[i];
        const int which = vib_read_word(in, part, "key", parts);
        if (which < 0) {
            return vib_fail(in->error, VIB_ERROR_INPUT,
                            "%s: %.200s: unknown key '%.200s'; a map within an entry is a range, "
                            "with from, to, count and scale, and parameters stand beside 'name'",
                            part->place, key->text, part->text);
        }
        if (!vib_expect_text(in, part)) {
            return false;
        }
        given[which] = part + 1;
    }
    if (!given[FROM] || !given[TO] || !given[COUNT]) {
        return fail_key(in, key, "a range needs from, to and count");
    }
    const int scale = given[SCALE] ? vib_read_word(in, given[SCALE], "scale", scales) : 0;
    vib_node ends[] = {*given[FROM], *given[TO]};
    choice->spacing = scale == 1 ? VIB_LOG : VIB_LINEAR;
    return scale >= 0 &&
           take_texts(in, key, &(vib_node){.children = ends, .count = 2}, &choice->values) &&
           (vib_parse_int(given[COUNT]->text, "[2,inf)", &choice->steps, in->error) ||
            vib_fail_within(in->error, "%s: count", given[COUNT]->place));
}

bool vib_read_choice(const vib_study_reading *in, const vib_node *key, vib_param_choice *choice)
{
    vib_node value = key[1];
    *choice = (vib_param_choice){.key = key->text, .place = key->place, .folder = in->folder};
    if (value.type == VIB_NODE_MAP) {
        return read_range(in, key, choice);
    }
    if (value.type == VIB_NODE_TEXT) {
        return vib_expect_text(in, key) &&
               take_texts(in, key, &(vib_node){.children = &value, .count = 1}, &choice->values);
    }
    const vib_node *fraction = decimal_comma_in(&value);
    choice->spacing = VIB_LISTED;
    if (fraction) {
        choice->comma = vib_phrase(in->study->arena, "%s,%s", fraction[-1].text, fraction->text);
    }
    return take_texts(in, key, &value, &choice->values);
}
