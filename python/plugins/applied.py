"""Ten large problems from applications, some nonlinear and some with constraints besides bounds."""

from collections.abc import Callable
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
Side = Annotated[int, "[3,2000]", "points along each side"]


def square(n: int) -> Any:
    """Both coordinates of the inner points of a grid on the unit square."""
    return (np.indices((n, n)).reshape(2, -1) + 1) / (n + 1)


def difference(n: int) -> Any:
    """From n points to the n - 1 intervals between them."""
    return sp.diags([-1.0, 1.0], [0, 1], (n - 1, n), format="csr")


def gradient(n: int) -> Any:
    """Both differences in each cell, one above the other, with zero on the boundary."""
    across, along = difference(n + 2)[:, 1:-1], sp.eye(n + 1, n, -1)
    return sp.vstack([sp.kron(across, along, "csr"), sp.kron(along, across, "csr")])


def assembler(left: Any, right: Any) -> Callable[[Vector], Any]:
    """w ↦ leftᵀ diag(w) right, as one product that fills a fixed pattern."""
    pattern = sp.csc_array(abs(left).T @ abs(right)).sorted_indices()
    at = pattern.tocoo()
    entries = left.T.tocsr()[at.row].multiply(right.T.tocsr()[at.col])
    return lambda w: sp.csc_array((entries @ w, pattern.indices, pattern.indptr), pattern.shape)


def streets(rng: Generator, n: int) -> Any:
    """The incidence of links on nodes in a connected grid that lacks half of its cross streets."""
    cross = sp.kron(difference(n), sp.identity(n), "csr")
    kept = (rng.uniform(size=n * (n - 1)) < 0.5) | (np.arange(n * (n - 1)) % n == 0)
    return sp.vstack([sp.kron(sp.identity(n), difference(n), "csr"), cross[kept]]).T.tocsr()


def landscape(rng: Generator, n: int, decay: float) -> Vector:
    """A random field of mean 0 and variance 1, whose spectrum falls off after three waves."""
    k = np.fft.fftfreq(n, 1 / n)
    amplitude = (9 + k[:, None] ** 2 + k**2) ** (-decay / 2)
    field = np.fft.ifft2(amplitude * np.fft.fft2(rng.normal(size=(n, n)))).real.ravel()
    return np.asarray((field - field.mean()) / field.std())


@vibench.problem
def glacier(rng: Generator, n: Side = 80) -> vibench.Problem:
    """A steady shallow ice sheet on a flat bed: a 4-Laplacian in the thickness to the power 8/3."""
    x, y = square(n)
    snow = 10 - 120 * ((x - 0.5) ** 2 + (y - 0.5) ** 2) + 4 * landscape(rng, n, 3)
    slope, cells = gradient(n) * (n + 1), (n + 1) ** 2
    spread, swapped = slope.T.tocsr() / (n + 1), sp.vstack([slope[cells:], slope[:cells]])
    assemble = assembler(sp.vstack([slope, slope]) / (n + 1), sp.vstack([slope, swapped]))

    def F(u: Vector) -> Any:
        s = (slope @ u).reshape(2, cells)
        return spread @ (s * (1e-3 + s[0] ** 2 + s[1] ** 2)).ravel() - snow / (n + 1)

    def jacobian(u: Vector) -> Any:
        a, b = (slope @ u).reshape(2, cells)
        k = 1e-3 + a * a + b * b
        return assemble(np.concatenate([k + 2 * a * a, k + 2 * b * b, 2 * a * b, 2 * a * b]))

    dome = 0.3 * np.sin(np.pi * x) * np.sin(np.pi * y)
    return vibench.Problem(F, dome, jacobian=jacobian, lower=0)


