# Bash completion for pivotcert. It reads commands, options and choices from
# the program's --help, so it cannot go stale.

# The first column of `pivotcert list`: the built-in cases, or the claims of one.
_pivotcert_list() {
  "$1" list "${@:2}" 2>/dev/null | awk 'NR > 1 && /^[^ ]/ { print $1 }'
}

_pivotcert() {
  local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} help option words='' i case=ccc
  local choices='\{([^}]*)\}' takes_value='^[^ ]+ [A-Z]'
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | awk 'tolower($0) ~ /^subcommands/ { on = 1 }
      /^Examples/ { on = 0 } on && /^  [a-z]/ { print $1 }')"
  else
    help=$("$program" "$command" --help 2>/dev/null | sed -E '/^Examples/,$d; s/^ +//; s/, +--/,--/')
    option=$(awk -v name="$previous" '/^-/ && index("," $1 ",", "," name ",")' <<<"$help")
    if [[ $word == -* ]]; then
      words=$(awk '/^-/ { print $1 }' <<<"$help" | grep -o -- '--[a-z-]*')
    elif [[ $option =~ $choices ]]; then
      words=${BASH_REMATCH[1]//,/ }
    elif [[ $previous == --case ]]; then
      words=$(_pivotcert_list "$program")
    elif [[ $option =~ $takes_value ]]; then
      return 0 # a number or a file
    elif [[ $command == lemma ]]; then
      for ((i = 2; i < COMP_CWORD - 1; i++)); do
        [[ ${COMP_WORDS[i]} != --case ]] || case=${COMP_WORDS[i + 1]}
      done
      words=$(_pivotcert_list "$program" "$case")
    elif [[ $command =~ ^(certify|list|ratio|tune|design|report|export|artifact)$ ]]; then
      words="$(_pivotcert_list "$program")"
      while read -r option; do COMPREPLY+=("$option"); done < <(compgen -f -X '!*.toml' -- "$word")
    fi
  fi
  # compgen -W would expand the words, and a claim's id is a user's text.
  while read -r option; do
    [[ -z $option || $option != "$word"* ]] || COMPREPLY+=("$option")
  done < <(tr ' ' '\n' <<<"$words")
}

complete -o default -o filenames -F _pivotcert pivotcert
