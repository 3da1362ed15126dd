#!/usr/bin/env bats
# NRRD against Teem, and flips and joins against Netpbm.
load common

@test "unu reads what we write, and we what it writes in each encoding" {
    needs teem-unu
    { nrrd short '3 5 4 2' 'kinds: 3-vector space space time' 'sample units: m/s' 'a:=b' 'space: RAS' \
        'space directions: none (0,1,0) (2,0,0) none' 'spacings: nan nan nan 0.5' && noise i16le 120 1 -999 999; } >a.nrrd
    pfmtonrrd a.nrrd >wanted
    for encoding in 'raw -en big' ascii 'gzip -en big'; do
        # shellcheck disable=SC2086 # it is several words
        teem-unu save -f nrrd -e $encoding -i wanted | silent pfmtonrrd | cmp - wanted
    done
    pfmtonrrd -compression=gzip a.nrrd | teem-unu save -f nrrd -e raw | pfmtonrrd | cmp - wanted
}

@test "what unu does in the middle of a pipe is traced back to the source" {
    needs teem-unu
    { nrrd ushort '6 5 4' 'space dimension: 3' 'space directions: (0.3,0.1,0) (0.1,-0.3,0) (0,0,2)' \
        'space origin: (500000.7,4100000.3,9)' pfmutils_place:=curved 'pfmutils_place_header:=some %00 a:%3Db ' \
        'pfmutils_source_directions:=(0.3,0.1,0) (0.1,-0.3,0) (0,0,2)' 'pfmutils_source_centre:=(500000.7,4100000.3,9)' \
        pfmutils_source_bayer:=RGGB && noise u16le 120 1 0 999; } | pfmcut >a.nrrd
    alike() { silent pfmcut | grep -av ^content | cmp - <("$@" a.nrrd | grep -av ^content); }
    teem-unu crop -min 1 2 1 -max 3 M 2 -i a.nrrd | alike pfmcut -left=1 -right=3 -top=2 -image=2:3
    teem-unu slice -a 2 -p 3 -i a.nrrd | alike pfmcut -image=4
    teem-unu flip -a 0 -i a.nrrd | alike pfmflip -leftright
    teem-unu swap -a 0 1 -i a.nrrd | alike pfmflip -transpose
    teem-unu swap -a 0 2 -i a.nrrd | notes 'dropped the coordinates' pfmcut | field pfmutils_place_header | is ''
}

@test "flips and joins are Netpbm's" {
    needs pamflip pamcat
    { echo P6 31 17 255 && noise u8 1581 1; } >a.ppm
    for option in -leftright -topbottom -transpose -r90 -r180 -r270; do
        pfmflip $option a.ppm | pfmdiff - <(netpbm pamflip $option a.ppm) >out
    done
    netpbm pamflip -r180 a.ppm >b.ppm
    for option in -leftright -topbottom; do
        pfmcat $option a.ppm b.ppm | pfmdiff - <(netpbm pamcat $option a.ppm b.ppm) >out
    done
}
