#!/bin/bash
# releases.sh BUILD: builds each earlier release from git's history, and checks our promises against it:
# its files still open, its command lines give the same bytes and exit status, and a folder that its
# make rules filled is refreshed. Prints a line for each, as bats does.
set -uo pipefail
root=$(cd "$(dirname "$0")/.." && pwd) build=$(cd "$1" && pwd)
# The newest comes last. Its tests supply the inputs.
releases=(38e04e4 74db9ba)
if ! git -C "$root" cat-file -e "${releases[0]}^{commit}" 2>/dev/null; then
    echo 'skipped: the earlier releases are not in the git history here'
    exit
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C TERM=xterm TMPDIR=$work
unset MAKEFLAGS MAKELEVEL
new=$build/bin failed=0

# Each is tried on every input that the release can read, and so is each tool with no option.
command_lines=(
    'anytopfm '{-channel=1,-nodata=0,-endian=big,-image=2}
    'exrtopfm '{-channel=2,-layer=R} 'tifftopfm '{-channel=1,-topdown} 'npytopfm -axes='{HW,CHW}
    'csvtopfm '{-skiprows=1,-skipcolumns=1} 'fitstopfm '{-hdu=all,-gray,-plane=2,-topdown}
    {fpf,flir}'topfm -unit=celsius' 'flirtopfm '{-counts,-emissivity=0.8,-reflected=5C}
    {pam,png}'topfm '{-scale=2,-factor=256,-curve=srgb,-range=-1:1}
    {raw,pfm}'topam '{-maxval=1000,-range=minmax,'-pnm -plain'} 'rawtopfm -width=3 -height=2 -type=short'
    {pfmtopam,pfmtopng,'pfmview -png'}' '{-maxval=65535,-range=99%,-range=zscale,-exposure=1,-curve=srgb,-palette=iron}
    'pfmview '{-pam,'-columns=20 -colors='{24bit,256,none}}
    {pfm,pam}'toraw '{-noheader,-endian=big,-bottomup} 'pfmtoraw -type=double'
    'pfmtocsv '{-precision=3,'-separator=; -decimal=,'} 'pfmtoexr '{-half,-compression=none}
    'pfmtofits '{-topdown,-key=OBJECT=M31,-like=sample.fits} 'pfmtotiff '{-bigtiff,-like=sample.tiff}
    'pfmtofpf -unit=celsius' 'pnmflip-tb -plain'
    'pfminfo '{'-get=width,height,min,max','-at=1,1',-json,'-json -stats','-json -histogram'}
    'pfmdiff '{-json,-map,-tolerance=9999}' sample.grey.pfm'
    'pfmcalc '{a/3+x,'a>0.5?a:nan','max(a,y)'} 'pfmcut '{'-left=1 -height=1','-pad -left=-1'}
    'pfmscale '{-reduce=2,'-width=7 -filter=triangle','-width=3 -nomix'}
    'pfmcombine -method='{mean,median,max,stddev,count}' sample.grey.pfm' 'pfmdemosaic -pattern=GRBG'
)

build_release() {
    mkdir "$work/$1"
    git -C "$root" archive "$1" | tar -xf - -C "$work/$1"
    (cd "$work/$1" && ./configure CFLAGS=-O0 && make -j"$(getconf _NPROCESSORS_ONLN)")
}

make_inputs() {
    mkdir "$work/inputs"
    cd "$work/inputs" || return
    PATH=$work/$1/build/bin:$build/test/helpers:$PATH \
        bash -e -o pipefail -c '. "$0" && call_all samples_' "$work/$1/test/inputs.bash"
}

options_of() {
    "$1" -help | sed -n 's/^  \(-[a-z0-9]*\).*/\1/p' | sort -u
}

lost_options() {
    local tool
    for tool in "$old"/*; do
        comm -23 <(options_of "$tool") <(options_of "$new/${tool##*/}") | sed "s/^/${tool##*/} has lost /"
    done
}

