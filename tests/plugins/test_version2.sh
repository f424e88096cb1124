#!/usr/bin/env bash
# A plug-in of version 2 works, built with the headers of its day and with today's.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

declare -r fixture=$VIBENCH_SOURCE/tests/plugins/v2
declare -ra options=(--plugin ./v2.so -a v2-algorithm --stop gap --tol 1e-9)

for headers in "$fixture/include" "$VIBENCH_SOURCE/include"; do
    "${CC:-cc}" -std=c11 -Wall -Werror -shared -fPIC -I "$headers" "$fixture/plugin.c" -o v2.so -lm

    expect_status 0 "$VIBENCH" solve v2-problem "${options[@]}" --trace trace.csv
    expect_text err "a warning of version 2"
    grep -qE '^tenfold_sum +14$' out || fail "$(cat out)"
    [[ $(cut -d, -f1,4 trace.csv | xargs) == 'iter,nf 0,0 1,1' ]] || fail "$(cat trace.csv)"
    [[ $(cut -d, -f14 trace.csv | xargs) == 'force 5' ]] || fail "$(cat trace.csv)"

    expect_status 0 "$VIBENCH" run -p v2-problem "${options[@]}" --no-report -o results
    expect_text results/manifest.json '"f_only": true'
    expect_text results/manifest.json '"language": "Fortran"'
done
