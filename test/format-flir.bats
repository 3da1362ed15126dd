#!/usr/bin/env bats
# Reading FLIR's radiometric JPEG, FFF and SEQ.
load common

COUNTS='14000 17000 21000'

# frame [NAME=VALUE...]: of those counts.
frame() {
    # shellcheck disable=SC2086 # they are three words
    pack u16le $COUNTS | flir_frame 3 1 "$@"
}

# kelvin [NAME=VALUE...]: their temperatures, by the formulas of flir(5).
kelvin() {
    echo "$COUNTS" | awk 'function S(T) { return R1 / (R2 * (exp(B / T) - F)) } {
        c = Ta - 273.15
        h = sqrt(H * exp(1.5587 + 0.06939 * c - 0.00027816 * c ^ 2 + 0.00000068455 * c ^ 3))
        if (!tau) tau = 1.9 * exp(-sqrt(d) * (0.006569 - 0.002276 * h)) - 0.9 * exp(-sqrt(d) * (0.01262 - 0.00667 * h))
        for (i = 1; i <= NF; i++) {
            s = ($i + O) / (E * tau * w) - (1 - E) / E * S(Tr) - (1 - tau) / (E * tau) * S(Ta) - (1 - w) / (E * tau * w) * S(Tw)
            printf "%.6f ", B / log(R1 / (R2 * s) + F)
        } }' E=0.95 d=2 Tr=291 Ta=295 Tw=300 w=1 H=0.5 R1=14000 B=1400 F=1 O=-5800 R2=0.011 "$@" -
}

# gives [NAME=VALUE...]: standard input is the PFM of those.
gives() {
    floats | near 1e-4 "$(kelvin "$@")"
}

@test "temperatures follow from every constant" {
    frame | silent flirtopfm | gives
    others=(E=0.8 d=30 Tr=260 Ta=305 Tw=280 w=0.7 H=0.9 R1=17000 B=1450 F=1.5 O=-4000 R2=0.02)
    frame "${others[@]}" | flirtopfm | gives "${others[@]}"
    frame d=0 Tw=nan | PFMUTILS_KERNELS=plain flirtopfm | gives d=0
    frame H=35 | flirtopfm | gives H=0.35
    frame tau=0.9 | flirtopfm | gives tau=0.9
    frame tau=1.5 | flirtopfm | gives
}

@test "a count that no temperature gives is NaN" {
    pack u16le 0 5800 65535 | flir_frame 3 1 | flirtopfm | floats | has ': nan nan [0-9]'
    pack u16le 65535 | flir_frame 1 1 F=0.5 R2=1 | flirtopfm | floats | is 'Pf 1 1: nan'
}

@test "-unit converts, and -counts gives the counts" {
    frame >a.fff
    flirtopfm -unit=celsius a.fff | floats | near 1e-4 "$(kelvin | awk -v RS=' ' '{ printf "%f ", $1 - 273.15 }')"
    flirtopfm -unit=F a.fff | floats | near 1e-4 "$(kelvin | awk -v RS=' ' '{ printf "%f ", $1 * 1.8 - 459.67 }')"
    flirtopfm -counts a.fff | floats | is "Pf 3 1: $COUNTS"
    pfminfo -unit=C -get=max a.fff | near 1e-4 "$(kelvin | awk '{ printf "%f", $3 - 273.15 }')"
    pfminfo -counts -get=max a.fff | is 21000
    misused '-counts excludes -unit' flirtopfm -counts -unit=K a.fff
    misused '-counts excludes -air' flirtopfm -counts -air=1C a.fff
}

@test "overrides replace the constants, and those for the air a stored transmission" {
    frame tau=0.9 >a.fff
    flirtopfm -emissivity=0.7 -reflected=23F a.fff | gives tau=0.9 E=0.7 Tr=268.15
    flirtopfm -distance=50 a.fff | gives d=50
    flirtopfm -humidity=1 a.fff | gives H=1
    for air in -5C 268.15K 23f; do flirtopfm -air=$air a.fff | gives Ta=268.15; done
    for bad in emissivity=0 emissivity=1.1 distance=-1 humidity=50 air=20 air=C reflected=-274C; do
        misused "${bad%=*}" flirtopfm -$bad a.fff
    done
}

@test "an override that the formula cancels gets a note" {
    frame E=1 | notes 'reflected has no effect at emissivity 1' flirtopfm -reflected=90C | gives E=1
    frame | notes 'air, -humidity have no effect at distance 0' flirtopfm -distance=0 -air=5C -humidity=1 | gives d=0
    frame d=0 | notes 'reflected, -air have no effect' flirtopfm -emissivity=1 -reflected=5C -air=5C | gives E=1 d=0
    frame E=1 | silent flirtopfm -emissivity=0.9 -reflected=300K | gives E=0.9 Tr=300
    frame d=0 tau=0.5 | silent flirtopfm -humidity=1 | gives d=0
}

