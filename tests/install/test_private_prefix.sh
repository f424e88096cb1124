#!/usr/bin/env bash
# A build as on a cluster, with no apt and with libraries in a prefix of the user's. They are copies
# of the system's, arranged as ampl/asl and OpenBLAS install themselves.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

[[ $VIBENCH_SANITIZE != 1 ]] || skip "it makes its own build, without sanitizers"
declare -r system_asl=/usr/include/ampl-netlib-solvers prefix=$PWD/prefix
[[ -d $system_asl ]] || skip "the prefix is made from Debian's libraries"
unset CMAKE_PREFIX_PATH LIBRARY_PATH

system_library() {
    realpath "$(cc -print-file-name="lib$1.so")"
}

# copy_library NAME NEW_NAME
copy_library() {
    local -r file=$(system_library "$1")
    local -r soname=$(objdump -p "$file" | awk '$1 == "SONAME" { print $2 }')
    cp "$file" "$prefix/lib/$soname"
    ln -s "$soname" "$prefix/lib/lib$2.so"
}

# configure STATUS OPTION...: with CMake's folded messages on one line again.
configure() {
    expect_status "$1" cmake -S "$VIBENCH_SOURCE" -B configured -DBUILD_TESTING=OFF \
        -DVIBENCH_PEERS=OFF "${@:2}"
    tr -s '\n ' ' ' <err >>out
}

mkdir -p prefix/{lib,include/openblas}
cp -r "$system_asl" prefix/include/asl
sed -i -E '/\(\*(Conval|Jacval)\)/s/real \*X/const real *X/' prefix/include/asl/asl.h
expect_text prefix/include/asl/asl.h 'const real *X'

# Headers without their library are left alone, and a library without its headers is refused.
configure 0 -DCMAKE_PREFIX_PATH="$prefix"
expect_text out "libamplsolver.so with $system_asl/asl.h"
copy_library amplsolver asl
mv prefix/include/asl aside
configure 1 -Damplsolver_LIBRARY="$prefix/lib/libasl.so"
expect_text out "libasl.so has no asl.h"
mv aside prefix/include/asl
LIBRARY_PATH=$prefix/lib configure 0 -UCMAKE_PREFIX_PATH -Uamplsolver_LIBRARY
expect_text out "$prefix/lib/libasl.so with $prefix/include/asl/asl.h"

# To the linker, this is one library that has both OpenBLAS and LAPACKE.
echo "INPUT($(system_library openblas) $(system_library lapacke))" >prefix/lib/libopenblas.so
cp "/usr/include/$(cc -print-multiarch)"/{cblas,openblas_config}.h /usr/include/lapack*.h \
    prefix/include/openblas/
copy_library csv csv
cp /usr/include/csv.h prefix/include/

mkdir bin
# A copy, since installing from links would write through them into the checkout.
copy_source source
# shellcheck disable=SC2016 # for the stand-ins
printf '#!/bin/sh\necho "$0" >>"%s/called"\nexit 1\n' "$PWD" | tee bin/{apt-get,sudo} >bin/dpkg-query
chmod +x bin/*
expect_status 0 env PATH="$PWD/bin:$PATH" VIBENCH_APT=off CMAKE_PREFIX_PATH="$prefix" \
    source/scripts/setup -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS=-Werror=incompatible-pointer-types \
    -DVIBENCH_PEERS=OFF
[[ ! -e called ]] || fail "scripts/setup ran $(cat called)"
expect_text source/build/compile_commands.json "$prefix/include/asl"
! grep -F "$system_asl" source/build/compile_commands.json || fail "it has two copies' headers"
! grep '^lapacke_LIBRARY' source/build/CMakeCache.txt || fail "a second LAPACKE was sought"

expect_status 0 cmake --install source/build --prefix "$PWD/installed"
rm -r source/build
ldd installed/bin/vibench >linked
expect_text linked "$prefix/lib/libamplsolver"
expect_text linked "$prefix/lib/libcsv"
expect_status 0 installed/bin/vibench solve "$VIBENCH_SOURCE/tests/formats/models/program.nl"
