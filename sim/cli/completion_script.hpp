// The bash script that `fecsim completion` prints. completion.cpp fills in @TABLE@ and @PROGRAM@.
#pragma once

#include <string_view>

namespace fecsim {

inline constexpr std::string_view kCompletionScript = R"bash(# shellcheck shell=bash
# Completion for bash 4.4 or later. Load it with: source <(@PROGRAM@ completion)
# The functions share the local variables of the last one.

# Splits the line into `words`, without their quotes. Bash's own COMP_WORDS are also broken at ':' and '='.
# Readline replaces only $1, the end of the last word; `kept` is the length of the rest.
_fecsim_split() {
  local line=${COMP_LINE:0:COMP_POINT} word='' quote='' started='' letter at
  for ((at = 0; at < ${#line}; at++)); do
    letter=${line:at:1}
    if [[ ! $quote && $letter == [[:space:]] ]]; then
      if [[ $started ]]; then words+=("$word"); fi
      word='' started=''
    else
      started=yes
      if [[ $letter == \\ && $quote != \' ]]; then
        at=$((at + 1))
        word+=${line:at:1}
      elif [[ $letter == "$quote" ]]; then
        quote=''
      elif [[ ! $quote && $letter == [\"\'] ]]; then
        quote=$letter
      else
        word+=$letter
      fi
    fi
    if ((at < ${#line} - ${#1})); then kept=${#word}; fi
  done
  words+=("$word")
}

# Adds each of the candidates $2... that starts with $1, which is how the last word ends.
_fecsim_offer() {
  local head=${words[-1]%"$1"} candidate
  for candidate in "${@:2}"; do
    if [[ ${candidate,,} != "${1,,}"* ]]; then continue; fi
    candidate=$head$candidate
    COMPREPLY+=("${candidate:kept}")
  done
}

# The folders, and the files with the extension $2, that start with $1.
_fecsim_files() {
  local found
  # Readline knows how to expand these.
  if [[ $1 == \~* || $1 == *\$* ]]; then
    compopt -o default
    return
  fi
  mapfile -d '' found < <(
    set +f && shopt -s nullglob && shopt -u failglob
    for name in "$1"*; do
      if [[ -d $name || $name == *"$2" ]]; then printf '%s\0' "$name"; fi
    done
  )
  compopt -o filenames
  _fecsim_offer "$1" "${found[@]}"
}

# $2 is the start of a short form, such as bch:n=255,t=18, and $1 is "code" or "channel".
_fecsim_short_form() {
  local family=${2%%:*} settings=${2#*:} names name
  local setting=${settings##*,}
  family="$1 ${family,,}"
  if [[ $2 != *:* ]]; then
    _fecsim_value "$1 names" "$2"
    if ((${#COMPREPLY[@]} == 0)); then _fecsim_files "$2" .json; fi
  elif [[ $setting == *=* ]]; then
    _fecsim_value "$family ${setting%%=*}=" "${setting#*=}"
  else
    read -ra names <<<"${table[$family:]-}"
    for name in "${names[@]}"; do
      if [[ ,$settings != *,"$name"[=,]* ]]; then _fecsim_offer "$setting" "$name="; fi
    done
  fi
}

# Completes $2 as the table's entry $1 says.
_fecsim_value() {
  local entry
  read -ra entry <<<"${table[$1]-}"
  case ${entry[0]-} in
    one) _fecsim_offer "$2" "${entry[@]:1}" ;;
    several) _fecsim_offer "${2##*,}" "${entry[@]:1}" ;;
    file) _fecsim_files "$2" "${entry[1]-}" ;;
    experiment)
      _fecsim_files "$2" .json
      if ((${#COMPREPLY[@]} == 0)); then _fecsim_offer "$2" "${entry[@]:1}"; fi
      ;;
    code | channel) _fecsim_short_form "${entry[0]}" "$2" ;;
  esac
}

_fecsim_argument() {
  local command=${words[1]} last=${words[-1]} position=0 pending='' word
  for word in "${words[@]:2:${#words[@]}-3}"; do
    if [[ $pending ]]; then
      pending=''
    elif [[ $word =~ ^[0-9]?[\<\>]+$ ]]; then
      pending=redirection
    elif [[ $word != -?* ]]; then
      position=$((position + 1))
    elif [[ ${table[$command $word]-} ]]; then
      pending="$command $word"
    fi
  done
  if [[ $pending == redirection ]]; then
    compopt -o default
  elif [[ $pending ]]; then
    _fecsim_value "$pending" "$last"
  elif [[ $last == --*=* ]]; then
    _fecsim_value "$command ${last%%=*}" "${last#*=}"
  elif [[ $last != -* && ${table[$command $position]-} ]]; then
    _fecsim_value "$command $position" "$last"
  elif [[ $last != -* && ${table[$command rest]-} ]]; then
    _fecsim_value "$command rest" "$last"
  else
    _fecsim_value "$command flags" "$last"
  fi
}

_fecsim() {
  local -A table=(
@TABLE@
  )
  local IFS=$' \t\n' words=() kept=0
  COMPREPLY=()
  _fecsim_split "$2"
  if ((${#words[@]} > 2)); then
    _fecsim_argument
  else
    _fecsim_value commands "${words[-1]}"
  fi
  # A short form may go on after any of its parts.
  if [[ ${words[-1]} == *:* || ${COMPREPLY[0]-} == *: ]]; then compopt -o nospace; fi
}

complete -F _fecsim @PROGRAM@
)bash";

}  // namespace fecsim
