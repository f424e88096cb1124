#!/usr/bin/env bash
# Only the command line, which owns its process, keeps mutable globals.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

[[ $VIBENCH_SANITIZE == 0 ]] || skip "the sanitizers add globals of their own"

# Constant tables of pointers lie in .data.rel.ro, which nm's letters do not tell from .data.
cd "$VIBENCH_BUILD/CMakeFiles/vibench_objects.dir" || fail "the build has no objects"
find . -name '*.o' -exec nm --print-file-name --format=sysv {} + |
    grep -E '\|\.t?(data|bss)' |
    grep -v '|\.data\.rel\.ro' >"$scratch/mutable"
expect_text "$scratch/mutable" stop_signal
! grep -v '^\./harness/cli/' "$scratch/mutable" || fail "these are mutable globals"
