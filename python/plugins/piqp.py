"""PIQP as a peer, for the problems that are convex quadratic programmes.

Schwan, Jiang, Kuhn and Jones, "PIQP: A Proximal Interior-Point Quadratic Programming Solver",
IEEE Conference on Decision and Control, 2023.
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

import vibench

try:
    import piqp
    from scipy.sparse import csc_matrix
except ImportError as error:
    raise vibench.Error(f"{error}; `pip install piqp scipy` installs what it needs") from None

Vector = NDArray[np.float64]

SYMMETRY = 1e-12
STATUSES = {"PIQP_MAX_ITER_REACHED": "max_iter"}


def multipliers(result: Any, run: vibench.Run) -> tuple[Vector, Vector]:
    """In the order of g: lower bounds, upper bounds, and the other inequalities."""
    bounds = result.z_bl[np.isfinite(run.lower)], result.z_bu[np.isfinite(run.upper)]
    return np.array(result.y), np.concatenate([*bounds, result.z_u])


@vibench.algorithm(name="piqp")
def solve(
    run: vibench.Run,
    eps_abs: Annotated[float, "(0,inf)", "PIQP's absolute tolerance on its residuals"] = 1e-8,
    eps_rel: Annotated[float, "[0,inf)", "its relative tolerance on them"] = 0,
    gap_abs: Annotated[float, "(0,inf)", "its absolute tolerance on the duality gap"] = 1e-9,
    gap_rel: Annotated[float, "[0,inf)", "its relative tolerance on that gap"] = 0,
    dense: Annotated[bool, "use its dense solver"] = False,
) -> tuple[Vector, Vector, Vector] | None:
    """PIQP's proximal interior-point method, for convex quadratic programmes."""
    if run.implicit:
        run.end("unsupported", "PIQP needs X as constraints, not as a projection or a prox")
        return None
    if not run.affine or not run.polyhedral:
        run.end("unsupported", "PIQP needs an affine F and linear constraints")
        return None
    origin = np.zeros(run.n)
    hessian = run.jacobian(origin)
    if abs(hessian - hessian.T).max() > SYMMETRY * abs(hessian).max():
        run.end("unsupported", "PIQP needs a symmetric Jacobian, so that F is a gradient")
        return None
    bounds = np.isfinite(run.lower).sum() + np.isfinite(run.upper).sum()
    h, g = run.constraints(origin)
    equalities, inequalities = run.constraint_jacobians(origin)
    P, A, G = (
        matrix.toarray(order="F") if dense else csc_matrix(matrix)
        for matrix in (hessian, equalities, inequalities[bounds:])
    )

    solver = piqp.DenseSolver() if dense else piqp.SparseSolver()
    settings = solver.settings
    settings.eps_abs, settings.eps_rel = eps_abs, eps_rel
    settings.eps_duality_gap_abs, settings.eps_duality_gap_rel = gap_abs, gap_rel
    settings.max_iter = max(1, run.max_iter)
    solver.setup(P, run.F(origin), A, -h, G, None, -g[bounds:], run.lower, run.upper)
    status = solver.solve().name
    run.end(STATUSES.get(status, "stalled"), f"{status} after {solver.result.info.iter} iterations")
    return np.array(solver.result.x), *multipliers(solver.result, run)
