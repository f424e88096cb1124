#!/usr/bin/env bash
# `cmake --install` gives a prefix that works on its own, wherever it is moved.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

[[ $VIBENCH_SANITIZE != 1 ]] || skip "a build with sanitizers is not for installing"

cmake --install "$VIBENCH_BUILD" --prefix "$PWD/first" >/dev/null
mv first moved
declare -r prefix=$PWD/moved
declare library
library=$(find "$prefix" -name libvibench.so)
declare -r libdir=${library%/*}

expect_status 0 "$prefix/bin/vibench" solve taji-ball
ldd "$prefix/bin/vibench" >linked
expect_text linked "$prefix/"
! grep -rlIF -e "$VIBENCH_SOURCE/" -e "$VIBENCH_BUILD/" "$libdir" "$prefix/include" ||
    fail "installed files name the source or build tree"

nm -D --defined-only "$library" | awk '{ print $NF }' >exported
expect_text exported vib_solve
! grep -v '^vib_' exported || fail "the library exports names without vib_"

for header in "$prefix"/include/vibench/*.h; do
    cc -std=c11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -I "$prefix/include" -x c "$header"
done

declare -r example=$prefix/share/doc/vibench/examples/program
cmake -S "$example" -B by-cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build by-cmake >/dev/null
expect_status 0 by-cmake/solve_my_vi
expect_text out "solved at (2.000, 3.000)"

declare -a flags
read -ra flags < <(PKG_CONFIG_PATH=$libdir/pkgconfig pkg-config --cflags --libs vibench)
cc "$example/solve_my_vi.c" "${flags[@]}" -o by-pkg-config
expect_status 0 env LD_LIBRARY_PATH="$libdir" ./by-pkg-config
expect_text out "solved at (2.000, 3.000)"

for peer in "$VIBENCH_BUILD"/plugins/*.so; do
    [[ -e $peer ]] || continue
    peer=$(basename "$peer" .so)
    expect_status 0 "$prefix/bin/vibench" list algorithms --plugin "$peer"
    expect_text out "$peer-"
done

declare release
release=$("$VIBENCH" --version)
expect_text "$prefix/share/doc/vibench/CITATION.cff" "version: ${release#vibench }"
expect_text "$prefix/share/man/man1/vibench.1" "\"$release\""
[[ -s $prefix/share/bash-completion/completions/vibench ]] || fail "the completion is missing"
