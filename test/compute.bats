#!/usr/bin/env bats
# What pfmcalc, pfmscale, pfmcombine and pfmfilter share: keeping, notes and threads.
load common

# kept TYPE CHANNELS WIDTH HEIGHT SAMPLES [LINE...]: a NRRD file. The lines join its header.
kept() {
    printf '%s\n' NRRD0004 "type: $1" 'dimension: 3' "sizes: $2 $3 $4" 'kinds: list domain domain' \
        'encoding: text' "${@:6}" '' "$5"
}

# placed X: two pixels by two, each 30 wide, of which the first has its centre at X.
placed() {
    kept short 1 2 2 '1 2 3 4' 'space dimension: 2' 'space directions: none (30,0) (0,-30)' \
        "space origin: ($1,85)" "${@:2}"
}

header() {
    sed -n '1,/^$/p'
}

@test "a kept result has every channel, and doubles only if an input needs them" {
    kept uchar 5 2 1 '1 2 3 4 5  3 4 5 8 7' >five.nrrd
    kept int 1 2 1 '16777217 16777219' >wide.nrrd
    pfmscale -reduce=2 five.nrrd | tee out | pfminfo -at=0,0 | is '2 3 4 6 6'
    header <out | has '^type: float'
    pfmscale -reduce=2 -nomix five.nrrd | tee out | pfminfo -at=0,0 | is '3 4 5 8 7'
    header <out | has '^type: (uchar|uint8|unsigned char)'
    pfmfilter -max=3 five.nrrd | pfminfo -at=0,0 | is '3 4 5 8 7'
    pfmcombine -method=sum five.nrrd five.nrrd | pfminfo -at=0,0 | is '2 4 6 8 10'
    pfmcalc 'a*2' five.nrrd | pfminfo -at=0,0 | is '2 4 6 8 10'
    pfmcalc '(a4-a3)/(a4+a1), a5[1,0]' five.nrrd | pfminfo -at=0,0 | is '0.2 7'
    silent pfmcalc 'a1+b' five.nrrd wide.nrrd | pfminfo -at=1,0 | is 16777222
    silent pfmfilter -min=3 wide.nrrd | pfminfo -at=1,0 | is 16777217
    silent pfmscale -reduce=2 -sum wide.nrrd | pfminfo -at=0,0 | is 33554436
    silent pfmcombine wide.nrrd wide.nrrd | pfminfo -at=0,0 | is 16777217
    pfm PF 2 1 1 2 3 4 5 6 | refuses 'channels differ: this has 3, and the result 5' pfmcalc 'a+b' five.nrrd -
    refuses 'a6: the image has 5 channels' pfmcalc a6 five.nrrd
}

@test "the place follows a scale, comes from the first input that has one, and is compared" {
    placed 15 >a.nrrd
    placed 45 >b.nrrd
    pfm Pf 2 2 1 1 1 1 >plain.pfm
    pfmscale -width=1 -height=4 a.nrrd | header >out
    has '^space directions: \(60,0\) \(0,-15\)' <out
    has '^space origin: \(30,92.5\)' <out
    pfmfilter -mean=3 a.nrrd | header | has '^space origin: \(15,85\)'
    silent pfmcalc 'a+b' plain.pfm b.nrrd | header | has '^space origin: \(45,85\)'
    silent pfmcombine plain.pfm b.nrrd | header | has '^space origin: \(45,85\)'
    notes 'b.nrrd: the places differ.* 1 pixels from a.nrrd' pfmcalc 'a+b+c' plain.pfm a.nrrd b.nrrd >out
    notes 'b.nrrd: the places differ.* 1 pixels from a.nrrd' pfmcombine plain.pfm a.nrrd b.nrrd >out
}

@test "a unit, a maxval and a no-data value stay where they are true" {
    pam 2 1 1 9 GRAYSCALE 3 4 >a.pam
    pfmcalc -keep -unit=K -nodata=3 a a.pam | tee a.nrrd | pfminfo -get=unit | is K
    for step in 'pfmscale -reduce=2' 'pfmfilter -median=3' 'pfmcombine -method=stddev a.nrrd'; do
        $step a.nrrd | tee out | pfminfo -get=unit | is K
        header <out | has 'fill:=3$'
    done
    for step in 'pfmcalc a' 'pfmcombine -method=count a.nrrd'; do
        $step a.nrrd | pfminfo -json >out
        [[ $(<out) != *'"K"'* ]]
    done
    notes 'renames the unit K' pfmcalc -unit=m a a.nrrd | notes 'unit, scale or offset is not that of a.nrrd' pfmcombine a.nrrd - >out
    for step in 'pfmscale -reduce=2' 'pfmfilter -min=3' 'pfmcombine a.pam'; do
        $step -keep a.pam | header | has 'maxval:=9$'
    done
    for step in 'pfmscale -reduce=2 -sum' 'pfmcalc a' 'pfmcombine -method=sum a.pam'; do
        [[ $($step -keep a.pam | header) != *maxval* ]]
    done
    notes '-unit has no effect without -keep' pfmcalc -unit=K a a.pam >out
}

