# shellcheck shell=bash
# Bash completion for vibench. Commands, options and names come from the program itself.

# _vibench_offer WORD CANDIDATES: adds the candidates, one a line, that start with WORD.
_vibench_offer() {
    local candidate
    while IFS= read -r candidate; do
        [[ -z $candidate || $candidate != "$1"* ]] || COMPREPLY+=("$candidate")
    done <<<"$2"
}

# _vibench_names WORD KIND...: offers algorithms, problems or studies, with those of the plug-ins
# on the command line. Only a plug-in given by name is loaded: a path may be anyone's code.
_vibench_names() {
    local -a plugins=()
    local -i i
    local kind
    for ((i = 2; i < COMP_CWORD - 1; i++)); do
        if [[ ${COMP_WORDS[i]} == --plugin && ${COMP_WORDS[i + 1]} =~ ^[[:alnum:]_-]+$ ]]; then
            plugins+=(--plugin "${COMP_WORDS[i + 1]}")
        fi
    done
    for kind in "${@:2}"; do
        _vibench_offer "$1" "$("${COMP_WORDS[0]}" list "$kind" "${plugins[@]}" 2>/dev/null |
            cut -d ' ' -f 1)"
    done
}

_vibench_files() {
    compopt -o filenames 2>/dev/null || true # fails outside a real completion
    _vibench_offer "" "$(compgen "$1" -- "$2")"
}

# _vibench_value WORD HELP: offers the choices that an option's line of --help names, either as
# "a|b" for its value or as "a, b (default) or c" for its description.
_vibench_value() {
    local -r pattern='--[^ ]+ ([^ ]+) +(.*: )?(.*)' list='^[a-z_-]+(, [a-z_-]+)* or [a-z_-]+$'
    [[ $2 =~ $pattern ]] || return 0
    local -r value=${BASH_REMATCH[1]} description=${BASH_REMATCH[3]/ (default)/}
    if [[ $description =~ $list ]]; then
        _vibench_offer "$1" "$(tr -s ', ' '\n' <<<"${description/ or / }")"
    else
        _vibench_offer "$1" "$(tr '|' '\n' <<<"$value" | grep '^[a-z]')"
    fi
}

# After STUB come -AMPL and its keywords.
_vibench_ampl() {
    if ((COMP_CWORD == 2)); then
        _vibench_offer "$1" -AMPL
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == algorithm && $1 == = ]]; then
        _vibench_names "" algorithms # bash makes a word of the equals sign
    elif [[ ${COMP_WORDS[*]:COMP_CWORD-2:2} == 'algorithm =' ]]; then
        _vibench_names "$1" algorithms
    elif [[ $1 != = && ${COMP_WORDS[COMP_CWORD - 1]} != = ]]; then
        compopt -o nospace 2>/dev/null || true
        _vibench_offer "$1" "$("${COMP_WORDS[0]}" -= 2>/dev/null | sed 's/ .*/=/')"
    fi
}

_vibench_operand() {
    local -r word=$1
    case ${COMP_WORDS[1]} in
    list) _vibench_offer "$word" $'algorithms\nproblems\nstudies' ;;
    describe) _vibench_names "$word" algorithms problems studies ;;
    solve | check) _vibench_names "$word" problems && _vibench_files -f "$word" ;;
    run) _vibench_names "$word" studies && _vibench_files -f "$word" ;;
    *) _vibench_files -d "$word" ;;
    esac
}

_vibench() {
    local -r word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local help line
    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        help=$("${COMP_WORDS[0]}" --help 2>/dev/null)
        _vibench_offer "$word" "$(sed -n 's/^  \([a-z][a-z]*\) .*/\1/p' <<<"$help")"
        _vibench_offer "$word" $'--help\n--version'
        ((${#COMPREPLY[@]})) || _vibench_files -f "$word"
        return
    elif [[ ${COMP_WORDS[1]} == *.nl || ($COMP_CWORD -gt 2 && ${COMP_WORDS[2]} == -AMPL) ]]; then
        _vibench_ampl "$word"
        return
    fi
    help=$("${COMP_WORDS[0]}" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -zE 's/\n {32}/ /g')
    case $previous in
    -a | --algorithm) _vibench_names "$word" algorithms ;;
    -p | --problem) _vibench_names "$word" problems && _vibench_files -f "$word" ;;
    -o | --output | --reuse) _vibench_files -d "$word" ;;
    --plugin | --trace | --outputs) _vibench_files -f "$word" ;;
    *)
        if [[ $previous =~ ^-[a-z0-9-]+$ ]] &&
            line=$(grep -m 1 -E -e "^ +(-., )?$previous(, --[a-z-]+)? [^ ]" <<<"$help"); then
            _vibench_value "$word" "$line"
        elif [[ $word == -* ]]; then
            _vibench_offer "$word" "$(sed -nE 's/^ +(-., )?(--[^ ]+).*/\2/p' <<<"$help")"
        else
            _vibench_operand "$word"
        fi
        ;;
    esac
}

complete -F _vibench vibench
