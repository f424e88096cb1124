/* Residuals of the quadratic programme, and the sizes that they are measured against. */
#include "core/kkt/qp/quadratic_parts.h"

#include "core/linear/column.h"
#include "core/linear/vector.h"

#include <math.h>

/* A set that has no point within this multiple of max(1, ‖x‖∞, ‖d‖∞) counts as empty. */
#define REACH 1e6

#define FEASIBLE 1e-10 /* a tenth of what vib_problem_contains allows */

/* The slacks are variables of their own, so sᵀz can fall far below the rounding of g. */
#define BELOW_NOISE 1e-6

#define NEARLY_BALANCED 1e-6 /* a relative dual residual that rules out an unbounded programme */

void vib_qp_find_row_sizes(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    double *diagonal = parts->scratch;
    vib_saddle_diagonal(qp->saddle, diagonal);
    for (int i = 0; i < parts->rows; i++) {
        const double size = vib_column_schur(&qp->saddle->gradients, i, diagonal);
        parts->row_size[i] = size > sqrt(DBL_MIN) ? size : 1;
    }
}

void vib_qp_find_slacks(vib_qp *qp)
{
    struct vib_qp_parts *parts = qp->parts;
    const vib_sparse *g = &qp->saddle->gradients;
    const int first_general = parts->problem->p + parts->problem->bound_count;
    for (int i = 0; i < parts->rows; i++) {
        double slack = qp->c[i];
        double terms = fabs(slack);
        double entries = 0;
        for (int k = g->start[i]; k < g->start[i + 1]; k++) {
            const int j = g->row[k];
            slack += g->value[k] * qp->d[j];
            terms += fabs(g->value[k]) * (fabs(parts->x[j]) + fabs(qp->d[j]));
            entries += fabs(g->value[k]);
        }
        /* Terms may vanish along with the error, so there is an absolute part. */
        parts->row_scale[i] = terms + (entries > 0 && entries < 1 ? entries : 1);
        parts->slack[i] = slack + (i >= first_general ? qp->margin * parts->row_scale[i] : 0);
    }
}

void vib_qp_find_dual_residual(vib_qp *qp)
{
    double *residual = qp->parts->residual;
    vib_saddle_apply_block(qp->saddle, qp->d, qp->parts->curved);
    vib_copy(qp->parts->n, qp->parts->curved, residual);
    vib_sparse_apply_add(&qp->saddle->gradients, qp->multipliers, residual);
    vib_axpy(qp->parts->n, 1, qp->q, residual);
}

/* sizes += |column j of matrix|·factor. */
static void add_sizes(const vib_sparse *matrix, int j, double factor, double *sizes)
{
    for (int k = matrix->start[j]; factor != 0 && k < matrix->start[j + 1]; k++) {
        sizes[matrix->row[k]] += fabs(matrix->value[k] * factor);
    }
}

static double dual_error(vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    double *terms = parts->scratch;
    for (int j = 0; j < parts->n; j++) {
        terms[j] = 1 + fabs(qp->q[j]) + fabs(parts->x[j]) + qp->saddle->shift[j] * fabs(qp->d[j]);
    }
    for (int j = 0; j < parts->n; j++) {
        add_sizes(&qp->saddle->hessian, j, fabs(parts->x[j]) + fabs(qp->d[j]), terms);
    }
    for (int i = 0; i < parts->rows; i++) {
        add_sizes(&qp->saddle->gradients, i, qp->multipliers[i], terms);
    }
    vib_qp_find_dual_residual(qp);
    for (int j = 0; j < parts->n; j++) {
        terms[j] = parts->residual[j] / terms[j];
    }
    return vib_norm_max(parts->n, terms);
}

double vib_qp_error(vib_qp *qp)
{
    const struct vib_qp_parts *parts = qp->parts;
    double error = dual_error(qp);
    for (int i = 0; i < parts->rows; i++) {
        const bool binding = i < parts->problem->p || qp->multipliers[i] > 0;
        const double off =
            (binding ? fabs(parts->slack[i]) : parts->slack[i]) / parts->row_scale[i];
        error = off > error ? off : error;
    }
    return error;
}

/* Farkas: for any r that is non-negative on the inequalities, every feasible point is at least
 * rᵀ·slack / ‖Gr‖ away from d. */
