#!/usr/bin/env bats
load common

# combined METHOD FILE...: from the files and from one pipe, which must agree.
combined() {
    pfmcombine -method="$1" "${@:2}" >from-files
    cat "${@:2}" | PFMUTILS_KERNELS=plain pfmcombine -method="$1" | cmp - from-files
    floats <from-files
}

# frames COUNT: a stream of images that are 1x2, top row first, and hold 1 and -1, then 2 and -2...
frames() {
    local i values=()
    for ((i = 1; i <= $1; i++)); do values+=($((i * 7 % $1 + 1)) $((-i))); done
    pack f32le "${values[@]}" | rawtopfm -width=1 -height=2 -type=float -endian=little
}

@test "each method leaves out the invalid samples" {
    row 1 nan nan -5 >1.pfm
    row 9 2 inf nan >2.pfm
    row 1 -inf nan nan >3.pfm
    row 5 8 nan nan >4.pfm
    pfmcombine ./?.pfm | floats | is 'Pf 4 1: 4 5 nan -5'
    combined mean ./?.pfm | is 'Pf 4 1: 4 5 nan -5'
    combined median ./?.pfm | is 'Pf 4 1: 3 5 nan -5'
    combined median [123].pfm | is 'Pf 4 1: 1 2 nan -5'
    combined median 2.pfm | is 'Pf 4 1: 9 2 nan nan'
    combined min ./?.pfm | is 'Pf 4 1: 1 2 nan -5'
    combined max ./?.pfm | is 'Pf 4 1: 9 8 nan -5'
    combined sum ./?.pfm | is 'Pf 4 1: 16 10 nan -5'
    combined stddev ./?.pfm | is 'Pf 4 1: 3.316625 3 nan 0'
    combined count ./?.pfm | is 'Pf 4 1: 4 2 0 1'
    pfmcombine -nodata=1 ./?.pfm | floats | is 'Pf 4 1: 7 5 nan -5'
}

@test "large values do not swamp small ones" {
    for value in 1e30 3 -1e30; do row $value; done | pfmcombine | floats | is 'Pf 1 1: 1'
    for value in 1000000000001 1000000000003; do
        primary -64 1x1 && pack f64be $value | padded
    done | pfmcombine -method=stddev | floats | is 'Pf 1 1: 1'
    { row 3e38 && row 3e38; } >large.pfm
    notes 'overflow to infinity' pfmcombine -method=sum large.pfm | floats | is 'Pf 1 1: inf'
}

@test "frames meet by place, whatever their format, type and row order" {
    printf 'P5 1 2 255\n\1\2' >1.pgm
    pfm Pf 1 2 20 10 >2.pfm
    printf 'P2 1 2 999 100 200\nP2 1 2 999 300 400\n' >3.pgm
    { primary 32 1x2 && pack i32be 2000 1000 | padded; } >4.fits
    combined sum 1.pgm 2.pfm 3.pgm 4.fits | is 'Pf 1 2: 2622 1411'
    combined median 1.pgm 2.pfm 3.pgm 4.fits | is 'Pf 1 2: 200 100'
    gzip <3.pgm | pfmcombine -method=sum 1.pgm - 2.pfm | floats | is 'Pf 1 2: 622 411'
    cat 2.pfm 1.pgm >5.pfm
    pfmcombine -method=sum -image=2 3.pgm 5.pfm | floats | is 'Pf 1 2: 402 301'
}

@test "colour goes by channel, alpha is dropped, and the first scale is kept" {
    { printf 'PF\n1 1\n-0.5\n' && pack f32le 1 2 3; } >a.pfm
    pam 1 1 4 9 RGB_ALPHA 3 6 9 0 >b.pam
    notes 'b.pam: dropped the alpha' pfmcombine a.pfm b.pam | floats | is 'PF 1 1: 2 4 6'
    silent pfmcombine -channel=3 a.pfm b.pam | floats | is 'Pf 1 1: 6'
    pfm PF 1 1 1 1 1 | notes 'the scale is 1, not 0.5' pfmcombine a.pfm - | first -n 3 | has '^-?0.500000$'
}

