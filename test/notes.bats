#!/usr/bin/env bats
# What is very likely not what the user meant gets a note.
load common

@test "options that have no effect on an input are named, once" {
    echo P2 1 1 9 5 P2 1 1 9 6 >a.pgm
    notes 'a.pgm: -hdu, -endian have no effect on this input$' pfminfo -hdu=3 -endian=big -get=max a.pgm | is 5 6
    silent pfminfo -quiet -hdu=3 a.pgm >out
    notes '-axes has no effect' anytopfm -axes=HW a.pgm >out
    notes '-topdown has no effect on this input; -columns has no effect with -png' \
        pfmview -topdown -columns=9 -pam a.pgm >out
    row 1 | notes '-plain has no effect without -pnm' pfmtopam -plain >out
    { fpf_header 1 1 && pack f32le 1; } | notes '-difference has no effect' fpftopfm -difference >out
}

@test "an option that one image or one of two compared files heeds gets no note" {
    { primary 8 1x1 && pack u8 5 | padded; } >a.fits
    echo P2 1 1 9 5 >a.pgm
    silent pfmdiff -hdu=0 a.pgm a.fits >out
    silent pfmdiff -hdu=0 a.fits a.pgm >out
    notes '-hdu has no effect' pfmdiff -hdu=0 a.pgm a.pgm >out
    cat a.fits a.pgm | silent pfminfo -hdu=0 >out
    notes 'a.pgm: -hdu has no effect' pfminfo -hdu=0 a.fits a.pgm a.fits >out
}

@test "clipping that starts in a later image gets a note" {
    { row 0.1 0.2 0.3 && row 0.1 0.2 7 && row 0.1 0.2 8; } >a.pfm
    notes 'clipped 1 sample of image 2' pfmtopam a.pfm >out
    notes 'clipped 1 sample of image 2' pfmtopam -range=0:5 a.pfm >out
    silent pfmtopam -range=0:0.25 a.pfm >out
    silent pfmtopam -range=minmax a.pfm >out
    silent pfmtopam -image=2 a.pfm >out
    silent pfmtopam -quiet a.pfm >out
}

@test "a range that misses every sample gets a note, with -unit where that would help" {
    { fpf_header 2 1 && pack f32le 280 300; } >a.fpf
    notes '-range=0:30 misses every sample.*280 to 300; -unit' pfmview -pam -range=0:30 a.fpf >out
    notes 'misses every sample.*-unit' pfmview -pam -unit=C -range=280:300 a.fpf >out
    silent pfmview -pam -unit=c -range=0:30 a.fpf >out
    fpftopfm a.fpf | notes 'misses every sample.*-unit' pfmtopng -range=30:0 >out
    row 50 nan 60 | notes 'misses every sample.*50 to 60$' pfmtopam -range=0:30 >out
    row nan | silent pfmtopam -range=0:30 >out
}

@test "so do negative kelvin, and a range beyond float's" {
    row 20 -5 | notes '-5 K is below absolute zero; -unit' pfmtofpf >out
    row 20 -5 | silent pfmtofpf -unit=celsius >out
    row 20 -5 | silent pfmtofpf -difference >out
    row -500 | notes 'below absolute zero' pfmtofpf -unit=F >out
    echo P2 2 1 10 0 10 | notes 'overflow' pamtopfm -range=0:1e39 | floats | is 'Pf 2 1: 0 inf'
    echo P2 2 1 10 0 1 | silent pamtopfm -range=0:1e39 | floats | is 'Pf 2 1: 0 1e+38'
}

@test "-nodata follows -unit, and a note says so where the stored value was meant" {
    { fpf_header 3 1 && pack f32le 0 283.15 303.15; } >a.fpf
    notes 'after -unit.*-nodata=-273.15$' pfminfo -unit=celsius -nodata=0 -get=nan a.fpf | is 0
    silent pfminfo -unit=celsius -nodata=-273.15 -get=nan a.fpf | is 1
    notes '-nodata=-459.67$' pfminfo -unit=f -nodata=0 -get=nan a.fpf | is 0
    silent pfminfo -unit=F -nodata=-459.67 -get=nan a.fpf | is 1
    silent pfminfo -unit=K -nodata=0 -get=nan a.fpf | is 1
    silent pfminfo -unit=C -nodata=5 -get=nan a.fpf | is 0
}

@test "-nodata takes an end of float's range by any spelling of six digits or more" {
    row -3.4028235e38 10 30 >low.pfm
    row 3.4028235e38 10 30 >high.pfm
    for digits in 3.40282 3.402823 3.402824 3.4028234 3.4028235 3.40282347 3.402823466 3.4028234663852886; do
        pfminfo -nodata=-${digits}e+38 -get=mean low.pfm | is 20
        pfmtoraw -type=double high.pfm | pfminfo -nodata=${digits}E38 -get=mean | is 20
    done
    for other in -3.4028e38 -3.4028233e38 3.402823e38; do pfminfo -nodata=$other -get=nan low.pfm | is 0; done
    row -3.402823e38 10 | pfminfo -nodata=-3.402823e38 -get=mean | is 10
}

@test "a -nodata that can match nothing gets a note" {
    echo P2 2 1 255 0 7 >a.pgm
    for value in 65535 -1 0.5; do notes 'nodata matches nothing.*0 to 255' pamtopfm -nodata=$value a.pgm >out; done
    silent pamtopfm -nodata=255 a.pgm >out
    notes 'nodata has no effect without statistics' pfminfo -nodata=0 a.pgm >out
}

@test "packed input is named, with the command that unpacks it" {
    for tool in fitstopfm rawtopam pfminfo; do
        printf 'BZh91AY&SY' | refuses 'this is bzip2 data.*bzip2 -dc' $tool
        printf '\3757zXZ\0\0' | refuses 'this is xz data.*xz -dc' $tool
        printf '\050\265\057\375' | refuses 'this is zstd data.*zstd -dc' $tool
        printf 'PK\3\4' | refuses 'this is a zip archive.*unzip -p' $tool
    done
}

@test "-nodata takes an infinity" {
    row inf -inf 4 | pfmcalc -nodata=inf 8/a | floats | is 'Pf 3 1: nan -0 2'
    row inf -inf 4 | anytopfm -nodata=-Inf | floats | is 'Pf 3 1: inf nan 4'
    row inf nan 4 | anytopfm -nodata=nan | floats | is 'Pf 3 1: inf nan 4'
}

@test "a tool that computes names the one that has a format's options" {
    misused "unknown option -unit;.*put ${PROGRAM_PREFIX}anytopfm in front" pfmcut -unit=C
    zeros 9 | refuses "give -width.* to ${PROGRAM_PREFIX}anytopfm first" pfmcut
    { primary 8 1x1 && pack u8 1 | padded && extension 8 1x1 && pack u8 2; } |
        notes "in ${PROGRAM_PREFIX}fitstopfm, -hdu=N" pfmcut >out
}
