# shellcheck shell=bash disable=SC2016,SC2034
# What the benchmark's jobs share. Each input holds the same scene, so that one can be checked
# against another.
vips=$PEERS/vips magick=$PEERS/convert
copy_rgb='cat in.rgb.pfm >out' copy_grey='cat in.grey.pfm >out'
is_8_bit='pfmdiff -tolerance=1 out in.rgb.ppm'

# raw TYPE FORM WIDTH HEIGHT CHANNELS LOW HIGH
raw() {
    raw_header "$3" "$4" "$5" Intel TopDown "$1"
    scene "${@:2}"
}

repeat() {
    local i
    for ((i = 0; i < $1; i++)); do "${@:2}"; done
}

input in.rgb.raw 'raw float f32le 4096 3072 3 0 1'
input in.grey.raw 'raw float f32le 4096 6144 1 0 1'
input in.short.raw 'raw short u16le 4096 6144 1 0.5 16384.5'
input in.grey.floats 'scene f32le 4096 6144 1 0 1'
input in.rgb.pfm 'rawtopfm in.rgb.raw'
input in.grey.pfm 'rawtopfm in.grey.raw'
input in.rgb.ppm "printf 'P6\n4096 3072\n255\n' && scene u8 4096 3072 3 0.5 255.5"
input in.short.fits 'primary 16 4096x6144 BZERO=32768 && scene i16be 4096 6144 1 -32767.5 -16383.5 &&
    zeros $((2880 - 4096 * 6144 * 2 % 2880))'
