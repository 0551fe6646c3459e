# bash completion for shackd, shackctl and shacksim.       -*- shell-script -*-
# shellcheck shell=bash
# Every list comes from the program's own help, and radios' names from the daemon.

_shackd_options_in() { grep -oE -- '(^|[][ |(])--[a-z][a-z0-9_-]*' | grep -oE -- '--.*'; }

# The words before and under the cursor, in $words. bash alone would split HOST:PORT.
_shackd_split_line() {
    local line=${COMP_LINE:0:COMP_POINT}
    read -ra words <<<"$line"
    [[ $line != *[[:space:]] ]] || words+=("")
}

# Offers those words of standard input that fit. With none, bash offers files.
_shackd_offer() { mapfile -t COMPREPLY < <(compgen -W "$(tr -cd 'A-Za-z0-9_.\n -')" -- "${words[-1]}" | sort -u); }

_shackd() {
    local words
    _shackd_split_line
    case ${words[-2]} in
    -c | --config) ;;
    --log-level) _shackd_offer <<<"error warning info debug trace" ;;
    *) _shackd_offer < <("$1" --help | _shackd_options_in) ;;
    esac
}

# The fixed words in a command's usage line, and the verbs that its help lists.
_shackctl_words_in() {
    sed -nE '1s/^Usage: shackctl [a-z]+//p; /shackctl /d; s/^  ([a-z|]+) .*/\1/p' |
        tr -s '][| ' '\n' | grep -xE '[a-z][a-z-]*'
}

_shackctl() {
    local words index command='' host=()
    _shackd_split_line
    for ((index = 1; index < ${#words[@]} - 1; index++)); do
        case ${words[index]} in
        -H | --host) host=(-H "${words[++index]}") ;;
        --timeout | --fingerprint | --token-file) ((++index)) ;;
        -*) ;;
        *) command=${command:-${words[index]}} ;;
        esac
    done
    if ((index == ${#words[@]})); then
        return # the value of an option
    elif [[ ${words[-1]} == -* ]]; then
        _shackd_offer < <({ "$1" --help && "$1" help ${command:+"$command"}; } 2>/dev/null | _shackd_options_in)
    elif [[ -z $command || $command == help ]]; then
        _shackd_offer < <(echo help && "$1" --help | sed -nE '/^Options/q; s/^  ([a-z]+) .*/\1/p')
    else
        local help
        help=$("$1" help "$command" 2>/dev/null)
        _shackd_offer < <(
            _shackctl_words_in <<<"$help"
            [[ $help != *RADIO* ]] ||
                "$1" "${host[@]}" --timeout 1 status 2>/dev/null | sed -nE '1d; s/^([^ ]+) .*/\1/p'
        )
    fi
}

_shacksim() {
    local words model=()
    _shackd_split_line
    ((${#words[@]} == 2)) || [[ ${words[1]} == -* ]] || model=("${words[1]}")
    if [[ ${words[-1]} != -* && ${words[-2]} == -* ]]; then
        [[ ${words[-2]} =~ ^--[a-z0-9_-]+$ ]] || return 0
        _shackd_offer < <("$1" "${model[@]}" --help 2>/dev/null |
            sed -nE "s/^  ${words[-2]} ([^ ]*\|[^ ]*).*/\1/p" | tr '|' ' ')
    elif ((${#words[@]} == 2)) && [[ ${words[-1]} != -* ]]; then
        _shackd_offer < <("$1" --help | sed -nE '/^Models:/,$s/^  ([^ ]+) .*/\1/p')
    else
        _shackd_offer < <("$1" "${model[@]}" --help 2>/dev/null | _shackd_options_in)
    fi
}

complete -o default -F _shackd shackd
complete -o default -F _shackctl shackctl
complete -o default -F _shacksim shacksim
