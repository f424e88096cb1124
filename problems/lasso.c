/* Sparse regression: minimise ½‖Ax − b‖² over an ℓ1 ball, so that F = Aᵀ(Ax − b). The solution x*
 * and its residual are drawn first, and each column of A is moved along that residual until F(x*)
 * is normal to the ball. */
#include "core/linear/vector.h"
#include "problems/builtins.h"
#include "problems/common/dense_norm.h"

#include <cblas.h>
#include <math.h>
#include <vibench/sets.h>

typedef struct lasso {
    int m, n;
    double *a; /* by columns */
    double *b, *residual;
} lasso;

static void find_residual(const lasso *fit, const double *x)
{
    vib_copy(fit->m, fit->b, fit->residual);
    cblas_dgemv(CblasColMajor, CblasNoTrans, fit->m, fit->n, 1, fit->a, fit->m, x, 1, -1,
                fit->residual, 1);
}

static bool function(void *data, const double *x, double *f)
{
    const lasso *fit = data;
    find_residual(fit, x);
    vib_fill(fit->n, 0, f);
    cblas_dgemv(CblasColMajor, CblasTrans, fit->m, fit->n, 1, fit->a, fit->m, fit->residual, 1, 1,
                f, 1);
    return true;
}

static bool objective(void *data, const double *x, double *value)
{
    const lasso *fit = data;
    find_residual(fit, x);
    *value = vib_dot(fit->m, fit->residual, fit->residual) / 2;
    return true;
}

/* Draws a column whose product with the residual, a vector of ±1/√m, is `product`. Without BLAS,
 * so that the data is the same everywhere. */
static void draw_column(vib_rng *rng, const lasso *fit, double product, double *column)
{
    for (int i = 0; i < fit->m; i++) {
        column[i] = vib_rng_normal(rng) / sqrt(fit->m);
        product -= column[i] * fit->residual[i];
    }
    vib_add_scaled(fit->m, column, product, fit->residual, column);
}

/* Returns the radius, ‖x*‖₁. */
static double plant(vib_rng *rng, const lasso *fit, int nonzeros, double *solution)
{
    const double size = 1 / sqrt(fit->m);
    for (int i = 0; i < fit->m; i++) {
        fit->residual[i] = vib_rng_below(rng, 2) ? size : -size;
        fit->b[i] = -fit->residual[i];
    }
    double radius = 0;
    for (int j = 0; j < fit->n; j++) {
        double *column = fit->a + (int64_t)j * fit->m;
        const double pull = vib_rng_uniform(rng, -0.9, 0.9);
        solution[j] = j < nonzeros ? -copysign(vib_rng_uniform(rng, 0.1, 1), pull) : 0;
        draw_column(rng, fit, size * (j < nonzeros ? copysign(1, pull) : pull), column);
        vib_add_scaled(fit->m, fit->b, solution[j], column, fit->b);
        radius += fabs(solution[j]);
    }
    return radius;
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int m = vib_arg_int(args, "m");
    const int n = vib_arg_int(args, "n");
    if (!vib_model_resize(model, n, (double)m * n, error)) {
        return false;
    }
    const lasso blank = {m, n, vib_alloc_reals(model->arena, m * n),
                         vib_alloc_reals(model->arena, m), vib_alloc_reals(model->arena, m)};
    double *solution = vib_alloc_reals(model->arena, n);
    const lasso *fit = model->data = vib_alloc_copy(model->arena, &blank, sizeof blank);
    if (!fit) {
        return vib_fail_memory(error);
    }
    const int nonzeros = (int)ceil(vib_arg_real(args, "support") * fmin(m, n));
    const double radius = plant(model->rng, fit, nonzeros, solution);
    model->function = function;
    model->lipschitz = pow(vib_dense_norm(m, n, fit->a, model->arena), 2);
    model->objective = objective;
    model->without_jacobian = true; /* no method that needs it can work on this X */
    model->solutions = solution;
    model->solution_count = 1;
    vib_rng_fill(model->rng, n, -radius / n, radius / n, model->start);
    return vib_add_l1_ball(model, 0, n, NULL, radius, error);
}

static const vib_param params[] = {
    {"m", VIB_PARAM_INT, "50", "[1,inf)", "number of observations"},
    {"n", VIB_PARAM_INT, "100", "[1,inf)", "number of variables"},
    {"support", VIB_PARAM_REAL, "0.2", "(0,1]",
     "the solution's nonzeros, as a share of the smaller of m and n"},
    {0},
};

const vib_problem_type vib_lasso = {
    .info = {.name = "lasso",
             .summary = "Least squares over an ℓ1 ball, with a planted sparse solution; has no Ψ",
             .params = params},
    .build = build,
};
