#!/usr/bin/env bash
# A study file and a results folder of format 2 still open. Never regenerate these fixtures.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

cp -r "$VIBENCH_SOURCE"/tests/store/format-2/* .
cp -r results original

expect_status 0 "$VIBENCH" report results
grep -q '^taji-ball,fb-newton,2,2,' results/summary.csv || fail "$(cat results/summary.csv)"
expect_text results/tables/costs.tex 'varphi'
expect_text results/figures/steps.csv ',step'
expect_status 0 "$VIBENCH" compare original results
expect_status 0 "$VIBENCH" merge original -o merged --no-report
cmp <(cells original) <(cells merged | sed -E 's/^(([^,]*,){26}).*,/\1/') || fail "merging changed the rows"
cmp original/reached.csv <(cut -d, -f1-7 merged/reached.csv) || fail "merging changed the tolerances reached"

run study.yaml -o results
expect_text err 'moved 6 earlier rows to results/earlier/1: the build differs'
expect_rows results 6
