/* Where the paths start, and in which order they are tried. */
#include "algorithms/pivoting/path.h"

#include "core/linear/vector.h"
#include "core/model/meter.h"

#include <limits.h>
#include <math.h>

/* The lengths of a game's paths differ widely, so each gets this many pivots before any is
 * followed to its end (Codenotti, De Rossi and Pagan). */
enum { SHORT_PATH = 10 };

typedef struct search {
    const vib_pivoting_options *options;
    vib_scaled_mcp mcp;
    vib_path path;
    vib_rng *rng;
    double *x, *f; /* scaled */
    double *point;
    double *best, least_residual;
    vib_pivoting_result result;
} search;

/* Restores a scaled point, and keeps it if it is the best. */
static void consider(search *state, const double *x, bool solves)
{
    const double residual = vib_scaled_mcp_restore(&state->mcp, x, state->f, state->point);
    if (solves || residual < state->least_residual) {
        state->least_residual = residual;
        vib_copy(state->mcp.n, state->point, state->best);
    }
}

/* Ends the search once memory, pivots or time run out. False if it has ended, for any reason. */
static bool check_limits(search *state)
{
    const vib_pivoting_options *options = state->options;
    if (vib_arena_failed(state->path.basis->arena)) {
        state->result.outcome = VIB_PIVOTING_NO_MEMORY;
    } else if (state->result.outcome == VIB_PIVOTING_NO_PATH &&
               (state->result.pivots >= options->max_pivots ||
                (options->timed && vib_time_is_up(options->timed)))) {
        state->result.outcome = VIB_PIVOTING_STOPPED;
    }
    return state->result.outcome == VIB_PIVOTING_NO_PATH;
}

/* Follows the path that has been set up, for `limit` pivots at most. */
static void follow(search *state, int limit)
{
    const vib_pivoting_options *options = state->options;
    vib_path *path = &state->path;
    vib_path_state now = vib_path_begin(path, state->rng);
    while (now == VIB_PATH_GOING && path->pivots < limit && check_limits(state)) {
        now = vib_path_advance(path);
        state->result.pivots++;
        if (now == VIB_PATH_GOING) {
            vib_path_function(path, state->f);
            consider(state, path->value, false);
            if (options->observe && !options->observe(options->observer, state->point)) {
                state->result.outcome = VIB_PIVOTING_STOPPED;
            }
        }
    }
    if (now == VIB_PATH_SOLVED) {
        consider(state, path->value, true);
        state->result.outcome = VIB_PIVOTING_SOLVED;
    }
}

static void evaluate(search *state)
{
    vib_scaled_mcp_function(&state->mcp, state->x, state->f);
    consider(state, state->x, false);
}

/* The path on which x is a solution at t = 1, with slacks of size |F| at its bounds. Nothing
 * ensures that it ends, so its length is limited. */
static void follow_from_point(search *state)
{
    const vib_scaled_mcp *mcp = &state->mcp;
    vib_clip(mcp->size, mcp->low, mcp->high, state->x);
    evaluate(state);
    for (int i = 0; i < mcp->size; i++) {
        const double f = state->f[i];
        const bool at_low = state->x[i] == mcp->low[i];
        const bool at_high = state->x[i] == mcp->high[i];
        const double slack = at_low && at_high ? f : at_low ? fabs(f) : at_high ? -fabs(f) : 0;
        state->path.side[i] = at_low ? VIB_AT_LOW : at_high ? VIB_AT_HIGH : VIB_BETWEEN;
        state->path.basis->covering[i] = slack - f;
    }
    follow(state, 100 + 4 * mcp->size);
}

static void follow_from_start(search *state)
{
    vib_scaled_mcp_bound(&state->mcp, false);
    for (int i = 0; i < state->mcp.n; i++) {
        state->x[i] = state->best[i] / state->mcp.unit[i];
    }
    follow_from_point(state);
}

/* Puts every variable at the bound that is nearer to 0. */
static void go_to_corner(search *state)
{
    vib_scaled_mcp *mcp = &state->mcp;
    vib_scaled_mcp_bound(mcp, true);
    for (int i = 0; i < mcp->size; i++) {
        const bool low = fabs(mcp->low[i]) <= fabs(mcp->high[i]);
        state->path.side[i] = low ? VIB_AT_LOW : VIB_AT_HIGH;
        state->x[i] = low ? mcp->low[i] : mcp->high[i];
    }
    evaluate(state);
}

