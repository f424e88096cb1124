from typing import Literal

from numpy.linalg import norm

import vibench


def two_steps(run, u, Fu, first, second):
    """Returns the new point q, and the longest step that F's slope allows there."""
    p = u - first * Fu
    v = run.project(p)
    Fv = run.F(v)
    q, normal = u - second * Fv, p - v
    if (excess := normal @ (q - v)) > 0:  # onto a half-space that holds X
        q -= excess / (normal @ normal) * normal
    s = (Fu - Fv) @ (q - v)
    return q, 0.2 * (norm(u - v) ** 2 + norm(q - v) ** 2) / s if s > 0 else float("inf")


@vibench.algorithm(f_only=True)
def modified_seg(
    run, b1: float = 1.0, b2: float = 1.0, rule: Literal["adaptive", "search"] = "adaptive"
):
    """The inertial subgradient extragradient method, with its two steps scaled by b1 and b2."""
    x = previous = run.x0
    n, step = 0, 1.0
    while run.continues(x):
        n += 1
        moved = norm(x - previous)
        inertia = min(100 / (n + 1) ** 2 / moved, 0.3) if moved > 0 else 0.3
        u = x + inertia * (x - previous)
        Fu = run.F(u)
        q, longest = two_steps(run, u, Fu, b1 * step, b2 * step)
        if rule == "adaptive":
            step = min(longest, step + (n + 1) ** -1.1)
        else:
            trial = step
            while trial > longest:
                trial /= 2
                q, longest = two_steps(run, u, Fu, b1 * trial, b2 * trial)
        tau = 1 / (n + 1)
        sigma = 0.9 * (1 - tau)
        x, previous = (1 - tau - sigma) * u + sigma * q, x
    return x
