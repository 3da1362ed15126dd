#!/usr/bin/env bats
load common

@test "anytopfm gives stored values, from a mixed and gzipped stream too" {
    { echo P2 2 1 255 200 7 && fpf_header 1 1 && pack f32le 300 && npy '<i2' False 1, && pack i16le -4; } >mixed
    silent anytopfm mixed | pfmtocsv | is 200,7 '' 300 '' -4
    gzip <mixed | silent anytopfm -unit=C -nodata=7 | pfmtocsv -precision=4 | is 200,nan '' 26.85 '' -4
    printf 'P3 1 1 9 1 2 3' | anytopfm -channel=2 | floats | is 'Pf 1 1: 2'
    pam 1 1 2 9 GRAYSCALE_ALPHA 4 9 | notes 'dropped the alpha' anytopfm | floats | is 'Pf 1 1: 4'
}

@test "anytopfm keeps a PFM's scale" {
    { printf 'Pf\n1 1\n-0.25\n' && pack f32le 3; } | anytopfm -endian=big | cmp - <(printf 'Pf\n1 1\n0.250000\n' && pack f32be 3)
}

@test "anytopfm's orders describe the input where its format has the option, and else the output" {
    echo P2 1 2 9 1 2 | silent anytopfm -topdown -endian=big | cmp - <(printf 'Pf\n1 2\n1.000000\n' && pack f32be 1 2)
    pack u16be 1 2 | silent anytopfm -width=1 -height=2 -type=short -endian=big -bottomup | floats | is 'Pf 1 2: 1 2'
    { primary 8 1x2 && pack u8 1 2 | padded; } | silent anytopfm -topdown | floats | is 'Pf 1 2: 2 1'
}

@test "-help lists each format's options under its name, and each once" {
    for tool in anytopfm pfminfo pfmview pfmdiff; do
        $tool -help | awk '/^[A-Z].*:$/ { heading = $0 } /^  -(hdu|width|axes|unit)=/ { print heading }' |
            sed 's/[ ,].*//' | is RAW FPF FITS NPY
        $tool -help | sed -n 's/^  \(-[a-z]*\).*/\1/p; /input:$/p' | sort | uniq -d | is ''
    done
}
