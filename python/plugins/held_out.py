"""Ten large problems that are kept out of all tuning, so that a method can be judged on them."""

from typing import Annotated, Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

import vibench

try:
    import scipy.sparse as sp
except ImportError as error:
    raise vibench.Error(f"{error}; `pip install scipy` installs what it needs") from None

Vector = NDArray[np.floating[Any]]
Side = Annotated[int, "[5,2000]", "cells along each side"]


def centres(n: int) -> Any:
    """Both coordinates of the cells of the unit square."""
    return (np.indices((n, n)).reshape(2, -1) + 0.5) / n


def edges(n: int) -> Any:
    """The difference from each cell to the next along both axes, and zero from the last."""
    forward, one = sp.diags([np.r_[-np.ones(n - 1), 0], np.ones(n - 1)], [0, 1]), sp.identity(n)
    return sp.vstack([sp.kron(forward, one, "csr"), sp.kron(one, forward, "csr")])


def neighbours(n: int, weight: float) -> Any:
    """Each cell and the eight around it, with a factor of `weight` for a step along an axis."""
    line = sp.diags([weight, 1.0, weight], [-1, 0, 1], (n, n))
    return sp.kron(line, line, "csr")


def members(group: NDArray[np.integer[Any]]) -> Any:
    """A row for each group that occurs, which sums over its members."""
    row = np.unique(group, return_inverse=True)[1]
    return sp.csr_array((np.ones(len(row)), (row, np.arange(len(row)))))


@vibench.problem
def seepage(rng: Generator, n: Side = 70) -> vibench.Problem:
    """One implicit step of Richards's equation in a rainy bank, with run-off and a seepage face."""
    (x, z), h, drop = 4 * centres(n), 4 / n, edges(n)
    mean, soil = abs(drop) / 2, rng.lognormal(0, 0.5, 2 * n * n) / h
    rain, before = 0.6 * (z > 4 - h), 2 - z

    def haverkamp(p: Vector, power: int) -> Any:
        """The share of the water content, or of the conductivity, at a head p, and its slope."""
        suction = np.maximum(-p, 0)
        share = 1 / (1 + suction**power)
        return share, power * suction ** (power - 1) * share**2

    def F(p: Vector) -> Any:
        stored = 0.4 * (haverkamp(p, 2)[0] - haverkamp(before, 2)[0]) + 1e-3 * (p - before)
        return h * stored + drop.T @ (soil * (mean @ haverkamp(p, 3)[0]) * (drop @ (p + z))) - rain

    def jacobian(p: Vector) -> Any:
        k, dk = haverkamp(p, 3)
        flux = sp.diags(soil * (mean @ k)) @ drop
        flux += sp.diags(soil * (drop @ (p + z))) @ mean @ sp.diags(dk)
        return sp.diags(h * (0.4 * haverkamp(p, 2)[1] + 1e-3)) + drop.T @ flux

    upper = np.where(np.maximum(x, z) > 4 - h, 0, np.inf)
    start = np.minimum(before, upper)
    return vibench.Problem(F, start, jacobian=jacobian, sparsity=drop.T @ drop, upper=upper)


@vibench.problem
def denoise(rng: Generator, n: Side = 32) -> vibench.Problem:
    """The dual of restoring an image by its smoothed total variation: a disc for each pixel."""
    (x, y), slope, pixels = centres(n), edges(n), np.tile(np.arange(n * n), 2)
    image = 0.4 * x + 0.6 * (np.hypot(x - 0.4, y - 0.5) < 0.25) + rng.normal(0, 0.1, n * n)
    discs = vibench.Constraints(
        g=lambda p: (np.bincount(pixels, p * p) - 1) / 2,
        g_jacobian=lambda p: sp.csc_array((p, pixels, np.arange(len(p) + 1))),
        hessian=lambda p, y, z: sp.diags(z[pixels], format="csc"),
    )
    matrix = slope @ slope.T + 0.1 * sp.identity(2 * n * n)
    return vibench.Problem(vibench.Affine(matrix, -10 * slope @ image), 0.0 * pixels, sets=discs)


