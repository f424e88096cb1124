from typing import Literal

import numpy as np

import vibench


def payoffs(rng, matrix, n):
    i, j = np.ogrid[1 : n + 1, 1 : n + 1]
    if matrix == "sum":
        return (i + j - 1) / (2 * n - 1)
    if matrix == "difference":
        return ((abs(i - j) + 1) / (2 * n - 1)) ** 2
    return abs(rng.standard_normal((n, 1))) * (1 - np.exp(-0.8 * abs(i - j)))


@vibench.problem
def game(rng, matrix: Literal["sum", "difference", "weighted"] = "sum", n: int = 200):
    """x minimises and y maximises yᵀAx, each over a simplex. The variable is z = (x, y)."""
    A = payoffs(rng, matrix, n)
    rows, columns = ((A**2).sum(axis) / (A**2).sum() for axis in (1, 0))
    row_ends, column_ends = rows.cumsum()[:-1], columns.cumsum()[:-1]

    def part(i, j, z, row_chance, column_chance):
        return np.concatenate([A[i] * (z[n + i] / row_chance), A[:, j] * (-z[j] / column_chance)])

    def sample(rng, z):
        i, j = row_ends.searchsorted(rng.random()), column_ends.searchsorted(rng.random())
        return part(i, j, z, rows[i], columns[j])

    return vibench.Problem(
        F=vibench.Affine(np.block([[0 * A, A.T], [-A, 0 * A]]), 0),
        x0=np.full(2 * n, 1 / n),
        sets=[vibench.Simplex(on=range(n)), vibench.Simplex(on=range(n, 2 * n))],
        sample=sample,
        components=n,  # so a row and a column count as 1/n of an epoch
        component=lambda i, z: part(i, i, z, 1 / n, 1 / n),
    )
