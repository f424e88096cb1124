#include "harness/cli/ampl/strategy.h"

#include "core/base/format.h"
#include "core/kkt/minimum.h"
#include "harness/run/remarks.h"

#include <math.h>
#include <string.h>

#define NEWTON "feasible-newton"
#define DESCENT "interior-descent"
#define NEARBY_DESCENT DESCENT ":mu0=1e-6,push=1e-6" /* its barrier does not carry x away */

#define SAME_OBJECTIVE 1e-7 /* relatively */
#define TIGHTENING 1e-5     /* of the tolerance, for a more accurate answer */
#define ROUNDING 1e-10      /* an error of x, and a residual beside the objective */
#define SAME_VIOLATION 1.01 /* a ratio */

enum { MOST_TIGHTENINGS = 3, MOST_STARTS = 12 };

/* What a run is worth as the answer, from least to most. */
typedef enum standing {
    NO_POINT,
    UNSOLVED,
    FEASIBLE,   /* and no worse than a feasible start, like all below */
    STATIONARY, /* solves the VI, but is no optimum */
    DOUBTED,
    SOLVED,
    UNBOUNDED,
    EMPTY
} standing;

typedef struct attempt {
    const char *algorithm;
    const double *x0; /* NULL for one of the model's starts */
    int start;        /* 0 for the file's own */
    double tol;       /* 0 for the user's */
} attempt;

typedef struct strategy {
    cli_call *call;
    const char *chosen; /* the user's algorithm, or NULL */
    vib_stopping rule;
    double iterations, seconds; /* what is left of the user's limits */
    cli_solution start, last, best;
    standing best_standing;
    int runs;
    double least_violation; /* among its local minima, */
    int violation_minima;   /* and how many runs ended at about that */
    bool met_feasible, refused;
} strategy;

static double minimised(const strategy *self, const cli_solution *solution)
{
    return self->start.facts.sense * solution->row.values.of[VIB_OBJECTIVE];
}

/* A start gains by its own small violation, at the rate of the multipliers. */
static bool is_worse_than_start(const strategy *self, const cli_solution *solution)
{
    const bool solved = solution->row.status == VIB_SOLVED;
    const int *lengths = solution->lengths;
    const double first = minimised(self, &self->start);
    double allowed = SAME_OBJECTIVE * fmax(1, fabs(first));
    for (int i = 0; solved && i < lengths[1] + lengths[2]; i++) {
        allowed += fabs(solution->w[lengths[0] + i]) * self->start.row.values.of[VIB_INFEASIBILITY];
    }
    return self->start.facts.is_programme && self->start.facts.is_feasible &&
           (!(solved || solution->facts.is_feasible) ||
            minimised(self, solution) > first + allowed);
}

/* Without an objective a point of X is a solution, whatever became of the multipliers. */
static bool meets_constraints(const strategy *self, const cli_solution *solution)
{
    const double tol = vib_tightest(&self->rule);
    return self->start.facts.is_programme && self->start.facts.sense == 0 &&
           solution->row.values.of[VIB_INFEASIBILITY] <=
               (self->rule.stop == VIB_PSI ? sqrt(2 * tol) : tol);
}

/* Far out, a point is within rounding of constraints that contradict each other. */
static bool shows_feasibility(const vib_row *row)
{
    return row->status == VIB_SOLVED || row->values.of[VIB_INFEASIBILITY] <= VIB_FEASIBLE ||
           strstr(row->note, VIB_UNBOUNDED);
}

static standing standing_of(const strategy *self, const cli_solution *solution)
{
    const vib_row *row = &solution->row;
    if (solution->facts.is_empty && !self->met_feasible) {
        return EMPTY;
    }
    if (row->status == VIB_UNSUPPORTED ||
        (solution->lengths[0] == 0 && row->status != VIB_SOLVED)) {
        return NO_POINT;
    }
    if (is_worse_than_start(self, solution)) {
        return UNSOLVED;
    }
    if (row->status == VIB_SOLVED) {
        return strcmp(row->doubt, VIB_NOT_AN_OPTIMUM) == 0 ? STATIONARY
               : *row->doubt                               ? DOUBTED
                                                           : SOLVED;
    }
    if (!self->start.facts.is_programme || !solution->facts.is_feasible || !self->met_feasible) {
        return UNSOLVED;
    }
    return vib_has_diverged(solution->lengths[0], solution->w, minimised(self, solution))
               ? UNBOUNDED
               : FEASIBLE;
}

static bool is_better(const strategy *self, const cli_solution *solution, standing reached)
{
    if (self->runs == 1 || reached != self->best_standing) {
        return reached >= self->best_standing;
    }
    if (reached >= FEASIBLE) {
        return minimised(self, solution) < minimised(self, &self->best);
    }
    const vib_measure measure = self->start.facts.is_programme ? VIB_INFEASIBILITY : VIB_PSI;
    return solution->row.values.of[measure] < self->best.row.values.of[measure];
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
    return *remark ? vib_phrase(arena, "%s; %s", text, remark) : text;
}

