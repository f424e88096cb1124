/* Building specs piece by piece, as studies and --vary do. */
#ifndef VIB_CORE_BASE_ARGS_H
#define VIB_CORE_BASE_ARGS_H

#include "core/base/number.h"
#include "core/base/split.h"

#include <vibench/registry.h>

/* A spec taken apart, with escapes undone and its values not yet checked. */
typedef struct vib_draft {
    const vib_entry *entry;
    vib_setting *settings;
    int count;
} vib_draft;

int vib_param_count(const vib_info *info);

/* NULL for an unknown name; the error then suggests the nearest. */
const vib_param *vib_param_find(const vib_info *info, const char *name, vib_error *error);

/* Checks names, ranges and defaults of a descriptor's table. */
bool vib_params_validate(const vib_info *info, vib_arena *arena, vib_error *error);

/* Checks the settings against the table and fills in defaults. A key given twice is an error. */
const vib_args *vib_args_create(const vib_info *info, const vib_setting *settings, int count,
                                vib_arena *arena, vib_error *error);

/* A real may be a number times or over L, the problem's Lipschitz constant. This gives the power of
 * L that ends a text, 1 or −1, and what stands before it; or 0. */
int vib_power_of_l(const char *text, char factor[VIB_NUMBER_SIZE]);
const char *vib_l_suffix(int power);

/* The name of such a parameter, or NULL. Args that have one are not to be read, and are checked
 * only by the next function, which puts in L. */
const char *vib_args_use_l(const vib_args *args);
const vib_args *vib_args_at_l(const vib_info *info, const vib_args *args, double lipschitz,
                              vib_arena *arena, vib_error *error);

bool vib_arg_is_default(const vib_args *args, const char *name);

/* Reads a switch, whether its range is "on|off" or "off|on". */
bool vib_arg_is_on(const vib_args *args, const char *name);

/* The two halves of vib_spec_parse. */
bool vib_draft_parse(vib_draft *draft, const vib_registry *registry, vib_kind kind,
                     const char *text, vib_arena *arena, vib_error *error);
bool vib_spec_from_draft(vib_spec *spec, const vib_draft *draft, vib_arena *arena,
                         vib_error *error);

/* What identifies a problem to the random streams. Defaults are left out, so that a new parameter
 * changes no data, and so are files' folders, so that moving a study changes none. */
const char *vib_spec_seed_key(const vib_spec *spec, vib_arena *arena);

#endif
