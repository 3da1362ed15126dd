#!/usr/bin/env bats
# shellcheck disable=SC2016 # make and sh expand these
# pfmutils.mk.
load common

rules() {
    make -s -f "$ROOT/src/pfmutils.mk" "$@"
}

# with_rules LINE...: writes a Makefile that includes the rules.
with_rules() {
    printf '%b\n' "include $ROOT/src/pfmutils.mk" "$@" >Makefile
}

old() {
    touch -t 200001010000 "$@"
}

# Waits until the file system's clock has moved.
later() {
    touch "$BATS_TEST_TMPDIR"/{then,now}
    until [ "$BATS_TEST_TMPDIR/now" -nt "$BATS_TEST_TMPDIR/then" ]; do touch "$BATS_TEST_TMPDIR/now"; done
}

files() {
    find . -mindepth 1 | cut -c 3- | sort | is "$@"
}

# spared TARGET ARG...: asking for it gives a note, and changes nothing.
spared() {
    local before
    before=$(cksum <"$1")
    notes 'is left as it is, ' rules "${@:2}" -- "$1"
    cksum <"$1" | is "$before"
}

# set_aside TARGET ASIDE ARG...: asking for it makes it anew, and moves what was there.
set_aside() {
    local before
    before=$(cksum <"$1")
    notes 'may be an original, and is set aside as ' rules "${@:3}" -- "$1"
    cksum <"$2" | is "$before"
    [ "$(cksum <"$1")" != "$before" ]
}

# shot VALUE...: an FPF file of one row.
shot() {
    fpf_header $# 1
    pack f32le "$@"
}

AWKWARD=('a b' 'c (1)' 'scan[1]' 'back\slash' 'x\ y' "it's \"so\"" '$(a) `b` $c' '100% #1; a,b|c&d:e' '-n' '*?' 'été'
    $'a\tb' $'a\nb')

@test "a suffix can be appended to every format's, in either case" {
    samples
    cp sample.fff sample.seq
    cp sample.jpg sample.jpeg
    cp sample.tiff sample.tif
    cp sample.csv sample.tsv
    gzip <sample.npy >sample.npy.gz
    printf 'Ph\n1 1\n-1\n\0\74' >sample.phm
    for file in sample.{pfm,phm,p[pgba]m,png,fpf,jpg,jpeg,fff,seq,raw,fits,fz,fits.gz,npy,npy.gz,tif,tiff,exr,nrrd,flo,hdr,csv,tsv}; do
        # Levels become values as their converters make them. The rest are as they are stored.
        case $file in
        *.p[pgba]m) tool=pamtopfm ;;
        *.png) tool=pngtopfm ;;
        *) tool=anytopfm ;;
        esac
        capitals=$(tr '[:lower:]' '[:upper:]' <<<"other-$file")
        cp "$file" "$capitals"
        rules -j4 "$file".{png,pam,pfm,nrrd,csv} "$capitals.pfm"
        pfmview -png "$file" | cmp - "$file.png"
        pfmview -pam "$file" | cmp - "$file.pam"
        $tool "$file" | cmp - "$file.pfm"
        $tool -keep "$file" | cmp - "$file.nrrd"
        cmp "$file.pfm" "$capitals.pfm"
        pfmtocsv "$file.pfm" | cmp - "$file.csv"
    done
    rules -q sample.{pfm,pam,png,csv,fpf}.{png,pam,pfm,csv}
    find . -name '.?*' | is ''
}

@test "every converter to PFM has rules" {
    for tool in $(tools | grep 'topfm$'); do has "^pfmutils_[A-Z_]+ += $tool " <"$ROOT/src/pfmutils.mk"; done
}

@test "the later formats are no source for a replaced suffix" {
    samples
    row 0.123 >a.pfm
    old a.pfm
    for kind in png csv npy jpg tiff exr; do cp sample.$kind a.$kind && cp sample.$kind b.$kind; done
    silent rules a.pfm a.png.pfm a.csv.pfm
    floats <a.pfm | is 'Pf 1 1: 0.123'
    misused 'No rule to make target' rules b.pfm
    # Nor is a table or a picture that is a source remade from a newer PFM.
    old a.png a.csv
    touch a.pfm
    rules -B a.png.csv a.csv.png
    cmp a.png sample.png
    cmp a.csv sample.csv
}

