#!/usr/bin/env bash
# The man page and the bash completion know every command and option of --help.
# shellcheck source=tests/support/testing.sh
source "$VIBENCH_SOURCE/tests/support/testing.sh"
# shellcheck source=packaging/vibench.bash
source "$VIBENCH_SOURCE/packaging/vibench.bash"

# complete_words WORD...: leaves the completions of the last word in the file `offered`.
complete_words() {
    COMP_WORDS=("$VIBENCH" "$@")
    COMP_CWORD=$#
    _vibench
    printf '%s\n' "${COMPREPLY[@]}" | sort >offered
}

expect_offer() {
    local -r expected=$1
    shift
    complete_words "$@"
    [[ $(paste -sd ' ' offered) == "$expected" ]] || fail "'$*' completes to: $(cat offered)"
}

# The part of the man page on one command, without its escapes.
manual_of() {
    sed -n "/^.SS \"vibench $1 /,/^.S[SH] /p" "$VIBENCH_BUILD/vibench.1" |
        sed -E 's/\\f[BIR]//g; s/\\-/-/g'
}

declare -a commands
mapfile -t commands < <("$VIBENCH" --help | awk '/^Commands:/ { on = 1; next } !NF { on = 0 } on { print $1 }')
((${#commands[@]} >= 8)) || fail "--help lists only ${commands[*]}"
for command in "${commands[@]}"; do
    expect_offer "$command" "$command"
    "$VIBENCH" "$command" --help | cut -c 7- | grep -oE '^--[a-z0-9-]+' | sort >options
    expect_text options --plugin
    complete_words "$command" --
    diff options offered || fail "the completion's options of $command differ from --help"
    manual_of "$command" | sed -nE 's/^(-., )?(--[a-z0-9-]+).*/\2/p' | sort >described
    diff options described || fail "the man page's options of $command differ from --help"
done

mkdir 'my results'
touch 'my model.nl'
expect_offer "paper" run pap
expect_offer "taji taji-ball" solve taj
expect_offer "fb-newton" solve taji -a fb
expect_offer "my model.nl my results" run -p my
expect_offer "my results" report my
expect_offer "" run --starts ""
expect_offer "" run -j ""
expect_offer "paper" run --dry-run pap
expect_offer "my results" plot my
expect_offer "data performance" plot results --profile ""
expect_offer "all each median" plot results --starts ""
expect_offer "mean median" table results --statistic m
expect_offer "natural-residual" solve taji --stop nat
expect_offer "my model.nl" 'my m'
expect_offer "-AMPL" model.nl -
expect_offer "time_limit=" model -AMPL time_
expect_offer "fb-newton" model.nl -AMPL algorithm = fb

declare keyword
for keyword in $("$VIBENCH" -= | cut -d ' ' -f 1); do
    grep -qxF ".B $keyword" "$VIBENCH_BUILD/vibench.1" || fail "the man page lacks $keyword"
done

if command -v groff >/dev/null; then
    expect_status 0 groff -k -man -Tutf8 -ww -z "$VIBENCH_BUILD/vibench.1"
    [[ ! -s err ]] || fail "the man page has faults: $(cat err)"
fi
