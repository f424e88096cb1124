/* Wardrop's traffic equilibrium on a TNTP network, by origin. x holds the total flow v_a of each
 * link, and then each origin's flows on the links that its trips can use:
 *
 *     X = {x ≥ 0, each origin's flow is conserved, v_a = Σ_o x_oa},   F = (cost_a(v_a), 0).
 *
 * F′ is diagonal. x counts flow in a unit u and F is u times the cost, so that F is the gradient
 * of Beckmann's objective. u is chosen to make x and F alike in size. */
#include "core/base/resources.h"
#include "core/linear/vector.h"
#include "core/model/model.h"
#include "problems/builtins.h"
#include "problems/common/link_cost.h"
#include "problems/common/routes.h"

#include <math.h>

/* A run holds about 1,400 bytes for each flow before it factorises anything, and every method must
 * factorise. The factors of a small grid's network take as much again. */
enum { BYTES_PER_FLOW = 3000 };

typedef struct traffic {
    vib_network network;
    vib_routes routes;
    double unit;
    vib_triplets flows; /* the origins' flows in the order of x: link, origin */
    double *cost;       /* by link */
    int *variable;      /* by link: of the origin at hand */
} traffic;

static bool function(void *data, const double *x, double *f)
{
    const traffic *map = data;
    for (int a = 0; a < map->network.link_count; a++) {
        f[a] = map->unit * vib_link_cost(&map->network, a, map->unit * x[a]);
    }
    vib_fill(map->flows.count, 0, f + map->network.link_count);
    return true;
}

static bool jacobian(void *data, const double *x, double *values)
{
    const traffic *map = data;
    for (int a = 0; a < map->network.link_count; a++) {
        values[a] = map->unit * map->unit * vib_link_cost_slope(&map->network, a, map->unit * x[a]);
    }
    return true;
}

static bool objective(void *data, const double *x, double *value)
{
    const traffic *map = data;
    *value = 0;
    for (int a = 0; a < map->network.link_count; a++) {
        *value += vib_link_cost_integral(&map->network, a, map->unit * x[a]);
    }
    return true;
}

/* Adds the trips of one origin to x, each on the route that was last found. */
static void load_routes(const traffic *map, int origin, double *x)
{
    const vib_sparse *trips = &map->network.trips;
    for (int k = trips->start[origin]; k < trips->start[origin + 1]; k++) {
        for (int node = trips->row[k]; node != origin;) {
            const int link = map->routes.last_link[node];
            x[link] += trips->value[k] / map->unit;
            x[map->variable[link]] += trips->value[k] / map->unit;
            node = map->network.links[link].from;
        }
    }
}

/* The all-or-nothing assignment: every trip takes its cheapest route at the links' `cost`. */
static void assign(const traffic *map, double *x)
{
    const vib_triplets *flows = &map->flows;
    const int links = map->network.link_count;
    vib_fill(links + flows->count, 0, x);
    for (int k = 0; k < flows->count;) {
        const int origin = flows->col[k];
        for (; k < flows->count && flows->col[k] == origin; k++) {
            map->variable[flows->row[k]] = links + k;
        }
        vib_routes_find(&map->routes, origin, map->cost);
        load_routes(map, origin, x);
    }
}

static const char *const scalar_names[] = {"relative_gap", NULL};
static const char *const column_names[] = {"from", "to", "flow", "cost", NULL};

/* The relative gap is the share of the total cost that all would save on their cheapest routes. */
static void compute_outputs(void *data, const double *x, double *relative_gap, double *table)
{
    const traffic *map = data;
    const vib_network *network = &map->network;
    const vib_sparse *trips = &network->trips;
    double total = 0;
    for (int a = 0; a < network->link_count; a++) {
        const double cost = vib_link_cost(&map->network, a, map->unit * x[a]);
        *table++ = network->numbers[network->links[a].from];
        *table++ = network->numbers[network->links[a].to];
        *table++ = map->unit * x[a];
        *table++ = vib_link_is_closed(&network->links[a]) ? (double)INFINITY : cost;
        total += map->unit * x[a] * cost;
        map->cost[a] = fmax(0, cost);
    }
    double cheapest = 0;
    for (int origin = 0; origin < network->node_count; origin++) {
        for (int k = trips->start[origin]; k < trips->start[origin + 1]; k++) {
            if (k == trips->start[origin]) {
                vib_routes_find(&map->routes, origin, map->cost);
            }
            cheapest += trips->value[k] * map->routes.distance[trips->row[k]];
        }
    }
    *relative_gap = total == cheapest ? 0 : (total - cheapest) / total;
}

