#!/usr/bin/env bats
# Tile-compressed FITS, from tiles that are spelled out here. peers.bats compares with fpack.
load common

@test "Rice blocks may be coded, constant or raw" {
    # From 100, in blocks of 2: k=1 with m=0 and m=5; all zero; raw with m=600 and m=1.
    bits 0000000001100100 0010 10 0011 0000 1111 0000001001011000 0000000000000001 >tile
    tiled RICE_1 16 3x2 tile "ZNAME1='BLOCKSIZE'" ZVAL1=2 "ZNAME2='BYTEPIX'" ZVAL2=2 >a.fz
    silent fitstopfm a.fz | floats | is 'Pf 3 2: 100 97 97 97 397 396'
    piped a.fz fitstopfm -topdown | floats | is 'Pf 3 2: 97 397 396 100 97 97'
}

@test "Rice wraps at its width, takes long runs, and has 4 bytes unless told" {
    bits 11111111 001 001 "$(printf %0100d 0)1" >tile
    tiled RICE_ONE 8 2 tile "ZNAME1='BYTEPIX'" ZVAL1=1 >a.fz
    fitstopfm a.fz | floats | is 'Pf 2 1: 0 50'
    bits "$(printf %029d 0)111" 00001 1 01 >tile
    tiled RICE_1 16 2 tile BZERO=10 BLANK=6 >b.fz
    fitstopfm b.fz | floats | is 'Pf 2 1: 17 nan'
}

@test "GZIP_1 and GZIP_2 take the element width from the tile" {
    pack f32be 1.5 -2 | gzip >tile
    tiled GZIP_1 -32 2 tile >a.fz
    fitstopfm a.fz | floats | is 'Pf 2 1: 1.5 -2'
    pack u8 0 0 0 0 1 0 2 3 | gzip >tile
    tiled GZIP_2 16 2 tile >b.fz
    fitstopfm b.fz | floats | is 'Pf 2 1: 258 3'
    gzip <b.fz | fitstopfm | floats | is 'Pf 2 1: 258 3'
}

@test "quantised floats are scaled, with nulls, dither and exact zeros" {
    pack i32be 4 -2147483647 -2147483646 4 | gzip >tile
    tiled GZIP_1 -32 4 tile ZSCALE=0.5 ZZERO=10 ZBLANK=-2147483647 >plain.fz
    fitstopfm plain.fz | floats | is 'Pf 4 1: 12 nan -1.073742e+09 12'
    # The table starts 0.0000078, 0.1315, 0.7556, 0.45865; the value is (4 - R + 0.5) / 2 + 10.
    tiled GZIP_1 -32 4 tile ZSCALE=0.5 ZZERO=10 ZBLANK=-2147483647 ZDITHER0=1 \
        "ZQUANTIZ='SUBTRACTIVE_DITHER_2'" >dithered.fz
    fitstopfm dithered.fz | floats 6 | is 'Pf 4 1: 12.25 nan 0 12.0207'
}

@test "tiles at the edges are cut, and may lie in any order, in fallback columns, past THEAP" {
    pack i32be 1 2 4 5 | gzip >first
    pack f32be 3.5 6.5 | gzip >second
    a=$(wc -c <first) b=$(wc -c <second)
    # shellcheck disable=SC2046 # a card to a word
    { primary 8 '' && cards "XTENSION= 'BINTABLE'" BITPIX=8 $(axes NAXIS 46x4) \
        PCOUNT=$((a + b + 18)) GCOUNT=1 THEAP=190 TFIELDS=6 "TTYPE1='compressed_data'" "TFORM1='1QB'" \
        "TTYPE2='GZIP_COMPRESSED_DATA'" "TFORM2='PB(9)'" "TTYPE3='UNCOMPRESSED_DATA'" "TFORM3='1PE'" \
        "TFORM4='9X'" "TTYPE5='ZSCALE'" "TFORM5='1D'" "TTYPE6='ZBLANK'" "TFORM6='J'" ZIMAGE=T \
        "ZCMPTYPE='GZIP_1'" ZBITPIX=-32 $(axes ZNAXIS 3x3) ZTILE1=2 ZTILE2=2 &&
        for cells in "$a $((b + 12)) 0 0 0 0" "0 0 $b 12 0 0" '0 0 0 0 2 0' '0 0 0 0 1 8'; do
            read -ra cell <<<"$cells"
            pack u64be "${cell[@]:0:2}" && pack u32be "${cell[@]:2}" && zeros 2 && pack f64be 10 && pack i32be 5
        done && zeros 6 && pack f32be 7 8 9 && cat second first; } >a.fz
    fitstopfm a.fz | floats | is 'Pf 3 3: 10 20 3.5 40 nan 6.5 7 8 9'
    piped a.fz fitstopfm -topdown | floats | is 'Pf 3 3: 7 8 9 40 nan 6.5 10 20 3.5'
}

@test "one tile may span planes" {
    pack u8 1 2 3 4 5 6 | gzip >tile
    tiled GZIP_1 8 2x1x3 tile >a.fz
    fitstopfm a.fz | floats | is 'PF 2 1: 1 3 5 2 4 6'
    piped a.fz fitstopfm -gray | pfmtocsv | is 1,2 '' 3,4 '' 5,6
}

@test "other methods are refused by name, but pfminfo lists them" {
    zeros 8 >tile
    for method in HCOMPRESS_1 PLIO_1; do
        tiled $method 16 4x4 tile >a.fz
        refuses "$method.*funpack -S" fitstopfm a.fz
        pfminfo -get=width a.fz | is 4
    done
}

@test "a bad tile or table is refused by its fault" {
    pack i32be 1 70000 | gzip >tile
    tiled GZIP_1 16 3 tile | refuses 'length does not match' fitstopfm
    tiled GZIP_1 16 2 tile | refuses 'outside the range of ZBITPIX' fitstopfm
    tiled GZIP_1 32 2 tile ZTILE1=1 | refuses '1 rows for 2 tiles' fitstopfm
    tiled GZIP_1 32 2 tile ZTILE1=0 | refuses 'bad ZTILE1' fitstopfm
    tiled GZIP_1 32 2 tile PCOUNT=4 | refuses 'points outside the heap' fitstopfm
    tiled GZIP_1 32 2 tile THEAP=4 | refuses 'its heap' fitstopfm
    tiled GZIP_1 32 2 tile "TFORM1='1Z'" | refuses 'bad TFORM1' fitstopfm
    tiled GZIP_1 32 2 tile "TFORM1='8A'" | refuses 'must hold numbers' fitstopfm
    tiled GZIP_1 32 2 tile "TFORM1='1J'" | refuses 'must hold arrays' fitstopfm
    tiled GZIP_1 32 2 tile "TFORM1='1QB'" | refuses 'columns take 16 bytes' fitstopfm
    tiled GZIP_1 32 2 tile "TTYPE1='OTHER'" | refuses 'no data' fitstopfm
    zeros 5 >tile
    tiled RICE_1 32 300 tile | refuses 'Rice code is bad or truncated' fitstopfm
    tiled RICE_1 32 9000 tile | refuses 'Rice code is truncated' fitstopfm
    tiled RICE_1 -32 2 tile | refuses 'not of the type' fitstopfm
    tiled RICE_1 32 2 tile "ZNAME1='BYTEPIX'" ZVAL1=3 | refuses 'bad BYTEPIX 3' fitstopfm
    tiled RICE_1 32 2 tile "ZNAME1='BLOCKSIZE'" ZVAL1=0 | refuses 'BLOCKSIZE 0' fitstopfm
}
