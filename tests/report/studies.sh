# shellcheck shell=bash
# Sourced by the report's shell tests that run a study, edit its rows and read what is said of them.
# shellcheck source=tests/report/folders.sh
source "$VIBENCH_SOURCE/tests/report/folders.sh"

# run NAME: the study on standard input, into the folder NAME, with no report yet.
run() {
    cat >"$1.yaml"
    expect_status 0 "$VIBENCH" run "$1.yaml" -o "$1" -j 1 --no-report
}

# vibench STATUS ARGUMENT...: leaves all that it said on one line in the file `said`.
vibench() {
    expect_status "$1" without_gnuplot "$VIBENCH" "${@:2}"
    cat out err | tr '\n' ' ' | tr -s ' ' >said
}

expect_said() {
    grep -qF -- "$1" said || fail "'$1' is not in: $(cat said)"
}

expect_unsaid() {
    ! grep -qF -- "$1" said || fail "'$1' is in: $(cat said)"
}

# set_cells FOLDER ALGORITHM COLUMN VALUE...: one for each start, in a runs.csv whose algorithms need
# no quotes.
set_cells() {
    awk -F, -v OFS=, -v algorithm="$2" -v name="$3" -v list="${*:4}" '
        NR == 1 { split(list, values, " "); for (i = 1; i <= NF; i++) if ($i == name) column = i }
        { problem = "" }
        match($0, /^"[^"]*"/) { problem = substr($0, 1, RLENGTH); $0 = substr($0, RLENGTH + 1) }
        NR > 1 && $2 == algorithm { $column = values[$3] }
        { print problem $0 }' "$1/runs.csv" >edited
    mv edited "$1/runs.csv"
}
