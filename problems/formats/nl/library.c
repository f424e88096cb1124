#include "problems/formats/nl/library.h"

#include "core/linear/vector.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define NO_STDIO1 /* or its header replaces printf and its kin */
#include <asl.h>

struct vib_nl_evaluator {
    ASL *asl;
    double *x, *values, *jacobian;
    bool current; /* the library's state, and `values`, are those of x */
};

static void free_library_object(void *object)
{
    ASL *asl = object;
    ASL_free(&asl);
}

/* The library reads only from a path that ends in .nl. Returns it, or NULL. */
static char *write_temporary(const vib_nl_rows *rows, bool expand, vib_arena *arena,
                             vib_error *error)
{
    const char *folder = secure_getenv("TMPDIR");
    folder = folder && *folder ? folder : P_tmpdir;
    char *path = vib_format(arena, "%s/vibench-XXXXXX.nl", folder);
    if (!path) {
        vib_fail_memory(error);
        return NULL;
    }
    const int descriptor = mkstemps(path, (int)strlen(".nl"));
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    const bool written = stream && vib_nl_write(rows, expand, stream, arena) && !ferror(stream);
    if ((stream ? fclose(stream) : close(descriptor)) == 0 && written) {
        return path;
    }
    if (vib_arena_failed(arena)) {
        vib_fail_memory(error);
    } else {
        vib_fail(error, VIB_ERROR_SYSTEM, "cannot write a temporary file in %s: set TMPDIR",
                 folder);
    }
    if (descriptor >= 0) {
        (void)unlink(path);
    }
    return NULL;
}

static bool read_into(ASL *asl, const char *path)
{
    /* jac0dim lowers the x87 unit's precision, which would change BLAS results in later runs. */
    fenv_t environment;
    (void)fegetenv(&environment);
    return_nofile = 1;
    need_funcadd = 0; /* never load amplfunc.dll */
    FILE *stream = jac0dim_ASL(asl, path, (ftnlen)(strlen(path) - strlen(".nl")));
    (void)fesetenv(&environment);
    /* Looking for group structure, the library can lose second derivatives. */
    const int flags = ASL_return_read_err | ASL_rowwise_jac | ASL_find_default_no_groups;
    return stream && (asl->i.ASLtype == ASL_read_fg ? fg_read_ASL(asl, stream, flags)
                                                    : pfgh_read_ASL(asl, stream, flags)) == 0;
}

static bool load(ASL *asl, const vib_nl_rows *rows, vib_arena *arena, vib_error *error)
{
    const bool second_order = asl->i.ASLtype == ASL_read_pfgh;
    const char *path = write_temporary(rows, second_order, arena, error);
    if (!path) {
        return false;
    }
    const bool read = read_into(asl, path);
    (void)unlink(path);
    return read || vib_fail(error, VIB_ERROR_INPUT, "the AMPL library cannot read the model");
}

static void list_hessian(ASL *asl, vib_triplets *hessian, vib_arena *arena)
{
    const fint count = sphsetup(-1, 0, 1, 0);
    for (int j = 0; count > 0 && j < n_var; j++) {
        for (fint k = sputinfo->hcolstarts[j]; k < sputinfo->hcolstarts[j + 1]; k++) {
            vib_triplets_add(hessian, (int)sputinfo->hrownos[k], j, 0, arena);
        }
    }
}

vib_nl_evaluator *vib_nl_evaluator_create(const vib_nl_rows *rows, vib_triplets *hessian,
                                          vib_arena *arena, vib_error *error)
{
    ASL *asl = ASL_alloc(hessian ? ASL_read_pfgh : ASL_read_fg);
    if (!vib_defer(arena, free_library_object, asl)) {
        vib_fail_memory(error);
        return NULL;
    }
    if (!load(asl, rows, arena, error)) {
        return NULL;
    }
    if (hessian) {
        list_hessian(asl, hessian, arena);
    }
    const vib_nl_evaluator blank = {.asl = asl,
                                    .x = vib_alloc_reals(arena, n_var),
                                    .values = vib_alloc_reals(arena, n_con),
                                    .jacobian = vib_alloc_reals(arena, nzc)};
    vib_nl_evaluator *e = vib_alloc_copy(arena, &blank, sizeof blank);
    return e || vib_fail_memory(error) ? e : NULL;
}

/* Given `fault`, conval and jacval report an error there and do not exit. Their types differ by a
 * const between the library's releases, so no pointer to them is taken. */
static const double *call(vib_nl_evaluator *e, bool derivatives)
{
    ASL *asl = e->asl;
    fint fault = 0;
    double *result = derivatives ? e->jacobian : e->values;
    if (derivatives) {
        jacval(e->x, result, &fault);
    } else {
        conval(e->x, result, &fault);
    }
    e->current = fault == 0;
    if (!e->current) {
        x0kind = ASL_first_x; /* or it would take the half-done work at this x as done */
    }
    return e->current ? result : NULL;
}

const double *vib_nl_evaluate(vib_nl_evaluator *e, const double *x)
{
    const ASL *asl = e->asl;
    vib_copy(n_var, x, e->x);
    return call(e, false);
}

/* At a new x, Jacval would call Conval itself, lose its error trap on the way, and exit at an
 * undefined derivative. */
const double *vib_nl_differentiate(vib_nl_evaluator *e, const double *x)
{
    const ASL *asl = e->asl;
    const bool known = e->current && memcmp(x, e->x, (size_t)n_var * sizeof *x) == 0;
    return known || vib_nl_evaluate(e, x) ? call(e, true) : NULL;
}

/* sphes works at the last x given to the others, and has no `fault` argument. */
bool vib_nl_differentiate_twice(vib_nl_evaluator *e, const double *x, double *weights,
                                double *values)
{
    ASL *asl = e->asl;
    if (!vib_nl_differentiate(e, x)) {
        return false;
    }
    Jmp_buf trap;
    err_jmp = &trap;
    if (setjmp(trap.jb) == 0) {
        sphes(values, -1, NULL, weights);
    } else {
        e->current = false;
        x0kind = ASL_first_x;
    }
    err_jmp = NULL;
    return e->current;
}
