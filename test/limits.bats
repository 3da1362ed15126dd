#!/usr/bin/env bats
# The limits, and what a lying header may cost.
load common

@test "each limit gives its refusal" {
    printf 'Pf 16777217 1 -1 ' | refuses 'width 16777217 is outside the limits of 1 to 16777216' capped pfmtopam
    printf 'P5 1 16777217 1 ' | refuses 'height 16777217 is outside' capped pamtopfm
    primary 8 16777217x1 | refuses 'width 16777217 is outside' capped fitstopfm
    pam 1 1 65536 1 '' | refuses 'depth 65536 is outside' capped pnmflip-tb
    pam 16777216 1 65 1 '' | refuses 'over the limit of 1 GiB' capped pnmflip-tb
    primary 64 4000000x4000000x4000000 | refuses 'too large' capped fitstopfm
    for start in 'Pf\n#' 'P7\nTUPLTYPE ' 'Magic=RAW\nWidth='; do
        { printf %b "$start" && zeros 1048576 | tr '\0' x; } | refuses 'over the limit of 1 MiB' capped pfminfo
    done
    { printf 'SIMPLE  = T' && zeros 17000000; } | refuses 'over the limit of 16 MiB' capped fitstopfm
}

@test "an image at the limits is converted" {
    { pfm Pf 16777216 1 && zeros 67108864; } | capped pfmtopam -pnm | wc -c | has '^ *16777234$'
    { pam 1 1 65535 255 '' && zeros 65534 && pack u8 255; } | capped pamtopfm -channel=65535 | floats | is 'Pf 1 1: 1'
}

@test "a header that lies about its size costs only the bytes that came" {
    { pfm PF 16777216 16777216 && zeros 999; } >a.pfm
    { echo P3 16777216 16777216 255 1 2 3; } >a.ppm
    { echo P4 16777216 16777216 && zeros 999; } >a.pbm
    { fpf_header 65535 65535 3 0 1 && zeros 999; } >a.fpf
    { raw_header 16777216 16777216 4 Intel TopDown double && zeros 999; } >a.raw
    { primary -64 16777216x16777216x3 && zeros 999; } >a.fits
    gzip -k a.fits
    zeros 999 >tile
    tiled RICE_1 32 16777216x16777216 tile >a.fz
    for file in a.*; do
        for command in 'pfminfo -histogram' 'pfmview -png' 'pfmview -columns=80'; do
            refuses truncated capped "${command% *}" "${command#* }" "$file"
            refuses truncated piped "$file" capped "${command% *}" "${command#* }"
        done
    done
}

@test "gzip may not unpack to more than the header declared" {
    zeros 100000000 | gzip -1 >bomb
    { { primary 8 1x1 && pack u8 1; } | gzip && cat bomb; } | refuses 'runs on for over 1 MiB' capped fitstopfm
    tiled GZIP_1 8 2x2 bomb | refuses 'length does not match' capped fitstopfm
}

@test "a pipe larger than memory spills" {
    { pfm Pf 5000 5000 && zeros 99999996 && pack f32le 7; } | capped pnmflip-tb | pfminfo -at=4999,4999 | is 7
}
