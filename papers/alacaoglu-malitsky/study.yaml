description: Alacaoglu and Malitsky (2022), variance reduction on matrix games
plugins: [games.py, methods.py]
problems:
  - {name: game, matrix: sum, label: Sums}
  - {name: game, matrix: difference, label: Squared differences}
  - {name: game, matrix: weighted, label: Random weights}
algorithms:
  - {name: extragradient, step: 0.99/L, label: EG}
  - {name: eg-vr, label: EG with variance reduction}
starts: 3
budget: {epochs: 300}
stop: gap

figures:
  - {name: gap, x: epochs, y: gap, y_label: Duality gap}
tables:
  - {name: gaps, columns: gap, across: starts}