@test "each later format has a variable for its options" {
    samples
    rules FLIR_FLAGS=-unit=celsius PNG_FLAGS=-factor=256 CSV_READ_FLAGS=-skipcolumns=1 CSV_FLAGS=-separator=: \
        sample.{jpg,png,csv}.{csv,png}
    flirtopfm -unit=celsius sample.jpg | pfmtocsv -separator=: | cmp - sample.jpg.csv
    pngtopfm -factor=256 sample.png | pfmtocsv -separator=: | cmp - sample.png.csv
    csvtopfm -skipcolumns=1 sample.csv | pfmtocsv -separator=: | cmp - sample.csv.csv
    pfmview -png -skipcolumns=1 sample.csv | cmp - sample.csv.png
    gzip <sample.npy >sample.npy.gz
    for pair in NRRD:nrrd FLO:flo HDR:hdr NPY:npy TIFF:tiff EXR:exr PFM:pfm ANY:npy.gz; do
        run -2 rules "${pair%:*}_FLAGS=-bogus" "sample.${pair#*:}.pfm"
        has 'unknown option -bogus' <<<"$output"
    done
}

@test "-keep among the options never puts NRRD in a .pfm" {
    shot 1 >a.fpf
    for flags in -keep '-unit=C --ke'; do
        for target in a.pfm a.fpf.pfm; do
            misused 'would hold NRRD: take -keep out of FPF_FLAGS, and ask for a.fpf.nrrd' rules FPF_FLAGS="$flags" $target
        done
    done
    files a.fpf
    silent rules FPF_FLAGS=-keep a.fpf.nrrd a.csv
    head -n 1 a.fpf.nrrd | has ^NRRD
    is 1 <a.csv
}

@test "asking for an appended suffix never remakes the source" {
    row 0.123 5 >a.pfm
    pam 1 1 1 4 GRAYSCALE 1 >b.pam
    old a.pfm b.pam
    shot 9 | tee a.fpf >b.fpf
    with_rules '%.pfm: %.fpf\n\tfalse'
    silent make -s a.pfm.csv b.pam.csv
    is 0.123,5 <a.pfm.csv
    is 0.25 <b.pam.csv
}

@test "with the suffix replaced, every source leads to .png, .pam, .pfm and .csv, in parallel" {
    samples
    for kind in fpf raw fits fz ppm pgm pbm pam pfm; do mv sample.$kind $kind.$kind; done
    cp fz.fz packed.fits.fz
    mv sample.fits.gz gz.fits.gz
    silent rules -j8 {fpf,raw,fits,fz,ppm,pgm,pbm,pam,pfm,packed,gz}.{png,pam,pfm,csv}
    for source in fpf raw fits fz ppm pgm pbm pam pfm; do
        pfmview -png $source.$source | cmp - $source.png
        pfmview -pam $source.$source | pfmdiff - $source.pam >out
        pfmtocsv $source.pfm | cmp - $source.csv
    done
    fpftopfm fpf.fpf | cmp - fpf.pfm
    pamtopfm pam.pam | cmp - pam.pfm
    cmp packed.pfm fz.pfm
    cmp gz.png fits.png
    find . -name '.pfmutils*' | is ''
    rules -q {fpf,ppm,pam,pfm}.{png,pam,pfm,csv}
}

@test "variables carry options" {
    { fpf_header 2 1 3 && pack f64le 273.15 283.65; } >a.fpf
    printf AB >b.raw
    rules FPF_FLAGS=-unit=celsius CSV_FLAGS=-separator=: VIEW_FLAGS=-range=0:21 \
        RAW_FLAGS='-width=1 -height=2' PFMUTILS_BIN="$PROGRAMS/bin" PATH="$SYSTEM_PATH" a.csv a.pam b.csv
    is 0:10.5 <a.csv
    levels <a.pam | is '2 1 1 255: 0 128'
    is 65 66 <b.csv
}

