/* Truncated preconditioned CG. VᵀV is never formed, and the radius is Euclidean. */
#include "algorithms/trust_region/subproblem.h"

#include "core/linear/column.h"
#include "core/linear/vector.h"

#include <math.h>

/* Exact arithmetic needs at most one step per unknown; rounding is allowed this many. */
enum { STEPS_PER_UNKNOWN = 10 };

typedef struct truncated_cg {
    vib_subproblem base;
    const vib_sparse *v;
    vib_preconditioner preconditioner;
    double tolerance;
    double *inverse_diagonal; /* of VᵀV; 0 for a zero column, which is thereby skipped */
    double *r, *s, *p, *vp;   /* residual, preconditioned residual, direction, V·p */
} truncated_cg;

static void prepare(vib_subproblem *self)
{
    const truncated_cg *cg = (truncated_cg *)self;
    for (int j = 0; j < cg->v->cols; j++) {
        const double inverse = 1 / vib_sparse_column_square(cg->v, j);
        cg->inverse_diagonal[j] = isfinite(inverse) ? inverse : 0;
    }
}

/* One Gauss–Seidel update of s_j, keeping sum = V·s. */
static inline void relax(const truncated_cg *cg, int j, double *sum)
{
    const double change = vib_column_residual(cg->v, j, sum, cg->r[j]) * cg->inverse_diagonal[j];
    cg->s[j] += change;
    vib_column_axpy(cg->v, j, change, sum);
}

/* SSOR with ω = 1 is a forward and a backward sweep over V's columns. */
static void sweep_twice(const truncated_cg *cg)
{
    const int n = cg->v->cols;
    vib_fill(n, 0, cg->s);
    vib_fill(n, 0, cg->vp);
    for (int j = 0; j < n; j++) {
        relax(cg, j, cg->vp);
    }
    for (int j = n - 1; j >= 0; j--) {
        relax(cg, j, cg->vp);
    }
}

/* Sets s = M⁻¹r and returns rᵀs. */
static double precondition(const truncated_cg *cg)
{
    const int n = cg->v->cols;
    switch (cg->preconditioner) {
    case VIB_PRECONDITIONER_SSOR:
        sweep_twice(cg);
        break;
    case VIB_PRECONDITIONER_JACOBI:
        vib_multiply(n, cg->r, cg->inverse_diagonal, cg->s);
        break;
    case VIB_PRECONDITIONER_NONE:
        vib_copy(n, cg->r, cg->s);
        break;
    }
    return vib_dot(n, cg->r, cg->s);
}

/* The same as step_to_boundary, in units of the radius and of ‖p‖, for squares that overflow. */
static double step_to_far_boundary(int n, const double *d, const double *p, double radius)
{
    const double length = vib_norm(n, p);
    const double along = vib_dot(n, d, p) / length / radius;
    const double used = vib_norm(n, d) / radius;
    return (sqrt(along * along + fmax(0, 1 - used * used)) - along) * (radius / length);
}

/* The τ ≥ 0 with ‖d + τp‖ = radius. */
static double step_to_boundary(int n, const double *d, const double *p, double radius)
{
    const double dp = vib_dot(n, d, p);
    const double pp = vib_dot(n, p, p);
    const double room = fmax(0, radius * radius - vib_dot(n, d, d));
    const double root = sqrt(dp * dp + pp * room);
    if (!isfinite(root)) {
        return step_to_far_boundary(n, d, p, radius);
    }
    return dp > 0 ? room / (root + dp) : (root - dp) / pp;
}

static void solve(vib_subproblem *self, const double *residual, const double *gradient,
                  double radius, double *d)
{
    (void)residual;
    const truncated_cg *cg = (truncated_cg *)self;
    const int n = cg->v->cols;
    const double target = cg->tolerance * vib_norm(n, gradient);
    vib_fill(n, 0, d);
    vib_add_scaled(n, d, -1, gradient, cg->r);
    double rs = precondition(cg);
    vib_copy(n, cg->s, cg->p);
    for (int64_t step = 0; step < STEPS_PER_UNKNOWN * (int64_t)n && rs > 0; step++) {
        vib_sparse_apply(cg->v, cg->p, cg->vp);
        const double alpha = rs / vib_dot(n, cg->vp, cg->vp);
        const double tau = step_to_boundary(n, d, cg->p, radius);
        if (!(alpha < tau)) {
            vib_axpy(n, isfinite(tau) ? tau : 0, cg->p, d);
            return;
        }
        vib_axpy(n, alpha, cg->p, d);
        vib_sparse_apply_transpose(cg->v, cg->vp, cg->s);
        vib_axpy(n, -alpha, cg->s, cg->r);
        if (vib_norm(n, cg->r) <= target) {
            return;
        }
        const double previous_rs = rs;
        rs = precondition(cg);
        vib_add_scaled(n, cg->s, rs / previous_rs, cg->p, cg->p);
    }
}

vib_subproblem *vib_truncated_cg_create(const vib_sparse *v, vib_preconditioner preconditioner,
                                        double tolerance, vib_arena *arena)
{
    const truncated_cg cg = {.base = {prepare, solve},
                             .v = v,
                             .preconditioner = preconditioner,
                             .tolerance = tolerance,
                             .inverse_diagonal = vib_alloc_reals(arena, v->cols),
                             .r = vib_alloc_reals(arena, v->cols),
                             .s = vib_alloc_reals(arena, v->cols),
                             .p = vib_alloc_reals(arena, v->cols),
                             .vp = vib_alloc_reals(arena, v->cols)};
    return vib_alloc_copy(arena, &cg, sizeof cg);
}
