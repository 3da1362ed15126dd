#!/usr/bin/env bats
load common

@test "images join side by side and one under another, in the order given" {
    printf 'P2 1 2 9\n1\n2\n' >a.pgm
    { pfm Pf 2 2 5 6 3 4 && pfm Pf 1 2 8 7; } >b.pfm
    silent pfmcat -leftright a.pgm b.pfm | pfmtocsv | is 1,3,4,7 2,5,6,8
    pfm Pf 1 1 9 | silent pfmcat -topbottom a.pgm - a.pgm | pfmtocsv | is 1 2 9 1 2
    refuses 'b.pfm: the sizes differ: this is 2x2, and a.pgm is 1x2' pfmcat -tb a.pgm b.pfm
    pfm PF 1 2 1 2 3 4 5 6 | refuses 'this has 3 channels, and a.pgm has 1' pfmcat -lr a.pgm -
    misused 'exclude each other' pfmcat -lr -mosaic
    misused 'give -leftright' pfmcat
    noisy_pfm PF 9000 100 1 | pfmcut >big.pfm
    pfmcut -width=6000 big.pfm >left.pfm
    pfmcut -left=6000 big.pfm | pfmcat -lr left.pfm - | cmp - big.pfm
}

@test "the result has a type and a mark that suit all the parts" {
    { nrrd uchar 1 && pack u8 200; } >u8.nrrd
    { nrrd int8 1 && pack i8 -5; } >i8.nrrd
    { nrrd short 2 pfmutils_nodata:=7 'sample units: m' && pack i16le 7 1; } >m.nrrd
    { nrrd short 1 pfmutils_nodata:=7 'sample units: ft' && pack i16le 2; } >ft.nrrd
    pfmcat -lr u8.nrrd u8.nrrd | stored u8 | is '200 200'
    pfmcat -lr u8.nrrd i8.nrrd | stored i16 | is '200 -5'
    pfmcat -lr m.nrrd m.nrrd | stored i16 | is '7 1 7 1'
    pfmcat -lr m.nrrd u8.nrrd | stored f32 | is 'nan 1 200'
    notes 'differ in unit' pfmcat -lr m.nrrd ft.nrrd | field 'sample units' | is ''
    row 0.5 | pfmcat -lr - u8.nrrd | stored f32 | is '0.5 200'
    # A PGM is big-endian, which must not rub off on a wider result.
    printf 'P5 1 1 255\nA' >a.pgm
    row 0.5 | pfmcat -lr a.pgm - | pfmtocsv | is 65,0.5
    pfmcat -lr a.pgm i8.nrrd | stored i16 | is '65 -5'
}

@test "-channels and -planes make bands and cubes" {
    row 1 2 >a.pfm && row 3 4 >b.pfm
    silent pfmcat -channels a.pfm b.pfm a.pfm | floats | is 'PF 2 1: 1 3 1 2 4 2'
    refuses 'depth 2.*-keep' pfmcat -channels a.pfm b.pfm
    { nrrd uchar '2 2 1' 'pfmutils_channel_names:=x y' 'sample units: m' && pack u8 5 6 7 8; } >c.nrrd
    silent pfmcat -channels c.nrrd a.pfm >out
    stored f32 <out | is '5 6 1 7 8 2'
    field pfmutils_channel_names <out | is 'x y ""'
    field pfmutils_channel_units <out | is 'm m ""'
    sed 's/x y/x z/' c.nrrd | pfmcat -channels c.nrrd c.nrrd - | field pfmutils_channel_names | is 'x y x y x z'
    silent pfmcat -keep -planes a.pfm b.pfm a.pfm >out
    field sizes <out | is '2 1 3'
    stored f32 <out | is '1 2 3 4 1 2'
    misused 'give -keep' pfmcat -planes a.pfm b.pfm
}

@test "coordinates stay only where the images lie side by side by them too" {
    { on_map uchar '2 1' 5 5 && pack u8 1 2; } >a.nrrd
    { on_map uchar '1 1' 25 5 && pack u8 3; } >b.nrrd
    silent pfmcat -lr a.nrrd b.nrrd | field 'space origin' | is '(5,5)'
    notes 'dropped the coordinates' pfmcat -lr b.nrrd a.nrrd | field 'space origin' | is ''
    pfmcut -width=1 a.nrrd | notes 'the places differ.* 2 pixels' pfmcat -channels - b.nrrd >out
}

