# shellcheck shell=bash
# Completion for placard. Options and their choices come from its --help.
_placard() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
    case $previous in
    dump) choices="tokens tree style layout text data" ;;
    ctl) choices="open back forward home reload quit tap tap-link scroll key type search screenshot location text stats next previous refresh screen volume alert notice" ;;
    fleet) choices="status send report forget" ;;
    --output) choices="auto sdl kms fbdev" ;;
    --*) choices=$(placard --help | awk -v name="$previous" '$1 == name && $2 ~ /\|/ { gsub(/\|/, " ", $2); print $2 }') ;;
    esac
    if [[ $word == -* ]]; then
        choices=$(placard --help | awk '$1 ~ /^--/ { print $1 }')
    elif ((COMP_CWORD == 1)); then
        choices="render dump tidy check ctl calibrate records fleet"
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _placard placard
