#include "harness/study/yaml.h"

#include "core/base/arena_limits.h"
#include "core/base/format.h"
#include "core/base/number.h"
#include "harness/study/yaml_slips.h"

#include <ctype.h>
#include <string.h>

typedef struct anchor {
    const char *name;
    vib_node node;
    int size;
} anchor;

typedef struct reading {
    yaml_parser_t parser;
    yaml_event_t event;
    const char *source;
    vib_arena *arena;
    vib_error *error;
    anchor *anchors;
    int anchor_count, node_count;
    size_t end_of_plain_text;
} reading;

static bool fail_here(const reading *in, const char *cause)
{
    return vib_fail(in->error, VIB_ERROR_INPUT, "%s:%zu: %s", in->source,
                    in->event.start_mark.line + 1, cause);
}

static bool fail_limit(const reading *in, const char *what, int limit)
{
    return fail_here(in, vib_phrase(in->arena, "over the limit of %d %s", limit, what));
}

static bool advance(reading *in)
{
    yaml_event_delete(&in->event);
    return yaml_parser_parse(&in->parser, &in->event) ||
           vib_yaml_fail_syntax(&in->parser, in->source, in->error);
}

static bool read_text(reading *in, vib_node *node)
{
    const char *text = (const char *)in->event.data.scalar.value;
    const bool plain = in->event.data.scalar.style == YAML_PLAIN_SCALAR_STYLE;
    if (strlen(text) != in->event.data.scalar.length) {
        return fail_here(in, "text with a zero byte");
    }
    if (in->event.data.scalar.style == YAML_DOUBLE_QUOTED_SCALAR_STYLE &&
        vib_yaml_lost_command(text)) {
        return fail_here(in,
                         "in double quotes a backslash starts an escape; " VIB_QUOTE_MATHEMATICS);
    }
    if (plain && strcasecmp(text, ".inf") == 0) {
        text = "inf";
    } else if (plain && (strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0)) {
        text = "";
    }
    node->text = vib_phrase(in->arena, "%s", text);
    node->tight = plain && in->event.start_mark.index == in->end_of_plain_text + 1;
    in->end_of_plain_text = plain ? in->event.end_mark.index : 0;
    return true;
}

static bool read_alias(reading *in, vib_node *node)
{
    const char *name = (const char *)in->event.data.alias.anchor;
    for (int i = in->anchor_count - 1; i >= 0; i--) {
        if (strcmp(in->anchors[i].name, name) == 0) {
            *node = in->anchors[i].node;
            node->tight = node->anchored = false;
            in->node_count += in->anchors[i].size;
            return true;
        }
    }
    return fail_here(in, "an alias (*) with no finished anchor (&) before it; quote a pattern");
}

vib_node *vib_yaml_find(const vib_node *map, const char *key)
{
    for (int i = 0; i < map->count; i += 2) {
        if (strcmp(map->children[i].text, key) == 0) {
            return &map->children[i];
        }
    }
    return NULL;
}

static bool check_key(const reading *in, const vib_node *map)
{
    const vib_node *key = &map->children[map->count - 1];
    if (map->count > 2 * VIB_YAML_MOST_KEYS) {
        return fail_limit(in, "keys in a map", VIB_YAML_MOST_KEYS);
    }
    if (key->type != VIB_NODE_TEXT) {
        return fail_here(in, "a key must be text");
    }
    if (map->count > 1 && key->tight && isdigit((unsigned char)*key->text)) {
        return vib_fail(in->error, VIB_ERROR_INPUT,
                        "%s: '%.100s,%.100s': write a decimal point, not a decimal comma",
                        key->place, key[-1].text, key->text);
    }
    if (map->count > 1 && *key->text && vib_read_real(key->text, &(double){0})) {
        return vib_fail(in->error, VIB_ERROR_INPUT,
                        "%s: several values go in brackets: [%.100s, %.100s]", key->place,
                        key[-1].text, key->text);
    }
    return vib_yaml_find(map, key->text) == key ||
           vib_fail(in->error, VIB_ERROR_INPUT, "%s: '%.200s' is a duplicate key", key->place,
                    key->text);
}

static bool take_missing_keys(const reading *in, vib_node *map, const vib_node *from)
{
    if (from->type != VIB_NODE_MAP) {
        return vib_fail(in->error, VIB_ERROR_INPUT,
                        "%s: '<<' takes a map, such as *base, or a list of maps", map->place);
    }
    vib_node *children =
        vib_resize(in->arena, map->children, map->count + from->count + 1, sizeof *map);
    if (!children) {
        return vib_fail_memory(in->error);
    }
    map->children = children;
    for (int i = 0; i < from->count; i += 2) {
        if (!vib_yaml_find(map, from->children[i].text)) {
            memcpy(children + map->count, from->children + i, 2 * sizeof *map);
            map->count += 2;
        }
    }
    return map->count <= 2 * VIB_YAML_MOST_KEYS ||
           fail_limit(in, "keys in a map", VIB_YAML_MOST_KEYS);
}