@test "in a mosaic the last valid sample wins, and gaps are holes" {
    { on_map short '2 2' 15 5 pfmutils_nodata:=-1 && pack i16le 1 2 3 4; } >a.nrrd
    { on_map short '2 2' 5 15 pfmutils_nodata:=-1 && pack i16le 5 6 7 -1; } >b.nrrd
    { on_map short '1 1' 25 -5 pfmutils_nodata:=-1 && pack i16le 9; } >c.nrrd
    silent pfmcat -mosaic a.nrrd b.nrrd c.nrrd >out
    stored i16 <out | is '5 6 -1 7 1 2 -1 3 9'
    field 'space origin' <out | is '(5,15)'
    tile() { on_map uchar '1 1' "$1" 5 && pack u8 "$1"; }
    { tile 15 && tile 5; } | pfmcat -mosaic | stored u8 | is '5 15'
    { tile 25 && tile 5; } | pfmcat -mosaic | stored f32 | is '5 nan 25'
}

@test "tiles that are not on one grid are refused with the cause" {
    { on_map uchar '1 1' 5 5 pfmutils_system:=EPSG:1 && zeros 1; } >a.nrrd
    against() { sed "$2" a.nrrd | refuses "$1" pfmcat -mosaic a.nrrd -; }
    against 'offset by 0.3, 0 of a pixel' 's/(5,5)/(18,5)/'
    against 'pixel size is 20 by 10' 's/(10,0)/(20,0)/'
    against 'rotated or mirrored' 's/(0,-10)/(0,10)/'
    against 'system is EPSG:2.*EPSG:1' 's/EPSG:1/EPSG:2/'
    against 'over the limit' 's/(5,5)/(5e15,5)/'
    row 1 | refuses 'needs a map transform' pfmcat -mosaic
}

@test "a kept input makes the files before it keep their types too" {
    printf 'P2 1 1 255 7\n' >a.pgm
    { nrrd uchar 1 && pack u8 8; } >b.nrrd
    silent pfmcat -lr a.pgm b.nrrd | stored u8 | is '7 8'
    piped b.nrrd silent pfmcat -lr a.pgm - | stored u8 | is '7 8'
    refuses 'absent: .*No such' pfmcat -lr a.pgm absent - <b.nrrd
}

@test "a mark that no float has exactly still marks holes" {
    { on_map float '1 1' 5 5 pfmutils_nodata:=0.1 && pack f32le 3; } >a.nrrd
    { on_map float '1 1' 5 5 pfmutils_nodata:=0.1 && pack f32le 0.1; } >hole.nrrd
    pfmcat -mosaic a.nrrd hole.nrrd | stored f32 | is 3
    row 1 | pfmcat -lr hole.nrrd - | stored f32 | is 'nan 1'
}

@test "what the parts do not share is not claimed for the whole" {
    { nrrd uchar '5 1 2' 'spacings: 1 1 4' && zeros 10; } >cube.nrrd
    silent pfmcat -planes cube.nrrd | field 'space directions' | is '(1,0,0) (0,1,0) (0,0,4)'
    notes 'dropped the coordinates along' pfmcat -planes cube.nrrd cube.nrrd | field 'space directions' | is '(1,0,0) (0,1,0) none'
    { nrrd uchar '1 1' 'spacings: 2 1' && zeros 1; } >wide.nrrd
    silent pfmcat -lr wide.nrrd wide.nrrd | field 'space directions' | is '(2,0) (0,1)'
    notes 'dropped the coordinates' pfmcat -image=1 -lr cube.nrrd wide.nrrd | field 'space directions' | is ''
    printf 'P2 1 1 255 7 P2 1 1 65535 8\n' | notes 'maxvals differ, as 255 and 65535' pfmcat -lr | floats | is 'Pf 2 1: 7 8'
}

@test "a column of very many images takes time in proportion" {
    { nrrd uchar '1 8 40000' 'kinds: domain domain list' && noise u8 320000 1; } >a.nrrd
    (ulimit -t 10 && pfmcat -tb a.nrrd) | tail -c 320000 | cmp - <(tail -c 320000 a.nrrd)
}
