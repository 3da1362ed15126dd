#!/usr/bin/env bats
# pfmutils.mk.
load common

rules() {
    make -s -I "$ROOT/src" -f <(echo 'include pfmutils.mk') "$@"
}

@test "every source leads to .png, .pam, .pfm and .csv, in parallel" {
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
    find . -name '*.tmp' | is ''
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

@test "if any stage fails, make fails and leaves nothing" {
    { fpf_header 1 1 && pack f32le 1 && fpf_header 2 2; } >a.fpf
    for target in a.{pfm,pam,png,csv}; do
        touch -t 200001010000 "$target"
        run -2 rules "$target"
        has truncated <<<"$output"
        find . -type f | is ./a.fpf
    done
    { fpf_header 1 1 && pack f32le 1; } >a.fpf
    run -2 rules CSV_FLAGS=-bogus a.csv
    find . -type f | is ./a.fpf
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

@test "a name may hold a quote, and one with no source has no rule" {
    echo P2 1 1 4 1 >"it's.pgm"
    silent rules "it's".{pfm,png,csv}
    is 0.25 <"it's.csv"
    for target in typo.{pfm,pam,png,csv}; do misused 'No rule to make target' rules "$target"; done
}

@test "a user's own rule can make the source" {
    printf 'include pfmutils.mk\nall: a.png a.csv\n%%.pfm: %%.scene\n\tcp $< $@\n' >Makefile
    row 0.25 >a.scene
    silent make -s -I "$ROOT/src"
    is 0.25 <a.csv
}
