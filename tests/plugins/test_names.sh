#!/usr/bin/env bash
# A plug-in keeps a name that a later built-in took, but cannot take one from an earlier built-in.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

declare -r fixture=$VIBENCH_SOURCE/tests/plugins/v2

# build ALGORITHM PROBLEM: the plug-in of version 2, under these names.
build() {
    sed "s/v2-algorithm/$1/; s/v2-problem/$2/" "$fixture/plugin.c" >named.c
    "${CC:-cc}" -std=c11 -shared -fPIC -I "$fixture/include" named.c -o named.so -lm
}

for name in mirror-prox stochastic-extragradient; do
    build $name logistic
    expect_status 0 "$VIBENCH" solve --plugin ./named.so logistic -a $name --stop gap --tol 1e-9
    expect_text out tenfold_sum
done

build tseng logistic
expect_refusal tseng "$VIBENCH" list --plugin ./named.so