static void fail_without_route(const vib_network *network, int from, int to, vib_error *error)
{
    int closed = 0;
    for (int a = 0; a < network->link_count; a++) {
        closed += vib_link_is_closed(&network->links[a]);
    }
    vib_fail(error, VIB_ERROR_INPUT, "there are trips from zone %d to zone %d, but no route",
             network->numbers[from], network->numbers[to]);
    if (closed > 0) {
        vib_fail_within(error, "with %d link%s closed by a free flow time of inf", closed,
                        closed == 1 ? "" : "s");
    }
}

/* Marks the links that an origin can use, and returns their number, or −1 if a trip has no route.
 * All costs must be 0, so that the search visits each link once. */
static int mark_links(const traffic *map, int origin, bool *usable, vib_error *error)
{
    const vib_network *network = &map->network;
    const vib_sparse *trips = &network->trips;
    vib_routes_find(&map->routes, origin, map->cost);
    for (int k = trips->start[origin]; k < trips->start[origin + 1]; k++) {
        if (isinf(map->routes.distance[trips->row[k]])) {
            fail_without_route(network, origin, trips->row[k], error);
            return -1;
        }
    }
    vib_routes_mark_links(&map->routes, origin, usable);
    int count = 0;
    for (int a = 0; a < network->link_count; a++) {
        count += usable[a];
    }
    return count;
}

static bool has_trips(const vib_network *network, int origin)
{
    return network->trips.start[origin] < network->trips.start[origin + 1];
}

/* Counts the flows and stores none. Once they are too many, the other origins are taken to be like
 * those so far. */
static bool check_size(const traffic *map, bool *usable, vib_error *error)
{
    const vib_network *network = &map->network;
    const double memory = vib_bytes_for_a_problem();
    int origins = 0, counted = 0;
    double flows = 0;
    for (int origin = 0; origin < network->node_count; origin++) {
        origins += has_trips(network, origin);
        if (has_trips(network, origin) && BYTES_PER_FLOW * flows <= memory) {
            const int count = mark_links(map, origin, usable, error);
            if (count < 0) {
                return false;
            }
            flows += count;
            counted++;
        }
    }
    flows *= (double)origins / counted;
    if (BYTES_PER_FLOW * flows > memory) {
        return vib_fail(error, VIB_ERROR_MEMORY,
                        "too large to fit in memory: %d origins on %d links make about %.3g "
                        "variables, which need about %.3g GB, and there are %.3g",
                        origins, network->link_count, flows, BYTES_PER_FLOW * flows / 1e9,
                        memory / 1e9);
    }
    return vib_check_size(flows, 3 * flows, error);
}

/* Lists the links that each origin can use. */
static void list_flows(traffic *map, bool *usable, vib_arena *arena)
{
    const vib_network *network = &map->network;
    for (int origin = 0; origin < network->node_count; origin++) {
        if (has_trips(network, origin) && mark_links(map, origin, usable, NULL) > 0) {
            for (int a = 0; a < network->link_count; a++) {
                if (usable[a]) {
                    vib_triplets_add(&map->flows, a, origin, 0, arena);
                }
            }
        }
    }
}

/* Start 1 is the assignment at the costs of empty roads, which also sets the unit: a power of two
 * near √(mean flow / mean cost). Later starts multiply each cost by a random factor first. */
static void choose_unit_and_start(vib_model *model, traffic *map)
{
    const int links = map->network.link_count;
    map->unit = 1;
    assign(map, model->start);
    double flow = 0;
    for (int a = 0; a < links; a++) {
        flow += model->start[a];
    }
    const double ratio = (flow / links) / (vib_dot(links, map->cost, model->start) / flow);
    map->unit = isnormal(ratio) ? ldexp(1, ilogb(ratio) / 2) : 1;
    for (int a = 0; model->start_number > 1 && a < links; a++) {
        map->cost[a] *= vib_rng_uniform(model->rng, 0.25, 1);
    }
    assign(map, model->start);
}

/* A row for each link, and one for each node that an origin's flow can enter. The origin's own row
 * would follow from the others. `row` is scratch, by node. */
