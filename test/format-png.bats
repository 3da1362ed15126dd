#!/usr/bin/env bats
# Reading PNG.
load common

# same_as_pam WIDTH HEIGHT DEPTH TYPE: plain and interlaced, it holds the levels that were put in.
same_as_pam() {
    local channels=(1 0 3 1 2 0 4) form=u8 interlaced
    local count=$(($1 * $2 * channels[$4])) top=$((1 << $3))
    [ "$3" -le 8 ] || form=u16be
    noise u16be $count "$1" 0 $top >levels
    { pam "$1" "$2" "${channels[$4]}" $((top - 1)) '' && noise $form $count "$1" 0 $top; } >wanted.pam
    for interlaced in 0 1; do
        png_of "$@" $interlaced <levels >"$*$interlaced.png"
        pfmdiff "$*$interlaced.png" wanted.pam >out
    done
}

@test "every colour type and depth is read, under every filter, interlaced or not" {
    for kind in '1 0' '2 0' '4 0' '8 0' '16 0' '8 2' '16 2' '8 4' '16 4' '8 6' '16 6'; do
        # shellcheck disable=SC2086 # it is two words
        same_as_pam 37 21 $kind
        PFMUTILS_KERNELS=plain pfmdiff "37 21 ${kind}0.png" wanted.pam >out
    done
}

@test "an image too small for some passes is read, and so are rows longer than a block" {
    for size in 1x1 1x5 2x3 3x1 4x4 5x2; do same_as_pam "${size%x*}" "${size#*x}" 2 0; done
    same_as_pam 140001 2 1 0
    same_as_pam 23000 5 16 2
    PFMUTILS_MEMORY=0 pngtopfm '23000 5 16 21.png' | cmp - <(pamtopfm wanted.pam)
}

@test "Paeth's ties go to left, then to above" {
    noise u16be 6000 1 0 6 | png_of 100 60 8 0 >a.png
    { echo P5 100 60 255 && noise u8 6000 1 0 6; } >a.pgm
    pfmdiff a.png a.pgm >out
    PFMUTILS_KERNELS=plain pfmdiff a.png a.pgm >out
}

@test "pngtopfm has pamtopfm's options and meaning" {
    pack u16be 0 5000 12500 65535 | png_of 2 2 16 0 >a.png
    silent pngtopfm -factor=5000 -nodata=0 a.png | floats | is 'Pf 2 2: 2.5 13.107 nan 1'
    pngtopfm -range=-512:511.984375 -topdown a.png | floats | is 'Pf 2 2: -512 -433.875 -316.6875 511.9844'
    pack u16be 0 1 | png_of 2 1 1 0 | pngtopfm | floats | is 'Pf 2 1: 0 1'
    pack u16be 51 102 | png_of 1 1 8 4 >alpha.png
    notes 'dropped the alpha.*-channel=2' pngtopfm -factor=1 alpha.png | floats | is 'Pf 1 1: 51'
    silent pngtopfm -factor=1 -channel=2 alpha.png | floats | is 'Pf 1 1: 102'
    pfminfo -get=format,max,bit_depth,colour_type,interlaced a.png | is 'png 65535 16 0 false'
    refuses 'this is a PNG file; use .*pngtopfm' pamtopfm a.png
}

@test "a palette gives its levels, and one channel if all of it is grey" {
    pack u8 9 9 9 200 200 200 >grey
    pack u8 9 9 9 200 200 200 1 1 2 >colour
    for depth in 2 8; do
        pack u16be 1 0 | png_of 2 1 $depth 3 1 grey | pngtopfm -factor=1 | floats | is 'Pf 2 1: 200 9'
        pack u16be 1 0 | png_of 2 1 $depth 3 0 colour >$depth.png
        pngtopfm -factor=1 $depth.png | floats | is 'PF 2 1: 200 200 200 9 9 9'
    done
    pfminfo -get=maxval 2.png | is 255
    pack u16be 5 5 5 | png_of 1 1 8 2 0 grey | pngtopfm -factor=1 | floats | is 'PF 1 1: 5 5 5'
    pack u16be 2 | png_of 1 1 4 3 0 grey | refuses 'index 2 is past the palette' pngtopfm
    pack u16be 0 | png_of 1 1 4 3 | refuses 'no PLTE' pngtopfm
    pack u16be 0 | png_of 1 1 4 3 0 <(echo abc) | refuses 'palette cannot have 4 bytes' pngtopfm
}

