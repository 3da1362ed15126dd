# shellcheck shell=bash
# Writers of test inputs, which owe nothing to the code under test. Values are in stored order.

# pfm MAGIC WIDTH HEIGHT VALUE...
pfm() {
    printf '%s\n%s %s\n-1.0\n' "$1" "$2" "$3"
    pack f32le "${@:4}"
}

# row VALUE...: a grey PFM, one row high.
row() {
    pfm Pf $# 1 "$@"
}

# noisy_pfm MAGIC WIDTH HEIGHT SEED [LOW HIGH]
noisy_pfm() {
    local channels=1
    case $1 in PF) channels=3 ;; PF4) channels=4 ;; esac
    pfm "$1" "$2" "$3"
    noise f32le $(($2 * $3 * channels)) "${@:4}"
}

# pam WIDTH HEIGHT DEPTH MAXVAL TUPLTYPE VALUE...
pam() {
    printf 'P7\nWIDTH %s\nHEIGHT %s\nDEPTH %s\nMAXVAL %s\n' "${@:1:4}"
    [ -z "$5" ] || printf 'TUPLTYPE %s\n' "$5"
    echo ENDHDR
    if [ "$4" -gt 255 ]; then pack u16be "${@:6}"; else pack u8 "${@:6}"; fi
}

# raw_header WIDTH HEIGHT CHANNELS BYTE_ORDER SCAN_ORDER TYPE
raw_header() {
    printf 'Magic=RAW\nWidth=%s\nHeight=%s\nNumChan=%s\nByteOrder=%s\nScanOrder=%s\nPixelType=%s\n' "$@"
}

zeros() {
    head -c "$1" /dev/zero
}

# poke FILE OFFSET: overwrites that place with standard input.
poke() {
    dd of="$1" bs=1 seek="$2" conv=notrunc 2>/dev/null
}

# fpf_header WIDTH HEIGHT [PIXEL_FORMAT [IMAGE_TYPE [VERSION [OFFSET [BYTE_ORDER]]]]]
fpf_header() {
    printf 'FPF Public Image Format'
    zeros 9
    pack "u32${7:-le}" "${5:-2}" "${6:-892}"
    pack "u16${7:-le}" "${4:-0}" "${3:-2}" "$1" "$2"
    zeros 844
}

# cards CARD...: a FITS header. KEY=VALUE is laid out in columns; a card with blanks is as given.
cards() {
    local card
    for card in "$@" END; do
        [[ $card == *' '* || $card != *=* ]] || printf -v card '%-8s= %20s' "${card%%=*}" "${card#*=}"
        printf '%-80s' "$card"
    done
    printf '%*s' $((2800 - $# % 36 * 80)) ''
}

# Copies standard input, filled out to whole FITS blocks.
padded() {
    local file
    file=$(mktemp "${BATS_TEST_TMPDIR:-$TMPDIR}/padded.XXXXXX")
    tee "$file"
    zeros $(((2880 - $(wc -c <"$file") % 2880) % 2880))
}

# axes STEM LENGTHxLENGTH...: the cards that give a shape.
axes() {
    local length count=0 list=''
    for length in ${2//x/ }; do list="$list $1$((++count))=$length"; done
    echo "$1=$count$list"
}

# primary BITPIX SHAPE CARD..., and extension likewise: the header of an image.
primary() {
    # shellcheck disable=SC2046 # a card to a word
    cards SIMPLE=T "BITPIX=$1" $(axes NAXIS "$2") "${@:3}"
}

extension() {
    # shellcheck disable=SC2046
    cards "XTENSION= 'IMAGE   '" "BITPIX=$1" $(axes NAXIS "$2") PCOUNT=0 GCOUNT=1 "${@:3}"
}

# tiled METHOD ZBITPIX SHAPE TILE_FILE CARD...: a FITS file that holds an image as one tile.
tiled() {
    local size
    size=$(($(wc -c <"$4")))
    primary 8 ''
    # shellcheck disable=SC2046
    cards "XTENSION= 'BINTABLE'" "${@:5}" BITPIX=8 $(axes NAXIS 8x1) "PCOUNT=$size" GCOUNT=1 \
        TFIELDS=1 "TTYPE1='COMPRESSED_DATA'" "TFORM1='1PB'" ZIMAGE=T "ZCMPTYPE='$1'" "ZBITPIX=$2" \
        $(axes ZNAXIS "$3") $(axes ZTILE "$3")
    { pack u32be "$size" 0 && cat "$4"; } | padded
}

# bits DIGITS...: bytes from binary digits, first bit highest, filled out with zeros.
bits() {
    local all="$*0000000" bytes=()
    all=${all// /}
    while [ ${#all} -ge 8 ]; do
        bytes+=($((2#${all:0:8})))
        all=${all:8}
    done
    pack u8 "${bytes[@]}"
}

# Each file in inputs/ holds more writers, and joins the tests that all formats and tools share by
# defining functions with these names:
#
#   samples_NAME        writes small valid files called sample.*, with no peer's help. Each is cut
#                       at every byte, and read while each call fails in turn.
#   whole_at_sample_X   prints the lengths at which sample.X, cut short, is still a whole image.
#   sample_for_TOOL     prints the sample that the tool reads, if its name does not tell.
#   arguments_for_TOOL  prints the words without which the tool will not run.
#   examples_NAME       writes the files that the manual's examples name.
#   seeds_FUZZER        writes that fuzzer's seeds. See fuzz/run.sh.
for inputs_file in "${BASH_SOURCE[0]%.bash}"/*.bash; do
    # shellcheck source=/dev/null
    . "$inputs_file"
done

defined() {
    declare -F "$1" >/dev/null
}

# call_all PREFIX: calls each function whose name starts so.
call_all() {
    local name
    for name in $(compgen -A function "$1"); do "$name"; done
}
