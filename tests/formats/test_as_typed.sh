#!/usr/bin/env bash
# Matrices, studies and results as people and other programs write them.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

cp -r "$VIBENCH_SOURCE"/tests/data/as-typed/. .

solves_to() {
    expect_status 0 "$VIBENCH" solve "$2" -a feasible-newton
    expect_text out 'x  '
    awk -v x="$1" '$1 == "x" { exit sprintf("%.4g %.4g", $2, $3) != x }' out || fail "$(cat out)"
}

for matrix in M.mtx M.mtx.gz M-fortran.mtx M-no-newline.mtx; do
    solves_to '1 2' "lcp:M=$matrix,q=q.mtx"
done
for vector in q-matlab.mtx q-plain.txt q-vector.mtx; do
    solves_to '1 2' "lcp:M=M.mtx,q=$vector"
done
solves_to '2 1' lcp:M=M-matlab-skew.mtx,q=q-skew.mtx
solves_to '1 2' no-newline.nl
expect_text err 'ends without a line end'

for study in empty-plugins false merge tab-blank-line; do
    expect_status 0 "$VIBENCH" run $study.yaml --starts 1 -j 1 --no-report -o $study
    expect_text $study/runs.csv ,solved,
done
expect_text false/runs.csv refit=off
expect_text merge/runs.csv eta=0.5,delta0=2
expect_refusal '[0.1, 0.5]' "$VIBENCH" run comma-list.yaml -o never

expect_status 0 "$VIBENCH" table r-na
expect_text out fb-newton
expect_status 0 "$VIBENCH" table minimal-runs
expect_text out p2
