import numpy as np

import vibench


@vibench.algorithm(f_only=True)
def eg_vr(run, factor: float = 0.99):
    """The extragradient method with variance reduction, for a matrix game."""
    p = 1 / run.components
    # At a vector of ones, component i is row i and column i of A, over p.
    lines = [run.component(i, np.ones_like(run.x0)) for i in range(run.components)]
    frobenius = p * np.linalg.norm(lines) / np.sqrt(2)
    step = factor * np.sqrt(p) / frobenius
    z = w = run.x0
    Fw = run.F(w)
    while run.continues(z):
        forward = (1 - p) * z + p * w - step * Fw
        half = run.project(forward)
        # A sample is linear, so one at the difference is the difference of one at both points.
        z = run.project(forward - step * run.sample(half - w))
        if run.rng.random() < p:
            w, Fw = z, run.F(z)
    return z
