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

# with_column TYPE FORM CELL_FILE METHOD ZBITPIX SHAPE TILE_FILE HEAP_FILE CARD...: as tiled, with a
# second column of 8 bytes. The heap has HEAP_FILE at its start.
with_column() {
    local size more
    size=$(($(wc -c <"$7"))) more=$(($(wc -c <"$8")))
    tiled "$4" "$5" "$6" "$7" "${@:9}" NAXIS1=16 PCOUNT=$((size + more)) TFIELDS=2 "TTYPE2='$1'" "TFORM2='$2'" | first -c 5760
    pack u32be $size $more && cat "$3" "$8" "$7"
}

@test "HCOMPRESS is read lossless, lossy and smoothed" {
    hcompress_tile lossy >tile
    tiled HCOMPRESS_1 16 7x6 tile "ZNAME1='SCALE'" ZVAL1=0 "ZNAME2='SMOOTH'" ZVAL2=F >a.fz
    # These are funpack's values.
    silent fitstopfm a.fz | floats | is "Pf 7 6: -1 14 14 29 36 51 51 -46 -31 -1 14 36 81 126 -76 -61 -46 -1 58 118 186 \
-121 -106 -61 -16 58 148 261 -162 -132 -102 -27 69 189 324 -207 -177 -117 -42 69 219 399"
    for flag in 1 T; do
        tiled HCOMPRESS_1 16 7x6 tile "ZNAME1='SCALE'" ZVAL1=0 "ZNAME2='SMOOTH'" ZVAL2=$flag >b.fz
        piped b.fz fitstopfm | floats | is "Pf 7 6: -1 14 13 30 39 47 51 -46 -31 -2 15 39 77 126 -79 -64 -40 -1 63 108 189 \
-118 -103 -69 -15 62 152 258 -162 -132 -103 -26 73 186 324 -207 -177 -118 -41 73 216 399"
    done
    tiled HCOMPRESS_1 16 7x6 tile "ZNAME7='smooth'" ZVAL7=1 | fitstopfm | cmp - <(fitstopfm b.fz)
    hcompress_tile wide >tile
    for y in 0 1 2 3 4; do for x in 0 1 2 3 4 5 6; do
        pack i32be $((3 * y + x + (x < 2 ? 2000000000 : -2000000000)))
    done; done >pixels
    for bitpix in 32 64; do
        tiled HCOMPRESS_1 $bitpix 7x5 tile | pfmdiff - <(primary 32 7x5 && cat pixels) >out
    done
    hcompress_tile sparse >tile
    tiled HCOMPRESS_1 8 37x1x19 tile | pfmdiff - <(primary 8 37x1x19 && zeros 437 && pack u8 200 && zeros 264 && pack u8 7) >out
}

@test "HCOMPRESS clamps what overshoots, and has tiles down to one pixel" {
    flat_tile 1 1 3 -5 >tile
    tiled HCOMPRESS_1 16 1 tile | fitstopfm | floats | is 'Pf 1 1: -15'
    tiled HCOMPRESS_1 8 1 tile | fitstopfm | floats | is 'Pf 1 1: 0'
    tiled HCOMPRESS_1 -32 1 tile ZSCALE=0.5 | fitstopfm | floats | is 'Pf 1 1: -7.5'
    flat_tile 1 3 1000 8000000000 >tile
    for limit in 8:255 16:32767 32:2147483647; do
        tiled HCOMPRESS_1 "${limit%:*}" 3 tile | pfminfo -get=min | is "${limit#*:}"
    done
    flat_tile 300 200 0 $((9 * 1024)) >tile
    tiled HCOMPRESS_1 16 200x300 tile | pfminfo -get=min,max | is '9 9'
}

@test "a bad HCOMPRESS tile is refused" {
    hcompress_tile lossy >good
    for size in 24 25 30 45 57 61; do
        head -c $size good >tile
        tiled HCOMPRESS_1 16 7x6 tile | refuses 'HCOMPRESS .* bad or truncated' fitstopfm
    done
    tiled HCOMPRESS_1 16 7x7 good | refuses 'does not match its pixels' fitstopfm
    # The signature, a vast top coefficient, too many planes, and a plane of no known form.
    for damage in '1 0' '14 1' '22 65' '25 112'; do
        cp good tile && pack u8 "${damage#* }" | poke tile "${damage% *}"
        tiled HCOMPRESS_1 16 7x6 tile | refuses 'HCOMPRESS .* bad' fitstopfm
    done
    hcompress_tile wide >tile && pack i32be 2000000000 | poke tile 10 && zeros 8 | poke tile 14
    tiled HCOMPRESS_1 32 7x5 tile | refuses 'HCOMPRESS code is bad' fitstopfm
}

