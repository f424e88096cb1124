#!/usr/bin/env bash
# Rules, starts and parameters for each problem, through resuming, shards and merging.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

mkdir in
printf '%s\n' 3 4 >in/start.csv
printf '%s\n' '4 0' '0 1' >in/M.txt
printf '%s\n' -4 -1 >in/q.txt
cat >in/s.yaml <<'END'
stop: natural-residual
starts: 2
keep_x: 3
problems:
  - name: lcp:M=M.txt,q=q.txt
    budget: {iter: 1}
    starts: {Case I: [2, 5], 'Two, $x_0$': 0.5, Case III: start.csv}
    tuned: {FB: {step: 0.5/L}}
  - {name: taji-ball, stop: step-length, tol: 0.1}
  - {name: ralph-wright, tol: 1e-3, max_iter: 500}
algorithms:
  - {name: forward-backward, label: FB}
  - fb-newton
END
run in/s.yaml -o whole
expect_rows whole 14
expect_rows whole 6 '^"?lcp.*,finished,1,'
expect_rows whole 3 ',forward-backward:step=0.5/L,.*,0.125,f[0-9a-f]*$'
expect_rows whole 2 ',Two; [$]x_0[$],'
expect_rows whole 2 '^taji-ball,forward-backward,.*,finished,.*x may be far from a solution'
expect_rows whole 4 '^ralph-wright,.*,solved,'
[[ $(tail -n +2 whole/reached.csv | cut -d, -f1,4 | sort -u | xargs) == 'ralph-wright,0.001 taji-ball,0.1' ]] ||
    fail "$(cat whole/reached.csv)"

# answer FOLDER START: FB's x on the LCP. One step of 1/8 goes from x to x − (4x₁ − 4, x₂ − 1)/8.
answer() {
    local -r fingerprint=$(cells "$1" | grep "0.5/L,$2," | sed 's/.*,//')
    tail -n +2 "$1/answers/$fingerprint-$2.csv" | cut -d, -f2 | xargs printf '%.6f '
}
[[ $(answer whole 1)$(answer whole 2)$(answer whole 3) == \
    '1.500000 4.500000 0.750000 0.562500 2.000000 3.625000 ' ]] || fail "$(cat whole/answers/*)"

run in/s.yaml --shard 1/2 -o one
run in/s.yaml --shard 2/2 -o two
expect_status 0 "$VIBENCH" merge one two -o merged --no-report
expect_same_runs whole merged
diff -r whole/answers merged/answers

# Only what has changed is run again.
run in/s.yaml -o whole
expect_text err '14 already done'
printf '%s\n' 5 4 >in/start.csv
run in/s.yaml -o whole
expect_text err '8 already done, 6 to do'
expect_text err 'an input file differs'
sed -i 's|0.5/L|0.25/L|' in/s.yaml
run in/s.yaml -o whole
expect_text err '11 already done, 3 to do'
expect_text err 'a tuned parameter differs'
sed -i 's/tol: 0.1/tol: 0.01/' in/s.yaml
run in/s.yaml -o whole
expect_text err '10 already done, 4 to do'
run -p taji-ball --starts 3 --traces 1 -o more
run -p taji-ball --starts 3 --traces 1 --keep-x 1 -o more
expect_text err '2 already done, 1 to do'
run -p taji-ball --starts 3 --traces 3 --keep-x 1 -o more
expect_text err '1 already done, 2 to do'
(($(find more/traces more/answers -name '*.csv' | wc -l) == 4)) || fail "$(ls -R more)"

# The command line has the last word.
run in/s.yaml --budget nf=6 --starts 1 -o forced
expect_rows forced 6 ',finished,'
run -p murty -a forward-backward --budget iter=1200 --starts 1 -o long
expect_rows long 1 ',finished,'
expect_status 1 "$VIBENCH" solve sun -a tseng --budget iter=1200 --max-iter 3
expect_text out max_iter

# L.
run -p murty -a extragradient --vary step=log:0.1/L:0.9/L:3 --starts 1 -o swept
expect_rows swept 1 'step=0.3/L'
expect_status 1 "$VIBENCH" solve josephy -a 'extragradient:step=0.9/L'
expect_text out 'states no Lipschitz constant'
expect_status 1 "$VIBENCH" solve murty -a 'tseng:theta=100*L'
expect_text out 'with L = '
expect_refusal 'times or over L' "$VIBENCH" solve murty -a 'extragradient:step=-1/L'
expect_refusal "only an algorithm's parameter" "$VIBENCH" solve taji-ball --start-rule radius=1/L

# refuse TEXT ENTRY
refuse() {
    printf 'algorithms: [tseng, tseng:theta=0.5]\nproblems:\n  - {name: ralph-wright, %s}\n' "$2" >bad.yaml
    expect_refusal "$1" "$VIBENCH" run bad.yaml
}
refuse "start 'B' has 3 values, but the problem has 2" 'starts: {A: 1, B: [1, 2, 3]}'
refuse "bad.yaml:3: start 'A': none.csv" 'starts: {A: none.csv}'
refuse 'decimal comma' 'starts: {A: "0,5"}'
refuse 'not both' 'starts: {A: 1}, start_rule: {radius: 1}'
refuse 'bad.yaml:3: budget: takes one COST=AMOUNT' 'budget: {iter: 5, nf: 5}'
refuse 'not whole' 'budget: {nf: 2.5}'
refuse "'resdual' is not psi" 'stop: resdual'
refuse "did you mean 'tseng'" 'tuned: {tsen: {theta: 0.1}}'
refuse "did you mean 'theta'" 'tuned: {tseng: {thetta: 0.1}}'
refuse 'would both be' 'tuned: {tseng: {theta: 0.1}}'
refuse 'a map for each algorithm' 'tuned: {theta: 0.1}'

# A folder stands for its study.yaml. Keys that hold anchors are free to resemble the newer settings.
mkdir mine.v2
printf 'report: &a 2\nbudget: &b 7\nstarts: *a\nmax_iter: *b\nproblems: [taji]\n' >mine.v2/study.yaml
run mine.v2/
expect_rows results/mine.v2 2
expect_refusal 'no start 2' "$VIBENCH" solve taji --start 2 --start-rule '{"A": 1}'

# A problem's own tolerance lifts the study's budget, and listed starts share their data.
printf 'budget: {iter: 2}\nalgorithms: fb-newton\nproblems:\n  - {name: hp-hard, tol: 1e-8, starts: {A: 1, B: 1}}\n' >own.yaml
run own.yaml -o own
expect_rows own 2 ',solved,'
(($(cells own | tail -n +2 | cut -d, -f6-10 | sort -u | wc -l) == 1)) || fail "$(cat own/runs.csv)"
refuse 'not at both' 'tol: 0.1, budget: {iter: 5}'

# No built-in returns another point than it showed.
"$VIBENCH" list algorithms | awk '/^ *[a-z]/ { print "-a", $1 }' | xargs "$VIBENCH" run -p hp-hard -p matrix-game \
    --starts 1 --budget nf=9 --stop natural-residual --no-report -o all
expect_rows all 0 'another x'
"$VIBENCH" list algorithms | awk '/^ *[a-z]/ { print "-a", $1 }' | xargs "$VIBENCH" run -p hp-hard -p matrix-game \
    --starts 1 --budget iter=9 --stop step-length --no-report -o counted
expect_rows counted 0 'another x|before it showed'
expect_text counted/manifest.json '"stop": "natural-residual"'
refuse 'longer time_limit' 'budget: {seconds: 1000}'
