#!/usr/bin/env bash
# A plug-in of version 3 works, built with the headers of its day and with today's.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

declare -r fixture=$VIBENCH_SOURCE/tests/plugins/v3

# cells NAME: that column of the rows of v3-algorithm, on one line.
cells() {
    awk -F, -v name="$1" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) column = i }
        column && $2 == "v3-algorithm" { print $column }' results/runs.csv | xargs
}

expect_cells() {
    [[ $(cells "$1") == "$2" ]] || fail "$1 is '$(cells "$1")', not '$2'"
}

for headers in "$fixture/include" "$VIBENCH_SOURCE/include"; do
    "${CC:-cc}" -std=c11 -Wall -Werror -shared -fPIC -I "$headers" "$fixture/plugin.c" -o v3.so -lm
    rm -rf results

    # The first method leaves draws behind, which begin_run must clear.
    expect_status 0 "$VIBENCH" run --plugin ./v3.so -p v3-problem -a stochastic-extragradient \
        -a v3-algorithm --stop miss --tol 1e-9 -j 1 --no-report -o results
    expect_cells start_label "near far"
    expect_cells status "solved solved"
    expect_cells miss "0 0"
    expect_cells projections "1 1"
    expect_cells samples "5 5"
    expect_cells epochs "1.25 1.25"
    expect_cells draws "1 1"
    for name in noisy method_seed problem_seed; do
        read -r first second <<<"$(cells $name)"
        [[ $first != "$second" ]] || fail "both starts have $name '$first'"
    done
    [[ ${noisy:=$(cells noisy)} == "$(cells noisy)" ]] || fail "the samples do not repeat"
    expect_text results/manifest.json '"draws": "higher"'
done
