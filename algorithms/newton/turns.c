#include "algorithms/newton/turns.h"

#include "algorithms/newton/attempts.h"
#include "algorithms/newton/schedule.h"
#include "core/linear/factor.h"
#include "core/linear/structure.h"

#include <math.h>

/* Among equals the earlier goes first. The safeguard is the last. */
static const vib_engine *const engines[] = {
    &vib_iteration_engine, &vib_linear_path_engine,   &vib_active_set_engine, &vib_interior_engine,
    &vib_josephy_engine,   &vib_least_squares_engine, &vib_safeguard_engine};

enum { ENGINES = sizeof engines / sizeof(const vib_engine *), SAFEGUARD = ENGINES - 1 };

/* In vib_linear_mcp_work: about what it costs to analyse a sparse matrix. A factorisation is taken
 * to cost no more, until the analysis has told. */
enum { ANALYSIS = 12 };

/* Soon below this Ψ, F would round to 0 and pass for solved. */
#define NEAR_UNDERFLOW 1e-200

struct vib_turns {
    vib_workspace *space;
    vib_attempts attempts[ENGINES];
    vib_forecast forecasts[ENGINES];
    vib_account accounts[ENGINES];
    double factor_work;
    int analyst; /* the engine whose analysis gave that, or −1 */

    int last;           /* the engine of the last turn, or −1 */
    double work_before; /* that turn */
};

vib_turns *vib_turns_create(vib_workspace *space)
{
    const vib_turns turns = {.space = space, .analyst = -1, .last = -1};
    return vib_alloc_copy(space->descent.run->arena, &turns, sizeof turns);
}

static void open_accounts(vib_turns *turns)
{
    vib_workspace *space = turns->space;
    const vib_point *start = space->descent.current;
    const vib_envelope envelope = vib_envelope_of(&space->mcp->k);
    turns->factor_work = fmin(ANALYSIS * vib_linear_mcp_work(space->mcp),
                              vib_factor_work(envelope.flops, envelope.entries));
    space->start_psi = start->psi;
    space->start =
        vib_keep_reals(space->descent.problem->size, start->w, space->descent.run->arena);
    for (int e = 0; e < ENGINES; e++) {
        turns->attempts[e] = (vib_attempts){.engine = engines[e], .resumed_psi = start->psi};
        turns->forecasts[e] = engines[e]->forecast(space);
    }
}

/* Whether any engine but the safeguard has work to do. None has once rounding errors are all that
 * is left. */
static bool wake_engines(vib_turns *turns)
{
    bool has_work = false;
    for (int e = 0; e < ENGINES; e++) {
        vib_attempts_wake(&turns->attempts[e], turns->space);
        turns->accounts[e].is_open = turns->forecasts[e].turns > 0 &&
                                     turns->attempts[e].origin != VIB_WAITING &&
                                     (e == SAFEGUARD || !turns->space->has_met_rounding);
        has_work |= turns->accounts[e].is_open && e != SAFEGUARD;
    }
    return has_work;
}

static double usual_price(const vib_turns *turns, int e)
{
    const double product = vib_linear_mcp_work(turns->space->mcp);
    return fmax(product, turns->forecasts[e].factorisations * (product + turns->factor_work));
}

/* Algorithm 3.1 has the last word, even where it has failed before. */
static int choose(vib_turns *turns)
{
    if (!wake_engines(turns)) {
        return SAFEGUARD;
    }
    for (int e = 0; e < ENGINES; e++) {
        vib_account *account = &turns->accounts[e];
        const bool analyses =
            turns->forecasts[e].factorisations > 0 && account->turns == 0 && e != turns->analyst;
        const double setup = analyses ? ANALYSIS * vib_linear_mcp_work(turns->space->mcp) : 0;
        account->price = setup + usual_price(turns, e);
        account->expected = setup + turns->forecasts[e].turns * usual_price(turns, e);
    }
    return vib_schedule_next(turns->accounts, ENGINES);
}