bool vib_qp_is_infeasible(vib_qp *qp, const double *change)
{
    const struct vib_qp_parts *parts = qp->parts;
    const int n = parts->n;
    double *ray = parts->scratch + n;
    for (int i = 0; i < parts->rows; i++) {
        const double part = isfinite(qp->saddle->weight[i]) ? change[i] : 0;
        ray[i] = i < parts->problem->p ? part : vib_larger(0, part);
    }
    vib_sparse_apply(&qp->saddle->gradients, ray, parts->scratch);
    const double reach = REACH * fmax(1, fmax(vib_norm_max(n, parts->x), vib_norm_max(n, qp->d)));
    return vib_dot(parts->rows, ray, parts->slack) > reach * vib_norm(n, parts->scratch);
}

bool vib_qp_holds(vib_qp *qp, const double *x)
{
    struct vib_qp_parts *parts = qp->parts;
    parts->x = x;
    vib_fill(parts->n, 0, qp->d);
    vib_qp_find_slacks(qp);
    bool holds = true;
    for (int i = 0; i < parts->rows; i++) {
        const double violation = i < parts->problem->p ? fabs(qp->c[i]) : qp->c[i];
        holds &= violation <= VIB_QP_EXACT * parts->row_scale[i];
    }
    return holds;
}

/* Sums and largest values over the rows and the variables. */
typedef struct tally {
    double products;          /* sᵀz */
    double spill, noise;      /* what the residuals add to the duality gap, and rounding in that */
    double square, violation; /* of all residuals; the largest, in units of what is allowed */
    double unbalanced, force; /* the dual residual and its terms, scaled */
} tally;

static void tally_rows(const vib_qp *qp, tally *sum)
{
    const struct vib_qp_parts *parts = qp->parts;
    const double *z = qp->multipliers;
    const double allowed = FEASIBLE * fmax(1, vib_norm_max(parts->n, parts->moved));
    for (int i = 0; i < parts->rows; i++) {
        const bool pair = parts->path.role[i] == VIB_ROW_INEQUALITY;
        const double slack = parts->slack[i];
        const double rounding = DBL_EPSILON * parts->row_scale[i];
        const double off = pair ? vib_larger(slack, -z[i]) : slack;
        sum->square += off * off;
        sum->violation =
            vib_larger(sum->violation, (pair ? slack : fabs(slack)) / (allowed + rounding));
        sum->products += z[i] * parts->path.s[i];
        sum->spill += fabs(z[i] * (slack + parts->path.s[i]));
        sum->noise += fabs(z[i]) * rounding;
        sum->force = vib_larger(sum->force, fabs(z[i]) / qp->saddle->scale[parts->n + i]);
    }
}

static void tally_variables(const vib_qp *qp, tally *sum)
{
    const struct vib_qp_parts *parts = qp->parts;
    const double *scale = qp->saddle->scale;
    for (int j = 0; j < parts->n; j++) {
        const double residual = fabs(parts->residual[j]);
        sum->square += residual * residual;
        sum->spill += residual * fabs(qp->d[j]);
        sum->noise += DBL_EPSILON * fabs(qp->q[j] * parts->moved[j]);
        sum->unbalanced = vib_larger(sum->unbalanced, residual * scale[j]);
        sum->force = vib_larger(sum->force, (fabs(qp->q[j]) + fabs(parts->curved[j])) * scale[j]);
    }
}

vib_qp_standing vib_qp_measure(const vib_qp *qp, const vib_qp_goal *goal)
{
    const int n = qp->parts->n;
    tally sum = {.noise = DBL_MIN, .force = DBL_MIN};
    tally_rows(qp, &sum);
    tally_variables(qp, &sum);
    const double gap =
        goal->gap * (fabs(vib_dot(n, qp->q, qp->d)) + fabs(vib_dot(n, qp->d, qp->parts->curved)));
    const double errors[] = {
        sum.products / (gap + BELOW_NOISE * sum.noise), sum.spill / (gap + sum.noise),
        sum.unbalanced / (goal->gap * sum.force), sum.violation, sqrt(sum.square) / goal->residual};
    const double error = vib_norm_max(sizeof errors / sizeof *errors, errors);
    return (vib_qp_standing){.error = isnan(error) ? (double)INFINITY : error,
                             .is_spent = sum.products <= sum.noise &&
                                         sum.unbalanced <= NEARLY_BALANCED * sum.force};
}
