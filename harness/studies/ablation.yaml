# What each choice in Algorithm 3.1 is worth, on the paper's three examples, and what each device
# of feasible-newton buys, on problems of the kinds that they are for.
description: Each constant and choice of the two feasible methods, varied about its default
starts: 20
traces: 3
max_iter: 200

problems:
  - {name: ralph-wright, algorithms: [feasible]}
  - {name: taji-ball, algorithms: [feasible]}
  - {name: "norm-sum:m=5,d=50,n=100", algorithms: [feasible]}
  - {name: "norm-sum:m=10,n=100", d: [10, 50], algorithms: [feasible]}

  - {name: kojima-shindo, algorithms: [feasible-newton]}
  - {name: billups, algorithms: [feasible-newton]}
  - {name: steiner, algorithms: [feasible-newton]}
  - {name: "planted:set=polyhedron,condition=1e6", algorithms: [feasible-newton]}
  - {name: "norm-sum:m=50,d=50,n=50", starts: 5, algorithms: [feasible-newton]}
  - {name: "obstacle:n=96", starts: 5, algorithms: [feasible-newton]}
  - {name: "hp-hard:n=300", starts: 5, algorithms: [feasible-newton]}
  - {name: "planted:n=3000,set=ball", starts: 5, algorithms: [feasible-newton]}
  - {name: "planted:n=3000,condition=100", starts: 5, algorithms: [feasible-newton]}
  - {name: bimatrix, algorithms: [feasible-newton]}

algorithms:
  - name: feasible
    sweep: one-at-a-time
    alpha1: [0.1, 0.25, 0.5, 0.75, 0.9]
    alpha2: [1.1, 1.5, 2, 4, 10]
    rho1: [1e-8, 1e-4, 0.01, 0.1, 0.5]
    rho2: [0.1, 0.25, 0.5, 0.75, 0.95]
    eta: [0.1, 0.3, 0.5, 0.9, 0.99]
    sigma: [0.01, 0.1, 0.5, 0.9, 0.99]
    delta0: [0.01, 0.1, 1, 5, 10]
    delta_min: [1e-8, 1e-4, 0.01, 1]
    delta_max: [5, 10, 100, 1000, 10000]
    cg_tol: {from: 1e-12, to: 0.01, count: 6, scale: log}
    preconditioner: [ssor, jacobi, none]
    subproblem: [cg, cholesky]
    mix: [optimal, trust-region, gradient]

  # The preconditioner matters only through where CG stops.
  - name: feasible
    preconditioner: [ssor, jacobi, none]
    cg_tol: {from: 1e-12, to: 0.01, count: 6, scale: log}

  - name: feasible-newton
    sweep: one-at-a-time
    newton: [on, off]
    proximal: [on, off]
    active_set: [on, off]
    interior: [on, off]
    josephy: [on, off]
    least_squares: [on, off]
    patience: [2, 20, 100]
    restarts: [0, 30]
    radius: [1, 100, 10000]
    refit: [on, off]
    sweeps: [on, off]
    krylov: [on, off]
    multigrid: [on, off]
    condense: [on, off]
    symmetry: [on, off]
    linear_solver: [auto, klu, umfpack]

  # Sweeps and block elimination leave no sparse factorisation for symmetry to speed up.
  - name: feasible-newton:sweeps=off,condense=off,interior=off
    symmetry: [on, off]