@test "no ancillary chunk changes a value, and the data may be cut anywhere" {
    {
        png_start 2 1 8 0
        for name in sBIT gAMA tRNS bKGD zzZz; do pack u8 0 3 | png chunks $name; done
        png chunks IDAT
        pack u8 0 3 200 | png_zlib | png chunks IDAT 1
        png chunks IDAT
        noise u8 9000 1 | png chunks tEXt
        png_end
    } >a.png
    silent pngtopfm -factor=1 a.png | floats | is 'Pf 2 1: 3 200'
    { png_start 1 1 8 0 && png chunks acTL && pack u8 0 3 | png_data; } | notes animated pngtopfm >out
    { png_start 1 1 8 0 && pack u8 0 3 0 4 | png_data; } | notes 'data after.*last row' pngtopfm >out
}

@test "joined files are a stream, also from a live pipe" {
    pack u16be 1 | png_of 1 1 8 0 >a.png
    pack u16be 2 3 | png_of 2 1 16 0 1 >b.png
    cat a.png b.png a.png | silent pfminfo -get=width | is 1 2 1
    cat a.png b.png a.png | pngtopfm -image=2 -factor=1 | floats | is 'Pf 2 1: 2 3'
    mkfifo back
    # shellcheck disable=SC2094 # the writer waits for the answer
    { cat a.png && read -r -t 20 _ <back && cat b.png; } | pfminfo -get=max | tee got 1<>back
    is 1 3 <got
}

@test "what pfmtopng wrote comes back exactly" {
    for maxval in 255 65535; do
        scene f32 300 200 3 0 1 | rawtopfm -width=300 -height=200 -numchan=3 -type=float >a.pfm
        pfmtopng -maxval=$maxval a.pfm | pngtopfm | cmp - <(pfmtopam -maxval=$maxval a.pfm | pamtopfm)
    done
}

@test "a bad header or chunk is refused by its fault" {
    png_start 0 1 8 0 | refuses 'width 0' pngtopfm
    for kind in 3:0 16:3 4:2 8:1 8:7 0:0; do
        png_start 1 1 "${kind%:*}" "${kind#*:}" | refuses "colour type ${kind#*:} of depth ${kind%:*}" pngtopfm
    done
    png_start 1 1 8 0 2 | refuses 'interlace method 2' pngtopfm
    png_start 1 1 8 0 >start
    tr -d '\r' <start | refuses 'text mode' pngtopfm
    { head -c 8 start && png chunks CgBI; } | refuses 'first chunk is CgBI' pngtopfm
    { head -c 8 start && png chunks IHDR; } | refuses 'IHDR has 0 bytes' pngtopfm
    { cat start && png chunks WHAT; } | refuses 'chunk WHAT is unknown' pngtopfm
    { cat start && png chunks ab1d; } | refuses 'not four letters' pngtopfm
    { cat start && printf '\200\0\0\0IDAT'; } | refuses 'too long' pngtopfm
    { cat start && png_end; } | refuses 'no IDAT' pngtopfm
    pack u8 0 7 | png_zlib | png chunks IDAT >>start
    { cat start && png chunks PLTE; } | refuses 'PLTE is out of place' pngtopfm
    { cat start && echo | png chunks IEND; } | refuses 'IEND is not empty' pngtopfm
}

@test "every CRC and the Adler-32 are checked first, and only an ancillary chunk may fail" {
    { png_start 1 2 8 0 && echo a | png chunks tEXt && pack u8 0 7 0 8 | png_data; } >a.png
    size=$(wc -c <a.png)
    for damage in 19:IHDR 58:IDAT $((size - 1)):IEND; do
        cp a.png b.png
        printf x | poke b.png "${damage%:*}"
        ends 1 "CRC of chunk ${damage#*:}" pngtopfm b.png | is ''
        refuses "CRC of chunk ${damage#*:}" pfminfo -get=width b.png
    done
    cp a.png b.png
    printf x | poke b.png 41
    notes 'ignored chunk tEXt, whose CRC' pngtopfm -factor=1 b.png | floats | is 'Pf 1 2: 8 7'
    with_data() { png_start 1 2 8 0 && png chunks IDAT && png_end; }
    pack u8 0 7 0 7 >rows
    gzip -n <rows | png zlib /dev/null | with_data | ends 1 Adler-32 pngtopfm | is ''
    png_zlib <rows | first -c 9 | with_data | refuses 'zlib data ends early' pngtopfm
    gzip <rows | with_data | refuses 'corrupt zlib data: bad header' pngtopfm
    pack u8 0 7 | png_zlib | with_data | refuses 'ends before its last row' pngtopfm
    pack u8 0 7 5 7 | png_zlib | with_data | refuses 'no filter 5' pngtopfm
}

@test "memory does not follow a PNG's claims" {
    for interlaced in 0 1; do
        { png_start 16777216 16777216 16 6 $interlaced && zeros 9999 | png_data; } >a.png
        refuses 'ends before its last row' capped pngtopfm -quiet a.png
    done
    { png_start 1 1 8 0 && printf '\177\0\0\0IDAT'; } | refuses truncated capped pngtopfm
}
