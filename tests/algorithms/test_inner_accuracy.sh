#!/usr/bin/env bash
# feasible-newton iterates on a linearised problem about as far as the run's measure needs.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

# expect_between COLUMN LEAST MOST: in the last `solve`.
expect_between() {
    awk -v name="$1" -v least="$2" -v most="$3" \
        '$1 == name { ok = $2 >= least && $2 <= most } END { exit !ok }' out ||
        fail "$1 is not in [$2, $3]: $(cat out)"
}

declare -r problem=planted:n=3000,condition=100
for stop in natural-residual relative-residual distance error; do
    expect_status 0 "$VIBENCH" solve "$problem" -a feasible-newton --stop "$stop" --tol 0.01
    expect_between "${stop/-/_}" 1e-9 0.01
    expect_between iter 1 2
done

# A budget has no tolerance to stop at.
"$VIBENCH" solve "$problem" -a feasible-newton --budget iter=1 >out || true
expect_between relative_residual 0 1e-9

# The last iterate within a budget is the answer, whichever engine had the last turn.
declare last=1e300
for budget in {1..30}; do
    "$VIBENCH" solve kojima-shindo -a feasible-newton --budget "iter=$budget" >out || true
    expect_between psi 0 "$last"
    last=$(awk '$1 == "psi" { print $2 * 1.001 + 1e-25 }' out)
done

# On a simplex the first aim is too loose, and must tighten.
expect_status 0 "$VIBENCH" solve hp-hard:n=300,set=simplex -a feasible-newton --stop relative-residual --tol 0.01
expect_between iter 1 3
