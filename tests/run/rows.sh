# shellcheck shell=bash
# Sourced by the tests of runs: looking at results folders and at processes.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"

cp "$VIBENCH_BUILD/tests/plugin_unruly.so" unruly.so
cp "$VIBENCH_BUILD/tests/plugin_victim.so" victim.so

# run ARGUMENT...: a study that must finish.
run() {
    expect_status 0 "$VIBENCH" run --no-report "$@"
}

# cells FOLDER: runs.csv with the commas within quotes as semicolons.
cells() {
    awk -F'"' -v OFS= '{ for (i = 2; i <= NF; i += 2) gsub(",", ";", $i); print }' "$1/runs.csv"
}

# finished FILE: rows without named quantities, as a finished runs.csv has them.
finished() {
    sed -E 's/,(named)?(,[^,]*)$/\2/' "$1"
}

# untimed FOLDER
untimed() {
    cells "$1" | awk -F, -v OFS=, 'NR == 1 { for (i = 1; i <= NF; i++) timed[i] = $i ~ /seconds$/ }
        { for (i = 1; i <= NF; i++) if (timed[i]) $i = ""; print }'
}

expect_same_runs() {
    diff <(untimed "$1") <(untimed "$2") >&2 || fail "$1 and $2 differ"
}

# expect_rows FOLDER COUNT [PATTERN]
expect_rows() {
    local -r count=$(cells "$1" | tail -n +2 | grep -cE -- "${3:-.}")
    ((count == $2)) || fail "$1 has $count rows like '${3:-.}', not $2: $(head -n 30 "$1/runs.csv")"
}

# await WHAT COMMAND...: up to a minute.
await() {
    local -r what=$1
    local -i tries
    shift
    for ((tries = 0; tries < 3000; tries++)); do
        "$@" && return
        sleep 0.02
    done
    fail "gave up waiting for $what"
}

has_rows() {
    [[ -f $1/runs.csv ]] && (($(wc -l <"$1/runs.csv") > $2))
}

# Of the processes that the unruly plug-in listed, none is more than a zombie.
workers_are_gone() {
    local pid
    while read -r pid; do
        [[ $(cut -d' ' -f3 "/proc/$pid/stat" 2>/dev/null) == ?(Z) ]] || return 1
    done <pids
}
