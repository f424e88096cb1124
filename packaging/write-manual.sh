#!/usr/bin/env bash
# write-manual.sh PROGRAM OUTPUT: fills vibench.1.in from the program's own --help.
set -euo pipefail

declare -r program=$1 output=$2

escaped() {
    "$program" "$@" | sed -zE 's/\n {32}/ /g' | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/^[.']/\\\\\&&/"
}

describe_command() {
    local -r option='^ +((\\-., )?\\-\\-[^ ]+)( [^ ]+)? +(.*)$'
    local line
    escaped "$1" --help | while IFS= read -r line; do
        if [[ $line == Usage:* ]]; then
            printf '.SS "%s"\n' "${line#Usage: }"
        elif [[ $line =~ $option ]]; then
            printf '.TP\n\\fB%s\\fI%s\\fR\n\\&%s\n' \
                "${BASH_REMATCH[1]}" "${BASH_REMATCH[3]}" "${BASH_REMATCH[4]}"
        elif [[ -z $line ]]; then
            read -r line
            [[ $line == Options: ]] || printf '.PP\n%s\n' "$line"
        else
            printf '%s\n' "$line"
        fi
    done
}

declare commands version line
commands=$("$program" --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')
version=$("$program" --version)

while IFS= read -r line; do
    if [[ $line == @COMMANDS@ ]]; then
        for command in $commands; do
            describe_command "$command"
        done
    elif [[ $line == @KEYWORDS@ ]]; then
        escaped -= | sed -E 's/^([^ ]+) +/.TP\n.B \1\n\\\&/'
    else
        printf '%s\n' "${line//@VERSION@/$version}"
    fi
done <"$(dirname "$0")/vibench.1.in" >"$output.part"
mv "$output.part" "$output"
