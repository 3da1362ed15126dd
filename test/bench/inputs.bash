# shellcheck shell=bash
# The benchmark's inputs. Each holds the same scene, so that one can be checked against another.

# raw TYPE FORM WIDTH HEIGHT CHANNELS LOW HIGH
raw() {
    raw_header "$3" "$4" "$5" Intel TopDown "$1"
    scene "${@:2}"
}

fits() {
    primary 16 4096x6144 BZERO=32768
    scene i16be 4096 6144 1 -32767.5 -16383.5
    zeros $((2880 - 4096 * 6144 * 2 % 2880))
}

repeat() {
    local i
    for ((i = 0; i < $1; i++)); do "${@:2}"; done
}

# from INPUT COMMAND...
from() {
    provide "$1"
    "${@:2}" "$1"
}

make_input() {
    case $1 in
    in.rgb.raw) raw float f32le 4096 3072 3 0 1 ;;
    in.grey.raw) raw float f32le 4096 6144 1 0 1 ;;
    in.short.raw) raw short u16le 4096 6144 1 0.5 16384.5 ;;
    in.rgb.pfm | in.grey.pfm) from "${1%pfm}raw" rawtopfm ;;
    in.rgb.ppm) printf 'P6\n4096 3072\n255\n' && scene u8 4096 3072 3 0.5 255.5 ;;
    in.deep.ppm) printf 'P6\n4096 3072\n65535\n' && scene u16be 4096 3072 3 0.5 65535.5 ;;
    in.plain.ppm) from in.rgb.pfm pfmtopam -pnm -plain ;;
    in.big.pfm) printf 'PF\n4096 3072\n1\n' && from in.rgb.pfm pfmtoraw -noheader -bottomup -endian=big ;;
    in.grey.floats) scene f32le 4096 6144 1 0 1 ;;
    in.grey.fpf) from in.grey.pfm pfmtofpf -unit=celsius ;;
    in.grey.fits) from in.grey.pfm pfmtofits ;;
    in.short.fits) fits ;;
    in.short.pfm) from in.short.raw rawtopfm -bottomup ;;
    in.short.fz) from in.short.fits "$PEERS/fpack" -r -S ;;
    in.small.fpf) raw float f32le 320 240 1 0 40 | rawtopfm | pfmtofpf -unit=celsius ;;
    in.huge.pfm) printf 'PF\n4096 30720\n-1\n' && repeat 10 from in.rgb.pfm tail -c 150994944 ;;
    in.huge.ppm) printf 'P6\n4096 30720\n255\n' && repeat 10 from in.rgb.ppm tail -c 37748736 ;;
    in.tall.pfm) raw float f32le 1 16000000 1 0 1 | rawtopfm ;;
    in.tall.raw) raw byte u8 1 16000000 1 0.5 255.5 ;;
    in.wide.pfm) raw float f32le 16000000 1 1 0 1 | rawtopfm ;;
    in.wide.raw) raw byte u8 16000000 1 1 0.5 255.5 ;;
    in.tiny.pfm) scene f32 8 800000 3 0 1 | rawtopfm -width=8 -height=8 -numchan=3 -type=float ;;
    in.tiny.pam) scene u8 8 800000 3 0.5 255.5 | rawtopam -width=8 -height=8 -numchan=3 ;;
    *) echo "no recipe for $1" >&2 && return 1 ;;
    esac
}
