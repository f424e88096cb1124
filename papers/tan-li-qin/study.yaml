description: Tan, Li and Qin (2021), Table 1
plugins: [problem.py, methods.py]
problems:
  - {name: l2-ball, label: 'Unit ball of $L^2$'}
algorithms:
  - {name: modified-seg, b2: 1.5, label: 'Alg. 2.1, $\beta = 1.5$'}
  - {name: modified-seg, label: 'Alg. 2.1, $\beta = 1$'}
  - {name: modified-seg, rule: search, b2: 1.5, label: 'Alg. 2.2, $\beta = 1.5$'}
  - {name: modified-seg, rule: search, label: 'Alg. 2.2, $\beta = 1$'}
  - {name: modified-seg, b1: 0.8, label: 'Alg. 2.3, $\beta = 0.8$'}
  - {name: modified-seg, rule: search, b1: 0.8, label: 'Alg. 2.4, $\beta = 0.8$'}
budget: {iter: 50}
stop: distance
published: published.csv

tables:
  - name: errors
    columns: distance
    across: starts
    caption: '$\|x_n - x^*\|$ after 50 iterations, from four starts.'