@test "constants that give no temperature are refused, with the way round" {
    frame E=0 >a.fff
    refuses 'emissivity is 0.*-emissivity' flirtopfm a.fff
    flirtopfm -emissivity=0.95 a.fff | gives
    for bad in w=0 R1=-1 R2=0 B=nan Tr=nan; do frame $bad | refuses -counts flirtopfm; done
    frame | refuses -distance flirtopfm -distance=9000 -air=35C -humidity=1
    pack u16le 7 | flir_raw le 1 1 >raw
    flir_camera le | first -c 700 >short
    fff be 1:2:raw >bare.fff
    fff be 1:2:raw 32:1:short >short.fff
    for file in bare.fff short.fff; do
        refuses 'no usable camera record.*-counts' flirtopfm $file
        flirtopfm -counts $file | floats | is 'Pf 1 1: 7'
    done
    pfminfo -counts bare.fff | has flir
}

@test "the header and each record have their own byte order, and a PNG's samples the record's" {
    echo odd. >other
    for order in le be; do
        flir_camera $order >camera.$order
        # shellcheck disable=SC2086 # they are three words
        pack u16$order $COUNTS | tee counts | flir_raw $order 3 1 >plain.$order
        png_of 3 1 16 0 <counts | flir_raw $order 3 1 >png.$order
    done
    fff le 1:2:plain.le 32:1:camera.be 34:1:other >1.fff
    fff be 14:1:other 32:1:camera.le 33:1:/dev/null 1:1:plain.be >2.fff
    fff be 1:3:png.le 32:1:camera.le >3.fff
    fff be 32:1:camera.be 1:3:png.be >4.fff
    for file in *.fff; do
        silent flirtopfm "$file" | gives
        piped "$file" flirtopfm | gives
    done
    pack u16le 1 2 | flir_frame 1 2 | flirtopfm -counts | floats | is 'Pf 1 2: 2 1'
}

@test "a SEQ is a stream whose frames have their own sizes and constants" {
    frame >a.fff
    frame E=0.5 >b.fff
    noise u16le 90000 1 12000 30000 | flir_frame 300 300 >large.fff
    files=(a.fff large.fff a.fff b.fff large.fff large.fff a.fff)
    cat "${files[@]}" >a.seq
    for file in "${files[@]}"; do flirtopfm "$file"; done >wanted
    silent flirtopfm a.seq | cmp - wanted
    piped a.seq flirtopfm | cmp - wanted
    piped a.seq flirtopfm -image=4 | gives E=0.5
    { cat a.fff && printf 'xFFF\0%40s' '' && cat b.fff; } >gap.seq
    notes 'skipped 45 stray bytes before image 2' flirtopfm -image=2 gap.seq | gives E=0.5
    { cat a.fff && echo && row 7 && cat a.fff && echo; } | silent pfminfo -get=format | is flir pfm flir
    { cat a.fff && printf junk; } | notes 'ignored 4 trailing' flirtopfm | gives
    { cat a.fff && head -c 500 b.fff; } | ends 1 'image 2: truncated' flirtopfm | gives
}

@test "frames and JPEGs flow from a live pipe" {
    frame >a.fff
    flir_jpeg a.fff >a.jpg
    mkfifo back
    for file in a.fff a.jpg; do
        # shellcheck disable=SC2094 # the writer waits for the answer
        { cat $file && read -r -t 20 _ <back && cat $file; } | pfminfo -counts -get=max | tee got 1<>back
        is 21000 21000 <got
    done
}

@test "a JPEG's segments are walked, and the frame's parts joined" {
    { frame && printf stray; } >whole
    {
        printf '\377\330'
        { printf 'Exif\0\0DJI\0\377\330' && flir_part whole 100 3 && jpeg_picture; } | jpeg_segment 0xe1
        echo | jpeg_segment 0xe3
        flir_part whole 500 0 && printf '\377\377' && flir_part whole 500 1
        echo xmp | jpeg_segment 0xe1
        flir_part whole 500 2 && jpeg_picture
    } >a.jpg
    silent flirtopfm a.jpg | gives
    { frame E=0.5 && printf gap && cat a.jpg; } | notes 'skipped 3 stray' flirtopfm -image=2 | gives
    cat a.jpg a.jpg | silent pfminfo -get=width | is 3 3
    head -c $(($(wc -c <a.jpg) - 3)) a.jpg | notes 'cut short, but its thermal data is whole' flirtopfm | gives
    parts() { printf '\377\330' && for n; do flir_part whole 500 "$n"; done && jpeg_picture; }
    parts 0 2 | refuses 'part 1 of the thermal data is missing' flirtopfm
    parts 0 1 | refuses 'part 2 of the thermal data is missing' flirtopfm
    refuses 'FLIR.*use .*flirtopfm' pamtopfm a.jpg
}

