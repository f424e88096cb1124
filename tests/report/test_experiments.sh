#!/usr/bin/env bash
# Reports of runs that finish: at a budget or by a method's own rule, from listed starts, tuned.
# shellcheck source=tests/report/studies.sh
source "$VIBENCH_SOURCE/tests/report/studies.sh"

run budget <<'END'
problems: [kojima-shindo]
algorithms: [extragradient, tseng]
budget: {iter: 20}
stop: distance
starts: 7
END
set_cells budget extragradient distance 0 1e-20 1e-20 1e-20 1e-20 1e-20 1e-20
set_cells budget tseng distance 1e-19 1e-18 1e-18 1e-18 1e-18 inf nan
vibench 0 report budget
expect_said "14 runs, 14 finished (a budget of 20 iterations)."
expect_said "by mean place: extragradient (place 1.00, median 1.00e-20), then tseng (place 2.00"
expect_said "wins 7, ties 0 and loses 0, and is ahead by the paired test"
expect_unsaid "Solved"
expect_unsaid "success"
for cell in solved=0 finished=7 iter_mean=20 means_over=finished success= distance_mean=inf; do
    expect_cell budget/summary.csv kojima-shindo,tseng "${cell%=*}" "${cell#*=}"
done
expect_cell budget/tables/pairs-distance.csv extragradient ratio 0.01
expect_cell budget/tables/pairs-distance.csv extragradient better A
(($(wc -l <budget/tables/failures.csv) == 1)) || fail "a finished run is listed as a failure"
[[ ! -e budget/figures/profile-iter.csv && ! -e budget/figures/success.csv ]] ||
    fail "a figure of costs or of success under a budget"
[[ $(tail -n 1 budget/figures/profile-distance.csv) == *,1,0.714* ]] ||
    fail "a measure that is not finite is within a ratio"
expect_refusal "a profile is of the final distance" "$VIBENCH" plot budget --profile data --x nf -o f
expect_refusal "has a budget, and so no tolerance" "$VIBENCH" table budget --tol 1e-10

cp -r budget later
vibench 0 compare budget later
set_cells later extragradient distance 0 3e-20 3e-20 3e-20 3e-20 3e-20 nan
set_cells later tseng status finished stalled finished finished finished finished finished
vibench 1 compare budget later
expect_said "worse final distance to a solution ×2.5"
expect_said "1 of 7 final measures no longer finite"
expect_said "1 of 7 runs no longer finish"

# Three wins of three are no evidence.
run few < <(sed 's/starts: 7/starts: 3/' budget.yaml)
vibench 0 report few
expect_said "No clear difference in final distance"

# The tiny step stops first, at every tolerance, and wins nothing.
run own <<'END'
problems: [taji-ball]
algorithms: [{name: extragradient, label: EG, step: [1e-9, 0.05]}]
stop: step-length
tol: [1e-4, 1e-7]
starts: {near: 0.1, far: 0.3}
END
vibench 0 report own
expect_said "The referee doubts 2 finished runs"
! grep -E '1e-09.*\*\*' own/tables/{overview,tolerances,ablation}*.md || fail "a doubted cost is best"
for table in by-problem-iter pairs-nf spread-seconds; do
    grep -q 'Largest final .*2 doubted' "own/tables/$table.md" || fail "$table hides the early stop"
done
vibench 0 table own --columns iter --tol 1e-7 --best -o best
expect_said "chosen on these same runs, which favours it: EG on taji-ball (step=0.05"
[[ $(head -n 1 best.csv) =~ ,iter,(distance|natural_residual), ]] || fail "a cost stands alone"
vibench 0 plot own --best -o best
[[ $(tail -n +2 best.csv | cut -d, -f6,7,9 | sort -u | xargs) == \
    "extragradient:step=0.05,1,step_length extragradient:step=0.05,2,step_length" ]] ||
    fail "the best member is not drawn from each start"
expect_said "from near and far in turn"
expect_refusal "varies no parameter" "$VIBENCH" table budget --best

cat >figures.csv <<'END'
table,problem,algorithm,start,iter,projections,distance
one,kojima-shindo,EG,Case I,20,,1.2e-3
,,,2,21,,2.5e-1
,,,Case IX,20,,
END
run mixed <<'END'
problems:
  - name: kojima-shindo
    budget: {iter: 20}
    stop: distance
    starts: {Case I: [1, 2, 3, 4], Case II: 0.5}
    tuned: {EG: {step: 0.02}}
  - {name: taji-ball, stop: natural-residual, tol: 1e-4, starts: 3}
