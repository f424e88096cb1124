description: Malitsky's extrapolated gradient method on Sun's problem
plugins: [methods.py]
problems:
  - name: sun:n=1000,set=simplex
    label: Sun's problem
    starts: {uniform: start.csv}
algorithms:
  - {name: pegm, label: Algorithm 2}
  - {name: fbf, label: Tseng}
stop: own:movement
tol: 1e-6
published: published.csv

tables:
  - name: costs
    columns: [iter, projections, nf, movement, natural_residual]
    caption: Costs until each method's own test stops it, and the natural residual there.
figures:
  - {name: movement, x: [iter, nf], y: [movement, natural-residual]}
