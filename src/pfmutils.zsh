#compdef -P (pfm*|*topfm|pamtoraw|rawtopam|pnmflip-tb)
# zsh completion for pfmutils. The options and their values come from the tool's own -help.
# "make install" writes the tools' names in place of the pattern above.
local form help value
local -a specs choices

$words[1] -help 2>/dev/null | while read -r form help; do
    [[ $form == -* ]] || continue
    if [[ $form == *=* ]]; then
        value=${form#*=}
        # Capitals stand for something that the user supplies.
        choices=(${${(s:|:)value}:#(*[[:upper:]]*|rrggbb)})
        specs+=("*${form%%=*}=[${help}]:${value//:/\\:}:${choices:+($choices)}")
    else
        specs+=("${form}[${help}]")
    fi
done
_arguments -S $specs '*:file:_files'