@test "if any stage fails, the target stays as it was, and the next run fails too" {
    { fpf_header 1 1 && pack f32le 1 && fpf_header 2 2; } >a.fpf
    for target in a{,.fpf}.{pfm,pam,png,csv}; do
        run -2 rules "$target"
        files a.fpf
        echo kept >"$target"
        old "$target"
        run -2 rules "$target"
        has truncated <<<"$output"
        is kept <"$target"
        rm "$target"
    done
    shot 1 >a.fpf
    run -2 rules CSV_FLAGS=-bogus a.csv
    files a.fpf
}

@test "so it does if the rule is interrupted" {
    mkdir bin
    printf '#!/bin/sh\necho part\nkill -s "$SIGNAL" "$(cat pid)" $PPID $$\n' >bin/pamtopfm
    chmod +x bin/pamtopfm
    echo P2 1 1 4 1 >a.pgm
    rules a.pfm a.pgm.pfm
    old a.pfm a.pgm.pfm
    for target in a.pfm a.pgm.pfm a.csv; do
        for signal in HUP TERM; do
            SIGNAL=$signal run ! sh -c 'echo $$ >pid && exec make "$@"' sh -f "$ROOT/src/pfmutils.mk" PFMUTILS_BIN=bin $target
            files .a.pfm.made a.pfm a.pgm a.pgm.pfm bin bin/pamtopfm pid
        done
    done
    cat a.pfm a.pgm.pfm | pfmtocsv | is 0.25 '' 0.25
    echo P2 1 1 4 2 >a.pgm
    silent rules a.pfm
    floats <a.pfm | is 'Pf 1 1: 0.5'
}