/* The first value of an option is the one that counts, so the user's own come last. */
static bool perform(strategy *self, attempt next)
{
    cli_call call = *self->call;
    const char *const names[] = {"tol", "max-iter", "time-limit"};
    const double values[] = {next.tol, self->iterations, self->seconds};
    call.given = (vib_request){.place = ""};
    (void)vib_request_add(&call.given, (vib_request_option){"algorithm", next.algorithm, ""},
                          call.arena);
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        if (values[k] > 0 && isfinite(values[k])) {
            const char *text = vib_phrase(call.arena, "%.17g", values[k]);
            (void)vib_request_add(&call.given, (vib_request_option){names[k], text, ""},
                                  call.arena);
        }
    }
    for (int k = 0; k < self->call->given.count; k++) {
        (void)vib_request_add(&call.given, self->call->given.options[k], call.arena);
    }
    const bool ran = vib_arena_failed(call.arena)
                         ? vib_fail_memory(&call.error)
                         : cli_solution_find(&call, next.x0, next.start, &self->last);
    self->call->error = call.error;
    return ran;
}

static bool is_at_limit(const strategy *self)
{
    return self->iterations <= 0 || self->seconds <= 0;
}

static void count_violation_minimum(strategy *self, double violation)
{
    if (self->violation_minima == 0 || SAME_VIOLATION * violation < self->least_violation) {
        self->least_violation = violation;
        self->violation_minima = 0;
    }
    self->violation_minima += violation <= SAME_VIOLATION * self->least_violation;
}

/* Returns the standing of the run, or NO_POINT if the limits leave no room for it. */
static standing run(strategy *self, attempt next)
{
    if (self->refused || (self->runs > 0 && is_at_limit(self)) ||
        (self->refused = !perform(self, next))) {
        return NO_POINT;
    }
    vib_row *row = &self->last.row;
    printf("%srun %d%s: %s\n", self->runs == 0 ? "\n" : "", self->runs + 1,
           next.x0        ? ", from the last answer"
           : next.start   ? ", from another start"
           : next.tol > 0 ? ", to another tolerance"
                          : "",
           describe(row, self->call->arena));
    (void)fflush(stdout);
    self->runs++;
    self->iterations -= fmax(row->values.of[VIB_ITER], 0);
    self->seconds =
        row->status == VIB_TIME_LIMIT ? 0 : self->seconds - fmax(row->values.of[VIB_SECONDS], 0);
    self->met_feasible |= shows_feasibility(row);
    if (row->status == VIB_STATIONARY && strcmp(next.algorithm, DESCENT) == 0) {
        count_violation_minimum(self, row->values.of[VIB_INFEASIBILITY]);
    }
    if (row->status != VIB_SOLVED && meets_constraints(self, &self->last)) {
        row->status = VIB_SOLVED;
        *row->note = '\0';
        self->last.dual_count = 0;
    }
    const standing reached = standing_of(self, &self->last);
    if (is_better(self, &self->last, reached)) {
        self->best = self->last;
        self->best_standing = reached;
    }
    return reached;
}

static bool is_solved_above_start(const strategy *self, standing reached)
{
    return reached == UNSOLVED && self->last.row.status == VIB_SOLVED;
}

/* Repeats a run whose tolerance, unless the user's, did not suit its
 * scale. A flat optimum meets it too early, and large terms never. */
static standing run_accurately(strategy *self, attempt next)
{
    const bool may_repeat =
        !self->chosen && !cli_flag(self->call, "tol") && self->rule.stop == VIB_PSI;
    const bool is_at_start = strcmp(next.algorithm, NEARBY_DESCENT) == 0 && !next.x0;
    standing reached = run(self, next);
    const double *value = self->last.row.values.of;
    if (reached == FEASIBLE && may_repeat && value[VIB_ERROR_ESTIMATE] <= ROUNDING &&
        sqrt(value[VIB_PSI]) <= ROUNDING * fabs(value[VIB_OBJECTIVE])) {
        next.tol = 2 * value[VIB_PSI];
        return run(self, next);
    }
    next.tol = vib_tightest(&self->rule);
    for (int k = 0; k < MOST_TIGHTENINGS && ((reached == DOUBTED && may_repeat) ||
                                             (is_at_start && is_solved_above_start(self, reached)));
         k++) {
        next.tol *= TIGHTENING;
        reached = run(self, next);
    }
    return reached;
}

/* Runs a method, and goes on downhill if it ends at a solution of the VI that will not do. Returns
 * whether another method is of no use. */
