#!/usr/bin/env bash
# Which runs stand as results and may win: single, capped, unsupported, excluded and uncounted ones.
# shellcheck source=tests/report/studies.sh
source "$VIBENCH_SOURCE/tests/report/studies.sh"

# expect_bold FILE TEXT: all that is bold in its rows.
expect_bold() {
    local found
    found=$(awk -F'[*][*]' '/^[|]/ { for (i = 2; i < NF; i += 2) print $i }' "$1" | xargs)
    [[ $found == "$2" ]] || fail "'$found' is bold, not '$2': $(cat "$1")"
}

run single <<'END'
problems: [taji-ball]
algorithms: [extragradient, tseng, feasible]
stop: natural-residual
tol: 1e-2
starts: {a: 0.1, b: 0.2, c: 0.3}
END
set_cells single extragradient iter 5 7 9
set_cells single tseng iter 6 7 8
set_cells single feasible iter 9 9 3
set_cells single feasible doubt none none far
sed -i 's/,none,/,,/' single/runs.csv
set_cells single extragradient nf 11 12 13
set_cells single tseng nf 21 22 23
set_cells single feasible nf 1 32 33
vibench 0 table single --across starts --columns iter,seconds -o t
expect_bold t.md 5
expect_said "the best of those runs"
vibench 0 table single --across starts --columns nf -o t
expect_bold t.md "12 13"

run moved < <(sed 's/b: 0.2/b: 0.25/' single.yaml)
vibench 1 compare single moved
expect_said "The starts differ on taji-ball"
vibench 0 compare moved moved
expect_unsaid "starts"

cat >figures.csv <<'END'
problem,algorithm,start,iter,cpu_seconds
taji-ball,tseng,a,3,0.1
,,b,2,0.1
,,z,2,0.1
END
run capped <<'END'
problems: [taji-ball]
algorithms: [tseng, extragradient]
max_iter: 3
starts: {a: 0.1, b: 0.2}
published: figures.csv
END
vibench 0 run capped.yaml --dry-run
expect_said "the start 'z', which taji-ball does not have"
vibench 0 run capped.yaml --dry-run --starts 1
expect_said "the start 'z', which taji-ball does not have"
! grep -F "the start 'b'" err || fail "a start that --starts cuts off is said not to exist"
vibench 0 table capped --starts all --columns iter -o t
expect_said "> 3"
expect_cell t.csv taji-ball,a,1e-10,tseng iter ""
sed -i -E 's/^( *)"spec": "tseng",/&\n\1"language": "Python",/' capped/manifest.json
vibench 0 report capped
expect_cell capped/tables/published.csv taji-ball,tseng,a verdict agrees
expect_cell capped/tables/published.csv taji-ball,tseng,b verdict differs
expect_text capped/tables/published.md "‡ Ran in Python."

run projections <<'END'
problems: [{name: matrix-game, n: 5}]
algorithms: [extragradient, tseng, interior-point, lemke]
budget: {projections: 20}
stop: gap
starts: 7
END
vibench 0 report projections
expect_said "may miss most of their work: interior-point† and lemke†."
grep -qE "that budget counts: (extragradient|tseng)" said || fail "$(cat said)"
vibench 0 table projections --columns gap -o t
expect_said "work of interior-point† and lemke†, which cannot be best."
expect_text t.md "| lemke† |"
! grep -E '(lemke|interior).*\*\*' t.md projections/tables/overview.md || fail "uncounted work wins"

run samples <<'END'
problems: [{name: matrix-game, n: 5}]
algorithms:
  - {name: stochastic-extragradient, label: pure}
  - {name: stochastic-extragradient, label: exact, step: 0.01}
budget: {samples: 10}
stop: gap
starts: 6
END
set_cells samples stochastic-extragradient gap 2 2 2 2 2 2
vibench 0 table samples --columns gap -o t
grep -q 'exact |.*\*\*' t.md || fail "a method that samples cannot win: $(cat t.md)"
cp -r samples doubted
set_cells samples stochastic-extragradient:step=0.01 nf 9 9 9 9 9 9
set_cells samples stochastic-extragradient:step=0.01 epochs 11 11 11 11 11 11
vibench 0 table samples --columns gap -o t
expect_said "exact†"
expect_bold t.md ""
set_cells doubted stochastic-extragradient:step=0.01 doubt hid hid hid hid hid hid
vibench 0 report doubted
expect_said "doubts 6 finished runs, which the budget"
expect_unsaid "Lowest final"
expect_text doubted/tables/doubts.csv ",hid,"
expect_bold doubted/tables/by-problem-gap.md ""
expect_bold doubted/tables/overview.md ""

run excluded <<'END'
problems:
  - {name: sun, n: 30}
  - {name: taji-ball, budget: {iter: 4}, algorithms: [tseng, golden-ratio]}
algorithms: [{name: extragradient, step: [0.01, 0.02]}, tseng, golden-ratio, lemke]
budget: {iter: 5}
stop: natural-residual
starts: 1
keep_x: 1
END
vibench 0 report excluded
expect_said "Unsupported: lemke (1 of 1 run, as on sun:n=30,set=orthant: "
expect_unsaid "not finish"
expect_unsaid "Finished no run"
expect_unsaid "There is no curve"
! ls excluded/figures/ablation*rule-2* || fail "an ablation without runs"
! grep extragradient excluded/tables/overview-rule-2.md || fail "a row without runs"
for best in "" --best; do
    vibench 0 table excluded --columns natural_residual $best -o t
    grep -q 'lemke.*unsupported' t.md || fail "the start stands as a result: $(cat t.md)"
    (($(grep -c '^| taji-ball' t.md) == 2)) || fail "rows of excluded pairs: $(cat t.md)"
    grep -q 'orthant",,lemke,1,0,0,0,,' t.csv || fail "the start stands as a result: $(cat t.csv)"
    vibench 0 plot excluded $best -o f
    expect_unsaid "on taji-ball."
done
(($(grep -c midrule t.tex) == 2)) || fail "the rules do not part the problems: $(cat t.tex)"

vibench 0 plot excluded --y x -a tseng -a golden-ratio -o f
expect_text f.gp "taji-ball, golden-ratio"
vibench 0 plot excluded --y x -a tseng -a golden-ratio --curves together -o f
! grep -q "taji-ball, golden-ratio" f.gp || fail "the curves are apart"

run own <<'END'
problems: [taji-ball]
algorithms: [tseng]
stop: own:error
tol: 1e-3
starts: 1
END
vibench 0 report own
expect_said "the method's own error ≤"
