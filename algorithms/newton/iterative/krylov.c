/* Scaled by its pivots, the system is L + Δ + U and its preconditioner (I + L)(I + U). */
#include "algorithms/newton/iterative/krylov.h"

#include "core/base/arena_limits.h"
#include "core/linear/cg.h"
#include "core/linear/direct/direct.h"
#include "core/linear/structure.h"

#include <cblas.h>
#include <float.h>
#include <math.h>

/* Iterations of GMRES in one solve. CG may add a quarter of all those before, so that stopping
 * costs it little. */
enum { CYCLE = 30 };

/* Without skew, most of the fill goes to the diagonal, as Gustafsson proposed. The pivots are kept
 * between those of symmetric relaxation with ω = 1 and with nearly 2. */
#define LUMPED_FILL 0.97
#define LEAST_PIVOT 0.52

/* The most that one solve gains from a matrix in single precision. */
#define SINGLE_ACCURACY 1e-6

/* L and U as one flat list, in which short columns cost no mispredicted branches. */
typedef struct link {
    int early, late;
    double below, above;
} link;

struct vib_krylov {
    const vib_linear_mcp *mcp;
    int count;            /* of free unknowns */
    int *unknown, *place; /* as in a permutation and its inverse; a fixed unknown's place is −1 */
    int pair_count, link_count;
    vib_pair *pairs; /* of K */
    int *kept;       /* the pairs of free unknowns */
    link *links;
    float *full, *single; /* L + U where K is mostly full, so that more fits the cache; a vector */
    double *diagonal;     /* Δ */
    double *scale;        /* 1/√pivot */
    double *b, *y, *t, *work;
    vib_skewness skewness;
    int iterations; /* so far */
    vib_gmres *gmres;
};

vib_krylov *vib_krylov_create(const vib_linear_mcp *mcp, vib_arena *arena)
{
    const int64_t size = mcp->size;
    vib_krylov krylov = {.mcp = mcp,
                         .unknown = vib_alloc_ints(arena, size + 1),
                         .place = vib_alloc_ints(arena, size),
                         .diagonal = vib_alloc_unset(arena, size, sizeof(double)),
                         .scale = vib_alloc_unset(arena, size, sizeof(double)),
                         .b = vib_alloc_unset(arena, size, sizeof(double)),
                         .y = vib_alloc_unset(arena, size, sizeof(double)),
                         .t = vib_alloc_unset(arena, size, sizeof(double)),
                         .work = vib_alloc_unset(arena, 2 * size, sizeof(double)),
                         .gmres = vib_gmres_create(mcp->size, CYCLE, arena)};
    if (vib_is_mostly_full(&mcp->k)) {
        krylov.full = vib_alloc_unset(arena, size * size, sizeof(float));
        krylov.single = vib_alloc(arena, size, sizeof(float));
    } else {
        krylov.pair_count = vib_list_pairs(&mcp->k, &krylov.pairs, arena);
        krylov.kept = vib_alloc_unset(arena, krylov.pair_count + 1, sizeof(int));
        krylov.links = vib_alloc_unset(arena, krylov.pair_count, sizeof(link));
    }
    return vib_alloc_copy(arena, &krylov, sizeof krylov);
}

static void gather_links(vib_krylov *krylov)
{
    const int *place = krylov->place;
    const double *value = krylov->mcp->k.value;
    int *restrict kept = krylov->kept;
    int count = 0;
    for (int k = 0, end = krylov->pair_count; k < end; k++) {
        kept[count] = k;
        count += (place[krylov->pairs[k].early] | place[krylov->pairs[k].late]) >= 0;
    }
    for (int k = 0; k < count; k++) {
        const vib_pair pair = krylov->pairs[kept[k]];
        krylov->links[k] =
            (link){place[pair.early], place[pair.late], pair.below >= 0 ? value[pair.below] : 0,
                   pair.above >= 0 ? value[pair.above] : 0};
    }
    krylov->link_count = count;
}

static inline double sound_pivot(const vib_krylov *krylov, double pivot, double stand_in)
{
    if (krylov->skewness == VIB_SKEWED) {
        return pivot > VIB_FLOOR * stand_in ? pivot : stand_in;
    }
    return vib_clamp(pivot, LEAST_PIVOT * stand_in, stand_in);
}

