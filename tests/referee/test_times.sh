#!/usr/bin/env bash
# Whose time is whose. Every bound here is on time spent asleep, so a slow machine meets it too.
# shellcheck source=tests/run/rows.sh
source "$VIBENCH_SOURCE/tests/run/rows.sh"

plugin=(--plugin "$VIBENCH_BUILD/tests/plugin_waiting.so")

# expect_row CONDITION: on the columns that `solve` printed.
expect_row() {
    awk "{ of[\$1] = \$2 } END { exit !($1) }" out || fail "not $1: $(cat out)"
}

# The method's waiting is in seconds alone, and the referee's is in neither.
expect_status 0 "$VIBENCH" solve line:measure=100 "${plugin[@]}" -a waiting:each=100 --stop slow --tol 0.1
expect_row 'of["seconds"] >= 0.4 && of["cpu_seconds"] < of["seconds"] - 0.39 && of["cpu_seconds"] >= 0'
expect_status 1 "$VIBENCH" solve line "${plugin[@]}" -a waiting:each=100 --tol 0 --time-limit 0.25
expect_text out 'it had the processor for'
expect_status 1 "$VIBENCH" solve line "${plugin[@]}" -a waiting:each=100000 --time-limit 0.1
expect_text out 'was killed; this is its last iterate; it had the processor for'

# Repeats drop what happens once, from the trace too, but never choose among different courses.
expect_status 0 "$VIBENCH" solve line "${plugin[@]}" -a waiting:once=1500
expect_row 'of["first_seconds"] >= 1.5'
expect_status 0 "$VIBENCH" solve line "${plugin[@]}" -a waiting:once=1500 --repeat 3 --trace trace.csv
expect_row 'of["seconds"] < 1.5 && of["iter"] == 17'
awk -F, 'NR > 1 && $8 >= 1.5 { exit 1 } END { exit NR != 19 }' trace.csv || fail "$(cat trace.csv)"
expect_status 0 "$VIBENCH" solve line "${plugin[@]}" -a waiting:once=100,learns=1 --repeat 2
expect_row 'of["seconds"] >= 0.1 && of["iter"] == 17'
expect_text out 'a repeat took another course'

# A slow measure ends the run, and so does one that hangs. Neither is charged to the method.
expect_status 1 "$VIBENCH" solve line:measure=300 "${plugin[@]}" -a waiting --stop slow --tol 0 --time-limit 0.1
expect_row 'of["status"] == "time_limit" && of["iter"] < 20'
expect_text out "and the referee's measures"
expect_status 1 "$VIBENCH" solve line:measure=100000 "${plugin[@]}" -a waiting --stop slow --time-limit 0.1
expect_row 'of["status"] == "time_limit" && of["seconds"] < 5'

# Every cost is kept for each tolerance, and a list may begin with a whole number.
run "${plugin[@]}" -p taji-ball -a feasible --starts 1 --tol 1,1e-5 -o several
expect_text several/reached.csv tol,iter,nf,seconds,nj,outside,projections,
awk -F, 'NR == 2 { nj = $8 } END { exit !(NR == 3 && nj > 0 && nj < $8 && $NF > 0) }' several/reached.csv ||
    fail "$(cat several/reached.csv)"
cp several/reached.csv before
run "${plugin[@]}" -p taji-ball -a feasible --starts 1 --tol 1,1e-5 -o several
cmp before several/reached.csv
expect_refusal 'in a list, put a space after the comma' "$VIBENCH" solve taji-ball --tol 1,5e-6

"$VIBENCH" describe paper >mine.yaml
expect_status 0 "$VIBENCH" run mine.yaml --dry-run
