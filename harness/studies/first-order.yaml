# The methods that use F alone, on the problems of their papers, with their own step rules. The
# three that evaluate F once a step and lack a search-free rule that grows also run the adaptive one.
description: First-order methods on games, markets, regression and cones
starts: 5
traces: 1
stop: relative-residual
tol: [1e-2, 1e-4, 1e-6]
max_iter: 5000
time_limit: 60

problems:
  - {name: matrix-game, m: 50, n: 50, label: Matrix game}
  - {name: sun, n: 1000, set: orthant, label: Sun on the orthant}
  - {name: sun, n: 1000, set: simplex, label: Sun on a simplex}
  - {name: nash-cournot, firms: 1000, label: Nash–Cournot}
  - {name: hp-hard, n: 100, set: simplex, label: Harker–Pang}
  - {name: lasso, m: 100, n: 400, label: Lasso}
  - {name: cone-lcp, cones: 100, condition: 100, label: Second-order cones}
  - {name: kojima-shindo, label: Kojima–Shindo}

algorithms:
  - forward-backward
  - extragradient
  - tseng
  - popov
  - forward-reflected
  - golden-ratio
  - subgradient-extragradient
  - anchored-extragradient
  - {name: forward-backward, rule: adaptive}
  - {name: popov, rule: adaptive}
  - {name: forward-reflected, rule: adaptive}

figures:
  - {name: residual-by-evaluations, x: nf, x_scale: log}
  - {name: profiles-by-tolerance, profile: performance, x: nf, tol: [1e-2, 1e-4, 1e-6]}

tables:
  - {name: costs, tol: 1e-4, columns: [iter, nf, seconds, relative_residual]}