static void follow_lemke_ray(search *state)
{
    go_to_corner(state);
    for (int i = 0; i < state->mcp.size; i++) {
        state->path.basis->covering[i] = state->path.side[i] == VIB_AT_LOW ? 1 : -1;
    }
    follow(state, INT_MAX);
}

/* Whether the problem has a game's signs, seen from the corner: all x ≥ low, F < 0 and M ≥ 0. */
static bool looks_like_game(const search *state)
{
    const vib_scaled_mcp *mcp = &state->mcp;
    bool game = true;
    for (int i = 0; i < mcp->size; i++) {
        game &= state->path.side[i] == VIB_AT_LOW && state->f[i] < 0;
    }
    for (int k = 0; game && k < vib_sparse_count(&mcp->matrix); k++) {
        game = mcp->matrix.value[k] >= 0;
    }
    return game;
}

/* Lemke and Howson's path for the missing label k is that for r = −e_k. On its ray, x_k is just
 * large enough for the other player's F, and the reply j that decides this grows without end. */
static void follow_label(search *state, int k, int limit)
{
    const vib_sparse *matrix = &state->mcp.matrix;
    go_to_corner(state);
    int reply = k;
    double largest = 0;
    for (int at = matrix->start[k]; at < matrix->start[k + 1]; at++) {
        if (matrix->value[at] > 0 && -state->f[matrix->row[at]] > largest * matrix->value[at]) {
            reply = matrix->row[at];
            largest = -state->f[reply] / matrix->value[at];
        }
    }
    state->path.side[k] = state->path.side[reply] = VIB_BETWEEN;
    vib_fill(state->mcp.size, 0, state->path.basis->covering);
    state->path.basis->covering[k] = -1;
    follow(state, limit);
}

static void follow_labels(search *state)
{
    const int n = state->mcp.size;
    go_to_corner(state);
    if (!looks_like_game(state)) {
        return;
    }
    for (int turn = 0; turn < 2 * n && check_limits(state); turn++) {
        follow_label(state, turn % n, turn < n ? SHORT_PATH : INT_MAX);
    }
}

/* From a point with about half of its variables at a bound, and the others of q's size. */
static void follow_from_random_point(search *state)
{
    vib_scaled_mcp *mcp = &state->mcp;
    const double reach = vib_norm_max(mcp->size, mcp->q);
    vib_scaled_mcp_bound(mcp, false);
    for (int i = 0; i < mcp->size; i++) {
        const double centre = vib_clamp(0, mcp->low[i], mcp->high[i]);
        const double width = fmin(reach, mcp->high[i] - mcp->low[i]);
        state->x[i] = centre + width * vib_rng_uniform(state->rng, -1, 1);
    }
    follow_from_point(state);
}

static void try_paths(search *state)
{
    if (state->options->start) {
        follow_from_start(state);
    }
    if (check_limits(state)) {
        follow_lemke_ray(state);
    }
    if (check_limits(state)) {
        follow_labels(state);
    }
    for (int k = 0; check_limits(state) && k < state->options->restarts; k++) {
        follow_from_random_point(state);
    }
}

vib_pivoting_result vib_pivoting_solve(const vib_pivoting_problem *problem,
                                       const vib_pivoting_options *options, double *x)
{
    const int n = problem->matrix->cols;
    for (int i = 0; i < n; i++) {
        x[i] = vib_clamp(options->start ? options->start[i] : 0, problem->low[i], problem->high[i]);
    }
    search state = {.options = options,
                    .best = x,
                    .least_residual = INFINITY,
                    .result.outcome = VIB_PIVOTING_NO_MEMORY};
    vib_arena *arena = vib_arena_create();
    if (arena && vib_scaled_mcp_init(&state.mcp, problem, arena)) {
        state.rng = vib_rng_create(1, "pivoting", 1, arena);
        state.x = vib_alloc_reals(arena, state.mcp.size);
        state.f = vib_alloc_reals(arena, state.mcp.size);
        state.point = vib_alloc_reals(arena, n);
        if (vib_path_init(&state.path, &state.mcp, arena)) {
            state.result.outcome = VIB_PIVOTING_NO_PATH;
            try_paths(&state);
        }
    }
    vib_arena_destroy(arena);
    return state.result;
}
