#!/usr/bin/env bash
# Dependencies run one way, and only the program prints or exits.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

# forbid PATTERN FOLDER...
forbid() {
    local -r pattern=$1
    local -i status=0
    shift
    (cd "$VIBENCH_SOURCE" && grep -rnE --include='*.[ch]' "$pattern" "$@") >found || status=$?
    ((status == 1)) || fail "$pattern: $(cat found)"
}

forbid '#include "' include
forbid '#include "(algorithms|problems|harness)/' core
forbid '#include "core/(linear|model|kkt)/' core/base
forbid '#include "core/(model|kkt)/' core/linear
forbid '#include "core/kkt/' core/model
forbid '#include <vibench/kkt.h>' core/{base,linear,model}
forbid '#include <(amd|cholmod|klu|lapacke|umfpack).h>' core/{base,model,kkt} algorithms problems
forbid '#include "(problems|harness)/' algorithms
forbid '#include "[a-z]*/' algorithms/peers
forbid '#include "(algorithms|problems)/' harness/{check,pool,report,run,store}
forbid '#include "(algorithms/|problems/(common/|sets/|[^/]*"))' harness/study
forbid '#include "(algorithms|harness)/' problems
forbid '#include "(algorithms|problems|harness/(cli|pool|report|run|store|study))/' harness/quantities
forbid '#include "harness/(cli|run|study)/' harness/report
forbid '#include "harness/(cli|report|run)/' harness/store harness/study
forbid '#include "harness/cli/' harness/run harness/check
forbid '#include "harness/(cli|report|run|study)/' harness/pool
forbid '#include "harness/(pool|study)/' harness/store
forbid '^[^"]*[^_[:alnum:]"](printf|puts|perror|exit|abort)\([^)]' core algorithms problems \
    harness/{check,pool,report,run,store,study}