@test "files with names like a rule's own are not touched" {
    echo P2 1 1 4 1 >a.pgm
    echo kept | tee a.csv.tmp a.csv.pfm.tmp a.pfm.tmp >elsewhere
    ln -s elsewhere .a.pfm.made
    silent rules a.csv a.pfm
    cat ./*.tmp elsewhere | is kept kept kept kept
}

@test "a file whose content shows that no rule made it is left, and the remedy works" {
    echo P2 2 1 65535 5000 12345 | pamtopfm | pfmtopng -maxval=65535 >d.png
    pngtopfm -factor=5000 d.png >d.pfm
    old d.png
    notes '^d.png is left as it is, since no rule made it; ask for d.pfm.png instead$' rules VIEW_FLAGS=-quiet d.png
    spared d.png -B VIEW_FLAGS=-quiet
    with_rules 'VIEW_FLAGS = -quiet' 'report: d.png\n\tcp $< $@'
    notes 'd.png is left' make -s report
    pngtopfm -factor=5000 report | cmp - d.pfm
    silent make -s d.pfm.png

    row 0 1 | pfmtofits >m31.fits
    row 0 1 | pfmview -png >ours
    { head -c 33 ours && pack u32be 1 && printf 'sRGB\0\256\316\34\351' && tail -c +34 ours; } >1.png
    pam 1 1 2 255 GRAYSCALE_ALPHA 1 2 | tee 1.pam | pfmview -png >2.png
    echo text | tee 3.png 2.pam >1.pfm
    pam 1 1 1 65535 GRAYSCALE 1 >3.pam
    pam 1 1 1 255 DEPTH 1 >4.pam
    row 0.123 >2.pfm
    printf 'ra,dec\n10.68,41.27\n' >1.csv
    printf '1,2\r\n' >2.csv
    printf '1,2\n3,°\n' >3.csv
    for original in [1-4].*; do
        mv "$original" "m31.${original#*.}"
        spared "m31.${original#*.}" -B
    done
    rm m31.png m31.csv
    mkdir m31.png
    ln -s ours m31.csv
    rules -B m31.png m31.csv 2>&1 | grep -c 'is left as it is' | is 2
    readlink m31.csv | is ours
    find . -name '*.old*' -o -name '.?*' | is ''
}

@test "any other file is set aside under a free name, by every rule" {
    samples
    row 0.25 0.5 | anytopfm >other
    for from in fpf raw fits fz fits.gz ppm pgm pbm pam pfm; do
        for kind in png csv pam pfm; do
            # An unstamped PFM or PAM is the original of those two formats, and the conditions spare it.
            case $from.$kind in p??.pfm | pam.pam | pfm.pam) continue ;; esac
            mkdir "$from-$kind"
            cp "sample.$from" "$from-$kind/a.$from"
            case $kind in png | pam) pfmview -$kind other ;; csv) pfmtocsv other ;; *) cat other ;; esac >"$from-$kind/a.$kind"
            old "$from-$kind/a.$kind"
            set_aside "$from-$kind/a.$kind"{,.old1}
        done
    done
    cd fpf-csv
    mkdir a.csv.old2
    ln -s absent a.csv.old3
    echo 7,8 >a.csv
    set_aside a.csv a.csv.old4 -B
    is 0.25,0.5 <a.csv.old1
    shot 5 >a.fpf
    silent rules -B a.csv
    is 5 <a.csv
    files .a.csv.made a.csv a.csv.old{1,2,3,4} a.fpf
}

@test "a file with the very bytes that the rule gives is only redated, and an empty one is replaced" {
    row 0.123 | anytopfm | tee a.pfm | pfmtofits >a.fits
    : >a.csv
    old a.pfm a.csv
    silent rules a.pfm a.csv
    rules -q a.pfm a.csv
    files .a.csv.made a.csv a.fits a.pfm
    row 5 | pfmtofits >a.fits
    set_aside a.pfm a.pfm.old1 -B
}

@test "a folder that was filled with no stamps is refreshed, in parallel, and then in silence" {
    for name in a b c; do shot 280 290 300 >$name.fpf; done
    echo P2 2 1 4 1 2 >d.pgm
    for source in {a,b,c}.fpf d.pgm; do
        for kind in png pam; do pfmview -$kind "$source" >"${source%.*}.$kind"; done
        anytopfm "$source" | pfmtocsv >"${source%.*}.csv"
    done
    for name in a b c; do fpftopfm $name.fpf >$name.pfm; done
    targets=({a,b,c}.{png,pam,csv,pfm} d.{png,pam,csv})
    cat "${targets[@]}" >before
    for value in 3 4; do
        old "${targets[@]}"
        for name in a b c; do shot 1 $value >$name.fpf; done
        echo P2 1 1 4 $value >d.pgm
        rules -j8 VIEW_FLAGS=-palette=iron "${targets[@]}" 2>>notes
        rules -q "${targets[@]}"
        is "1,$value" <c.csv
        pfmview -pam -palette=iron d.pgm | cmp - d.pam
    done
    grep -c 'is set aside' notes | is 15
    wc -l <notes | has '^ *15$'
    cat "${targets[@]/%/.old1}" | cmp - before
}

@test "a PFM that outlives its source is an original among the Netpbm formats" {
    shot 0.123 >a.fpf
    silent rules a.pfm
    rm a.fpf
    old a.pfm
    echo P2 1 1 4 1 >a.pgm
    spared a.pfm
    rules a.csv 2>notes
    is 0.123 <a.csv
}

@test "the guard works under a strict shell, and for a name too long to stamp" {
    long=$(printf 'x%.0s' {1..250})
    shot 1 | tee "$long.fpf" >a.fpf
    echo 2 >a.csv
    set_aside a.csv a.csv.old1 -B SHELL=bash '.SHELLFLAGS=-eu -o pipefail -c'
    silent rules -B SHELL=bash '.SHELLFLAGS=-eu -o pipefail -c' a.csv
    rules "$long.csv" 2>notes
    is 1 <"$long.csv"
    echo 2 >"$long.csv"
    run -2 rules -B "$long.csv"
    is 2 <"$long.csv"
}

@test "an original is never replaced by its own copy" {
    mkdir d
    row 0.123 5 | tee d/a.pfm >a.kept
    pam 2 1 1 9 X 1 2 | tee d/b.pam >b.kept
    silent rules d/a.pam d/b.pfm
    touch -t 200001010000 d/a.pfm d/b.pam
    silent rules d/{a,b}.{png,csv,pam,pfm}
    cmp d/a.pfm a.kept
    cmp d/b.pam b.kept
    is 0.123,5 <d/a.csv
    pam 1 1 1 9 X 9 >d/b.pam
    touch -t 200001010000 d/b.pfm
    rules d/b.pfm
    floats <d/b.pfm | is 'Pf 1 1: 1'
}

@test "of a pair that the rules did not make, neither is replaced" {
    row 0.123 5 | tee a.pfm >pfm.kept
    pam 2 1 1 9 X 1 2 | tee a.pam >pam.kept
    touch -t 200001010000 .a.pfm.made .a.pam.made
    for older in pfm:2001 pam:2000; do
        touch -t "${older#*:}06010000" "a.${older%:*}"
        rules a.pfm a.pam
    done
    cmp a.pfm pfm.kept
    cmp a.pam pam.kept
}

@test "a stamp vouches for a file, not for its name" {
    echo P2 1 1 4 1 >a.pgm
    row 0.5 >b.pfm
    silent rules a.pfm b.pam
    row 0.123 >a.pfm
    pam 1 1 1 9 X 1 >b.pam
    old a.pfm b.pam
    spared a.pfm
    spared a.pfm -B
    spared b.pam
    rules a.csv 2>notes
    is 0.123 <a.csv
}

@test "an original PAM is not replaced by its export, nor a link that leads nowhere" {
    pam 1 1 4 255 RGB_ALPHA 1 2 3 4 >a.pam
    old a.pam
    echo P3 1 1 255 1 2 3 | tee a.ppm >b.ppm
    spared a.pam
    ln -s absent b.pfm
    run rules b.pfm
    readlink b.pfm | is absent
}

@test "an original on VPATH is neither replaced nor hidden" {
    mkdir src
    row 0.123 >src/a.pfm
    old src/a.pfm
    echo P2 1 1 4 1 | tee src/a.pgm >src/b.pgm
    rules VPATH=absent:src a.pfm a.csv b.csv b.pgm.csv
    rules VPATH=src GPATH=src a.pfm
    with_rules 'vpath % src' 'GPATH = src'
    make -s a.pfm
    floats <src/a.pfm | is 'Pf 1 1: 0.123'
    echo x,y >src/c.csv
    shot 1 >src/c.fpf
    notes '^src/c.csv is left' rules -B VPATH=src c.csv
    test ! -e c.csv
    cat a.csv b.csv b.pgm.csv | is 0.123 0.25 0.25
}

@test "an empty stamp of version 0.1 vouches for the file that it was left with" {
    mkdir made
    for name in a b c; do
        echo P2 1 1 4 1 >made/$name.pgm
        row 0.25 >made/$name.pfm
        : >made/.$name.pfm.made
    done
    row 0.123 >older
    old older
    later
    mv older made/b.pfm
    row 0.123 >made/c.pfm
    cp -pR made copied
    later
    for folder in made copied; do
        echo P2 1 1 4 2 | tee $folder/{a,b}.pgm >$folder/c.pgm
        silent rules $folder/a.pfm
        floats <$folder/a.pfm | is 'Pf 1 1: 0.5'
        spared $folder/b.pfm
        spared $folder/c.pfm
    done
}

@test "a copy is remade when its original changes, and is no source of values" {
    mkdir src
    printf 'include pfmutils.mk\nvpath %%.pfm src\n' >Makefile
    row 1 2 >src/a.pfm
    make -s -I "$ROOT/src" a.pam
    touch -t 200001010000 a.pam
    row 50 20 >src/a.pfm
    silent make -s -I "$ROOT/src" a.pam a.csv
    levels <a.pam | is '2 1 1 255: 255 0'
    is 50,20 <a.csv
}

@test "the source does not depend on what else is asked for, or was made before" {
    for goals in 'png csv pam pfm' 'pfm pam csv png' 'pam png pfm csv'; do
        rm -f ./* .?.*
        echo P2 2 1 9 2 3 >a.pgm
        pam 2 1 1 9 GRAYSCALE 2 3 >b.pam
        row 0.123 5 >c.pfm
        read -ra targets <<<"$(for kind in $goals; do printf '%s ' {a,b,c}."$kind"; done)"
        for _ in first again; do
            silent rules "${targets[@]}"
            rules -q "${targets[@]}"
            for source in a.pgm b.pam c.pfm; do pfmview -png $source | cmp - "${source%.*}.png"; done
            pfmview -pam a.pgm | cmp - a.pam
            is 0.123,5 <c.csv
            old ./*.png ./*.csv a.p[af]m b.pfm c.pam
        done
    done
}

@test "any name will do" {
    for name in "${AWKWARD[@]}"; do
        mkdir -- "$name"
        for stem in "$name" "$name/$name"; do
            echo P2 1 1 4 1 >"$stem.pgm"
            silent rules -- "$stem".{pfm,png,pgm.csv}
            is 0.25 <"$stem.pgm.csv"
            old -- "$stem.pfm"
            echo P2 1 1 4 2 >"$stem.pgm"
            silent rules -- "$stem.pfm"
            floats <"$stem.pfm" | is 'Pf 1 1: 0.5'
            row 0.123 >"$stem.pfm"
            old -- "$stem.pfm"
            spared "$stem.pfm"
            rules -- "$stem.csv" 2>notes
            is 0.123 <"$stem.csv"
            echo 7 >"$stem.csv"
            rules -B -- "$stem.csv" 2>notes
            cat -- "$stem.csv" "$stem.csv.old1" | is 0.123 7
            echo name >"$stem.csv"
            rules -B -- "$stem.csv" 2>notes
            is name <"$stem.csv"
        done
    done
    shot 9 >'IR 1.FPF'
    ln -s "$PROGRAMS/bin" 'my tools'
    silent rules PFMUTILS_BIN='my tools' PATH="$SYSTEM_PATH" "$PWD/IR 1.png"
    pfmview -png 'IR 1.FPF' | cmp - 'IR 1.png'
}

@test "a name that reads as a wildcard is never made from a file that it matches" {
    shot 1 >scan1.fpf
    row 0.123 >'scan[1].pfm'
    old 'scan[1].pfm'
    run rules 'scan[1].pfm'
    floats <'scan[1].pfm' | is 'Pf 1 1: 0.123'
    shot 2 >'scan[1].fpf'
    silent rules 'scan[1].fpf.csv' 'scan[1].csv'
    cat ./*.csv | is 2 2
}

@test "a name with no source has no rule" {
    for target in typo{,.fpf,.pfm}.{pfm,pam,png,csv}; do misused 'No rule to make target' rules "$target"; done
}

@test "make shows each command, and -n and -t make nothing else" {
    echo P2 1 1 4 1 >a.pgm
    rules -n a.pfm a.png >/dev/null
    files a.pgm
    rules -t a.png
    files a.pgm a.png
    make -f "$ROOT/src/pfmutils.mk" PNM_FLAGS=-factor=1 a.pfm | is "pamtopfm -factor=1 -- 'a.pgm' > a.pfm"
}

@test "a user's own rule can make the source, or an export" {
    with_rules 'all: a.png a.csv a.pam b.png c.png' '%.pfm: %.scene\n\tcp $< $@' '%.pam: %.drawing\n\tcp $< $@' \
        '%.fpf: %.shot\n\tcp $< $@'
    row 0.25 >a.scene
    pam 1 1 1 9 GRAYSCALE 1 >b.drawing
    shot 280 290 >c.shot
    silent make -s
    is 0.25 <a.csv
    pfmview -png b.drawing | cmp - b.png
    pfmview -png c.shot | cmp - c.png
    with_rules '%.ppm: %.pfm\n\tpfmtopam -pnm $< >$@'
    row 0.123 | tee d.pfm >kept
    silent make -s d.ppm
    make -s d.ppm d.pfm
    cmp d.pfm kept
}
