#include "siconos_form.h"

#include <limits.h>
#include <math.h>
#include <unistd.h>

/* Siconos does not check its allocations, and counts a matrix's entries in an int. */
bool vib_siconos_check_problem(vib_run *run, const vib_args *args, int size)
{
    if (run->problem->implicit) {
        vib_run_end(run, VIB_UNSUPPORTED, "Siconos needs X as constraints, not as a projection");
        return false;
    }
    enum { COPIES = 3 }; /* the Jacobian, and the Newton matrix with its factors or the tableau */
    const double memory = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double entries = fmin(INT_MAX, memory / (COPIES * sizeof(double)));
    const int largest = (int)fmin(vib_arg_int(args, "max_size"), sqrt(entries));
    if (size > largest) {
        vib_run_end(run, VIB_UNSUPPORTED,
                    "%d unknowns are too many for Siconos's dense matrix: max_size and the memory "
                    "allow %d",
                    size, largest);
    }
    return size <= largest;
}

static bool is_free(const vib_mcp *mcp, int i)
{
    double lower;
    double upper;
    vib_mcp_bounds(mcp, i, &lower, &upper);
    return isinf(lower) && isinf(upper);
}

static void place_bounded(vib_siconos_form *form, int i)
{
    double lower;
    double upper;
    vib_mcp_bounds(&form->mcp, i, &lower, &upper);
    form->place[i] = form->size++;
    form->origin[i] = isfinite(lower) ? lower : upper;
    form->sign[i] = isfinite(lower) ? 1 : -1;
    form->width[i] = upper - lower;
    if (isfinite(lower) && isfinite(upper)) {
        form->multiplier[i] = form->size++;
    }
}

bool vib_siconos_form_init(vib_siconos_form *form, const vib_problem *problem, double shift,
                           vib_arena *arena)
{
    const int count = problem->size - problem->bound_count;
    *form = (vib_siconos_form){.place = vib_alloc_ints(arena, count),
                               .origin = vib_alloc_reals(arena, count),
                               .sign = vib_alloc_reals(arena, count),
                               .multiplier = vib_alloc_ints(arena, count),
                               .width = vib_alloc_reals(arena, count),
                               .v = vib_alloc_reals(arena, count),
                               .g = vib_alloc_reals(arena, count)};
    if (!vib_mcp_init(&form->mcp, problem, shift, arena)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        if (is_free(&form->mcp, i)) {
            form->place[i] = form->size++;
            form->sign[i] = 1;
        }
    }
    form->free_count = form->size;
    for (int i = 0; i < count; i++) {
        if (!is_free(&form->mcp, i)) {
            place_bounded(form, i);
        }
    }
    /* With no unknown ≥ 0, Siconos passes BLAS an empty matrix and BLAS prints a complaint. So
     * there is then one that stays at 0, with function value 1. */
    form->size += form->size == form->free_count;
    return true;
}

void vib_siconos_form_start(const vib_siconos_form *form, const double *w, double *u)
{
    for (int i = 0; i < form->mcp.size; i++) {
        const double value = form->sign[i] * (vib_mcp_entry(&form->mcp, w, i) - form->origin[i]);
        const int place = form->place[i];
        u[place] = place < form->free_count ? value : fmin(fmax(value, 0), form->width[i]);
    }
}

static void restore_v(vib_siconos_form *form, const double *u)
{
    for (int i = 0; i < form->mcp.size; i++) {
        form->v[i] = form->origin[i] + form->sign[i] * u[form->place[i]];
    }
}

bool vib_siconos_form_function(vib_siconos_form *form, const double *u, double *values)
{
    restore_v(form, u);
    if (!vib_mcp_function(&form->mcp, form->v, form->g)) {
        return false;
    }
    values[form->size - 1] = 1; /* overwritten unless it is the idle unknown */
    for (int i = 0; i < form->mcp.size; i++) {
        const int place = form->place[i];
        const int multiplier = form->multiplier[i];
        values[place] = form->sign[i] * form->g[i];
        if (multiplier > 0) {
            values[place] += u[multiplier];
            values[multiplier] = form->width[i] - u[place];
        }
    }
    return true;
}

bool vib_siconos_form_jacobian(vib_siconos_form *form, const double *u, double *matrix)
{
    restore_v(form, u);
    if (!vib_mcp_differentiate(&form->mcp, form->v)) {
        return false;
    }
    vib_mcp_fill_dense(&form->mcp, form->place, form->size, matrix);
    const size_t size = (size_t)form->size;
    for (int i = 0; i < form->mcp.size; i++) {
        const size_t place = (size_t)form->place[i];
        const size_t multiplier = (size_t)form->multiplier[i];
        for (size_t k = 0; form->sign[i] < 0 && k < size; k++) {
            matrix[place * size + k] *= -1;
            matrix[k * size + place] *= -1;
        }
        if (multiplier > 0) {
            matrix[multiplier * size + place] = 1;
            matrix[place * size + multiplier] = -1;
            matrix[multiplier * size + multiplier] = form->mcp.shift;
        }
    }
    return true;
}
