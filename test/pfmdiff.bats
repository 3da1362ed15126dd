#!/usr/bin/env bats
load common

@test "equal values in different formats are the same, NaN included" {
    printf 'P2 1 2 255 7 255' >a.pgm
    pfm Pf 1 2 255 7 | silent pfmdiff a.pgm - | has '^same +true'
    row nan inf 0 >a.pfm
    row nan inf -0 | pfmdiff -json a.pfm - |
        is '{"image":1,"same":true,"samples":3,"differ":0,"max_error":0,"x":null,"y":null,"channel":null,"rmse":0,"psnr":null,"share":0,"mean_error":0,"missing":0}'
}

@test "a difference gives the count, the largest and its place, RMSE and PSNR" {
    printf 'P2 2 2 250 0 0 0 0' >a.pgm
    pfm Pf 2 2 0 -4 3 0 >b.pfm
    ends 1 '' pfmdiff a.pgm b.pfm | tail -n 10 | awk '{ print $2 }' | near 1e-9 2 4 1 1 1 2.5 40 0.5 1.75 0
    ends 1 '' pfmdiff -tolerance=3 a.pgm b.pfm | has '^differ +1$'
    silent pfmdiff -tolerance=4 a.pgm b.pfm >out
    pfm Pf 2 2 0 nan 0 0 | ends 1 '' pfmdiff -tolerance=1e30 a.pgm - | has '^max_error +inf$'
}

@test "-map writes the error as PFM" {
    pfm PF 1 2 1 2 3 4 5 6 >a.pfm
    printf 'P3 1 2 9 4 9 0 1 2 3' | ends 1 '' pfmdiff -map a.pfm - | floats | is 'PF 1 2: 0 0 0 0 4 6'
    row 1 | ends 1 'sizes differ' pfmdiff -map a.pfm - | is ''
}

@test "another size or count of images is a difference" {
    row 1 2 >a.pfm
    pfm Pf 1 2 1 2 | ends 1 '' pfmdiff a.pfm - | has 'sizes differ: 2x1x1 and 1x2x1'
    cat a.pfm a.pfm | ends 1 '' pfmdiff a.pfm - | has 'B has more images'
}

@test "trouble is 2" {
    row 1 2 >a.pfm
    misused 'absent: cannot open' pfmdiff a.pfm absent
    pfm Pf 3 1 1 | misused 'standard input: truncated' pfmdiff - a.pfm
    misused 'needs two files' pfmdiff a.pfm
    misused 'needs two files' pfmdiff - -
    misused exclude pfmdiff -json -map a.pfm a.pfm
}

# score OPTION...: the counts and the mean error, on a line for each pair.
score() {
    { pfmdiff "$@" || [ $? = 1 ]; } |
        awk '/^(samples|differ|mean_error)/ { printf "%s ", $2 } /^missing/ { print $2 }'
}

@test "-valid, -mask and -nodata choose the samples that count" {
    row 10 20 inf 40 50 >truth.pfm
    row 10.5 23 7 40 59 >estimate.pfm
    printf 'P2 5 1 1 1 1 1 1 0' >m
    ends 1 '' pfmdiff -valid -mask=m -tolerance=2 truth.pfm estimate.pfm | sed -n '3,4p;11,13p' |
        is 'samples    3' 'differ     1' 'share      0.3333333333333333' 'mean_error 1.1666666666666667' 'missing    0'
    score truth.pfm estimate.pfm | is '5 4 3.125 0'
    row nan -1 0 inf 2 | score -mask=- truth.pfm estimate.pfm | is '2 2 6 0'
    pfm PF 5 1 0 0 1 0 0 0 1 nan 1 0 0 0 0 0 0 | score -mask=- truth.pfm estimate.pfm | is '1 1 0.5 0'
    score -valid -nodata=23 -tolerance=1e30 truth.pfm estimate.pfm | tr ' ' '\n' | sed 3d | is 4 1 1
    ends 1 '' pfmdiff -map -valid -mask=m truth.pfm estimate.pfm | floats | is 'Pf 5 1: 0.5 3 nan 0 nan'
    row 0 0 0 0 0 | notes 'no sample' pfmdiff -json -mask=- truth.pfm estimate.pfm | has '"samples":0.*"share":null'
}

@test "a sample differs only if it is beyond both -tolerance and -relative" {
    row 10 -100 100 100 inf >a.pfm
    row 13 -104 105 106 1 | score -tolerance=3 -relative=0.05 a.pfm - | is '5 2 4.5 0'
    row 9 >a.pfm
    row 19 | ends 1 '' pfmdiff -peak=1000 a.pfm - | has '^psnr +40 dB'
    misused 'bad -peak' pfmdiff -peak=0 a.pfm a.pfm
}

@test "a mask lies as the picture does, for all its channels" {
    pfm PF 1 2 0 0 0 0 0 0 >a.pfm
    pfm PF 1 2 1 1 1 2 3 4 >b.pfm
    printf 'P2 1 2 9 9 0' >top.pgm
    score -mask=top.pgm a.pfm b.pfm | is '3 3 3 0'
    piped top.pgm score -channel=3 -mask=- a.pfm b.pfm | is '1 1 4 0'
    row 1 1 | misused 'standard input: the sizes differ: this is 2x1, and a.pfm is 1x2' pfmdiff -mask=- a.pfm b.pfm
    misused 'absent: cannot open' pfmdiff -mask=absent a.pfm b.pfm
    misused 'only one of' pfmdiff -mask=- a.pfm -
}

