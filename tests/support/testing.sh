# shellcheck shell=bash
# Sourced by every shell test: an empty working folder that goes at exit, and assertions.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

# expect_status STATUS COMMAND...: runs it, leaving its output in the files out and err.
expect_status() {
    local -ri expected=$1
    local -i status=0
    shift
    "$@" >out 2>err || status=$?
    ((status == expected)) || fail "$* gave status $status, not $expected: $(cat err)"
}

# expect_text FILE TEXT
expect_text() {
    grep -qF -- "$2" "$1" || fail "$1 lacks '$2': $(head -c 2000 "$1")"
}

# expect_refusal TEXT COMMAND...: exit status 2 and one line that holds TEXT.
expect_refusal() {
    local -r text=$1
    shift
    expect_status 2 "$@"
    expect_text err "$text"
    (($(wc -l <err) == 1)) || fail "$* wrote more than one line: $(cat err)"
}

# copy_source FOLDER: the source tree, without builds, history or any results but the published.
copy_source() {
    mkdir -p "$1/results"
    tar -C "$VIBENCH_SOURCE" --anchored --exclude='./build*' --exclude=./.git --exclude=./results -c . |
        tar -C "$1" -x
    cp -r "$VIBENCH_SOURCE/results/published" "$1/results/"
}
