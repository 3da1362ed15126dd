# shellcheck shell=bash
# FLIR's frames and JPEGs in the shared tests. See ../inputs.bash.

# flir_camera ORDER [NAME=VALUE...]: a camera record. The names are those of flir(5).
flir_camera() {
    local order=$1 E=0.95 d=2 Tr=291 Ta=295 Tw=300 w=1 tau=0 H=0.5 R1=14000 B=1400 F=1 O=-5800 R2=0.011
    local time=1582981445 west=-60 model=Model_T
    [ $# = 1 ] || local "${@:2}"
    pack u16"$order" 2 && zeros 30
    pack f32"$order" "$E" "$d" "$Tr" "$Ta" "$Tw" "$w" "$tau" "$H" 0 0 0 0 0 0 "$R1" "$B" "$F" 0 0 0 \
        0.006569 0.01262 -0.002276 -0.00667 1.9 0 0 0 393 253
    zeros 60 && printf '%-32s%016d' "$model" 7 | tr ' ' _
    zeros 108 && printf FOL18 && zeros 403
    pack i32"$order" "$O" && pack f32"$order" "$R2" && zeros 116
    pack u32"$order" "$time" 65596 && pack i16"$order" "$west" 0
}

# flir_raw ORDER WIDTH HEIGHT: a raw record around standard input.
flir_raw() {
    pack u16"$1" 2 "$2" "$3" 0 0 0 0 0 0 0 0 0 0 0 0 0
    cat
}

# fff ORDER TYPE:SUBTYPE:FILE...: a frame of these records, with an unused entry full of rubbish.
fff() {
    local order=$1 record type subtype file size files=() at=$((64 + 32 * $#))
    printf 'FFF\0%16s' ''
    pack u32"$order" 100 64 $# 0 0 0 0 0 0 0 0 0 1 1 999999 999999 0 0 0
    for record in "${@:2}"; do
        IFS=: read -r type subtype file <<<"$record"
        size=$(wc -c <"$file")
        pack u16"$order" "$type" "$subtype"
        pack u32"$order" 0 0 "$at" "$size" 0 0 0
        at=$((at + size))
        files+=("$file")
    done
    cat "${files[@]}" </dev/null
}

# flir_frame WIDTH HEIGHT [NAME=VALUE...]: the usual kind, from counts as u16le.
flir_frame() {
    local raw=raw.$BASHPID camera=camera.$BASHPID
    flir_raw le "$1" "$2" >"$raw"
    flir_camera le "${@:3}" >"$camera"
    fff be 1:2:"$raw" 32:1:"$camera"
    rm "$raw" "$camera"
}

# jpeg_segment MARKER: around standard input.
jpeg_segment() {
    local data=segment.$BASHPID
    cat >"$data"
    pack u16be $((0xff00 + $1)) $(($(wc -c <"$data") + 2))
    cat "$data"
    rm "$data"
}

# Its coded data has a stuffed zero and a restart marker.
jpeg_picture() {
    printf '\377\332\0\3\1a\377\0b\377\320c\377\331'
}

# flir_part FRAME SIZE NUMBER: the segment for that piece of the file.
flir_part() {
    {
        printf 'FLIR\0\1' && pack u8 "$3" $((($(wc -c <"$1") - 1) / $2))
        dd if="$1" bs="$2" skip="$3" count=1 2>/dev/null
    } | jpeg_segment 0xe1
}

# flir_jpeg FRAME [SIZE]
flir_jpeg() {
    local part size=${2:-65000}
    printf '\377\330'
    for ((part = 0; part * size < $(wc -c <"$1"); part++)); do flir_part "$1" "$size" $part; done
    jpeg_picture
}

samples_flir() {
    noise u16le 20 1 15000 20000 | flir_frame 5 4 >sample.fff
    noise u16le 20 2 15000 20000 | png_of 5 4 16 0 | flir_raw le 5 4 >raw
    flir_camera be >camera
    fff le 32:1:camera 1:3:raw >frame
    flir_jpeg frame 700 >sample.jpg
    rm raw camera frame
}

sample_for_flirtopfm() { echo sample.jpg; }

# The picture, which is the last 14 bytes, may go.
whole_at_sample_jpg() {
    local size
    size=$(wc -c <sample.jpg)
    seq $((size - 14)) $((size - 1))
}

examples_flir() {
    scene u16le 64 48 1 14000 20000 | flir_frame 64 48 >frame.fff
    flir_jpeg frame.fff >IR_0001.jpg
    cat frame.fff frame.fff frame.fff >recording.seq
}

seeds_flir() {
    left_by_tests FFF
    left_by_tests $'\xff\xd8'
}
