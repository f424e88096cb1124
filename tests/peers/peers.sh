# shellcheck shell=bash
# What the tests of both peers share.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

declare -r models=$VIBENCH_SOURCE/tests/formats/models
declare peer

use_peer() {
    peer=$1
    [[ -e $VIBENCH_BUILD/plugins/$peer.so ]] || skip "the $peer plug-in is not built"
}

# field NAME: from the last `solve --json`.
field() {
    sed -nE "s/.*\"$1\": *\"?([^\",}]*).*/\1/p" out | head -n 1
}

# expect_ending PATTERN PROBLEM ALGORITHM [OPTION]...: a status that matches, and nothing printed.
expect_ending() {
    local -r pattern=$1
    shift
    "$VIBENCH" solve "$1" -a "${@:2}" --plugin "$peer" --json >out 2>err || true
    [[ $(field status) =~ ^($pattern)$ ]] || fail "$* ended as '$(field status)': $(cat out err)"
    [[ ! -s err && $(head -c 1 out) == "{" ]] || fail "$* printed: $(cat err out)"
}

# Between them: equalities, curved constraints, and no bound, either or both on a variable.
expect_all_forms_solved() {
    local problem
    for problem in taji-ball mathiesen river-basin obstacle:n=9 "$models/sides.nl" \
        "$models/program.nl"; do
        expect_ending solved "$problem" "$1"
        (($(field iter) <= 25)) || fail "$1 took $(field iter) iterations on $problem"
    done
}

# write_lcp NAME M Q LOWER: a problem in one variable; prints its spec.
write_lcp() {
    local -r name=$1
    local part
    for part in M q lower; do
        shift
        printf '%%%%MatrixMarket matrix array real general\n1 1\n%s\n' "$1" >"$name.$part.mtx"
    done
    echo "lcp:M=$name.M.mtx,q=$name.q.mtx,lower=$name.lower.mtx"
}

expect_prox_refused() {
    expect_ending unsupported logistic "$1" --stop natural-residual
    expect_text out "has a prox"
}

# The referee alone stops a run and counts, and an undefined start is an ending like any other.
expect_refereed() {
    expect_prox_refused "$1"
    expect_ending max_iter taji-ball "$1" --max-iter 2
    (($(field iter) == 2)) || fail "$1 went on to iteration $(field iter)"
    expect_ending solved taji-ball "$1" --tol 1e-26
    expect_ending solved "$(write_lcp free 2 -4 -inf)" "$1"
    (($(field iter) == 1 && $(field nf) == 2)) || fail "$1 is charged too much: $(cat out)"
    expect_ending domain_error mathiesen "$1" --x0 0,0,1
}
