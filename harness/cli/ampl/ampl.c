/* The answer of the AMPL solver protocol: STUB.sol. */
#include "harness/cli/ampl/ampl.h"

#include "core/base/format.h"
#include "core/linear/vector.h"
#include "harness/cli/ampl/strategy.h"

#include <errno.h>
#include <string.h>

#define NO_STDIO1 /* or its header replaces printf and its kin */
#include <getstub.h>

/* NULL where there are none to trust. The library takes no const. */
static double *values_at(const cli_solution *solution, int first, int count, vib_arena *arena)
{
    return count > 0 && vib_all_finite(count, solution->w + first)
               ? vib_keep_reals(count, solution->w + first, arena)
               : NULL;
}

/* JuMP's reader of .sol files has long known only Ipopt's names for them. */
static void put_bound_duals(ASL *asl, double *duals, int n, vib_arena *arena)
{
    static const char *const names[] = {"lower_bound_duals", "upper_bound_duals", "ipopt_zL_out",
                                        "ipopt_zU_out"};
    enum { COUNT = sizeof names / sizeof *names };
    SufDecl *suffixes = vib_alloc(arena, COUNT, sizeof *suffixes);
    for (int k = 0; suffixes && k < COUNT; k++) {
        suffixes[k] = (SufDecl){.name = vib_format(arena, "%s", names[k]),
                                .kind = ASL_Sufkind_var | ASL_Sufkind_real | ASL_Sufkind_outonly};
    }
    if (!vib_arena_failed(arena)) {
        suf_declare_ASL(asl, suffixes, COUNT);
        for (int k = 0; k < COUNT; k++) {
            (void)suf_rput_ASL(asl, names[k], ASL_Sufkind_var, k % 2 ? duals + n : duals);
        }
    }
}

/* Pyomo shows no message for a failure, and JuMP none for a doubt, so it is printed too. */
static void print_outcome(const cli_outcome *outcome, const char *message)
{
    printf("%s\n", message);
    (void)fflush(stdout);
    if (outcome->number == CLI_DOUBTED) {
        cli_say("warning: the answer is in doubt: %s", outcome->solution.row.doubt);
    }
}

/* A modelling system writes names only on request, and its user knows nothing by number. */
static const char *advice_on_names(const char *message)
{
    static const char *const words[] = {"variable ", "constraint "};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++) {
        const char *at = strstr(message, words[k]);
        if (at && strspn(at + strlen(words[k]), "123456789") > 0) {
            return "\nfor names, give Pyomo symbolic_solver_labels=True, or AMPL option auxfiles "
                   "rc";
        }
    }
    return "";
}

static bool write_solution(const cli_ampl *ampl, const cli_outcome *outcome, cli_call *call)
{
    const cli_solution *solution = &outcome->solution;
    const int *lengths = solution->lengths;
    double *x = values_at(solution, 0, lengths[0], call->arena);
    double *duals = values_at(solution, lengths[0] + lengths[1] + lengths[2], solution->dual_count,
                              call->arena);
    const char *message = vib_format(call->arena, "%s: %s%s", ampl->options->bsname,
                                     outcome->message, advice_on_names(outcome->message));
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
    if (duals && solution->facts.sense != 0) {
        put_bound_duals(asl, duals + n_con, n_var, call->arena);
    }
    print_outcome(outcome, message);
    need_nl = 0; /* the log has ended the banner's line, so there is none to erase */
    solve_result_num = (int)outcome->number;
    errno = 0; /* the only sign of a failed write */
    const bool opened = write_solf_ASL(asl, message, x, duals, ampl->options, NULL) == 0;
    return (opened && errno != ENOSPC && errno != EDQUOT && errno != EFBIG && errno != EIO) ||
           vib_fail(&call->error, VIB_ERROR_SYSTEM, "cannot write %s.sol%s%s", ampl->stub,
                    errno ? ": " : "", errno ? strerror(errno) : "");
}

bool cli_ampl_solve(const cli_ampl *ampl, cli_call *call)
{
    cli_outcome outcome = {0};
    if (cli_find_outcome(call, &outcome)) {
        return write_solution(ampl, &outcome, call);
    }
    /* Crossed bounds are bad input to `solve`, and an infeasible model to a caller. */
    const char *box = strstr(call->error.message, ": empty box: ");
    const char *cause = box ? box : strstr(call->error.message, ": empty range: ");
    return cause && write_solution(
                        ampl, &(cli_outcome){.number = CLI_INFEASIBLE, .message = cause + 2}, call);
}
