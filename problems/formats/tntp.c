#include "problems/formats/tntp.h"

#include "core/base/arena_limits.h"
#include "core/base/number.h"
#include "core/base/split.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FROM, TO, CAPACITY, LENGTH, FREE_TIME, B, POWER, SPEED, TOLL, READ_FIELDS };

static const char *const field_names[READ_FIELDS] = {"init node", "term node",      "capacity",
                                                     "length",    "free flow time", "B",
                                                     "power",     "speed",          "toll"};

#define BLANKS " \t"
#define NOT_NEGATIVE "[0,inf)"

typedef struct parser {
    vib_network *network;
    vib_arena *arena;
    vib_error *error;

    int stated_links; /* −1 where the file does not say */
    int field_count;

    int origin; /* as the file numbers it; −1 before the first */
    vib_triplets trips;
} parser;

static bool starts_with(const char *line, const char *word)
{
    return strncasecmp(line, word, strlen(word)) == 0;
}

/* "<TAG> value". The numbers of nodes and zones follow from the data, and other tags are notes. */
static bool read_tag(parser *p, char *line)
{
    vib_network *network = p->network;
    const struct {
        const char *tag;
        int *count;
        double *real;
    } tags[] = {{"NUMBER OF LINKS", &p->stated_links, NULL},
                {"FIRST THRU NODE", &network->first_through, NULL},
                {"TOTAL OD FLOW", NULL, &network->stated_trips},
                {"TOLL FACTOR", NULL, &network->toll_factor},
                {"DISTANCE FACTOR", NULL, &network->distance_factor}};
    const char *tag = vib_trim(strsep(&line, ">") + 1, BLANKS);
    if (!line) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "a tag lacks its closing '>'");
    }
    for (size_t k = 0; k < sizeof tags / sizeof *tags; k++) {
        if (strcasecmp(tag, tags[k].tag) == 0) {
            return (tags[k].count ? vib_parse_int(vib_trim(line, BLANKS), NOT_NEGATIVE,
                                                  tags[k].count, p->error)
                                  : vib_parse_real(vib_trim(line, BLANKS), NOT_NEGATIVE,
                                                   tags[k].real, p->error)) ||
                   vib_fail_within(p->error, "<%s>", tags[k].tag);
        }
    }
    return true;
}

/* Passes each line that is neither a tag nor a comment to `read_data`. */
static bool read_lines(parser *p, vib_text *text, bool (*read_data)(parser *p, char *line))
{
    char *rest = text->bytes;
    for (int number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        line = vib_trim(strsep(&line, "~"), BLANKS);
        if (*line && !(*line == '<' ? read_tag(p, line) : read_data(p, line))) {
            return vib_fail_within(p->error, "line %d", number);
        }
    }
    return true;
}

/* A line with a field more or less than the first would be read out of step. */
static bool split_link(parser *p, char *line, char **fields)
{
    const int count = vib_split_fields(line, BLANKS ";", fields, READ_FIELDS);
    if (count <= POWER) {
        return vib_fail(p->error, VIB_ERROR_INPUT,
                        "expected a link's init node, term node, capacity, length, free flow time, "
                        "B and power, but the line has %d field%s",
                        count, count == 1 ? "" : "s");
    }
    p->field_count = p->field_count > 0 ? p->field_count : count;
    return count == p->field_count ||
           vib_fail(p->error, VIB_ERROR_INPUT, "the line has %d fields, but the first link has %d",
                    count, p->field_count);
}

static bool add_link(parser *p, const vib_link *link)
{
    vib_network *network = p->network;
    if (link->capacity == 0 && vib_link_congests(link)) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "a link whose time rises needs a capacity");
    }
    network->links = vib_grow(p->arena, network->links, network->link_count + 1, sizeof *link);
    if (!network->links) {
        return vib_fail_memory(p->error);
    }
    network->links[network->link_count++] = *link;
    return true;
}

static bool read_link(parser *p, char *line)
{
    if (starts_with(line, "Origin")) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "this is a trip table, not a network");
    }
    char *fields[READ_FIELDS] = {[TOLL] = (char[]){"0"}};
    vib_link link = {0};
    double *const reals[READ_FIELDS] = {[CAPACITY] = &link.capacity,   [LENGTH] = &link.length,
                                        [FREE_TIME] = &link.free_time, [B] = &link.b,
                                        [POWER] = &link.power,         [TOLL] = &link.toll};
    if (!split_link(p, line, fields)) {
        return false;
    }
    for (int k = 0; k < READ_FIELDS; k++) {
        int *node = k == FROM ? &link.from : &link.to;
        if (k <= TO ? !vib_parse_int(fields[k], NOT_NEGATIVE, node, p->error)
                    : reals[k] && !vib_parse_real(fields[k], NOT_NEGATIVE, reals[k], p->error)) {
            return vib_fail_within(p->error, "%s", field_names[k]);
        }
    }
    return add_link(p, &link);
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