/* The key << brings in those keys of other maps that this one lacks; the first to have one wins. */
static bool merge(const reading *in, vib_node *map)
{
    vib_node *key = vib_yaml_find(map, "<<");
    if (!key) {
        return true;
    }
    const vib_node value = key[1];
    const bool several = value.type == VIB_NODE_LIST;
    map->count -= 2;
    memmove(key, key + 2, (size_t)(map->children + map->count - key) * sizeof *key);
    bool merged = true;
    for (int i = 0; merged && i < (several ? value.count : 1); i++) {
        merged = take_missing_keys(in, map, several ? &value.children[i] : &value);
    }
    return merged;
}

static bool read_node(reading *in, vib_node *node, int depth);

static bool read_children(reading *in, vib_node *node, int depth)
{
    if (depth >= VIB_YAML_MOST_DEPTH) {
        return fail_limit(in, "levels of nesting", VIB_YAML_MOST_DEPTH);
    }
    while (advance(in)) {
        if (in->event.type == YAML_SEQUENCE_END_EVENT || in->event.type == YAML_MAPPING_END_EVENT) {
            return node->type == VIB_NODE_LIST || merge(in, node);
        }
        node->children = vib_grow(in->arena, node->children, node->count + 1, sizeof *node);
        if (!node->children) {
            return vib_fail_memory(in->error);
        }
        if (!read_node(in, &node->children[node->count++], depth + 1) ||
            (node->type == VIB_NODE_MAP && node->count % 2 == 1 && !check_key(in, node))) {
            return false;
        }
    }
    return false;
}

static const yaml_char_t *anchor_of(const yaml_event_t *event)
{
    switch (event->type) {
    case YAML_SCALAR_EVENT:
        return event->data.scalar.anchor;
    case YAML_SEQUENCE_START_EVENT:
        return event->data.sequence_start.anchor;
    case YAML_MAPPING_START_EVENT:
        return event->data.mapping_start.anchor;
    default:
        return NULL;
    }
}

static bool read_content(reading *in, vib_node *node, int depth)
{
    switch (in->event.type) {
    case YAML_SCALAR_EVENT:
        return read_text(in, node);
    case YAML_ALIAS_EVENT:
        return read_alias(in, node);
    default:
        node->type = in->event.type == YAML_MAPPING_START_EVENT ? VIB_NODE_MAP : VIB_NODE_LIST;
        return read_children(in, node, depth);
    }
}

/* Reads the node that the current event starts. */
static bool read_node(reading *in, vib_node *node, int depth)
{
    const char *given = (const char *)anchor_of(&in->event);
    const char *name = given ? vib_phrase(in->arena, "%s", given) : NULL;
    const int earlier_nodes = in->node_count++;
    *node = (vib_node){
        .place = vib_phrase(in->arena, "%s:%zu", in->source, in->event.start_mark.line + 1),
        .text = ""};
    if (!read_content(in, node, depth)) {
        return false;
    }
    if (in->node_count > VIB_YAML_MOST_NODES) {
        return fail_limit(in, "values, with aliases expanded", VIB_YAML_MOST_NODES);
    }
    if (name && in->anchor_count == VIB_YAML_MOST_KEYS) {
        return fail_limit(in, "anchors", VIB_YAML_MOST_KEYS);
    }
    if (name) {
        node->anchored = true;
        in->anchors[in->anchor_count++] = (anchor){name, *node, in->node_count - earlier_nodes};
    }
    return true;
}

static bool read_stream(reading *in, vib_node *root)
{
    bool has_root = false;
    while (advance(in)) {
        if (in->event.type == YAML_STREAM_END_EVENT) {
            return true;
        }
        if (in->event.type == YAML_DOCUMENT_START_EVENT) {
            if (has_root) {
                return fail_here(in, "a second document; a file holds one study");
            }
            has_root = true;
            if (!advance(in) || !read_node(in, root, 0)) {
                return false;
            }
        }
    }
    return false;
}

bool vib_yaml_parse(vib_node *root, const char *text, const char *source, vib_arena *arena,
                    vib_error *error)
{
    reading in = {.source = source,
                  .arena = arena,
                  .error = error,
                  .anchors = vib_alloc(arena, VIB_YAML_MOST_KEYS, sizeof(anchor))};
    *root = (vib_node){.type = VIB_NODE_MAP, .place = source, .text = ""};
    text = vib_yaml_without_idle_tabs(text, arena);
    if (!text || !in.anchors || !yaml_parser_initialize(&in.parser)) {
        return vib_fail_memory(error);
    }
    yaml_parser_set_input_string(&in.parser, (const unsigned char *)text, strlen(text));
    const bool read = read_stream(&in, root);
    yaml_event_delete(&in.event);
    yaml_parser_delete(&in.parser);
    return vib_arena_failed(arena) ? vib_fail_memory(error) : read;
}
