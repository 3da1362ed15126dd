#!/usr/bin/env bats
# Reading and writing FLIR FPF.
load common

@test "all four FPF pixel formats are read, signed, top row first" {
    format=0
    for form in i16le i32le f32le f64le; do
        { fpf_header 2 2 $((format++)) && pack $form -1 2 300 4; } >$form.fpf
        silent fpftopfm $form.fpf | floats | is 'Pf 2 2: 300 4 -1 2'
    done
    fpftopfm -topdown -endian=big f64le.fpf | cmp - <(printf 'Pf\n2 2\n1.000000\n' && pack f32be -1 2 300 4)
}

@test "version 1 stores columns, and a file may be big-endian or have its pixels further on" {
    { fpf_header 3 2 2 0 1 && pack f32le 1 4 2 5 3 6; } >columns.fpf
    { fpf_header 3 2 2 0 2 892 be && pack f32be 1 2 3 4 5 6; } >big.fpf
    { fpf_header 3 2 2 0 2 900 && pack f32le 9 9 1 2 3 4 5 6; } >later.fpf
    { fpf_header 3 2 2 0 2 0 && pack f32le 1 2 3 4 5 6; } >unset.fpf
    for file in *.fpf; do
        silent fpftopfm "$file" | floats | is 'Pf 3 2: 4 5 6 1 2 3'
        piped "$file" fpftopfm | floats | is 'Pf 3 2: 4 5 6 1 2 3'
    done
}

@test "-unit converts a temperature, and a difference with no offset" {
    { fpf_header 3 1 3 && pack f64le 273.15 373.15 233.15; } >a.fpf
    fpftopfm -unit=celsius a.fpf | floats | is 'Pf 3 1: 0 100 -40'
    row 300 | notes '-unit has no effect on this input' pfminfo -unit=celsius -get=max | is 300
    fpftopfm -unit=fahrenheit a.fpf | floats | is 'Pf 3 1: 32 212 -40'
    { fpf_header 1 1 2 1 && pack f32le 10; } >difference.fpf
    fpftopfm -unit=celsius difference.fpf | floats | is 'Pf 1 1: 10'
    fpftopfm -unit=fahrenheit difference.fpf | floats | is 'Pf 1 1: 18'
}

@test "a signal has no unit, and type 2 needs -difference" {
    for type in 2 3 4 5; do { fpf_header 1 1 2 $type && pack f32le 10; } >$type.fpf; done
    for type in 3 4 5; do refuses "type $type is object signal" fpftopfm -unit=kelvin $type.fpf; done
    refuses -difference fpftopfm -unit=celsius 2.fpf
    fpftopfm -unit=fahrenheit -difference 2.fpf | floats | is 'Pf 1 1: 18'
    fpftopfm 4.fpf | floats | is 'Pf 1 1: 10'
    pfminfo 2.fpf | has 'object signal.*temperature difference'
}

@test "a bad FPF header is refused by its fault" {
    fpf_header 1 1 4 | refuses 'pixel format 4' fpftopfm
    fpf_header 1 1 2 0 3 | refuses 'version 3' fpftopfm
    fpf_header 1 1 2 0 2 100 | refuses 'offset 100' fpftopfm
    fpf_header 0 1 | refuses 'width 0' fpftopfm
}

@test "pfminfo gives FPF's fields, with their units" {
    { fpf_header 1 1 && pack f32le 300; } >a.fpf
    printf '%032d' 7 | poke a.fpf 120
    printf next | poke a.fpf 152
    printf T1 | poke a.fpf 352
    pack f32le 0.95 2.5 | poke a.fpf 480
    pack i32le 2020 2 29 13 4 5 60 | poke a.fpf 584
    pfminfo -get=camera_model,filter_part_number,emissivity,time a.fpf |
        is "$(printf %032d 7) T1 0.95 2020-02-29T13:04:05.060"
    pfminfo a.fpf | has '^ +distance +2.5 m$'
}

@test "pfmtofpf writes version 2 floats in kelvin" {
    pfm Pf 1 2 1 2 | pfmtofpf | cmp - <(fpf_header 1 2 && pack f32le 2 1)
    row 212 | pfmtofpf -unit=fahrenheit | cmp - <(fpf_header 1 1 && pack f32le 373.15)
    row 18 | pfmtofpf -unit=fahrenheit -difference | cmp - <(fpf_header 1 1 2 1 && pack f32le 10)
    pfm PF 1 1 1 2 3 | refuses -channel pfmtofpf
    pfm PF 1 1 1 2 3 | pfmtofpf -channel=3 | tail -c 4 | unpack f32le | is 3
    noisy_pfm Pf 65536 1 1 | refuses 'limit of 65535' pfmtofpf
}

@test "a kept frame has its header, type and unit back" {
    { fpf_header 2 1 1 && pack i32le 300 310; } >a.fpf
    printf 'A camera' | poke a.fpf 120
    pack f32le 0.5 | poke a.fpf 480
    pack f32le 290 | poke a.fpf 684
    silent pfmcut -keep a.fpf | silent pfmtofpf | cmp - a.fpf
    got() { pfminfo -get=camera_model,emissivity,calculated_scale_low,type,min; }
    fpftopfm -keep -unit=F a.fpf | pfmcut -left=1 | silent pfmtofpf | got | is 'A camera 0.5 290 f32 310'
    pfmcalc -keep a+1 a.fpf | silent pfmtofpf | got | is 'A camera 0.5 0 f64 301'
    fpftopfm -keep -unit=C a.fpf | pfmcalc a+1 | notes 'too cold.*-unit=celsius' pfmtofpf >out
    fpftopfm -keep a.fpf | notes 'unit is K, but .* as C, as -unit says' pfmtofpf -unit=C >out
    { fpf_header 1 1 2 1 2 892 be && pack f32be 9; } >b.fpf
    pack f32be 0.5 | poke b.fpf 480
    fpftopfm -keep -unit=F b.fpf | silent pfmtofpf | pfminfo -get=emissivity,image_type,min | is '0.5 1 9'
}
