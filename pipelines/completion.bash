# bash completion for hotband. `hotband COMMAND --completion` prints an option a line, with the
# words that it takes. Anything else completes as a file name.
_hotband() {
    local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} words='' name choices
    if ((COMP_CWORD == 1)); then
        words=$("$program" --completion 2>/dev/null)
    else
        while read -r name choices; do
            if [[ $word == -* ]]; then
                words+=" $name"
            elif [[ $name == "${COMP_WORDS[COMP_CWORD - 1]}" ]]; then
                words=$choices
            fi
        done < <("$program" "${COMP_WORDS[1]}" --completion 2>/dev/null)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _hotband hotband