/* −1 if no link touches the node with this number. */
static int find_node(const vib_network *network, int number)
{
    const int *found = bsearch(&number, network->numbers, (size_t)network->node_count,
                               sizeof number, compare_numbers);
    return found ? (int)(found - network->numbers) : -1;
}

/* Some files do not number their nodes consecutively. */
static bool index_nodes(vib_network *network, vib_arena *arena)
{
    const int ends = 2 * network->link_count;
    int *numbers = network->numbers = vib_alloc_ints(arena, ends);
    if (!numbers) {
        return false;
    }
    for (int k = 0; k < ends; k++) {
        numbers[k] = k % 2 ? network->links[k / 2].to : network->links[k / 2].from;
    }
    qsort(numbers, (size_t)ends, sizeof *numbers, compare_numbers);
    for (int k = 0; k < ends; k++) {
        if (k == 0 || numbers[k] != numbers[network->node_count - 1]) {
            numbers[network->node_count++] = numbers[k];
        }
    }
    for (int a = 0; a < network->link_count; a++) {
        network->links[a].from = find_node(network, network->links[a].from);
        network->links[a].to = find_node(network, network->links[a].to);
    }
    return true;
}

bool vib_tntp_parse_network(vib_network *network, vib_text *text, vib_arena *arena,
                            vib_error *error)
{
    parser p = {.network = network, .arena = arena, .error = error, .stated_links = -1};
    if (!read_lines(&p, text, read_link)) {
        return false;
    }
    if (p.stated_links >= 0 && p.stated_links != network->link_count) {
        return vib_fail(error, VIB_ERROR_INPUT, "<NUMBER OF LINKS> is %d, but the file has %d",
                        p.stated_links, network->link_count);
    }
    if (network->link_count == 0) {
        return vib_fail(error, VIB_ERROR_INPUT, "the file has no links");
    }
    return index_nodes(network, arena) || vib_fail_memory(error);
}

/* "destination : trips" */
static bool read_pair(parser *p, char *entry)
{
    int destination;
    double trips;
    const char *zone = vib_trim(strsep(&entry, ":"), BLANKS);
    if (!entry) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "expected 'destination : trips;', not '%s'",
                        zone);
    }
    if (!vib_parse_int(zone, NOT_NEGATIVE, &destination, p->error) ||
        !vib_parse_real(vib_trim(entry, BLANKS), NOT_NEGATIVE, &trips, p->error)) {
        return false;
    }
    p->network->listed_trips += trips;
    if (trips == 0 || destination == p->origin) {
        return true;
    }
    const int from = find_node(p->network, p->origin);
    const int to = find_node(p->network, destination);
    if (from < 0 || to < 0) {
        return vib_fail(p->error, VIB_ERROR_INPUT, "zone %d has trips, but no link in the network",
                        from < 0 ? p->origin : destination);
    }
    return vib_triplets_add(&p->trips, to, from, trips, p->arena) || vib_fail_memory(p->error);
}

static bool read_trips(parser *p, char *line)
{
    if (starts_with(line, "Origin")) {
        return vib_parse_int(vib_trim(line + strlen("Origin"), BLANKS), NOT_NEGATIVE, &p->origin,
                             p->error);
    }
    if (p->origin < 0) {
        return vib_fail(p->error, VIB_ERROR_INPUT,
                        "not a trip table: expected a line like 'Origin 1'");
    }
    for (char *entry; (entry = strsep(&line, ";")) != NULL;) {
        if (*vib_trim(entry, BLANKS) && !read_pair(p, entry)) {
            return false;
        }
    }
    return true;
}

bool vib_tntp_parse_trips(vib_network *network, vib_text *text, vib_arena *arena, vib_error *error)
{
    parser p = {.network = network, .arena = arena, .error = error, .origin = -1};
    if (!read_lines(&p, text, read_trips)) {
        return false;
    }
    if (p.trips.count == 0) {
        return vib_fail(error, VIB_ERROR_INPUT, "the file has no trips between different zones");
    }
    const int nodes = network->node_count;
    return vib_sparse_compress(&network->trips, nodes, nodes, &p.trips, NULL, arena) ||
           vib_fail_memory(error);
}

bool vib_tntp_read(vib_network *network, const char *network_path, const char *trips_path,
                   vib_arena *arena, vib_error *error)
{
    vib_text text;
    return vib_read_text(&text, network_path, INT_MAX, arena, error) &&
           (vib_tntp_parse_network(network, &text, arena, error) ||
            vib_fail_within(error, "%s", network_path)) &&
           vib_read_text(&text, trips_path, INT_MAX, arena, error) &&
           (vib_tntp_parse_trips(network, &text, arena, error) ||
            vib_fail_within(error, "%s", trips_path));
}