@test "a vast tile from a few bytes is refused" {
    flat_tile 60000 60000 0 0 >tile
    tiled HCOMPRESS_1 16 60000x60000 tile | refuses 'over the limit of 2\^28' capped fitstopfm
    tiled HCOMPRESS_1 16 60000x50000 tile | refuses 'does not match' capped fitstopfm
    plio_list 1 >tile
    tiled PLIO_1 16 60000x60000 tile | refuses 'over the limit of 2\^28' capped fitstopfm
    flat_tile 1 256000000 0 0 >tile
    tiled HCOMPRESS_1 16 16000x16000 tile | refuses 'over the limit of 2\^20' capped fitstopfm
    flat_tile 16000 16000 0 0 >tile && pack u8 3 | poke tile 22
    tiled HCOMPRESS_1 16 16000x16000 tile | refuses 'code is bad' capped fitstopfm
}

@test "a large flat tile takes no more memory than its samples" {
    flat_tile 4096 4096 0 $((9 * 8192)) >tile
    tiled HCOMPRESS_1 8 4096x4096 tile | capped pfminfo -get=min,max | is '9 9'
    plio_list $((0x4001)) >tile
    tiled PLIO_1 8 4096x4096 tile | capped pfminfo -get=min,max | is '0 1'
}

@test "PLIO has eight instructions and two headers, and a list may be long or short" {
    words=(1 $((0x4002)) $((0x1005)) 2 $((0x5002)) $((0x7001)) $((0x5000)) $((0x3100)) $((0x2003)) $((0x6002)) $((0x4003)))
    plio_list "${words[@]}" >new
    pack i16be 0 0 14 "${words[@]}" >old
    for tile in new old; do
        tiled PLIO_1 32 4x3 $tile | silent fitstopfm | floats | is 'Pf 4 3: 0 1 1 0 8197 8196 7945 7945 7945 7945 0 0'
    done
    tiled PLIO_1 8 2 new | fitstopfm | floats | is 'Pf 2 1: 0 1'
    tiled PLIO_1 8 6 new | refuses 'outside the range' fitstopfm
    plio_list 1 $((0x1fff)) 15 $((0x4001)) >tile
    tiled PLIO_1 16 2 tile BZERO=32768 | fitstopfm | floats | is 'Pf 2 1: 0 65535'
    tiled PLIO_1 16 2 tile BZERO=32768 BLANK=32767 | fitstopfm | floats | is 'Pf 2 1: 0 nan'
}

@test "a bad PLIO list is refused" {
    for words in '0 7' '0 0 5 1' '0 7 -100 9 0 0 0 1' '0 -1 -100 5 0' '0 7 -100 5 0' '0 0 4 -1' '0 0 4 4096' '0 0 4 28674'; do
        # shellcheck disable=SC2086
        pack i16be $words >tile
        tiled PLIO_1 16 4 tile | refuses 'PLIO list is bad' fitstopfm
    done
}

@test "NOCOMPRESS tiles hold plain floats or quantised integers" {
    pack f32be 1.5 -2 >tile
    tiled NOCOMPRESS -32 2 tile | silent fitstopfm | floats | is 'Pf 2 1: 1.5 -2'
    pack i32be 3 -2 >tile
    tiled NOCOMPRESS -32 2 tile ZSCALE=0.5 | fitstopfm | floats | is 'Pf 2 1: 1.5 -1'
}

@test "under ZQUANTIZ NONE, gzip tiles hold floats even beside ZSCALE" {
    pack f32be 1.5 -2 | gzip >tile
    pack f64be 1 >cell
    with_column ZSCALE D cell GZIP_1 -32 2 tile /dev/null "ZQUANTIZ='NONE'" >a.fz
    silent fitstopfm a.fz | floats | is 'Pf 2 1: 1.5 -2'
    tiled GZIP_1 -32 2 tile ZSCALE=2 "ZQUANTIZ='NONE'" | notes 'ignored ZSCALE' fitstopfm | floats | is 'Pf 2 1: 1.5 -2'
}

