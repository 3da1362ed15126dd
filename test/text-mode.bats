#!/usr/bin/env bats
# Binary files in which every LF has become CR LF, and intact ones that only look so.
load common

# As a transfer in text mode does.
in_text_mode() {
    # shellcheck disable=SC2046 # a byte to a word
    pack u8 $(unpack u8 | tr ' ' '\n' | sed 's/^10$/13 10/')
}

@test "a raster that went through text mode is refused, in every format with a text header" {
    { printf 'P6\n2 1\n255\n' && pack u8 1 10 3 4 5 9; } >extra-tab
    { printf 'P5\n3 1\n255\n' && pack u8 1 2 10; } >ends-in-lf
    { printf 'P5\n3 1\n255\n' && pack u8 10 10 10; } >all-lf
    { printf 'P5 3 1 255\n' && pack u8 1 2 3; } >one-line
    { printf 'P4\n16 1\n' && pack u8 10 7; } >bits
    pam 3 1 1 255 GRAYSCALE 10 2 3 >levels
    { pfm Pf 1 1 && pack u8 10 0 128 63; } >floats
    { raw_header 3 1 1 Intel TopDown byte && pack u8 1 10 32; } >raw
    { printf 'P5\n400 200\n255\n' && noise u8 80000 1; } >large
    cat levels levels >stream
    npy '|u1' False 2, >array && pack u8 1 2 >>array
    for file in *; do
        silent anytopfm "$file" >.out
        in_text_mode <"$file" >.damaged
        ends 1 'text mode' anytopfm .damaged | is ''
        ends 1 'text mode' piped .damaged anytopfm | is ''
    done
}

@test "a CR LF header over an intact raster is read" {
    for samples in '1 2 3 4' '1 10 3 4' '13 10 3 4' '13 10 13 10' '1 2 3 13' '13 10 10 4'; do
        # shellcheck disable=SC2086
        { printf 'P5\r\n4 1\r\n255\r\n' && pack u8 $samples; } >a.pgm
        silent anytopfm a.pgm | floats | is "Pf 4 1: $samples"
        cat a.pgm a.pgm | silent anytopfm -image=2 | floats | is "Pf 4 1: $samples"
    done
    { printf 'P5\r\n4 1\r\n255\r\n' && pack u8 13 10 3 4 10; } | silent anytopfm | floats | is 'Pf 4 1: 13 10 3 4'
    { printf 'P5\r\n400 200\r\n255\r\n' && zeros 79999 && pack u8 10; } | pfminfo -get=max | is 10
    { printf 'P5\r\n400 200\r\n255\r\n' && zeros 79999; } | refuses truncated pfminfo
}
