#include "problems/formats/tntp.h"

#include "core/base/arena_limits.h"
#include "core/base/number.h"
#include "core/base/split.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FROM, TO, CAPACITY, LENGTH, FREE_TIME, B, POWER, SPEED, TOLL, TYPE, READ_FIELDS };

static const char *const field_names[READ_FIELDS] = {
    "init node", "term node", "capacity", "length", "free flow time",
    "B",         "power",     "speed",    "toll",   "type"};

#define BLANKS " \t"
#define NOT_NEGATIVE "[0,inf)"

/* Some files state their total to six digits. */
#define TOTAL_ROUNDING 1e-5

typedef struct parser {
    vib_network *network;
    vib_arena *arena;
    vib_error *error;

    int stated_links; /* −1 where the file does not say */
    int field_count;
    bool lacks_tolls; /* the heading gives their column another name */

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

/* A comment above the links may name their columns between tabs. Sydney's ninth is a speed. */
static void read_heading(parser *p, char *comment)
{
    char *names[READ_FIELDS];
    if (p->field_count == 0 &&
        vib_split_fields(vib_trim(comment, BLANKS), "\t", names, READ_FIELDS) > TOLL &&
        strcasestr(names[CAPACITY], "cap")) {
        p->lacks_tolls = strcasestr(names[TOLL], "speed") != NULL;
    }
}

/* Passes each line that is neither a tag nor a comment to `read_data`. */
static bool read_lines(parser *p, vib_text *text, bool (*read_data)(parser *p, char *line))
{
    char *rest = text->bytes;
    for (int number = 1; rest; number++) {
        char *comment = strsep(&rest, "\n");
        char *line = vib_trim(strsep(&comment, "~"), BLANKS);
        if (comment) {
            read_heading(p, comment);
        }
        if (*line && !(*line == '<' ? read_tag(p, line) : read_data(p, line))) {
            return vib_fail_within(p->error, "line %d", number);
        }
    }
    return true;
}

static ptrdiff_t separators_before(char *const *fields, int k)
{
    return fields[k] - strchr(fields[k - 1], '\0');
}

/* Whether the capacity is 0, and two separators enclose an empty time. A script that divides 0 by 0
 * writes a closed link so. */
static bool lacks_only_its_time(const parser *p, char *const *fields, int count)
{
    double capacity;
    return count == p->field_count - 1 && separators_before(fields, LENGTH) == 1 &&
           separators_before(fields, FREE_TIME) == 2 &&
           vib_read_real(fields[CAPACITY], &capacity) && capacity == 0;
}

/* A line with a field more or less than the first would be read out of step. */
static bool split_link(parser *p, char *line, char **fields)
{
    int count = vib_split_fields(line, BLANKS ";", fields, READ_FIELDS);
    if (lacks_only_its_time(p, fields, count)) {
        memmove(fields + B, fields + FREE_TIME, (READ_FIELDS - B) * sizeof *fields);
        fields[FREE_TIME] = NULL;
        count++;
    }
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
    char *fields[READ_FIELDS] = {0};
    vib_link link = {.free_time = INFINITY}; /* for a line without one */
    double *const reals[READ_FIELDS] = {
        [CAPACITY] = &link.capacity,   [LENGTH] = &link.length,
        [FREE_TIME] = &link.free_time, [B] = &link.b,
        [POWER] = &link.power,         [TOLL] = p->lacks_tolls ? NULL : &link.toll};
    if (!split_link(p, line, fields)) {
        return false;
    }
    for (int k = 0; k < READ_FIELDS; k++) {
        int *node = k == FROM ? &link.from : &link.to;
        const char *range = k == FREE_TIME || k == CAPACITY ? "[0,inf]" : NOT_NEGATIVE;
        if (k <= TO
                ? !vib_parse_int(fields[k], NOT_NEGATIVE, node, p->error)
                : reals[k] && fields[k] && !vib_parse_real(fields[k], range, reals[k], p->error)) {
            return vib_fail_within(p->error, "%s", field_names[k]);
        }
    }
    if (!fields[TYPE] || !vib_read_real(fields[TYPE], &link.type)) {
        link.type = NAN;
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

/* "destination : trips", or with a comma as the format's description has it. */
static bool read_pair(parser *p, char *entry)
{
    int destination;
    double trips;
    const char *zone = vib_trim(strsep(&entry, strchr(entry, ':') ? ":" : ","), BLANKS);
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

/* The asymmetric networks give links of all lengths the same free flow time, and mark those that
 * give way with the type 0 and the others with 1. */
static bool has_priority_junctions(const vib_network *network)
{
    const vib_link *first = network->links;
    bool lengths_differ = false, types_differ = false;
    for (const vib_link *link = first; link < first + network->link_count; link++) {
        if (link->free_time != first->free_time || (link->type != 0 && link->type != 1)) {
            return false;
        }
        lengths_differ |= link->length != first->length;
        types_differ |= link->type != first->type;
    }
    return lengths_differ && types_differ;
}

/* Their formula is 0·(1 + B(v/0)^power). */
static int count_undefined_times(const vib_network *network)
{
    int count = 0;
    for (const vib_link *link = network->links; link < network->links + network->link_count;
         link++) {
        count += link->capacity == 0 && link->free_time == 0 && link->b > 0 && link->power > 0;
    }
    return count;
}

const char *vib_tntp_warning(const vib_network *network, vib_arena *arena)
{
    const double listed = network->listed_trips, stated = network->stated_trips;
    const int undefined = count_undefined_times(network);
    const char *const warnings[] = {
        stated > 0 && fabs(listed - stated) > TOTAL_ROUNDING * stated
            ? vib_format(
                  arena,
                  "the trips add up to %.10g, but <TOTAL OD FLOW> is %.10g: is the file cut short?",
                  listed, stated)
            : NULL,
        has_priority_junctions(network)
            ? "this looks like an asymmetric network, whose junction costs are not in its files: "
              "each link's cost here depends on its own flow alone, which is a different problem"
            : NULL,
        undefined > 0 ? vib_format(arena,
                                   "links with a capacity and a free flow time of 0 (%d here) take "
                                   "no time at any flow: a time of inf closes a link",
                                   undefined)
                      : NULL};
    const char *all = NULL;
    for (size_t k = 0; k < sizeof warnings / sizeof *warnings; k++) {
        if (warnings[k]) {
            all = all ? vib_format(arena, "%s; %s", all, warnings[k]) : warnings[k];
        }
    }
    return all;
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
