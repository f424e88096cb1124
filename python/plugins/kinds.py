"""Ten large, affine, monotone problems on boxes, each from a different application."""

from collections.abc import Sequence
from typing import Annotated, Any

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray

import vibench

try:
    import scipy.sparse as sp
except ImportError as error:
    raise vibench.Error(f"{error}; `pip install scipy` installs what it needs") from None

Vector = NDArray[np.floating[Any]]
Side = Annotated[int, "[2,2000]", "points along each side of the grid"]
Count = Annotated[int, "[7,10000000]", "variables"]


def second_difference(n: int) -> Any:
    return sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n))


def laplacian(n: int, weights: Sequence[float]) -> Any:
    """On a grid with an axis for each weight, and zero on its boundary."""
    total: Any = 0
    for axis, weight in enumerate(weights):
        term = sp.identity(1)
        for other in range(len(weights)):
            term = sp.kron(term, second_difference(n) if other == axis else sp.identity(n))
        total = total + weight * term
    return total.tocsr()


def grid(n: int, dimension: int) -> list[Vector]:
    axis = np.arange(1, n + 1) / (n + 1)
    return [a.ravel() for a in np.meshgrid(*[axis] * dimension, indexing="ij")]


def box(matrix: Any, q: Vector, lower: ArrayLike = 0.0, upper: float = np.inf) -> vibench.Problem:
    x0 = np.clip(np.zeros(len(q)), lower, upper)
    return vibench.Problem(vibench.Affine(sp.csc_array(matrix), q), x0, lower=lower, upper=upper)


@vibench.problem
def cube(rng: Generator, n: Side = 30) -> vibench.Problem:
    """An obstacle in three dimensions."""
    x, y, z = grid(n, 3)
    return box(laplacian(n, [1, 1, 1]), 60 * np.sin(7 * x) * np.cos(5 * y + 3 * z) / (n + 1))


@vibench.problem
def drift(rng: Generator, n: Side = 160) -> vibench.Problem:
    """Convection and diffusion over an obstacle."""
    x, y = grid(n, 2)
    upwind = sp.diags([-1.0, 1.0], [-1, 0], (n, n))
    matrix = (
        laplacian(n, [1, 1])
        + 0.3 * sp.kron(upwind, sp.identity(n))
        + 0.1 * sp.kron(sp.identity(n), upwind)
    )
    return box(matrix, (np.sin(9 * x * y) - 0.6) / (n + 1))


@vibench.problem
def bearing(rng: Generator, n: Side = 150) -> vibench.Problem:
    """The pressure in a journal bearing."""
    h = 2 * np.pi / (n + 1)
    thickness = (1 + 0.5 * np.cos((np.arange(n + 1) + 0.5) * h)) ** 3
    around = sp.diags(
        [-thickness[1:-1], thickness[:-1] + thickness[1:], -thickness[1:-1]], [-1, 0, 1]
    )
    along = (
        sp.kron(sp.diags((thickness[:-1] + thickness[1:]) / 2), second_difference(n))
        * (np.pi / 10) ** 2
    )
    return box(
        sp.kron(around, sp.identity(n)) + along, -np.repeat(np.sin(np.arange(1, n + 1) * h), n) * h
    )


@vibench.problem
def elastic(rng: Generator, n: Side = 90) -> vibench.Problem:
    """A plane elastic body whose vertical displacement is limited."""
    x, y = grid(n, 2)
    centred = sp.diags([-0.5, 0.5], [-1, 1], (n, n))
    mixed = -2 * sp.kron(centred, centred)
    matrix = sp.bmat([[laplacian(n, [3, 1]), mixed], [mixed, laplacian(n, [1, 3])]])
    floor = -1 - 8 * (x - 0.5) ** 2 - 4 * (y - 0.4) ** 2
    return box(matrix, np.repeat([0, 0.01], n * n), lower=np.r_[np.full(n * n, -np.inf), floor])


@vibench.problem
def plate(rng: Generator, n: Side = 60) -> vibench.Problem:
    """A thin plate over an obstacle."""
    x, y = grid(n, 2)
    once = laplacian(n, [1, 1]) * (n + 1)
    return box(once @ once, np.full(n * n, 0.5), lower=-2 - 9 * (x - 0.5) ** 2 - 9 * (y - 0.5) ** 2)


@vibench.problem
def option(rng: Generator, n: Side = 150) -> vibench.Problem:
    """One long implicit step of an American put on two assets."""
    s = np.arange(1, n + 1.0)
    one = sp.diags(
        [-(0.045 * s * s - 0.025 * s)[1:], 0.09 * s * s + 0.025, -(0.045 * s * s + 0.025 * s)[:-1]],
        [-1, 0, 1],
    )
    a, b = grid(n, 2)
    payoff = np.maximum(100 - 150 * (a + b), 0)
    both = sp.kron(one, sp.identity(n)) + sp.kron(sp.identity(n), one)
    return box(sp.identity(n * n) + 0.25 * both, -payoff, lower=payoff)


@vibench.problem
def network(rng: Generator, n: Count = 30000) -> vibench.Problem:
    """A game on a random graph with a few hubs."""
    weights, tails = rng.uniform(0, 1, 4 * n), rng.integers(n, size=4 * n)
    heads = (n * rng.uniform(size=4 * n) ** 3).astype(int)
    links = sp.coo_array((weights, (tails, heads)), (n, n)).tocsr()
    both = links + links.T
    matrix = sp.diags(both.sum(axis=1) + 0.05) - both + 0.5 * (links - links.T)
    return box(matrix, rng.normal(size=n), upper=1.0)


@vibench.problem
def svm(rng: Generator, n: Count = 1200) -> vibench.Problem:
    """The dual of a kernel classifier without an intercept."""
    points = rng.normal(size=(n, 4))
    labels = np.sign(np.sin(2 * points[:, 0]) + points[:, 1] + 0.4 * rng.normal(size=n))
    squares = (points**2).sum(axis=1)
    kernel = np.exp(-0.5 * (squares[:, None] + squares - 2 * points @ points.T))
    return box(kernel * np.outer(labels, labels), -np.ones(n), upper=10.0)


@vibench.problem
def deblur(rng: Generator, n: Count = 20000) -> vibench.Problem:
    """Non-negative deconvolution."""
    blur = sp.diags([np.exp(-k * k / 8) for k in range(-6, 7)], range(-6, 7), (n, n))
    seen = blur @ (rng.uniform(size=n) * (rng.uniform(size=n) < 0.1)) + 0.01 * rng.normal(size=n)
    return box(blur.T @ blur + 1e-3 * sp.identity(n), -(blur.T @ seen))


@vibench.problem
def trade(
    rng: Generator, n: Annotated[int, "[1,2000]", "sources, and markets"] = 60
) -> vibench.Problem:
    """Spatial price equilibrium in flows and prices."""
    out, into = sp.kron(sp.identity(n), np.ones((1, n))), sp.kron(np.ones((1, n)), sp.identity(n))
    slopes = [sp.diags(rng.uniform(0.5, 2, n)) for _ in range(2)]
    matrix = sp.bmat(
        [
            [0.01 * sp.identity(n * n), out.T, -into.T],
            [-out, slopes[0], None],
            [into, None, slopes[1]],
        ]
    )
    return box(
        matrix, np.r_[rng.uniform(1, 20, n * n), rng.uniform(0, 10, n), -rng.uniform(50, 150, n)]
    )
