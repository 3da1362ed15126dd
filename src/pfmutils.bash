# shellcheck shell=bash
# bash completion for pfmutils. The options and their values come from the tool's own -help.
_pfmutils() {
    local line=${COMP_LINE:0:COMP_POINT} form value rest choice
    local word=${line##*[[:space:]]} typed=${2#=} IFS=$' \t\n'
    # A value may be a word of its own.
    rest=${line% *}
    [[ $word == -* || ${rest##* } != -* || ${rest##* } == *=* ]] || word=${rest##* }=$word
    local dashes=${word%%[!-]*}
    COMPREPLY=()
    [[ $dashes && $line != *' -- '* ]] || return 0
    word=-${word#"$dashes"}
    while read -r form rest; do
        if [[ $form != -* ]]; then
            continue
        elif [[ $word != *=* ]]; then
            [[ $form != *=* ]] || form=${form%%=*}=
            [[ $form != "$word"* ]] || COMPREPLY+=("$dashes${form#-}")
        elif [[ $form == "${word%%=*}="*'|'* ]]; then
            rest=${form#*=} value=${word#*=}
            for choice in ${rest//|/ }; do
                # Capitals stand for something that the user supplies.
                choice=${choice%%[[:upper:]]*}
                if [[ $choice && $choice != rrggbb && $choice == "$value"* ]]; then
                    COMPREPLY+=("$typed${choice#"$value"}")
                fi
            done
        fi
    done < <("${1/#\~/$HOME}" -help 2>/dev/null)
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[=:@] ]]; then
        compopt -o nospace 2>/dev/null || true
    fi
}

# The tools are those whose sources lie beside this file. "make install" writes their names here.
_pfmutils_tools=("$(dirname "${BASH_SOURCE[0]}")"/*.c)
_pfmutils_tools=("${_pfmutils_tools[@]##*/}")
complete -o default -F _pfmutils "${_pfmutils_tools[@]%.c}"
unset _pfmutils_tools