algorithms: [{name: extragradient, label: EG}, tseng]
published: figures.csv
END
set_cells mixed extragradient:step=0.02 distance 1.249e-3 0.256
vibench 0 report mixed
expect_said "10 runs, 6 solved and 4 finished"
expect_said "not in the study: EG on kojima-shindo from Case IX"
expect_cell mixed/tables/one.csv "kojima-shindo,EG,Case I," verdict agrees
expect_cell mixed/tables/one.csv "kojima-shindo,EG,Case I," distance_verdict agrees
expect_cell mixed/tables/one.csv kojima-shindo,EG,2 verdict differs
expect_cell mixed/tables/one.csv kojima-shindo,EG,2 distance_verdict differs
expect_cell mixed/tables/overview-rule-1.csv EG runs 2
expect_cell mixed/tables/overview-rule-2.csv EG runs 3
expect_cell mixed/tables/tuned.csv kojima-shindo,EG tuned step=0.02
expect_cell mixed/summary.csv kojima-shindo,extragradient:step=0.02 algorithm_label EG
expect_cell mixed/summary.csv kojima-shindo,extragradient:step=0.02 step_mean 0.02
expect_refusal "not judged alike" "$VIBENCH" plot mixed --profile performance -o f

vibench 0 table mixed -p kojima-shindo --across starts --columns distance -o starts
expect_said "Case I Case II"
expect_said "EG 1.25e-03* 2.56e-01*"
expect_cell starts.csv "kojima-shindo,Case II,,EG" distance 0.256
vibench 0 table mixed --starts all --columns step -o starts
(($(wc -l <starts.csv) == 11)) || fail "not a row for each run: $(cat starts.csv)"

vibench 0 plot mixed -o usual
[[ $(tail -n +2 usual.csv | cut -d, -f5,7,9 | sort -u | xargs) == \
    "kojima-shindo,1,distance kojima-shindo,2,distance taji-ball,,natural_residual" ]] ||
    fail "the usual curves do not follow each problem's rule and starts"
vibench 0 plot mixed -p taji-ball --x natural-residual --y step-length -o measures
awk -F, 'NR > 2 && $1 < last { fell = 1 } { last = $1 } END { exit !fell }' measures.csv ||
    fail "a measure on the x axis is cut off where it falls"
expect_refusal "a median only against a cost" "$VIBENCH" plot mixed --x gap --starts median -o f

expect_refusal "--keep-x 1" "$VIBENCH" plot mixed --y x -o x
expect_status 0 "$VIBENCH" run mixed.yaml -o mixed -j 1 --no-report --keep-x 1
expect_refusal "a larger --keep-x" "$VIBENCH" plot mixed --y x --starts 'Case II' -o x
vibench 0 plot mixed --y x --starts 'Case I' -a extragradient:step=0.02 -o x
expect_said "from Case I."
fingerprint=$(awk -F, '$2 == "extragradient:step=0.02" { print $NF; exit }' mixed/runs.csv)
[[ $(tail -n +2 x.csv | cut -d, -f1,2) == "$(tail -n +2 "mixed/answers/$fingerprint-1.csv")" ]] ||
    fail "the curve is not the answer: $(cat x.csv)"

run retuned < <(sed 's/step: 0.02/step: 0.01/; s/iter: 20/iter: 10/' mixed.yaml)
vibench 1 compare mixed retuned
expect_said "tuned: step=0.02, then step=0.01"
expect_said "different rules on kojima-shindo: a budget of 20 iterations, then a budget of 10"

run sampled <<'END'
problems: [{name: matrix-game, n: 5}]
algorithms: [extragradient, stochastic-extragradient]
stop: gap
tol: 0.2
starts: 8
END
vibench 0 report sampled
grep -qE "(Fewest|No clear difference in) epochs" said || fail "epochs are not compared"
expect_unsaid "evaluations of F"
vibench 0 table sampled --columns nf -o nf
! grep 'stochastic.*\*\*' nf.md || fail "samples win by evaluations of F"

# More of this problem's measure is better, and it may be negative.
"${CC:-cc}" -std=c11 -shared -fPIC -I "$VIBENCH_SOURCE/include" \
    "$VIBENCH_SOURCE/tests/plugins/v3/plugin.c" -o v3.so -lm
echo problem,algorithm,start,draws$'\n'v3-problem,tseng,1,-3.0 >figures.csv
run higher <<'END'
plugins: [./v3.so]
problems: [v3-problem]
algorithms: [extragradient, tseng]
budget: {iter: 5}
stop: draws
starts: {Case 1: 1, Case 2: 2, Case 3: 3, Case 4: 4, Case 5: 5, Case 6: 6}
published: figures.csv
END
set_cells higher extragradient draws -7 -7 -7 -7 -7 -7
set_cells higher tseng draws -3 -3 -3 -3 -3 -3
vibench 0 report higher
expect_said "Highest final draws at a budget of 5 iterations, by mean place: tseng"
expect_said "no profiles of the final draws"
expect_cell higher/tables/pairs-draws.csv extragradient difference -4
expect_cell higher/tables/published.csv v3-problem draws_verdict agrees
grep -qF '**−3.00**' higher/tables/by-problem-draws.md || fail "the highest is not best"
cp -r higher lower
set_cells lower tseng draws -4 -4 -4 -4 -4 -4
vibench 1 compare higher lower
expect_said "worse final draws -1"
vibench 0 compare lower higher
set_cells higher tseng seconds 1e-5 1e-5 1e-5 1e-5 1e-5 1e-5
vibench 0 table higher --columns draws,seconds
expect_said "-7.00 "
expect_said "A higher final draws is better."
