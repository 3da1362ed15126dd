#!/usr/bin/env bats
load common

# scaled FILE OPTION...: from the file and from a pipe, which must agree.
scaled() {
    pfmscale "${@:2}" "$1" >from-file
    piped "$1" env PFMUTILS_KERNELS=plain pfmscale "${@:2}" | cmp - from-file
    floats <from-file
}

@test "-reduce takes the mean of each block from the top left, and keeps partial ones" {
    printf 'P2 3 3 99 1 2 3 4 5 6 7 8 9' >down.pgm
    pfm Pf 3 3 7 8 9 4 5 6 1 2 3 >up.pfm
    scaled down.pgm -reduce=2 | is 'Pf 2 2: 7.5 9 3 4.5'
    scaled up.pfm -reduce=2 | is 'Pf 2 2: 7.5 9 3 4.5'
    scaled up.pfm -reduce=1 | is 'Pf 3 3: 7 8 9 4 5 6 1 2 3'
    scaled up.pfm -reduce=16777216 | is 'Pf 1 1: 5'
    pfm PF 2 1 1 2 3 3 6 nan >colour.pfm
    scaled colour.pfm -reduce=2 | is 'PF 1 1: 2 4 3'
    scaled colour.pfm -reduce=2 -channel=2 | is 'Pf 1 1: 4'
}

@test "invalid samples give their weight to the valid ones" {
    pfm Pf 6 2 nan 2 inf 0 0 0 -inf 4 inf nan 0 8 >a.pfm
    scaled a.pfm -reduce=2 -nodata=0 | is 'Pf 3 1: 3 nan 8'
    row 3 nan 9 >b.pfm
    scaled b.pfm -width=2 | is 'Pf 2 1: 3 9'
    scaled b.pfm -width=6 -height=1 | is 'Pf 6 1: 3 3 nan nan 9 9'
    scaled b.pfm -width=9 -height=1 -filter=triangle | is 'Pf 9 1: 3 3 3 3 nan 9 9 9 9'
}

@test "the default mixes by area" {
    row 3 6 12 >across.pfm
    printf 'P2 1 3 99 3 6 12' >down.pgm
    pfm Pf 1 3 12 6 3 >up.pfm
    scaled across.pfm -width=2 | is 'Pf 2 1: 4 10'
    scaled down.pgm -height=2 | is 'Pf 1 2: 10 4'
    scaled up.pfm -height=2 -filter=box | is 'Pf 1 2: 10 4'
    scaled down.pgm -height=4 -width=1 | is 'Pf 1 4: 12 8 5 3'
}

@test "the triangle is bilinear between centres" {
    printf 'P2 2 2 99 0 4 16 20' >a.pgm
    scaled a.pgm -width=4 -filter=triangle | is 'Pf 4 4: 16 17 19 20 12 13 15 16 4 5 7 8 0 1 3 4'
}

@test "-nomix takes the nearest sample, whatever it is" {
    row 1 -inf 3 4 -0 6 7 nan 9 >a.pfm
    scaled a.pfm -width=3 -nomix | is 'Pf 3 1: -inf -0 nan'
    printf 'P2 1 7 9 1 2 3 4 5 6 7' >b.pgm
    scaled b.pgm -height=2 -nomix | is 'Pf 1 2: 6 2'
    scaled b.pgm -reduce=3 -nomix | is 'Pf 1 3: 7 5 2'
    row 1 2 >c.pfm
    scaled c.pfm -width=4 -nomix | is 'Pf 4 2: 1 1 2 2 1 1 2 2'
}

@test "one side keeps the aspect, within the limits" {
    { pfm Pf 7 3 && zeros 84; } >a.pfm
    scaled a.pfm -width=4 | has '^Pf 4 2:'
    scaled a.pfm -width=1 | has '^Pf 1 1:'
    scaled a.pfm -height=2 | has '^Pf 5 2:'
    refuses 'width 39146837 is outside the limits' pfmscale -height=16777216 a.pfm
}

@test "doubles are rounded once, a PFM keeps its scale, and each image of a stream is scaled" {
    { primary -64 2x2 && pack f64be 1e12 -1e12 1.25 nan; } >a.fits
    scaled a.fits -reduce=2 | near 1e-7 0.4166667
    { printf 'Pf\n2 1\n-0.25\n' && pack f32le 1 2; } | pfmscale -reduce=2 | first -n 3 | has '^-?0.250000$'
    { row 1 3 && row 4 4 7; } | pfmscale -reduce=2 | pfmtocsv | grep . | is 2 4,7
    pam 2 1 2 9 GRAYSCALE_ALPHA 1 9 3 0 | notes 'dropped the alpha' pfmscale -reduce=2 | floats | is 'Pf 1 1: 2'
}

@test "a row may be longer than what is worked on at once" {
    { pfm Pf 300000 2 && zeros 2400000; } | pfmcalc 'x+y' >a.pfm
    scaled a.pfm -width=2 | is 'Pf 2 1: 75000 225000'
    scaled a.pfm -width=3 -nomix | is 'Pf 3 1: 50001 150001 250001'
    scaled a.pfm -width=2 -filter=triangle | is 'Pf 2 1: 75000 225000'
    piped a.pfm pfmscale -width=100000 -height=1 | pfmcalc 'a-3*x' | pfminfo -get=min,max | xargs | is '1.5 1.5'
    { pfm PF 16777216 16777216 && zeros 999; } | refuses truncated capped pfmscale -reduce=1
}

@test "a size is needed, and options that contradict are refused" {
    misused 'give -reduce' pfmscale
    misused 'bad -reduce "0"' pfmscale -reduce=0
    misused '-reduce excludes' pfmscale -reduce=2 -height=2
    misused 'exclude each other' pfmscale -width=2 -nomix -filter=triangle
    misused 'box\|triangle' pfmscale -width=2 -filter=cubic
}

@test "-sum adds up the valid samples of each block" {
    pfm Pf 5 2 1 2 nan 4 9 5 6 nan inf 10 | pfmscale -reduce=2 -sum | floats | is 'Pf 3 1: 14 4 19'
    row nan nan 1 | pfmscale -reduce=2 -sum | floats | is 'Pf 2 1: nan 1'
    misused '-sum goes with -reduce' pfmscale -width=2 -sum
    misused '-sum goes with -reduce' pfmscale -reduce=2 -sum -nomix
}
