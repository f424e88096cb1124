#!/usr/bin/env bash
# The README's commands, in a copy of the tree that has nothing built.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

[[ $VIBENCH_SANITIZE == 0 ]] || skip "the commands make their own build, without sanitizers"

copy_source 'a copy'
cd 'a copy'

# shellcheck disable=SC2016 # the backticks are Markdown's
mapfile -t commands < <(sed -n '/^```sh$/,/^```$/{/^```/d;p}' README.md)
[[ ${commands[0]} == scripts/reproduce* && ${commands[1]} == scripts/test* ]] ||
    fail "the README does not start with its two commands"

expect_status 0 bash -c "${commands[0]}"
expect_text out "Table 4.1"
expect_text out "Table 4.2"
tr '\n' ' ' <out | tr -s ' ' >said
grep -qE "Table 4.1: Iter agrees.* in 1 of 2 rows, and is near in 1\..*Table 4.2: Iter agrees.* in 2 of 12 rows, is near in 8," said ||
    fail "the verdicts are not those of the README: $(cat out)"
[[ -s results/paper/report.html && -s results/paper/figures/iterates-ralph-wright.png ]] ||
    fail "no report"

# scripts/test is what runs this test.
for command in "${commands[@]:2}"; do
    expect_status 0 bash -c "$command"
done
