/* YAML as a tree of text with line numbers, within stated limits. */
#ifndef VIB_HARNESS_STUDY_YAML_H
#define VIB_HARNESS_STUDY_YAML_H

#include <vibench/arena.h>

enum {
    VIB_YAML_MOST_BYTES = 1 << 20,
    VIB_YAML_MOST_DEPTH = 16,
    VIB_YAML_MOST_NODES = 100000, /* with aliases expanded */
    VIB_YAML_MOST_KEYS = 1000     /* of one map, and anchors in the file */
};

typedef enum vib_node_type { VIB_NODE_TEXT, VIB_NODE_LIST, VIB_NODE_MAP } vib_node_type;

typedef struct vib_node {
    vib_node_type type;
    const char *place; /* "file:line" */
    const char *text;  /* "" for a list, a map and a null */
    bool anchored;
    bool tight; /* only a comma, with no space, parts it from the text before it */

    /* A list's items, or a map's keys and values in turn. Keys are text, and differ. */
    struct vib_node *children;
    int count;
} vib_node;

/* An empty document is an empty map. Errors begin with "source:line". */
bool vib_yaml_parse(vib_node *root, const char *text, const char *source, vib_arena *arena,
                    vib_error *error);

/* A map's first key with that text, or NULL. Its value follows it. */
vib_node *vib_yaml_find(const vib_node *map, const char *key);

#endif
