/* A fill-reducing order for matrices with dense rows. AMD takes time quadratic in a row's length,
 * or else puts such rows last in no useful order, which can fill their whole block.
 *
 * Short rows that touch no other short row go first, as minimum degree would have them. AMD then
 * orders the Schur complement, in which the dense rows are much shorter or all alike. */
#include "core/linear/factor_backend.h"

#include "core/base/arena_limits.h"
#include "core/linear/triplets.h"

#include <amd.h>

/* A row is dense from this many times the mean length. */
enum { DENSE_TIMES_MEAN = 4, LONGEST_SHORT_ROW = 4 };

typedef struct peeling {
    const vib_sparse *matrix;
    bool upper_only;
    int *degree;
    int *place; /* among the rows that remain, or −1 for a row that goes first */
    int remaining;
} peeling;

typedef struct neighbours {
    int count;
    int place[2 * LONGEST_SHORT_ROW];
} neighbours;

static bool is_edge(const peeling *graph, int i, int j)
{
    return graph->upper_only ? i < j : i != j;
}

static int64_t count_degrees(const peeling *graph)
{
    const vib_sparse *matrix = graph->matrix;
    int64_t total = 0;
    for (int j = 0; j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            if (is_edge(graph, matrix->row[k], j)) {
                graph->degree[matrix->row[k]]++;
                graph->degree[j]++;
                total += 2;
            }
        }
    }
    return total;
}

static void choose_short_rows(peeling *graph)
{
    const vib_sparse *matrix = graph->matrix;
    const int n = matrix->cols;
    const int longest = graph->upper_only ? LONGEST_SHORT_ROW : 2 * LONGEST_SHORT_ROW;
    const int64_t dense = DENSE_TIMES_MEAN * count_degrees(graph) / n;
    bool has_dense_row = false;
    for (int j = 0; j < n; j++) {
        graph->place[j] = graph->degree[j] <= longest ? -1 : 0;
        has_dense_row |= graph->degree[j] > dense;
    }
    for (int j = 0; j < n; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            const int i = matrix->row[k];
            if (is_edge(graph, i, j) && graph->degree[i] <= longest &&
                graph->degree[j] <= longest) {
                graph->place[i] = graph->place[j] = 0;
            }
        }
    }
    for (int j = 0; j < n; j++) {
        graph->place[j] = has_dense_row && graph->place[j] < 0 ? -1 : graph->remaining++;
    }
}

/* Eliminating a short row joins its neighbours to one another. */
static void join(neighbours *known, int place, vib_triplets *edges, vib_arena *arena)
{
    for (int k = 0; k < known->count; k++) {
        if (known->place[k] == place) {
            return;
        }
    }
    for (int k = 0; k < known->count; k++) {
        vib_triplets_add(edges, known->place[k], place, 0, arena);
    }
    known->place[known->count++] = place;
}

static bool schur_pattern(const peeling *graph, vib_sparse *schur, vib_arena *arena)
{
    const vib_sparse *matrix = graph->matrix;
    neighbours *known = vib_alloc(arena, matrix->cols, sizeof *known);
    vib_triplets edges = {0};
    for (int j = 0; known && j < matrix->cols; j++) {
        for (int k = matrix->start[j]; k < matrix->start[j + 1]; k++) {
            const int i = matrix->row[k];
            if (!is_edge(graph, i, j)) {
                continue;
            }
            if (graph->place[i] < 0) {
                join(&known[i], graph->place[j], &edges, arena);
            } else if (graph->place[j] < 0) {
                join(&known[j], graph->place[i], &edges, arena);
            } else {
                vib_triplets_add(&edges, graph->place[i], graph->place[j], 0, arena);
            }
        }
    }
    return vib_triplets_finish(&edges, graph->remaining, graph->remaining, schur, NULL, arena);
}

static bool fill_order(const peeling *graph, int *order, vib_arena *arena)
{
    const int n = graph->matrix->cols;
    int *row_at = vib_alloc_ints(arena, graph->remaining);
    int *rest = order + n - graph->remaining;
    vib_sparse schur;
    if (!row_at || !schur_pattern(graph, &schur, arena) ||
        amd_order(graph->remaining, schur.start, schur.row, rest, NULL, NULL) < AMD_OK) {
        return false;
    }
    for (int j = 0, next = 0; j < n; j++) {
        *(graph->place[j] < 0 ? &order[next++] : &row_at[graph->place[j]]) = j;
    }
    for (int k = 0; k < graph->remaining; k++) {
        rest[k] = row_at[rest[k]];
    }
    return true;
}

/* False without memory. */
static bool find_order(peeling *graph, int **order, vib_arena *arena, vib_arena *scratch)
{
    const int n = graph->matrix->cols;
    graph->degree = vib_alloc_ints(scratch, n);
    graph->place = vib_alloc_ints(scratch, n);
    if (!graph->degree || !graph->place) {
        return false;
    }
    choose_short_rows(graph);
    if (graph->remaining == 0 || graph->remaining > n / 2) {
        return true;
    }
    *order = vib_alloc_ints(arena, n);
    return *order && fill_order(graph, *order, scratch);
}

int *vib_order_dense_rows(const vib_sparse *matrix, bool upper_only, vib_arena *arena)
{
    if (matrix->cols < VIB_DEAR_ORDERING) {
        return NULL;
    }
    peeling graph = {.matrix = matrix, .upper_only = upper_only};
    int *order = NULL;
    vib_arena *scratch = vib_arena_create();
    if (!scratch || !find_order(&graph, &order, arena, scratch)) {
        vib_arena_mark_failed(arena);
        order = NULL;
    }
    vib_arena_destroy(scratch);
    return order;
}