@test "the median is right for any count of frames" {
    for count in 2 3 4 5 6 8 9 16 17 33 100; do
        frames $count | pfmcombine -method=median | floats |
            near 0 "-$(((count + 1) * 5))e-1" "$(((count + 1) * 5))e-1"
    done
}

@test "the median of over a thousand frames leaves out holes, whatever their types" {
    pfm Pf 3 1 1 nan -3 >low.pfm
    pfm Pf 3 1 2 inf nan >high.pfm
    for _ in {1..9}; do
        for name in low high; do cat $name.pfm $name.pfm >twice && mv twice $name.pfm; done
    done
    pfm Pf 3 1 nan nan 9 >last.pfm
    combined median low.pfm last.pfm high.pfm | is 'Pf 3 1: 1.5 nan -3'
    { primary -64 3x1 && pack f64be 1.25 7 0; } >doubles.fits
    pfmcombine -method=median doubles.fits low.pfm high.pfm | floats | is 'Pf 3 1: 1.25 7 -3'
}

@test "there may be more files than descriptors" {
    frames 300 >all
    split -a 3 -b $(($(wc -c <all) / 300)) all part
    for limit in 64 12; do
        limited() { (ulimit -n "$limit" && pfmcombine "$@" part*) | floats; }
        limited -method=median | is 'Pf 1 2: -150.5 150.5'
        limited -method=sum | is 'Pf 1 2: -45150 45150'
    done
    combined stddev all | near 1e-4 86.60206 86.60206
    combined max all | is 'Pf 1 2: -1 300'
}

@test "frames of several strips spill to a temporary file" {
    { pfm PF 101 67 && zeros $((101 * 67 * 12)); } >zero.pfm
    pfmcalc 'x, y, x*y' zero.pfm >wanted.pfm
    pfmcalc a-1 wanted.pfm >less.pfm
    pfmcalc a+1 wanted.pfm >more.pfm
    for _ in {1..20}; do cat less.pfm more.pfm; done >all.pfm
    for method in mean median; do
        pfmcombine -method=$method all.pfm wanted.pfm | cmp - wanted.pfm
        PFMUTILS_MEMORY=0 piped all.pfm pfmcombine -method=$method | cmp - wanted.pfm
    done
    TMPDIR=absent refuses 'cannot create a temporary file in absent' pfmcombine all.pfm
    TMPDIR=absent piped all.pfm pfmcombine | cmp - wanted.pfm
}

@test "sizes that differ are named, and nothing is written" {
    row 1 2 >a.pfm
    row 1 >b.pfm
    ends 1 'b.pfm: the sizes differ: this is 1x1, and a.pfm is 2x1' pfmcombine a.pfm b.pfm | is ''
    pfm PF 1 1 1 2 3 | refuses 'this is 1x1 colour, and b.pfm is 1x1 grey' pfmcombine b.pfm -
    { row 1 2 && pfm Pf 2 1 1; } >cut.pfm
    ends 1 'cut.pfm: image 2: truncated' pfmcombine a.pfm cut.pfm | is ''
    printf 'P5 2 1 9\n\1\12' >high.pgm
    refuses 'high.pgm: sample 10 is above' pfmcombine a.pfm high.pgm
    { pfm PF 16777216 16777216 && zeros 999; } | refuses truncated capped pfmcombine
    misused 'only one file may be -' pfmcombine - -
    misused 'bad -method' pfmcombine -method=mode
}

@test "any call may fail while frames are gathered" {
    frames 35 >all.pfm
    printf 'P5 1 2 255\n\1\2' >one.pgm
    sweep pfmcombine all.pfm one.pgm
}

@test "clipping leaves out what is far from the median" {
    # With eight ones and a 10, the deviation is sqrt(8), and the 10 is 3.18 of those from the median.
    row 1 nan 5 >one.pfm
    row 10 nan inf >ten.pfm
    files=(one.pfm one.pfm one.pfm ten.pfm one.pfm one.pfm one.pfm one.pfm one.pfm)
    combined clip "${files[@]}" | is 'Pf 3 1: 1 nan 5'
    pfmcombine -method=clip -sigma=3.2 "${files[@]}" | floats | is 'Pf 3 1: 2 nan 5'
    misused '-sigma needs -method=clip' pfmcombine -sigma=2
    misused 'above 0' pfmcombine -method=clip -sigma=0
}