@test "pfmcombine keeps wherever the NRRD stands, and opens FIFOs in turn" {
    pam 1 1 2 9 GRAYSCALE_ALPHA 1 2 >a.pam
    kept uchar 2 1 1 '3 6' >b.nrrd
    silent pfmcombine a.pam b.nrrd | pfminfo -at=0,0 | is '2 4'
    piped b.nrrd silent pfmcombine a.pam - | pfminfo -at=0,0 | is '2 4'
    mkfifo one two
    echo rubbish >bad
    refuses 'bad: ' timeout 60 pfmcombine bad one
    noisy_pfm Pf 800 800 1 | pfmcalc 'x+y' >big.pfm
    { cat big.pfm >one && pfmcut -keep big.pfm >two; } 3>&- &
    timeout 60 pfmcombine big.pfm one two | tee out | pfmdiff - big.pfm
    header <out | has '^NRRD'
    # Settled totals are turned over if keeping starts after them.
    pfm Pf 1 2 1 2 >small.pfm
    { for _ in {1..40}; do cat small.pfm; done && pfmcut -keep small.pfm; } | pfmcombine | pfmdiff - small.pfm
    printf 'NRRD0004\ntype: uchar\ndimension: 3\nsizes: 5 1 2\nencoding: text\n\n1 1 1 1 1 3 3 3 3 3\n' |
        pfmcombine | header | has '^sizes: 5 1$'
}

@test "notes name rounded integers, a chain of comparisons and a lone image" {
    { raw_header 2 1 1 Intel TopDown int && pack i32le 16777217 16777216; } >a.raw
    rounded='every integer beyond 16777216, so some were rounded'
    for step in 'pfmcalc a' 'pfmcombine -method=max a.raw' 'pfmfilter -max=3' 'pfmscale -nomix -width=4'; do
        read -ra words <<<"$step"
        notes "$rounded; -keep keeps them" "${words[@]}" a.raw >out
        silent "${words[@]}" -keep a.raw >out
    done
    silent pfmcalc 'a-16777000' a.raw | floats | is 'Pf 2 1: 217 216'
    row 3 >a.pfm
    notes 'write 1<a && a<2' pfmcalc '1<a<2' a.pfm | floats | is 'Pf 1 1: 1'
    silent pfmcalc '1<a && a<2 || a<0 == a>9' a.pfm >out
    notes 'only one image, so nothing was combined$' pfmcombine a.pfm >out
    printf '1.5,7\n3,4\n1.5,7\n3,4\n' | notes 'name the files instead' pfmcombine >out
    { primary 8 1x1x3 && pack u8 1 2 6 | padded; } >cube.fits
    notes 'three planes is one colour image, unless .*fitstopfm -gray' pfmcombine cube.fits >out
    fitstopfm -gray cube.fits | silent pfmcombine | floats | is 'Pf 1 1: 3'
}

@test "threads and the CPU's kernels change no byte, note or error" {
    noisy_pfm Pf 1201 301 1 | pfmcalc 'y > 200 && (x*y)%97 == 1 ? nan : a' >a.pfm
    head -c 1200000 a.pfm >short.pfm
    outcome() { "$@" 2>said | cksum && cat said || echo "failed: $(cat said)"; }
    for step in 'pfmfilter -gaussian=1' 'pfmfilter -median=3' 'pfmfilter -min=3 -fillholes' \
        'pfmcalc atan(hypot(a[1,-30],b[-1,2]))*1e39 a.pfm' 'pfmcombine -method=clip -sigma=1 a.pfm a.pfm'; do
        read -ra words <<<"$step"
        for input in a.pfm short.pfm; do
            PFMUTILS_THREADS=1 PFMUTILS_KERNELS=plain piped $input outcome "${words[@]}" - >one
            PFMUTILS_THREADS=3 piped $input outcome "${words[@]}" - | cmp - one
        done
        has 'failed: .*truncated' <one
    done
}
