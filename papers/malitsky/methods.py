import numpy as np
from numpy.linalg import norm

import vibench

# The author's own perturbation of the start, which fixes the first step.
NUDGE = 1e-10 * np.random.RandomState(123).random_sample(1000)


def probe(run):
    """Returns a point beside the start, F at the start, and the inverse of F's slope between."""
    near, F0 = run.x0 + NUDGE, run.F(run.x0)
    return near, F0, norm(near - run.x0) / norm(run.F(near) - F0)


@vibench.algorithm(f_only=True)
def pegm(run, alpha: float = 0.41):
    """Algorithm 2: an extrapolated gradient step, whose search needs no projection."""
    x, Fy_old, length = probe(run)
    x_old = y_old = run.x0
    step, tau, movement = alpha * length, 1.618, np.nan
    while run.continues(x, movement=movement):
        tau = np.sqrt(1 + tau)
        while True:
            y = x + tau * (x - x_old)
            Fy = run.F(y)
            if tau * step * norm(Fy - Fy_old) <= alpha * norm(y - y_old):
                break
            tau *= 0.7
        step *= tau
        x, x_old, y_old, Fy_old = run.project(x - step * Fy), x, y, Fy
        movement = norm(x - y) + norm(y - x_old)
    return x


@vibench.algorithm(f_only=True)
def fbf(run, theta: float = 0.99):
    """Tseng's forward-backward-forward method, with a search whose step may grow."""
    *_, length = probe(run)
    x, step, movement = run.x0, theta * length, np.nan
    while run.continues(x, movement=movement):
        Fx = run.F(x)
        step *= 1.5
        while True:
            z = run.project(x - step * Fx)
            change = run.F(z) - Fx
            movement = norm(z - x)
            if step * norm(change) <= theta * movement:
                break
            step *= 0.7
        x = z - step * change
    return x