@test "a null pixel mask makes NaN, whatever its method" {
    pack i16be 1 2 3 | gzip >tile
    pack i32be 0 256 0 | gzip >GZIP_1
    bits 00000000 001 1 001 01 >RICE_1
    plio_list $((0x5002)) >PLIO_1
    for method in GZIP_1 RICE_1 PLIO_1; do
        pack u32be "$(($(wc -c <$method)))" 0 >cell
        with_column NULL_PIXEL_MASK PB cell GZIP_1 16 3 tile $method "ZMASKCMP='$method'" BZERO=32768 BLANK=3 >$method.fz
        silent fitstopfm $method.fz | floats | is 'Pf 3 1: 32769 nan nan'
    done
    pack f64be 1 2 3 | gzip >doubles
    with_column NULL_PIXEL_MASK_COLUMN PB cell GZIP_1 -64 3 doubles PLIO_1 "ZMASKCMP='PLIO_1'" | fitstopfm | floats | is 'Pf 3 1: 1 nan 3'
    with_column NULL_PIXEL_MASK PB cell GZIP_1 16 3 tile PLIO_1 | refuses 'ZMASKCMP is missing' fitstopfm
    zeros 8 >cell
    with_column NULL_PIXEL_MASK PB cell GZIP_1 16 3 tile /dev/null | fitstopfm | floats | is 'Pf 3 1: 1 2 3'
}

@test "64-bit ZBLANK and BZERO are applied before any rounding" {
    pack i64be -9223372036854775803 -9223372036854775802 -9223372036854775801 | gzip >tile
    unsigned=BZERO=9223372036854775808
    tiled GZIP_1 64 3 tile $unsigned ZBLANK=-9223372036854775802 >a.fz
    silent fitstopfm a.fz | floats | is 'Pf 3 1: 5 nan 7'
    pack i64be -9223372036854775801 >cell
    with_column ZBLANK K cell GZIP_1 64 3 tile /dev/null $unsigned BLANK=-9223372036854775803 >b.fz
    silent fitstopfm b.fz | floats | is 'Pf 3 1: nan 6 nan'
    tiled GZIP_1 64 3 tile ZBLANK=-9223372036854775802 | fitstopfm -quiet | floats | is 'Pf 3 1: -9.223372e+18 nan -9.223372e+18'
}

@test "dither 2 has two marks for zero, but ZBLANK comes first" {
    pack i32be -2147483647 -2147483646 | gzip >tile
    dither=(ZSCALE=0.5 ZZERO=10 "ZQUANTIZ='SUBTRACTIVE_DITHER_2'")
    tiled GZIP_1 -32 2 tile "${dither[@]}" | fitstopfm | floats | is 'Pf 2 1: 0 0'
    tiled GZIP_1 -32 2 tile "${dither[@]}" ZBLANK=-2147483646 | fitstopfm | floats | is 'Pf 2 1: 0 nan'
}

@test "another method is refused by name, but pfminfo gives the image's shape and not the table's" {
    zeros 8 >tile
    tiled BZIP2_1 16 4x5x6 tile >a.fz
    refuses 'BZIP2_1 compression is not supported' fitstopfm a.fz
    pfminfo -hdu=1 -get=BITPIX,NAXIS,NAXIS1,NAXIS2,NAXIS3,XTENSION,ZNAXIS1,PCOUNT a.fz | is '16 3 4 5 6 BINTABLE 4 8'
    tiled BZIP2_1 -32 4 tile | refuses NAXIS2 pfminfo -hdu=1 -get=NAXIS2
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
    tiled RICE_1 32 9000x9000 tile | refuses 'Rice code is bad or truncated' capped fitstopfm
    tiled RICE_1 -32 2 tile | refuses 'not of the type' fitstopfm
    tiled RICE_1 32 2 tile "ZNAME1='BYTEPIX'" ZVAL1=3 | refuses 'bad BYTEPIX 3' fitstopfm
    tiled RICE_1 32 2 tile "ZNAME1='BLOCKSIZE'" ZVAL1=0 | refuses 'BLOCKSIZE 0' fitstopfm
}
