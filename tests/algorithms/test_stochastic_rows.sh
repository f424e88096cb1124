#!/usr/bin/env bash
# A random method's rows do not depend on the other methods, their order or the number of jobs.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

declare -r method=stochastic-extragradient
declare -ra rule=(--stop natural-residual --budget epochs=5)
declare -ra study=(-p matrix-game -p logistic "${rule[@]}" --starts 3 --no-report)

# The natural residuals of the method's rows.
residuals() {
    sed -E 's/"[^"]*"/spec/g' "$1/runs.csv" | awk -F, -v method=$method '
        NR == 1 { for (i = 1; i <= NF; i++) if ($i == "natural_residual") column = i }
        $2 == method { print $column }' | sort
}

expect_status 0 "$VIBENCH" run "${study[@]}" -a $method -j 1 -o alone
expect_status 0 "$VIBENCH" run "${study[@]}" -a $method:batch=2 -a tseng -a $method -j 2 -o among
residuals alone >expected
(($(sort -u expected | wc -l) == 6)) || fail "$(cat alone/runs.csv)"
residuals among | diff expected - || fail "the rows differ"

expect_status 1 "$VIBENCH" solve logistic -a $method "${rule[@]}" --start 2 --json
replayed=$(grep -oP '"natural_residual": \K[^,]+' out)
awk -v replayed="$replayed" '$1 == replayed { found = 1 } END { exit !found }' expected ||
    fail "$replayed is not among $(cat expected)"