/* `scale` starts as the stand-ins. */
static void factorise_sparse(vib_krylov *krylov)
{
    gather_links(krylov);
    link *const end = krylov->links + krylov->link_count;
    double *restrict pivot = krylov->t, *restrict scale = krylov->scale;
    vib_copy(krylov->count, krylov->diagonal, pivot);
    double *restrict row_sum = krylov->y; /* of U */
    const double lumped = krylov->skewness == VIB_SKEWED ? 0 : LUMPED_FILL;
    vib_fill(krylov->count, 0, row_sum);
    for (const link *at = krylov->links; lumped > 0 && at < end; at++) {
        row_sum[at->early] += at->above;
    }
    for (const link *at = krylov->links; at < end; at++) {
        pivot[at->late] -= at->below * ((1 - lumped) * at->above + lumped * row_sum[at->early]) /
                           sound_pivot(krylov, pivot[at->early], scale[at->early]);
    }
    for (int c = 0; c < krylov->count; c++) {
        scale[c] = 1 / sqrt(sound_pivot(krylov, pivot[c], scale[c]));
    }
    for (link *at = krylov->links; at < end; at++) {
        const double factor = scale[at->early] * scale[at->late];
        at->below *= factor;
        at->above *= factor;
    }
}

/* Elimination would break down here, so the stand-ins are the pivots. */
static void factorise_full(const vib_krylov *krylov)
{
    const int count = krylov->count;
    double *scale = krylov->scale;
    for (int c = 0; c < count; c++) {
        scale[c] = 1 / sqrt(scale[c]);
    }
    for (int c = 0; c < count; c++) {
        float *restrict column = krylov->full + (size_t)c * (size_t)count;
        vib_sparse_gather_column(&krylov->mcp->k, krylov->unknown[c], count, krylov->unknown,
                                 krylov->place, krylov->t);
        for (int r = 0; r < count; r++) {
            column[r] = (float)(krylov->t[r] * scale[r] * scale[c]);
        }
    }
}

int vib_krylov_choose(vib_krylov *krylov, const double *d, const double *value)
{
    const vib_linear_mcp mcp = *krylov->mcp;
    int *restrict places = krylov->place, *restrict unknowns = krylov->unknown;
    int count = 0, changes = 0;
    for (int j = 0; j < mcp.size; j++) {
        const int is_free = ((mcp.low[j] < d[j]) | (value[j] < 0)) &
                            ((d[j] < mcp.high[j]) | (value[j] > 0)) & (mcp.low[j] < mcp.high[j]);
        changes += is_free != (places[j] >= 0);
        places[j] = is_free ? count : -1;
        unknowns[count] = j;
        count += is_free;
    }
    krylov->count = count;
    return changes;
}

void vib_krylov_factorise(vib_krylov *krylov, const double *pivot, vib_skewness skewness,
                          double damping)
{
    krylov->skewness = skewness;
    const vib_linear_mcp *mcp = krylov->mcp;
    for (int c = 0; c < krylov->count; c++) {
        const int j = krylov->unknown[c];
        krylov->scale[c] = pivot[j];
        krylov->diagonal[c] = mcp->diagonal[j] + mcp->shift[j] + damping * pivot[j];
    }
    if (krylov->full) {
        factorise_full(krylov);
    } else {
        factorise_sparse(krylov);
    }
    for (int c = 0; c < krylov->count; c++) {
        krylov->diagonal[c] *= krylov->scale[c] * krylov->scale[c];
    }
}

/* x is brought to size 1 first, whatever the units of F. */
static void solve_full(const vib_krylov *krylov, enum CBLAS_UPLO part, double *x)
{
    const int count = krylov->count;
    const double size = fmax(DBL_MIN, vib_norm(count, x)), inverse = 1 / size;
    for (int c = 0; c < count; c++) {
        krylov->single[c] = (float)(inverse * x[c]);
    }
    cblas_strsv(CblasColMajor, part, CblasNoTrans, CblasUnit, count, krylov->full, count,
                krylov->single, 1);
    for (int c = 0; c < count; c++) {
        x[c] = size * (double)krylov->single[c];
    }
}