# is_same COMMAND_LINE: a report may gain keys, but each that the release gave must have the same value.
is_same() {
    cmp -s "$work/theirs" "$work/ours" && return
    # shellcheck disable=SC2016 # jq expands it
    case $release:$1 in
    # That release showed the shape of a compressed image's table, which was a fault.
    38e04e4:pfminfo*.fz) ;;
    *:pfmview\ -png* | *:pfmview\ -pam*) false ;;
    # In a terminal, the labels under the colour bar had more digits than meant anything.
    *:pfmview*) cmp -s <(sed '$d' "$work/theirs") <(sed '$d' "$work/ours") ;;
    *-json*) jq -en --slurpfile theirs "$work/theirs" --slurpfile ours "$work/ours" \
        '[$theirs | paths(scalars) as $p | getpath($p) == ($ours | getpath($p))] | all' >/dev/null ;;
    *:pfminfo* | *:pfmdiff*) [ -z "$(diff "$work/theirs" "$work/ours" | sed '/^[>0-9]/d')" ] ;;
    *) false ;;
    esac
}

# Whatever the release writes must also open as the same image here as there.
changed_results() {
    local input line words theirs ours tools=("$old"/*)
    for input in sample.*; do
        "$old/pfminfo" -stats "$input" >/dev/null 2>&1 || continue
        for line in "${tools[@]##*/}" "${command_lines[@]}"; do
            read -ra words <<<"$line $input"
            [ -x "$old/${words[0]}" ] || continue
            "$old/${words[0]}" "${words[@]:1}" >"$work/theirs" 2>"$work/said" </dev/null
            theirs=$?
            # An option that came later.
            [[ $theirs != 2 || $(<"$work/said") != *'unknown option'* ]] || continue
            "$new/${words[0]}" "${words[@]:1}" >"$work/ours" 2>/dev/null </dev/null
            ours=$?
            if [ $theirs != $ours ]; then
                echo "$line $input: exit $ours, not $theirs"
            elif ! is_same "$line $input"; then
                echo "$line $input: the output differs"
            elif [[ $ours == 0 && ${words[0]} == *to* ]]; then
                opens_whole || echo "$line $input: the release's output does not open as it did"
            fi
        done
    done
}

opens_whole() {
    local keys=-get=width,height,min,max,mean
    "$old/pfminfo" $keys "$work/theirs" >"$work/wanted" 2>/dev/null || return 0
    "$new/pfminfo" $keys "$work/theirs" 2>/dev/null | cmp -s - "$work/wanted"
}

# What has no stamp may be set aside, but every target must end up as if made in an empty folder.
stale_targets() {
    local targets=({fpf,fits,pgm,pfm}.{png,pam,csv} {fpf,fits,pgm}.pfm) kind target
    mkdir -p "$work/$release/"{filled,fresh}
    cd "$work/$release/filled" || return
    for kind in fpf fits pgm pfm; do cp "$work/inputs/sample.$kind" $kind.$kind; done
    make -s -f ../src/pfmutils.mk PFMUTILS_BIN="$old" "${targets[@]}" 2>/dev/null || echo 'its rules failed'
    # Dates may be kept in whole seconds.
    sleep 1
    "$new/pfmcalc" x+y fpf.fpf >pfm.pfm
    "$new/pfmtofpf" pfm.pfm >fpf.fpf
    "$new/pfmtofits" pfm.pfm >fits.fits
    "$new/pfmtopam" -pnm -maxval=1000 -range=minmax pfm.pfm >pgm.pgm
    cp fpf.fpf fits.fits pgm.pgm pfm.pfm ../fresh
    for folder in . ../fresh; do
        make -s -C $folder -f "$root/src/pfmutils.mk" PFMUTILS_BIN="$new" "${targets[@]}" 2>/dev/null ||
            echo 'our rules failed'
    done
    for target in "${targets[@]}"; do cmp "$target" "../fresh/$target"; done
}

# report PROMISE FAULTS
report() {
    if [ -z "$2" ]; then
        echo "ok $release: $1"
    else
        printf '%s\n' "not ok $release: $1" "$2"
        failed=1
    fi
}

for release in "${releases[@]}"; do
    build_release "$release" >"$work/log" 2>&1 || { cat "$work/log" && exit 1; }
done
make_inputs "${releases[-1]}" || exit
for release in "${releases[@]}"; do
    old=$work/$release/build/bin
    report 'its options stay' "$(lost_options 2>&1)"
    report 'its results stay, and its files open' "$(changed_results 2>&1)"
    report 'its folders are refreshed' "$(stale_targets 2>&1)"
done
exit $failed