@vibench.problem
def portfolio(rng: Generator, n: Annotated[int, "[5,1000000]", "assets"] = 3000) -> vibench.Problem:
    """Rebalancing a long-only fund with factor risk, limited exposures and a 3/2-power impact."""
    groups = [members(rng.integers(1 + n // size, size=n)) for size in (50, 150)]
    loadings = sp.vstack([*groups, sp.csr_array(rng.normal(size=(3, n)))]) / np.sqrt(n)
    k, held = loadings.shape[0], rng.uniform(0.2, 1.8, n)
    # The variables are the holdings, and each factor's exposure beyond today's.
    risk = np.r_[rng.uniform(0.1, 0.6, n), np.full(k, 20)]
    gain, impact = np.r_[rng.normal(0, 0.7, n), np.zeros(k)], np.repeat([0.3, 0], [n, k])
    rows = sp.bmat([[loadings, -sp.identity(k)], [np.full((1, n), n**-0.5), None]])
    today = np.r_[held, np.zeros(k)]

    def jacobian(x: Vector) -> Any:
        square = (x - today) ** 2
        return sp.diags(risk + impact * (square / 2 + 1e-3) / (square + 1e-3) ** 1.25, format="csc")

    return vibench.Problem(
        lambda x: risk * x - gain + impact * (x - today) / ((x - today) ** 2 + 1e-3) ** 0.25,
        today,
        jacobian=jacobian,
        lower=np.repeat([0, -0.02], [n, k]),
        upper=np.repeat([3, 0.02], [n, k]),
        sets=vibench.AffineSet(rows, rows @ today),
    )


@vibench.problem
def accounts(rng: Generator, n: Annotated[int, "[5,100000]", "sectors"] = 400) -> vibench.Problem:
    """Updating an input-output table to new totals by least cross-entropy, within error bounds."""
    each = np.arange(n)
    cells = np.r_[each * n + each, each * n + (each + 1) % n, rng.integers(n * n, size=20 * n)]
    seller, buyer = np.divmod(np.unique(cells), n)
    prior = rng.lognormal(size=len(seller))
    growth = rng.normal(0, 0.2, (2, n))
    change = np.exp(growth[0, seller] + growth[1, buyer] + rng.normal(0, 0.2, len(prior)))
    totals = sp.vstack([members(seller), members(buyer)[1:]])  # the others imply one total
    return vibench.Problem(
        lambda x: np.log(np.where(x > 0, x, np.nan) / prior),
        prior,
        jacobian=lambda x: sp.diags(1 / x, format="csc"),
        lower=0.7 * prior,
        upper=1.4 * prior,
        sets=vibench.AffineSet(totals, totals @ (prior * np.clip(change, 0.72, 1.38))),
    )


@vibench.problem
def furnace(rng: Generator, n: Side = 50) -> vibench.Problem:
    """Optimal heating of a radiating wafer by limited lamps: temperature, adjoint and power."""
    (x, y), one, cells = centres(n), sp.identity(n * n), n * n
    conduction, emissivity = 0.01 * cells * edges(n).T @ edges(n), rng.uniform(0.2, 0.3, cells)
    target = 1.2 + 0.8 * (np.hypot(x - 0.5, y - 0.45) < 0.3)
    linear = sp.bmat(
        [[one, -conduction, None], [conduction, None, -one], [None, one, 0.005 * one]], "csc"
    )

    def F(v: Vector) -> Any:
        t, adjoint, _ = v.reshape(3, cells)
        radiated = emissivity * (t**4 - 1)
        return linear @ v + np.r_[-target - 4 * emissivity * t**3 * adjoint, radiated, 0 * t]

    def jacobian(v: Vector) -> Any:
        t, adjoint, _ = v.reshape(3, cells)
        slope = np.r_[4 * emissivity * t**3, 0 * t]
        curvature = np.r_[-12 * emissivity * t * t * adjoint, 0 * slope]
        return linear + sp.diags([slope, curvature, -slope], [-cells, 0, cells])

    return vibench.Problem(
        F,
        np.r_[target, 0 * x, 1 + 0 * x],
        jacobian=jacobian,
        sparsity=abs(linear),
        lower=np.repeat([0.5, -np.inf, 0], cells),
        upper=np.repeat([np.inf, np.inf, 5], cells),
    )


@vibench.problem
def retail(rng: Generator, n: Side = 45) -> vibench.Problem:
    """Bertrand prices of shops with limited stock and a price floor, under local logit demand."""
    shops, one = n * n, sp.identity(n * n)
    appeal = neighbours(n, 0.4) @ sp.diags(rng.lognormal(3, 0.5, shops))
    people = sp.diags(rng.lognormal(0, 0.5, shops))
    cost, stock = rng.uniform(1, 2, shops), rng.uniform(0.5, 1.5, shops)

    def market(price: Vector) -> Any:
        """Each shop's share of each district, its sales there, and its demand's fall with price."""
        utility = appeal @ sp.diags(np.exp(-price))
        share = sp.diags(1 / (1 + utility @ np.ones(shops))) @ utility
        sales = people @ share
        demand, crowded = sales.T @ np.ones(shops), sales.multiply(share)
        return share, sales, crowded, demand, demand - crowded.T @ np.ones(shops)

    @np.errstate(all="ignore")  # undefined where a price is so high that nobody buys
    def F(v: Vector) -> Any:
        price, scarcity = v.reshape(2, shops)
        *_, demand, fall = market(price)
        return np.r_[price - cost - scarcity - demand / fall, stock - demand]

    def jacobian(v: Vector) -> Any:
        share, sales, crowded, demand, fall = market(v[:shops])
        d_demand = sales.T @ share - sp.diags(demand)
        d_fall = (sales - 2 * crowded).T @ share - sp.diags(2 * fall - demand)
        d_markup = sp.diags(1 / fall) @ d_demand - sp.diags(demand / fall**2) @ d_fall
        return sp.bmat([[one - d_markup, -one], [-d_demand, None]], "csc")

    start, lower = np.r_[cost + 1.5, 0 * cost], np.repeat([2.5, 0], shops)
    return vibench.Problem(F, start, jacobian=jacobian, sparsity=jacobian(start), lower=lower)


@vibench.problem
def storage(
    rng: Generator, n: Annotated[int, "[3,10000000]", "nodes of the tree"] = 16383
) -> vibench.Problem:
    """Competitive storage of grain on a binary tree of harvests, with isoelastic demand."""
    child = np.arange(1, n)
    parent = sp.csr_array((np.ones(n - 1), (child, (child - 1) // 2)), (n, n))
    one, harvest = sp.identity(n), rng.lognormal(0, 0.25, n)
    # The variables are stocks and prices. Beyond the tree, grain sells at 0.8.
    beyond = 0.8 * (1 - parent.T @ np.ones(n) / 2)
    linear = sp.bmat([[0.01 * one, one - 0.95 * parent.T / 2], [0.98 * parent - one, None]], "csc")
    constant, buyers = np.r_[0.01 - 0.95 * beyond, harvest], np.repeat([0, 1], n)

    def price(v: Vector) -> Any:
        return np.r_[np.ones(n), np.where(v[n:] > 0, v[n:], np.nan)]

    return vibench.Problem(
        lambda v: linear @ v + constant - buyers / np.sqrt(price(v)),
        np.repeat([0.1, 1], n),
        jacobian=lambda v: linear + sp.diags(buyers / 2 / price(v) ** 1.5),
        lower=0.05 * buyers,
    )


@vibench.problem
def truss(rng: Generator, n: Side = 36) -> vibench.Problem:
    """A braced cantilever whose bars yield and harden, in displacements and plastic strains."""
    (x, y), joints = n * centres(n), sp.identity(n * n, format="csr")
    bars = sp.triu(neighbours(n, 1), 1, "coo")
    a, b = bars.row[bars.col >= n], bars.col[bars.col >= n]  # the first n joints are the wall
    span, ends = np.array([x[b] - x[a], y[b] - y[a]]), (joints[b] - joints[a])[:, n:]
    length, one = np.hypot(*span), sp.identity(len(a))
    elastic = sp.hstack([*(sp.diags(along / length) @ ends for along in span), -one, one], "csr")
    free = 2 * (n * n - n)
    hardening = sp.diags(np.repeat([0, 0.05], [free, 2 * len(a)]))
    strength = np.tile(rng.uniform(0.8, 1.2, len(a)), 2)
    q = np.r_[np.zeros(free - n), np.full(n, 0.6), strength]
    return vibench.Problem(
        vibench.Affine(elastic.T @ sp.diags(1 / length) @ elastic + hardening, q),
        0 * q,
        lower=np.repeat([-np.inf, 0], [free, 2 * len(a)]),
    )


@vibench.problem
def radiotherapy(rng: Generator, n: Side = 64) -> vibench.Problem:
    """The intensities of nine beams that give a tumour its dose, with a limit in a nearby organ."""
    x, y = centres(n) - 0.5
    beams = []
    for angle in rng.uniform(0, 1) + np.arange(9) * 2 * np.pi / 9:
        across, depth = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
        offset = n * across[:, None] - np.arange(-(n // 3), n // 3 + 1)
        beams.append(sp.csr_array(np.exp(-(offset**2) - depth[:, None]) * (abs(offset) < 2) / 9))
    dose, organ = sp.hstack(beams, "csr"), np.hypot(x, y) < 0.09
    tumour = (abs(np.hypot(x, y) - 0.21) < 0.09) & (y > -0.1)
    weight = np.where(tumour, 100, 1)
    matrix = dose.T @ sp.diags(1.0 * weight) @ dose + 0.01 * sp.identity(dose.shape[1])
    return vibench.Problem(
        vibench.Affine(matrix, -dose.T @ (weight * tumour)),
        np.full(dose.shape[1], 0.1),
        lower=0,
        sets=vibench.Polyhedron(dose[organ], np.full(organ.sum(), 0.3)),
    )


@vibench.problem
def ecology(rng: Generator, n: Side = 36) -> vibench.Problem:
    """The Lotka-Volterra community that none can invade: plants, and grazers that range nearby."""
    niche = np.linspace(0, 1, 6)
    overlap = np.exp(-8 * (niche[:, None] - niche) ** 2) + 0.05 * np.identity(6)
    near, diet = neighbours(n, 0.3), rng.uniform(size=(6, 3)) * (rng.uniform(size=(6, 3)) < 0.6)
    grazing = sp.kron(near, diet, "csr")
    # Grazers are counted in the plant mass that they are made of.
    crowding = 0.05 * sp.identity(3 * n * n)
    matrix = sp.bmat([[sp.kron(near, overlap, "csr"), grazing], [-grazing.T, crowding]])
    growth = np.r_[rng.uniform(1, 2, 6 * n * n), -rng.uniform(0.2, 0.8, 3 * n * n)]
    return vibench.Problem(vibench.Affine(matrix, -growth), np.full(9 * n * n, 0.2), lower=0)
