/* Taking text apart, in place. */
#ifndef VIB_CORE_BASE_SPLIT_H
#define VIB_CORE_BASE_SPLIT_H

/* Cuts `blanks` from the end, and returns the text after those at the start. */
char *vib_trim(char *text, const char *blanks);

/* Returns how many fields lie between runs of `separators`, and keeps the first `most`. */
int vib_split_fields(char *line, const char *separators, char **fields, int most);

typedef struct vib_setting {
    const char *key, *value;
} vib_setting;

/* Like strsep on "key=value,key=value", without blanks and with the escapes \, and \\ undone. The
 * value is NULL for an item without '='. */
vib_setting vib_next_setting(char **rest);

#endif
