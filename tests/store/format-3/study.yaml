# A study file and its results in format 3. Later releases must open both.
description: A study in format 3
starts: 2
seed: 7
stop: natural-residual
traces: 1
keep_x: 1
repeat: 2
problems:
  - name: taji-ball
    budget: {nf: 12}
    starts: {Case I: [1, 2, 3, 4, 5], Case II: 0.5}
    tuned: {EG: {step: 0.9/L}}
  - {name: ralph-wright, stop: step-length, tol: [1e-1, 1e-3]}
algorithms:
  - {name: extragradient, label: EG}
  - forward-backward
figures:
  - {name: answers, problems: [taji-ball], y: x}
tables:
  - {name: cases, problems: [taji-ball], columns: [natural_residual, step], across: starts}
