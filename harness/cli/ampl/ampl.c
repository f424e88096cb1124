/* The answer of the AMPL solver protocol: STUB.sol. */
#include "harness/cli/ampl/ampl.h"

#include "core/base/format.h"
#include "core/linear/vector.h"
#include "harness/cli/solution.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#define NO_STDIO1 /* or its header replaces printf and its kin */
#include <getstub.h>

/* Values of solve_result_num. Callers go by the hundreds. */
enum {
    SOLVED = 0,
    DOUBTED = 100,
    INFEASIBLE = 200,
    LOCALLY_INFEASIBLE = 201,
    ITERATION_LIMIT = 400,
    TIME_LIMIT = 401,
    NO_PROGRESS = 500,
    UNDEFINED = 501,
    UNSUPPORTED = 502,
    FAULT = 503
};

static int result_number(const vib_row *row)
{
    switch (row->status) {
    case VIB_SOLVED:
        return *row->doubt ? DOUBTED : SOLVED;
    case VIB_MAX_ITER:
    case VIB_FINISHED:
        return ITERATION_LIMIT;
    case VIB_TIME_LIMIT:
        return TIME_LIMIT;
    case VIB_STATIONARY: /* without an objective, Ψ is the violation of the model */
        return isnan(row->values.of[VIB_OBJECTIVE]) ? LOCALLY_INFEASIBLE : NO_PROGRESS;
    case VIB_STALLED:
        return NO_PROGRESS;
    case VIB_DOMAIN_ERROR:
        return UNDEFINED;
    case VIB_UNSUPPORTED:
        return strstr(row->note, "X is empty or") ? LOCALLY_INFEASIBLE
               : strstr(row->note, "X is empty")  ? INFEASIBLE
                                                  : UNSUPPORTED;
    default:
        return FAULT;
    }
}

static const char *describe(const vib_row *row, vib_arena *arena)
{
    const double *value = row->values.of;
    const char *text = vib_phrase(arena, "%s%s by %s", vib_status_name(row->status),
                                  *row->doubt ? ", with a doubt," : "", row->algorithm);
    if (value[VIB_ITER] >= 0 && !isnan(value[VIB_PSI])) {
        text = vib_phrase(arena, "%s; iterations %.0f, psi %.3g", text, value[VIB_ITER],
                          value[VIB_PSI]);
    }
    if (!isnan(value[VIB_OBJECTIVE])) {
        text = vib_phrase(arena, "%s, objective %.10g", text, value[VIB_OBJECTIVE]);
    }
    const char *remark = *row->doubt ? row->doubt : row->note;
    const char *hint =
        strstr(remark, "not convex") ? "; algorithm=interior-point needs no convex X" : "";
    return *remark ? vib_phrase(arena, "%s\n%s%s", text, remark, hint) : text;
}

/* NULL where there are none to trust. The library takes no const. */
static double *values_at(const cli_solution *solution, int first, int count, vib_arena *arena)
{
    return count > 0 && vib_all_finite(count, solution->w + first)
               ? vib_keep_reals(count, solution->w + first, arena)
               : NULL;
}

static bool write_solution(const cli_ampl *ampl, const cli_solution *solution, int number,
                           const char *outcome, cli_call *call)
{
    const int *lengths = solution->lengths;
    double *x = values_at(solution, 0, lengths[0], call->arena);
    double *duals = values_at(solution, lengths[0] + lengths[1] + lengths[2], solution->dual_count,
                              call->arena);
    const char *message = vib_format(call->arena, "%s: %s", ampl->options->bsname, outcome);
    if (vib_arena_failed(call->arena)) {
        return vib_fail_memory(&call->error);
    }
    /* The library reads the header alone, of a file that our reader has passed. */
    ASL *asl = ampl->library;
    return_nofile = 1;
    FILE *model = jac0dim_ASL(asl, ampl->stub, (ftnlen)strlen(ampl->stub));
    if (!model) {
        return vib_fail(&call->error, VIB_ERROR_INPUT, "%s.nl is gone", ampl->stub);
    }
    (void)fclose(model);
    solve_result_num = number;
    errno = 0; /* the only sign of a failed write */
    const bool opened = write_solf_ASL(asl, message, x, duals, ampl->options, NULL) == 0;
    return (opened && errno != ENOSPC && errno != EDQUOT && errno != EFBIG && errno != EIO) ||
           vib_fail(&call->error, VIB_ERROR_SYSTEM, "cannot write %s.sol%s%s", ampl->stub,
                    errno ? ": " : "", errno ? strerror(errno) : "");
}

bool cli_ampl_solve(const cli_ampl *ampl, cli_call *call)
{
    cli_solution solution = {0};
    if (cli_solution_find(call, &solution)) {
        return write_solution(ampl, &solution, result_number(&solution.row),
                              describe(&solution.row, call->arena), call);
    }
    /* Crossed bounds are bad input to `solve`, and an infeasible model to a caller. */
    const char *box = strstr(call->error.message, ": empty box: ");
    const char *cause = box ? box : strstr(call->error.message, ": empty range: ");
    return cause && write_solution(ampl, &solution, INFEASIBLE, cause + 2, call);
}