static bool add_balances(vib_model *model, traffic *map, int *row, double *rhs, vib_error *error)
{
    const vib_network *network = &map->network;
    const vib_triplets *flows = &map->flows;
    const vib_sparse *trips = &network->trips;
    const int links = network->link_count;
    vib_set set = {.size = model->n, .equalities = links, .rhs = rhs};
    for (int a = 0; a < links; a++) {
        vib_triplets_add(&set.jacobian_entries, a, a, 1, model->arena);
    }
    for (int k = 0; k < flows->count;) {
        const int origin = flows->col[k];
        const int first_row = set.equalities;
        for (; k < flows->count && flows->col[k] == origin; k++) {
            const vib_link *link = &network->links[flows->row[k]];
            vib_triplets_add(&set.jacobian_entries, flows->row[k], links + k, -1, model->arena);
            for (int sign = link->from == origin ? 1 : -1; sign <= 1; sign += 2) {
                const int node = sign > 0 ? link->to : link->from;
                row[node] = row[node] >= first_row ? row[node] : set.equalities++;
                vib_triplets_add(&set.jacobian_entries, row[node], links + k, sign, model->arena);
            }
        }
        for (int at = trips->start[origin]; at < trips->start[origin + 1]; at++) {
            rhs[row[trips->row[at]]] = trips->value[at] / map->unit;
        }
    }
    return vib_model_add_set(model, &set, error);
}

static bool read_network(traffic *map, const vib_args *args, vib_arena *arena, vib_error *error)
{
    vib_network *network = &map->network;
    if (!vib_tntp_read(network, vib_arg_text(args, "net"), vib_arg_text(args, "trips"), arena,
                       error)) {
        return false;
    }
    const double toll = vib_arg_real(args, "toll_factor");
    const double distance = vib_arg_real(args, "distance_factor");
    network->toll_factor = toll > 0 ? toll : network->toll_factor;
    network->distance_factor = distance > 0 ? distance : network->distance_factor;
    map->cost = vib_alloc_reals(arena, network->link_count);
    map->variable = vib_alloc_ints(arena, network->link_count);
    bool *usable = vib_alloc(arena, network->link_count, sizeof *usable);
    if (!vib_routes_init(&map->routes, network, arena)) {
        return vib_fail_memory(error);
    }
    if (!check_size(map, usable, error)) {
        return false;
    }
    list_flows(map, usable, arena);
    for (int a = 0; a < network->link_count; a++) {
        map->cost[a] = vib_link_cost(network, a, 0);
    }
    return !vib_arena_failed(arena) || vib_fail_memory(error);
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    traffic *map = model->data = vib_alloc(model->arena, 1, sizeof *map);
    if (!map) {
        return vib_fail_memory(error);
    }
    if (!read_network(map, args, model->arena, error)) {
        return false;
    }
    const int n = map->network.link_count + map->flows.count;
    if (!vib_model_resize(model, n, 3.0 * n, error)) {
        return false;
    }
    double *rhs = vib_alloc_reals(model->arena, n);
    int *row = vib_alloc_ints(model->arena, map->network.node_count);
    if (vib_arena_failed(model->arena)) {
        return vib_fail_memory(error);
    }
    choose_unit_and_start(model, map);
    for (int a = 0; a < map->network.link_count; a++) {
        vib_triplets_add(&model->jacobian_entries, a, a, 0, model->arena);
    }
    model->function = function;
    model->jacobian = jacobian;
    model->objective = objective;
    model->outputs =
        (vib_outputs){scalar_names, column_names, map->network.link_count, compute_outputs};
    /* A link that nobody can use gets no bound, since X would have no point strictly inside it. */
    for (int k = 0; k < map->flows.count; k++) {
        model->lower[map->flows.row[k]] = model->lower[map->network.link_count + k] = 0;
    }
    model->warning = vib_tntp_warning(&map->network, model->arena);
    return add_balances(model, map, row, rhs, error);
}

static const vib_param params[] = {
    {"net", VIB_PARAM_FILE, NULL, NULL, "the links, such as SiouxFalls_net.tntp"},
    {"trips", VIB_PARAM_FILE, NULL, NULL, "the trip table, such as SiouxFalls_trips.tntp"},
    {"toll_factor", VIB_PARAM_REAL, "0", "[0,inf)",
     "the cost of a unit of toll; 0: the files' <TOLL FACTOR>, if any"},
    {"distance_factor", VIB_PARAM_REAL, "0", "[0,inf)",
     "the cost of a unit of length; 0: the files' <DISTANCE FACTOR>, if any"},
    {0},
};

const vib_problem_type vib_traffic = {
    .info = {.name = "traffic",
             .summary = "Wardrop's traffic equilibrium on a road network from TNTP files",
             .params = params},
    .build = build,
};
