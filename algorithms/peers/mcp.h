/* A problem as the mixed complementarity problem that other libraries take. Bounds on x stay
 * bounds; only the other constraints get multipliers:
 *
 *     v = (x, y, z),   G(v) = (F + ∇h y + ∇g z, −h, −g),   lower ≤ x ≤ upper, y free, z ≥ 0. */
#ifndef VIB_ALGORITHMS_PEERS_MCP_H
#define VIB_ALGORITHMS_PEERS_MCP_H

#include <vibench/problem.h>

typedef struct vib_mcp {
    const vib_problem *problem;
    int size;      /* of v */
    bool constant; /* G′ is */
    double shift;  /* added to the diagonal of G′ */

    /* The parts of G′ where last evaluated. Constant ones are the problem's own arrays. */
    vib_sparse jacobian, gradients, hessian;
    double *scratch; /* p + m: constraints or multipliers */
} vib_mcp;

/* False without memory. */
bool vib_mcp_init(vib_mcp *mcp, const vib_problem *problem, double shift, vib_arena *arena);

/* The column of `gradients`, and the place in (y, z), of entry i ≥ n of v. */
static inline int vib_mcp_constraint(const vib_mcp *mcp, int i)
{
    const int j = i - mcp->problem->n;
    return j < mcp->problem->p ? j : j + mcp->problem->bound_count;
}

/* Entry i of v: its bounds, and its value in w. */
void vib_mcp_bounds(const vib_mcp *mcp, int i, double *lower, double *upper);
double vib_mcp_entry(const vib_mcp *mcp, const double *w, int i);

/* G(v), and the parts of G′(v). False where undefined. */
bool vib_mcp_function(vib_mcp *mcp, const double *v, double *g);
bool vib_mcp_differentiate(vib_mcp *mcp, const double *v);

/* An upper bound on the number of entries of G′. */
double vib_mcp_entry_count(const vib_mcp *mcp);

/* Writes G′ by columns into a square matrix with `rows` ≥ size rows, entry (i, j) going to
 * (place[i], place[j]). A NULL `place` keeps the order. */
void vib_mcp_fill_dense(const vib_mcp *mcp, const int *place, int rows, double *matrix);

/* G′ in compressed rows, columns ascending, with every diagonal entry. */
typedef struct vib_mcp_rows {
    int *start, *col;
    int *slots; /* where each term goes */
} vib_mcp_rows;

bool vib_mcp_rows_init(vib_mcp_rows *rows, const vib_mcp *mcp, vib_arena *arena);
void vib_mcp_fill_rows(const vib_mcp *mcp, const vib_mcp_rows *rows, double *values);

#endif
