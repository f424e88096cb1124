#!/usr/bin/env bash
# lemke on games, and on LCPs whose matrices are not P-matrices.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

for name in game game-degenerate nonp5 nonp10; do
    stem=$VIBENCH_SOURCE/tests/data/hard-small/$name
    expect_status 0 "$VIBENCH" solve "lcp:M=$stem.M.mtx,q=$stem.q.mtx" -a lemke --tol 1e-24
done