/* x = (I + L)⁻¹x */
static void solve_lower(const vib_krylov *krylov, double *x)
{
    if (krylov->full) {
        solve_full(krylov, CblasLower, x);
    }
    for (int k = 0; k < krylov->link_count; k++) {
        x[krylov->links[k].late] -= krylov->links[k].below * x[krylov->links[k].early];
    }
}

/* x = (I + U)⁻¹x */
static void solve_upper(const vib_krylov *krylov, double *x)
{
    if (krylov->full) {
        solve_full(krylov, CblasUpper, x);
    }
    for (int k = krylov->link_count - 1; k >= 0; k--) {
        x[krylov->links[k].early] -= krylov->links[k].above * x[krylov->links[k].late];
    }
}

/* y = (I + L)⁻¹(L + Δ + U)(I + U)⁻¹x = t + (I + L)⁻¹(x + (Δ − 2I)t), with t = (I + U)⁻¹x. */
static bool apply(void *data, const double *x, double *y)
{
    const vib_krylov *krylov = data;
    vib_copy(krylov->count, x, krylov->t);
    solve_upper(krylov, krylov->t);
    for (int c = 0; c < krylov->count; c++) {
        y[c] = x[c] + (krylov->diagonal[c] - 2) * krylov->t[c];
    }
    solve_lower(krylov, y);
    vib_axpy(krylov->count, 1, krylov->t, y);
    return true;
}

/* Moves the free part of d along y, as far as the bounds allow. A symmetric system has an energy,
 * and the move is halved until that falls, for longer than a step that costs an evaluation. */
static vib_krylov_gain move(const vib_krylov *krylov, double *d, double *value)
{
    double *from = krylov->b, *slope = krylov->t;
    for (int c = 0; c < krylov->count; c++) {
        from[c] = d[krylov->unknown[c]];
        slope[c] = value[krylov->unknown[c]];
    }
    vib_krylov_gain gain = {.energy = -1};
    for (int k = 0; k <= 2 * VIB_MOST_HALVINGS && gain.energy < 0; k++) {
        gain.length = ldexp(1, -k);
        for (int c = 0; c < krylov->count; c++) {
            const int j = krylov->unknown[c];
            const double change = from[c] - d[j] + gain.length * krylov->scale[c] * krylov->y[c];
            gain.work += vib_linear_mcp_nudge(krylov->mcp, j, change, d, value);
        }
        gain.energy = 0;
        for (int c = 0; krylov->skewness == VIB_SYMMETRIC && c < krylov->count; c++) {
            const int j = krylov->unknown[c];
            gain.energy -= (d[j] - from[c]) * (value[j] + slope[c]) / 2;
        }
    }
    return gain;
}

vib_krylov_gain vib_krylov_improve(vib_krylov *krylov, double share, double *d, double *value)
{
    const int count = krylov->count;
    if (count == 0) {
        return (vib_krylov_gain){0};
    }
    for (int c = 0; c < count; c++) {
        krylov->b[c] = -krylov->scale[c] * value[krylov->unknown[c]];
    }
    solve_lower(krylov, krylov->b);
    const vib_operator product = {.apply = apply, .data = krylov};
    const double tolerance = krylov->full ? fmax(share, SINGLE_ACCURACY) : share;
    const bool is_symmetric = krylov->skewness == VIB_SYMMETRIC;
    const vib_krylov_result result =
        is_symmetric ? vib_cg_solve(count, &product, krylov->b, tolerance,
                                    CYCLE + krylov->iterations / 4, krylov->y, krylov->work)
                     : vib_gmres_solve(krylov->gmres, count, &product, krylov->b, tolerance, CYCLE,
                                       krylov->y);
    krylov->iterations += result.iterations;
    solve_upper(krylov, krylov->y);
    vib_krylov_gain gain = move(krylov, d, value);
    const double entries = krylov->full ? count * (count / 8.0) : 2.0 * krylov->link_count;
    const double vectors = 2 + (is_symmetric ? 0 : result.iterations / 4.0);
    gain.work += (result.iterations + 4) * (entries + vectors * count) + krylov->pair_count;
    return gain;
}
