import numpy as np

import vibench


@vibench.problem
def l2_ball(rng, nodes: int = 200):
    """F(x) = (1.5 − ‖x‖)x on the unit ball of L²[0, 1]."""
    s, weights = np.polynomial.legendre.leggauss(nodes)
    s, weights = (s + 1) / 2, weights / 2
    t = s**4  # crowds the nodes towards 0, where log t is singular
    scale = np.sqrt(4 * s**3 * weights)  # the Euclidean norm of scale·x(t) is the L² norm of x
    starts = {"$t^4$": t**4, "$e^t$": np.exp(t), r"$\log t$": np.log(t), r"$\sin t$": np.sin(t)}
    return vibench.Problem(
        F=lambda x: (1.5 - np.linalg.norm(x)) * x,
        x0={label: scale * x for label, x in starts.items()},
        sets=vibench.Ball(radius=1),
        solutions=np.zeros(nodes),
    )
