#!/usr/bin/env bash
# A study file and a results folder of format 3 still open. Never regenerate these fixtures.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

cp -r "$VIBENCH_SOURCE"/tests/store/format-3/* .
cp -r results original

expect_status 0 "$VIBENCH" report results
grep -q '^taji-ball,extragradient:step=0.9/L,2,0,' results/summary.csv || fail "$(cat results/summary.csv)"
expect_text results/tables/cases.tex 'Case II'
expect_text results/figures/answers.csv forward-backward
expect_status 0 "$VIBENCH" compare original results
expect_status 0 "$VIBENCH" merge original -o merged --no-report
cmp original/runs.csv merged/runs.csv || fail "merging changed the rows"
cmp original/reached.csv merged/reached.csv || fail "merging changed the tolerances reached"
diff -r original/answers merged/answers

run study.yaml -o results
expect_text err 'moved 8 earlier rows to results/earlier/1: the build differs'
expect_rows results 8 ',finished,'
