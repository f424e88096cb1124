/* Sparse logistic regression on m examples a_i with labels b_i = ±1:
 *
 *     minimise (1/m) Σ log(1 + exp(−b_i a_iᵀx)) + γ‖x‖₁.
 *
 * F is the gradient of the mean, a component is that of one example, and the prox is the penalty's.
 */
#include "core/linear/vector.h"
#include "problems/builtins.h"
#include "problems/common/dense_norm.h"

#include <math.h>

typedef struct logistic {
    int m, n;
    double *examples; /* b_i·a_i, one after another */
    double gamma;
} logistic;

static double *example(const logistic *fit, int i)
{
    return fit->examples + (int64_t)i * fit->n;
}

/* f += weight times the gradient of example i's loss. */
static void add_gradient(const logistic *fit, int i, double weight, const double *x, double *f)
{
    const double margin = vib_dot(fit->n, example(fit, i), x);
    vib_axpy(fit->n, -weight / (1 + exp(margin)), example(fit, i), f);
}

static bool component(void *data, int i, const double *x, double *f)
{
    const logistic *fit = data;
    vib_fill(fit->n, 0, f);
    add_gradient(fit, i, 1, x, f);
    return true;
}

static bool function(void *data, const double *x, double *f)
{
    const logistic *fit = data;
    vib_fill(fit->n, 0, f);
    for (int i = 0; i < fit->m; i++) {
        add_gradient(fit, i, 1.0 / fit->m, x, f);
    }
    return true;
}

static bool objective(void *data, const double *x, double *value)
{
    const logistic *fit = data;
    *value = 0;
    for (int i = 0; i < fit->m; i++) {
        const double margin = vib_dot(fit->n, example(fit, i), x);
        *value += (fmax(-margin, 0) + log1p(exp(-fabs(margin)))) / fit->m; /* cannot overflow */
    }
    for (int j = 0; j < fit->n; j++) {
        *value += fit->gamma * fabs(x[j]);
    }
    return true;
}

static bool soft_threshold(void *data, double step, double *x)
{
    const logistic *fit = data;
    for (int j = 0; j < fit->n; j++) {
        x[j] -= vib_clamp(x[j], -step * fit->gamma, step * fit->gamma);
    }
    return true;
}

/* The labels follow the logistic model whose first `nonzeros` weights are 1, −1, 1, … Without BLAS,
 * so that the data is the same everywhere. `sum` receives Σ b_i·a_i. */
static void draw_examples(vib_rng *rng, const logistic *fit, int nonzeros, double *sum)
{
    for (int i = 0; i < fit->m; i++) {
        double *a = example(fit, i);
        double score = 0;
        for (int j = 0; j < fit->n; j++) {
            a[j] = vib_rng_normal(rng);
            score += j >= nonzeros ? 0 : j % 2 == 0 ? a[j] : -a[j];
        }
        const double label = vib_rng_uniform(rng, 0, 1) < 1 / (1 + exp(-score)) ? 1 : -1;
        for (int j = 0; j < fit->n; j++) {
            a[j] *= label;
            sum[j] += a[j];
        }
    }
}

static bool build(vib_model *model, const vib_args *args, vib_error *error)
{
    const int m = vib_arg_int(args, "m");
    const int n = vib_arg_int(args, "n");
    if (!vib_model_resize(model, n, (double)m * n, error)) {
        return false;
    }
    const logistic blank = {.m = m, .n = n, .examples = vib_alloc_reals(model->arena, m * n)};
    double *sum = vib_alloc_reals(model->arena, n);
    logistic *fit = model->data = vib_alloc_copy(model->arena, &blank, sizeof blank);
    if (!fit) {
        return vib_fail_memory(error);
    }
    draw_examples(model->rng, fit, (int)ceil(vib_arg_real(args, "support") * n), sum);
    fit->gamma = vib_arg_real(args, "penalty") * vib_norm_max(n, sum) / (2.0 * m); /* ‖F(0)‖∞ */
    model->function = function;
    model->objective = objective;
    model->without_jacobian = true; /* no method that needs it can use a prox */
    model->components = m;
    model->component = component;
    model->prox = soft_threshold;
    model->lipschitz = pow(vib_dense_norm(n, m, fit->examples, model->arena), 2) / (4.0 * m);
    vib_rng_fill(model->rng, n, -1, 1, model->start);
    return !vib_arena_failed(model->arena) || vib_fail_memory(error);
}

static const vib_param params[] = {
    {"m", VIB_PARAM_INT, "200", "[1,inf)", "number of examples"},
    {"n", VIB_PARAM_INT, "50", "[1,inf)", "number of features"},
    {"penalty", VIB_PARAM_REAL, "0.1", "(0,inf)",
     "the weight of the 1-norm, as a share of the least at which the solution is 0"},
    {"support", VIB_PARAM_REAL, "0.2", "(0,1]",
     "the share of the features that the labels depend on"},
    {0},
};

const vib_problem_type vib_logistic = {
    .info = {.name = "logistic",
             .summary = "Logistic regression with an ℓ1 penalty, which is its prox; has no Ψ",
             .params = params},
    .build = build,
};
