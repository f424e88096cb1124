#!/usr/bin/env bash
# A wheel gets the licence notice of every library that it carries, or is not built.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

dpkg-query --listfiles libgsl-dev >/dev/null 2>&1 || skip "GSL is not from a Debian package"

declare -r script=$VIBENCH_SOURCE/packaging/add-notices.sh info=wheel/vibench.dist-info
declare gsl
gsl=$(basename "$(realpath "$(dpkg-query --listfiles libgsl-dev | grep '/libgsl\.so$')")")
unset LD_LIBRARY_PATH LIBRARY_PATH VIBENCH_NOTICES
cc -shared -x c /dev/null -o libown.so
cc -shared -x c /dev/null -o libvibench.so -Wl,--no-as-needed,-rpath,"$PWD" -L. -lown -lgsl
mkdir -p wheel/vibench.libs "$info/licenses" notices
touch wheel/vibench.libs/{libown-0123abcd.so,"${gsl/./-0123abcd.}"}
echo "License-File: LICENSE" >"$info/METADATA"

expect_status 1 bash "$script" wheel libvibench.so
expect_text err "libown.so has no licence notice"

echo "Our own terms" >notices/libown.txt
VIBENCH_NOTICES=notices expect_status 0 bash "$script" wheel libvibench.so
expect_text "$info/licenses/libown.txt" "Our own terms"
expect_text "$info/licenses/libgsl.txt" "Gough"
grep -rq "GNU GENERAL PUBLIC LICENSE" "$info/licenses/common-licenses" || fail "the GPL is missing"
expect_text "$info/METADATA" "License-File: libgsl.txt"
