#compdef shackd shackctl shacksim
# Every list comes from the program's own help, and radios' names from the daemon.

_shackd_ask() { command ${(Q)~words[1]} "$@" 2>/dev/null }

# Offers the long options that a help text names.
_shackd_offer_options() {
    local -a found=($(grep -oE -- '(^|[][ |(])--[a-z][a-z0-9_-]*' <<<$1 | grep -oE -- '--.*'))
    _wanted options expl option compadd -a found
}

_shackd_daemon() {
    case $words[CURRENT-1] in
    -c | --config) _files ;;
    --log-level) _wanted levels expl level compadd error warning info debug trace ;;
    *) _shackd_offer_options "$(_shackd_ask --help)" ;;
    esac
}

_shackd_shackctl() {
    local index name help
    local -a host found
    for ((index = 2; index < CURRENT; index++)); do
        case $words[index] in
        -H | --host) ((index++)) && host=(-H $words[index]) ;;
        --timeout | --fingerprint | --token-file) ((index++)) ;;
        -*) ;;
        *) name=${name:-$words[index]} ;;
        esac
    done
    if [[ $words[CURRENT-1] == --token-file ]]; then
        _files
    elif ((index > CURRENT)); then
        _message value
    elif [[ $PREFIX == -* ]]; then
        _shackd_offer_options "$(_shackd_ask --help && _shackd_ask help $name)"
    elif [[ -z $name || $name == help ]]; then
        found=('help:Show how to use a command'
            ${(f)"$(_shackd_ask --help | sed -nE '/^Options/q; s/^  ([a-z]+) +/\1:/p')"})
        _describe -t commands command found
    else
        help=$(_shackd_ask help $name)
        found=($(sed -nE '1s/^Usage: shackctl [a-z]+//p; /shackctl /d; s/^  ([a-z|]+) .*/\1/p' <<<$help |
            tr -s '][| ' '\n' | grep -xE '[a-z][a-z-]*'))
        [[ $help != *RADIO* ]] ||
            found+=($(_shackd_ask $host --timeout 1 status | sed -nE '1d; s/^([^ ]+) .*/\1/p'))
        _wanted values expl value compadd -a found || _files
    fi
}

_shackd_shacksim() {
    local model before=$words[CURRENT-1]
    local -a found
    ((CURRENT == 2)) || [[ $words[2] == -* ]] || model=$words[2]
    if [[ $PREFIX != -* && $before == -* ]]; then
        found=(${(M)${(f)"$(_shackd_ask $model --help)"}:#  $before [^ ]#\|*})
        found=(${(s:|:)${=found}[2]})
        _wanted values expl value compadd -a found || _files
    elif ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then
        found=(${(f)"$(_shackd_ask --help | sed -nE '/^Models:/,$s/^  ([^ ]+) +/\1:/p')"})
        _describe -t models model found
    else
        _shackd_offer_options "$(_shackd_ask $model --help)"
    fi
}

local expl
case $service in
shackd) _shackd_daemon ;;
*) _shackd_$service ;;
esac