static bool try_method(strategy *self, const char *algorithm, int start)
{
    const cli_facts *model = &self->start.facts;
    const standing reached =
        run_accurately(self, (attempt){.algorithm = algorithm, .start = start});
    if (reached == STATIONARY) {
        (void)run_accurately(self, (attempt){.algorithm = NEARBY_DESCENT, .x0 = self->last.w});
    } else if (is_solved_above_start(self, reached) && start == 0) {
        (void)run_accurately(self, (attempt){.algorithm = NEARBY_DESCENT});
    }
    return self->best_standing >= (model->sense == 0 || model->is_convex_qp ? DOUBTED : SOLVED);
}

static bool seems_infeasible(const strategy *self)
{
    return !self->met_feasible && self->violation_minima >= CLI_NEAR_STARTS;
}

static void try_methods(strategy *self)
{
    const cli_facts *model = &self->start.facts;
    const bool newton_first = !model->is_programme || model->is_convex_qp;
    if (self->chosen) {
        (void)try_method(self, self->chosen, 0);
        return;
    }
    bool done = (newton_first && try_method(self, NEWTON, 0)) ||
                (model->is_programme && try_method(self, DESCENT, 0)) ||
                (!newton_first && try_method(self, NEWTON, 0));
    for (int start = 2; !done && model->is_programme &&
                        start <= (seems_infeasible(self) ? MOST_STARTS : CLI_NEAR_STARTS);
         start++) {
        done = try_method(self, DESCENT, start);
    }
    if (!done) {
        (void)try_method(self, "interior-point", 0);
    }
}

static cli_result_number result_number(const strategy *self)
{
    static const cli_result_number by_standing[] = {[STATIONARY] = CLI_NO_OPTIMUM,
                                                    [DOUBTED] = CLI_DOUBTED,
                                                    [SOLVED] = CLI_SOLVED,
                                                    [UNBOUNDED] = CLI_UNBOUNDED,
                                                    [EMPTY] = CLI_INFEASIBLE};
    if (self->best_standing >= STATIONARY) {
        return by_standing[self->best_standing];
    }
    if (seems_infeasible(self)) {
        return CLI_LOCALLY_INFEASIBLE;
    }
    switch (self->seconds <= 0      ? VIB_TIME_LIMIT
            : self->iterations <= 0 ? VIB_MAX_ITER
                                    : self->best.row.status) {
    case VIB_MAX_ITER:
    case VIB_FINISHED:
        return CLI_ITERATION_LIMIT;
    case VIB_TIME_LIMIT:
        return CLI_TIME_LIMIT;
    case VIB_SOLVED:
        return CLI_NO_OPTIMUM;
    case VIB_STATIONARY:
    case VIB_STALLED:
        return CLI_NO_PROGRESS;
    case VIB_DOMAIN_ERROR:
        return CLI_UNDEFINED;
    case VIB_UNSUPPORTED:
        return CLI_UNSUPPORTED;
    default:
        return CLI_FAILED;
    }
}

static const char *headline(const strategy *self, cli_result_number number)
{
    switch (number) {
    case CLI_INFEASIBLE:
        return "infeasible: the linear constraints contradict each other\n";
    case CLI_LOCALLY_INFEASIBLE:
        return "probably infeasible: no start led to a feasible point; try another\n";
    case CLI_UNBOUNDED:
        return "unbounded: the objective improves without limit on feasible points\n";
    case CLI_NO_OPTIMUM:
        return "no optimum was found\n";
    case CLI_UNDEFINED:
        return "the model is undefined: give its variables initial values and bounds within its "
               "domain\n";
    case CLI_UNSUPPORTED:
        return self->chosen ? "the algorithm does not take this model: leave out that option\n"
                            : "";
    default:
        return "";
    }
}

bool cli_find_outcome(cli_call *call, cli_outcome *outcome)
{
    strategy self = {.call = call, .chosen = cli_value(call, "algorithm")};
    if (!cli_solution_survey(call, &self.start, &self.rule)) {
        return false;
    }
    self.iterations = cli_flag(call, "max-iter") ? self.rule.max_iter : (double)INFINITY;
    self.seconds = self.rule.time_limit;
    self.met_feasible = shows_feasibility(&self.start.row);
    try_methods(&self);
    if (self.refused) {
        return false;
    }
    const bool keeps_start =
        self.best_standing < FEASIBLE && is_worse_than_start(&self, &self.best);
    outcome->number = result_number(&self);
    outcome->message =
        vib_phrase(call->arena, "%s%s%s", headline(&self, outcome->number),
                   describe(&self.best.row, call->arena),
                   keeps_start ? "\nthe start is better than that point, and is returned" : "");
    self.start.dual_count = 0;
    outcome->solution = keeps_start || self.best_standing == EMPTY ? self.start : self.best;
    return true;
}