@vibench.problem
def water(rng: Generator, n: Side = 50) -> vibench.Problem:
    """Water mains with Hazen and Williams's losses, check valves, and demand by Wagner's law."""
    pipes, nodes = streets(rng, n), sp.identity(n * n, format="csr")
    tanks = nodes[:, rng.choice(n * n, 1 + n * n // 200, replace=False)]
    links, feeds = pipes.shape[1] + tanks.shape[1], tanks.shape[1]
    resistance = np.r_[0.02 * rng.lognormal(size=links - feeds), np.full(feeds, 1e-4)]
    demand = rng.uniform(0.5, 1.5, n * n)
    head = np.r_[np.zeros(links - feeds), -rng.uniform(45, 60, feeds), 8 * landscape(rng, n, 3)]
    # The last variables are deliveries. A full one takes 20 m of pressure.
    scale, power = np.r_[resistance, 20 / demand**2], np.repeat([0.426, 0.5], [links, n * n])

    def jacobian(q: Vector) -> Any:
        smooth = q * q + 1e-4  # the loss is linear in a slow flow
        return sp.diags(scale * smooth ** (power - 1) * (smooth + 2 * power * q * q), format="csc")

    return vibench.Problem(
        lambda q: head + scale * q * (q * q + 1e-4) ** power,
        np.r_[np.ones(links), demand],
        jacobian=jacobian,
        lower=np.repeat([-np.inf, 0], [links - feeds, feeds + n * n]),
        upper=np.r_[np.full(links, np.inf), demand],
        sets=vibench.AffineSet(sp.hstack([pipes, tanks, -nodes]), np.zeros(n * n)),
    )


@vibench.problem
def dispatch(rng: Generator, n: Side = 6) -> vibench.Problem:
    """A day's dispatch of a DC power grid, with limits on lines and on the ramping of plants."""
    lines, buses, hours = streets(rng, n), sp.identity(n * n, format="csr"), sp.identity(24)
    plants = buses[:, ::4]
    # Each hour has the plants, dear reserves at every bus, the flows, and all angles but one.
    sizes = [plants.shape[1], n * n, lines.shape[1], n * n - 1]
    reactance = sp.diags(rng.uniform(0.5, 2, sizes[2]))
    laws = sp.bmat([[plants, buses, lines, None], [None, None, reactance, lines.T[:, 1:]]])
    load = np.r_[rng.uniform(0.5, 1.5, n * n), np.zeros(sizes[2])]
    loads = np.kron(1 - 0.4 * np.cos(np.arange(24) * np.pi / 12), load)
    ramps = sp.kron(difference(24), sp.eye(sizes[0], sum(sizes)), "csr")
    limits = np.full(2 * ramps.shape[0], 0.4)
    cost = np.r_[rng.uniform(1, 4, sizes[0]), np.repeat([8, 0, 0], sizes[1:])]
    curvature = sp.kron(hours, sp.diags(np.repeat([0.2, 1, 0, 0], sizes)), "csc")
    return vibench.Problem(
        vibench.Affine(curvature, np.tile(cost, 24)),
        np.zeros(24 * sum(sizes)),
        lower=np.tile(np.repeat([0, 0, -2, -np.inf], sizes), 24),
        upper=np.tile(np.repeat([7, np.inf, 2, np.inf], sizes), 24),
        sets=vibench.Polyhedron(
            sp.vstack([ramps, -ramps]), limits, sp.kron(hours, laws, "csr"), loads
        ),
    )


@vibench.problem
def torsion(rng: Generator, n: Side = 50) -> vibench.Problem:
    """The stress function of a twisted elastic-plastic bar, with von Mises's limit in each cell."""
    stress, cells = gradient(n), (n + 1) ** 2
    total = sp.hstack([sp.identity(cells)] * 2, "csr")
    normals, curvature = assembler(total.T, stress), assembler(stress, stress)
    limit = 1 + 0.1 * np.tanh(landscape(rng, n + 1, 3))
    elastic = vibench.Constraints(
        g=lambda u: (total @ (stress @ u) ** 2 - limit**2) / 2,
        g_jacobian=lambda u: normals(stress @ u),
        hessian=lambda u, y, z: curvature(np.tile(z, 2)),
    )
    twist = vibench.Affine(stress.T @ stress, np.full(n * n, -6 / (n + 1)))
    return vibench.Problem(twist, np.zeros(n * n), sets=elastic)


@vibench.problem
def granular(rng: Generator, n: Side = 70) -> vibench.Problem:
    """The impulses in one time step of smooth discs that settle in a bin."""
    row, column = np.divmod(np.arange(n * n), n)
    place = column + row % 2 / 2 + 0.75**0.5 * 1j * row
    place = place + 0.01 * np.exp(2j * np.pi * rng.uniform(size=n * n))
    radius = rng.uniform(0.47, 0.49, n * n)
    moves = (row > 0) & (column > 0) & (column < n - 1)  # the others are the bin
    near = sp.diags([1.0] * 4, [1, n - 1, n, n + 1], (n * n, n * n), format="coo")
    touch = (abs(place[near.row] - place[near.col]) < 1.2) & (moves[near.row] | moves[near.col])
    a, b, discs = near.row[touch], near.col[touch], sp.identity(n * n, format="csr")
    apart = place[b] - place[a]
    normal = sp.diags(apart / abs(apart)) @ (discs[b] - discs[a])[:, moves]
    rates = sp.hstack([normal.real, normal.imag], "csr")
    mobility = sp.diags(np.tile(0.25 / radius[moves] ** 2, 2))
    velocity = rng.normal(0, 0.3, rates.shape[1]) - np.repeat([0, 1], moves.sum())
    gap = abs(apart) - radius[a] - radius[b]
    parting = vibench.Affine(rates @ mobility @ rates.T, rates @ velocity + gap / 0.2)
    return vibench.Problem(parting, np.zeros(len(gap)), lower=0)


@vibench.problem
def rough(rng: Generator, n: Annotated[int, "[2,150]", "cells a side"] = 40) -> vibench.Problem:
    """The pressure under a rough punch with a given load, by Boussinesq's boundary elements."""
    x, y = square(n)
    distance = (n + 1) * np.hypot(x[:, None] - x, y[:, None] - y)
    np.fill_diagonal(distance, 1 / (4 * np.arcsinh(1)))  # a square's effect on its own centre
    gap = vibench.Affine(1 / distance, n * landscape(rng, n, 1.8) / 4)
    return vibench.Problem(gap, np.full(n * n, 0.2), sets=vibench.Simplex(0.2 * n * n))


@vibench.problem
def mineral(rng: Generator, n: Side = 60) -> vibench.Problem:
    """One implicit step of two solutes in groundwater, which precipitate where they mix."""
    x, y = square(n)
    one, cells = sp.identity(n * n), n * n
    upwind = sp.kron(sp.diags([-1.0, 1.0], [-1, 0], (n, n)), sp.identity(n), "csr")
    transport = one + 1e-3 * n * n * gradient(n).T @ gradient(n) + 0.5 * n * upwind
    linear = sp.bmat([[transport, None, one], [None, transport, one], [None, None, 0 * one]], "csc")
    solid = np.maximum(landscape(rng, n, 2), 0)
    wells = [60 * np.exp(-100 * ((x - 0.2) ** 2 + (y - at) ** 2)) for at in (0.4, 0.6)]
    supply = np.r_[wells[0] + solid + 0.5, wells[1] + solid + 0.5, -np.ones(cells)]

    def F(c: Vector) -> Any:
        """Two balances, and the solubility product, which is 1 wherever there is solid."""
        return linear @ c - supply - np.r_[np.zeros(2 * cells), c[:cells] * c[cells:-cells]]

    def jacobian(c: Vector) -> Any:
        return linear - sp.diags([c[cells:-cells], np.r_[0 * x, c[:cells]]], [-2 * cells, -cells])

    start = np.r_[np.ones(2 * cells), solid]
    return vibench.Problem(F, start, jacobian=jacobian, sparsity=jacobian(start), lower=0)


@vibench.problem
def alloy(rng: Generator, n: Side = 80) -> vibench.Problem:
    """One semi-implicit step of Cahn and Hilliard's phase separation, with a double obstacle."""
    line, one = difference(n).T @ difference(n), sp.identity(n * n)
    diffusion = sp.kronsum(line, line)
    before = np.clip(2 * landscape(rng, n, 3), -1, 1)
    step = vibench.Affine(
        sp.bmat([[4 * diffusion, -one], [one, 10 * diffusion]]), -np.tile(before, 2)
    )
    bound = np.repeat([1, np.inf], n * n)  # on the phase, and not on the chemical potential
    return vibench.Problem(step, np.r_[before, 0 * before], lower=-bound, upper=bound)


@vibench.problem
def bandwidth(
    rng: Generator, n: Annotated[int, "[2,10000000]", "connections"] = 6000
) -> vibench.Problem:
    """Proportionally fair rates of connections that share the links of a tree of switches."""
    ends = rng.integers(1 + n // 8, size=(2, n))
    tiers = []
    for fan in (1, 8, 64):
        crosses = np.flatnonzero((ends[0] // fan != ends[1] // fan) | (fan == 1))
        for end in ends:
            used, link = np.unique(end[crosses] // fan, return_inverse=True)
            tiers.append(sp.csr_array((np.ones(len(link)), (link, crosses)), (len(used), n)))
    routes, weight = sp.vstack(tiers), rng.uniform(0.5, 2, n)
    capacity = routes @ np.ones(n) * rng.uniform(0.5, 2, routes.shape[0])
    return vibench.Problem(
        lambda rate: -weight / np.where(rate > 0, rate, np.nan),
        np.full(n, 0.4),
        jacobian=lambda rate: sp.diags(weight / rate**2, format="csc"),
        lower=0.01,
        upper=rng.uniform(1, 4, n),
        sets=vibench.Polyhedron(routes, capacity),
    )


@vibench.problem
def admission(rng: Generator, n: Side = 100) -> vibench.Problem:
    """Bellman's equation for turning customers away from two queues in tandem."""
    states = np.arange(n * n)
    first, second = np.divmod(states, n)
    one = sp.identity(n * n, format="csr")
    arrive = one[states + n * (first < n - 1)] - one
    pass_on = one[states + (1 - n) * ((first > 0) & (second < n - 1))] - one
    leave = one[states - (second > 0)] - one
    rate, penalty = rng.uniform(0.9, 1.1), 30
    generator = rate * arrive + 1.1 * pass_on + leave
    # The variables are each state's cost to go, and what a refusal saves there.
    matrix = sp.bmat([[0.005 * one - generator, rate * one], [-arrive, one]])
    cost = 20 * (first + 2 * second) / n + rate * penalty * (first == n - 1)
    bellman = vibench.Affine(matrix, np.r_[-cost, np.full(n * n, penalty)])
    return vibench.Problem(bellman, np.zeros(2 * n * n), lower=np.repeat([-np.inf, 0], n * n))
