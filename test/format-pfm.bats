#!/usr/bin/env bats
# Reading and writing PFM.
load common

@test "PFM rows run from the bottom up, unless -topdown says otherwise" {
    pfm Pf 2 2 0 0.2 0.6 1 >a.pfm
    silent pfmtopam a.pfm | levels | is '2 2 1 255: 153 255 0 51'
    pfmtopam -topdown a.pfm | levels | is '2 2 1 255: 0 51 153 255'
}

@test "the scale's sign is the byte order, and its size is white" {
    { printf 'PF\n1 1\n4\n' && pack f32be 0.8 2.4 4; } >a.pfm
    pfmtopam a.pfm | levels | is '1 1 3 255: 51 153 255'
    pfmtocsv a.pfm | is 0.8,2.4,4
}

@test "any spelling of the scale is read" {
    for scale in -1 -1e0 -1. -0001.000 -1,000000 -.1E+1; do
        { printf 'Pf\n1 1\n%s\n' $scale && pack f32le 0.2; } >a.pfm
        pfmtopam a.pfm | levels | is '1 1 1 255: 51'
    done
    { printf 'Pf\n1 1\n+1.0\n' && pack f32be 0.2; } | pfmtocsv | is 0.2
}

@test "a scale that is zero or no finite number is refused" {
    for scale in 0 -0.0 nan inf 1e99 1e-99 one 1x; do
        printf 'Pf\n1 1\n%s\nabcd' $scale | refuses "bad scale \"$scale\"" pfmtopam
    done
}

@test "comments, CRLF, stray blanks and a byte order mark are read" {
    for header in 'Pf\n# made by hand\n1 1\n#\n-1\n' 'Pf\r\n1 1\r\n-1.0\r\n' 'Pf\n1 1 \n-1.0 \t\n' \
        'Pf 1 1 -1 ' 'Pf#c\r1#d\n 1\n-1#e\n' '\0357\0273\0277Pf\n1 1\n-1\n'; do
        { printf %b "$header" && pack f32le 0.2; } >"$((++n)).pfm"
        silent pfmtocsv -bottomup "$n.pfm" | is 0.2
    done
}

@test "a raster may start with bytes that look like white space" {
    printf 'Pf\n1 1\n-1\n\n\r\n\100' | pfmtoraw -noheader -endian=little | unpack u8 | is '10 13 10 64'
    printf 'Pf 1 1 -1\r\n  \100' | pfmtoraw -noheader -endian=little | unpack u8 | is '10 32 32 64'
}

@test "half floats are read exactly" {
    { printf 'Ph\n7 1\n-1\n' && pack u16le 0x3c00 0xc000 0x7bff 1 0x7c00 0x7e00 0x8000; } >a.pfm
    pfmtocsv a.pfm | is 1,-2,65504,5.9604645e-08,inf,nan,-0
    { printf 'PH\n1 1\n1\n' && pack u16be 0 0x3400 0x3c00; } >b.pfm
    pfmtopam b.pfm | levels | is '1 1 3 255: 0 64 255'
    pfmtoraw -type=double -noheader -endian=big b.pfm | unpack f64be | is '0 0.25 1'
}

@test "PF4 has alpha, which no range touches" {
    pfm PF4 2 1 0 5 10 0.2 2 4 6 1 >a.pfm
    pfmtopam -range=minmax a.pfm | levels | is '2 1 4 255: 0 128 255 51 51 102 153 255'
    pfmtopam -quiet a.pfm | has 'TUPLTYPE RGB_ALPHA'
    notes 'dropped the alpha' pfmtopam -pnm -plain -range=0:10 a.pfm |
        is P3 '2 1' 255 '0 128 255 51 102 153'
}

@test "Photoshop's header gets a note" {
    { printf 'Pf\n1\n2\n-1.000000\n' && pack f32le 1 2; } >a.pfm
    notes 'Photoshop.*-topdown' pfmtocsv a.pfm | is 2 1
    silent pfmtocsv -topdown a.pfm | is 1 2
    notes 'Photoshop.*pnmflip-tb' pfmtofits a.pfm >a.fits
    silent pnmflip-tb a.pfm | silent pfmtocsv | is 1 2
}

@test "bad sizes are refused by name" {
    printf 'Pf\n0 1\n-1\n' | refuses 'width 0 is outside' pfmtopam
    printf 'Pf\n1 -1\n-1\n' | refuses 'bad height "-1"' pfmtopam
    printf 'Pf\n1.5 1\n-1\n' | refuses 'bad width "1.5"' pfmtopam
    printf 'Pf\n1\0 1\n-1\n' | refuses 'zero byte' pfmtopam
    printf 'Pf\n%0300d 1\n-1\n' 1 | refuses 'over 255 bytes' pfmtopam
    printf 'Pf\n18446744073709551617 1\n-1\n' | refuses 'far over the limit' pfmtopam
}

@test "the header that we write has three lines, and a scale that reads back" {
    printf 'P2 1 1 1 1' >a.pgm
    pamtopfm -endian=little a.pgm | cmp - <(printf 'Pf\n1 1\n-1.000000\n' && pack f32le 1)
    pamtopfm -endian=big -scale=2.5 a.pgm | cmp - <(printf 'Pf\n1 1\n2.500000\n' && pack f32be 2.5)
    pamtopfm -endian=big -scale=0.00000025 a.pgm | first -n 3 | is Pf '1 1' 0.00000025
}

@test "pnmflip-tb keeps a PFM's variant, scale and byte order" {
    { printf 'Ph\n1 2\n0.5\n' && pack u16be 1 2; } | pnmflip-tb |
        cmp - <(printf 'Ph\n1 2\n0.500000\n' && pack u16be 2 1)
    pfm PF4 1 2 1 2 3 4 5 6 7 8 | pnmflip-tb | floats | is 'PF4 1 2: 5 6 7 8 1 2 3 4'
}
