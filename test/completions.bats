#!/usr/bin/env bats
load common

# completed LINE: what bash offers there. Readline breaks words at = too.
completed() {
    COMP_LINE=$1 COMP_POINT=${#1} bash -c '. "$0"; _pfmutils "$1" "$2"; echo "${COMPREPLY[*]}"' \
        "$ROOT/src/pfmutils.bash" "${1%% *}" "${1##*[ =]}"
}

@test "bash offers each tool's options" {
    for tool in $(tools); do
        completed "$tool -" | is "$("$tool" -help | sed -n 's/^  \(-[a-z0-9]*=\{0,1\}\).*/\1/p' | paste -sd' ' -)"
    done
    bash -c '. "$0"; complete -p' "$ROOT/src/pfmutils.bash" | awk '{ print $NF }' | sort | is "$(tools)"
}

@test "bash offers values, and leaves files to the shell" {
    completed 'pfmtopam --ma' | is --maxval=
    completed 'pfmtopam -palette=i' | is 'iron inferno'
    completed 'pfmtopam -range=' | is 'minmax zscale'
    completed 'pfmtopam -curve=g' | is gamma:
    completed 'pfmtopam -curve sr' | is srgb
    completed 'pfmtopam -pnm ' | is ''
    completed 'pfmtopam a' | is ''
}

@test "zsh completes options and values" {
    needs zsh
    # shellcheck disable=SC2016,SC2046 # zsh expands these; a tool to a word
    zsh -fc 'print -l -- ${(M)@:#$~0}' "$(sed -n 's/^#compdef -P //p' "$ROOT/src/pfmutils.zsh")" $(tools) | is "$(tools)"
    cp "$ROOT/src/pfmutils.zsh" _pfmutils
    cat >drive.zsh <<'END'
zmodload zsh/zpty
zpty shell zsh -fi
zpty -w shell 'fpath=($PWD $fpath); autoload compinit; compinit -uD'
zpty -w shell 'keep() { print -r -- $BUFFER >line; exit }; zle -N keep; bindkey "^T" keep; echo RE""ADY'
zpty -r shell seen '*READY*'
zpty -wn shell $'pfmtopam -pal\tvir\t-topd\t\C-t'
zpty -r shell >/dev/null
END
    timeout 60 zsh -f drive.zsh || true
    is 'pfmtopam -palette=viridis -topdown ' <line
}

@test "installed, both name each tool, with the program prefix" {
    mkdir b
    cp "$BUILD/config.mk" b
    make -s -C "$ROOT" BUILD="$PWD/b" program_prefix=pu- "$PWD"/b/renamed/src/pfmutils.{bash,zsh}
    tools | sed 's/^/pu-/' >names
    bash -c '. "$0"; complete -p' b/renamed/src/pfmutils.bash | awk '{ print $NF }' | sort | cmp - names
    head -n 1 b/renamed/src/pfmutils.zsh | tr ' ' '\n' | tail -n +2 | cmp - names
}