@test "one mask serves a whole stream, and several go in step" {
    for _ in 1 2 3; do row 0 0; done >a.pfm
    for _ in 1 2 3; do row 1 2; done >b.pfm
    row 1 0 >one.pfm
    { row 1 0 && row 0 1; } >two.pfm
    score -mask=one.pfm a.pfm b.pfm | is '1 1 1 0' '1 1 1 0' '1 1 1 0'
    piped one.pfm score -mask=- a.pfm b.pfm | is '1 1 1 0' '1 1 1 0' '1 1 1 0'
    cat two.pfm one.pfm | score -mask=- a.pfm b.pfm | is '1 1 1 0' '1 1 2 0' '1 1 1 0'
    score -image=2 -mask=two.pfm a.pfm b.pfm | is '1 1 2 0'
    misused 'has 2 images, so none for pair 3' pfmdiff -mask=two.pfm a.pfm b.pfm
}

@test "the same means every channel of an EXR, unless the other file could hold only the picture" {
    with() { pack f32le 1 2 3 "$1" "$2" | exr size=1x1 R:f G:f B:f A:f depth.Z:f; }
    with 1 5 >a.exr
    with 0.5 5 | ends 1 '' pfmdiff a.exr - | has '^channel +4$'
    with 1 6 | ends 1 '' pfmdiff a.exr - | has '^channel +5$'
    silent pfmdiff a.exr a.exr | has '^samples +5$'
    exrtopfm -keep a.exr | silent pfmdiff - a.exr | has '^samples +5$'
    exrtopfm -quiet a.exr >a.pfm
    notes 'left out' pfmdiff a.exr a.pfm | has '^samples +3$'
    gzip <a.pfm | notes 'left out' pfmdiff - a.exr | has '^same +true$'
    pfmtoexr a.pfm | ends 1 '-channel or -layer' pfmdiff a.exr - | has 'sizes differ'
    pfmtoexr a.pfm | pfmdiff -quiet -channel=1:3 a.exr - | has '^same +true$'
    pack f32le 1 2 3 4 | exr size=1x1 R:f G:f B:f A:f >rgba.exr
    pack f32le 1 2 3 4 | exr size=1x1 R:f G:f B:f Z:f | notes 'channel 4 is Z here, but A' pfmdiff rgba.exr - >out
    pam 1 1 4 9 RGB_ALPHA 1 2 3 4 | silent pfmdiff rgba.exr - | has '^samples +4$'
}

@test "two FITS files are compared in all their HDUs, unless one has a single image" {
    two() { primary 8 1x1 && pack u8 5 | padded && extension 8 1x1 && pack u8 "$1" | padded; }
    two 1 >a.fits
    two 2 >b.fits
    ends 1 '' pfmdiff a.fits b.fits | grep '^same' | xargs | is 'same true same false'
    silent pfmdiff -hdu=0 a.fits b.fits >out
    fitstopfm -quiet a.fits | pfmtofits >first.fits
    notes 'took HDU 0' pfmdiff a.fits first.fits >out
}

@test "64-bit integers are compared exactly" {
    wide() { npy "<$1" False '1, 1' && pack u32le "$3" "$2"; }
    wide i8 $((1 << 28)) 0 >a.npy
    wide i8 $((1 << 28)) 1 | ends 1 '' pfmdiff a.npy - | has '^max_error +1$'
    wide u8 $((1 << 28)) 0 | silent pfmdiff a.npy - >out
    row $((1 << 60)) >a.pfm
    silent pfmdiff a.npy a.pfm >out
    wide u8 $((1 << 28)) 3 | ends 1 '' pfmdiff -tolerance=2 a.pfm - | has '^max_error +3$'
    wide u8 4294967295 4294967295 >top.npy
    wide u8 4294967295 4294967290 | ends 1 '' pfmdiff top.npy - | has '^max_error +5$'
    wide i8 4294967295 4294967295 | ends 1 '' pfmdiff <(row 1) - | has '^max_error +2$'
    marked() { nrrd int64 '2 1' pfmutils_nodata:=7 && pack u32le 7 0 "$1" $((1 << 28)); }
    marked 1 | score -valid <(marked 0) - | is '1 1 1 0'
}

@test "places that differ get a note, and a map keeps the place" {
    { on_map short '2 1' 5 5 pfmutils_nodata:=7 && pack i16le 1 7; } >a.nrrd
    { on_map short '2 1' 25 5 && pack i16le 4 0; } | ends 1 'places differ.* 2 pixels' pfmdiff a.nrrd - >out
    row 4 0 | ends 1 '' pfmdiff -map -valid a.nrrd - >map.nrrd
    pfminfo -get=format,type,bounds,max,nan map.nrrd | is 'nrrd f32 0,0,20,10 3 1'
    pam 1 1 2 9 GRAYSCALE_ALPHA 1 2 >a.pam
    pam 1 1 2 9 GRAYSCALE_ALPHA 4 9 | ends 1 '' pfmdiff -map -keep a.pam - | stored f32 | is '3 7'
}

@test "a failing call never gives a wrong score" {
    row 1 0 >a.pfm
    sweep pfmdiff a.pfm -mask=a.pfm a.pfm
}