@test "a JPEG with no thermal data is refused, unless it follows an image" {
    { printf '\377\330' && jpeg_picture; } >photo.jpg
    fff be >empty.fff
    flir_jpeg empty.fff >empty.jpg
    frame >a.fff
    for file in photo.jpg empty.*; do refuses 'no thermal data' flirtopfm "$file"; done
    { row 1 && cat photo.jpg; } | notes 'ignored 16 trailing bytes' pfminfo -get=max | is 1
    cat a.fff photo.jpg empty.jpg a.fff | notes 'skipped a JPEG' pfminfo -get=width | is 3 3
    { cat a.fff && head -c 12 photo.jpg; } | refuses truncated flirtopfm
}

@test "CSQ, DJI and AFF are named, with a way to the counts" {
    printf '\377\330\377\367' | flir_raw le 1 1 >raw
    fff le 1:4:raw | refuses 'CSQ.*JPEG-LS.*exiftool -b -RawThermalImage.*-factor=1$' flirtopfm
    { printf '\377\330' && printf 'Exif\0\0..DJI\0' | jpeg_segment 0xe1; } >start
    { cat start && echo | jpeg_segment 0xe3 && jpeg_picture; } | refuses 'DJI.*-ThermalData.*rawtopfm' flirtopfm
    { cat start && jpeg_picture; } | refuses 'no thermal data' flirtopfm
    printf 'AFF\0....' | refuses AFF flirtopfm
}

@test "a damaged frame is refused by its fault, and memory does not follow its claims" {
    frame >a.fff
    for damage in '20 7 version' '24 8 directory is at byte 8' '28 0xffffffff truncated' \
        '112 0xffffffff truncated' '96 0x10009 subtype, 9' '160 0 no valid header' \
        '162 0xffffffff needs 8589672450 bytes' '162 0 width 0'; do
        read -r at value message <<<"$damage"
        cp a.fff b.fff
        pack u32be "$value" | poke b.fff "$at"
        refuses "$message" capped flirtopfm b.fff
        refuses "$message" piped b.fff capped flirtopfm
    done
    for kind in '2 1 16 0' '1 1 8 0' '1 1 16 0 1'; do
        # shellcheck disable=SC2086 # it is several words
        pack u16be 1 2 | png_of $kind | flir_raw le 1 1 >raw
        fff be 1:3:raw | refuses 'PNG is not 16-bit grey' flirtopfm -counts
    done
    pack u16be 1 | png_of 1 1 16 0 | first -c 45 | flir_raw le 1 1 >raw
    fff be 1:3:raw 14:1:a.fff | refuses 'IDAT is too long' flirtopfm -counts
    zeros 9 | flir_raw le 1 1 >raw
    fff be 1:3:raw | refuses 'signature is missing' flirtopfm -counts
}

@test "pfminfo gives the camera, the time and the constants" {
    frame H=35 >a.fff
    pfminfo -get=camera_model,camera_part_number,lens_model,time a.fff |
        is 'Model_T_________________________ 0000000000000007 FOL18 2020-02-29T14:04:05.060+01:00'
    pfminfo -get=emissivity,distance,humidity,camera_range_low,planck_o,planck_r2,air_x a.fff |
        is '0.95 2 0.35 253 -5800 0.011 1.9'
    frame time=4107542400 west=210 | pfminfo -get=time | is 2100-02-28T20:30:00.060-03:30
    frame time=1 west=1 | pfminfo -get=time | is 1969-12-31T23:59:01.060-00:01
    pfmview -unit=celsius -palette=iron -legend -png a.fff | pfminfo -get=format | is png
}

@test "pixels outside the calibrated range are counted, and a Vue Pro is known not to measure" {
    pack u16le 9000 15000 65000 16000 | flir_frame 4 1 >a.fff
    notes "2 of 4 pixels lie outside .* -20.15 to 119.85 C.*'a>=-20.15 && a<=119.85 \? a : nan'" flirtopfm -unit=C a.fff |
        pfmcalc 'a>=-20.15 && a<=119.85 ? a : nan' | pfminfo -get=nan | is 2
    silent flirtopfm -counts a.fff >out
    pack u16le 15000 | flir_frame 1 1 model='Vue Pro 640 13mm' >vue.fff
    notes 'not radiometric.*-counts' flirtopfm vue.fff >out
    silent flirtopfm -counts vue.fff >out
    pack u16le 15000 | flir_frame 1 1 model='Vue Pro R 640 13mm' | silent flirtopfm >out
}