/* Makes the engine's state. False if its turn must be weighed again, after an analysis. */
static bool prepare(vib_turns *turns, int e)
{
    vib_workspace *space = turns->space;
    vib_attempts *attempts = &turns->attempts[e];
    if (!attempts->state) {
        attempts->state = engines[e]->create(space);
    }
    if (!attempts->state || turns->forecasts[e].factorisations == 0 || turns->analyst >= 0) {
        return attempts->state != NULL;
    }
    turns->analyst = e;
    if (vib_workspace_prepare_guesser(space)) {
        turns->factor_work = engines[e]->analyse ? engines[e]->analyse(attempts->state, space)
                                                 : vib_direct_work(space->guesser->direct);
    }
    return false;
}

/* Makes the engine's point the current one. The first engine takes over the start. */
static bool switch_to(vib_turns *turns, int e)
{
    vib_descent *descent = &turns->space->descent;
    vib_attempts *attempts = &turns->attempts[e];
    if (!attempts->point) {
        attempts->point = turns->last < 0 ? descent->current
                                          : vib_point_create(descent->problem, descent->run->arena);
    }
    if (attempts->point && attempts->point != descent->current) {
        vib_descent_keep_best(descent, descent->current);
        descent->current = attempts->point;
        turns->space->linearised = NULL;
    }
    if (attempts->origin != VIB_UNDER_WAY) {
        turns->accounts[e].gained = 0;
    }
    if (attempts->origin == VIB_WAITING) {
        attempts->origin = VIB_FROM_BEST;
    }
    turns->last = e;
    turns->work_before = *turns->space->work;
    /* Algorithm 3.1 does not count its work, and is charged its forecast. */
    if (e == SAFEGUARD) {
        *turns->space->work += usual_price(turns, e);
    }
    return attempts->point != NULL;
}

static void settle_last_turn(vib_turns *turns, vib_turn turn)
{
    const int e = turns->last;
    const double work = *turns->space->work - turns->work_before;
    const double gain = vib_attempts_judge(&turns->attempts[e], turns->space, turn,
                                           turns->attempts[SAFEGUARD].origin != VIB_WAITING);
    vib_account_charge(&turns->accounts[e], fmax(1, work), gain);
    turns->accounts[e].failures = turns->attempts[e].failures;
}

/* False if the descent has ended. */
static bool goes_on_without_move(vib_turns *turns, vib_turn turn)
{
    vib_descent *descent = &turns->space->descent;
    settle_last_turn(turns, turn);
    if (vib_run_out_of_time(descent->run)) {
        return vib_descent_stop(descent, VIB_TIME_LIMIT, "");
    }
    if (turns->last == SAFEGUARD && !wake_engines(turns)) {
        return false;
    }
    descent->run->note[0] = '\0'; /* Algorithm 3.1's ending does not stand */
    return true;
}

bool vib_take_turns(vib_turns *turns)
{
    vib_workspace *space = turns->space;
    vib_descent *descent = &space->descent;
    descent->step = (vib_step){NAN, NAN};
    if (turns->last >= 0) {
        settle_last_turn(turns, VIB_TURN_MOVED);
        if (turns->attempts[turns->last].recedes && descent->current->psi < NEAR_UNDERFLOW) {
            return vib_descent_stop(descent, VIB_STALLED,
                                    "F fades as x grows, with no solution in sight");
        }
    } else if (vib_workspace_linearise(space)) {
        open_accounts(turns);
    } else {
        return vib_move_if(space, vib_place_off_bounds(space, descent->current->w)) ==
                   VIB_TURN_MOVED ||
               vib_descent_stop_undefined(descent);
    }
    while (!vib_arena_failed(descent->run->arena)) {
        const int e = choose(turns);
        if (prepare(turns, e) && switch_to(turns, e)) {
            const vib_turn turn = vib_attempts_advance(&turns->attempts[e], space);
            if (turn == VIB_TURN_MOVED || !goes_on_without_move(turns, turn)) {
                return turn == VIB_TURN_MOVED;
            }
        }
    }
    descent->ending = vib_run_out_of_memory(descent->run);
    return false;
}
