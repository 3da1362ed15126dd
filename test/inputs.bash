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
    file=$(mktemp "$BATS_TEST_TMPDIR/padded.XXXXXX")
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

# A small file of each kind, all named sample.*.
samples() {
    noisy_pfm PF 5 4 1 0 1 >sample.pfm
    noisy_pfm Pf 5 4 2 250 300 >sample.grey.pfm
    { printf 'P6\n5 4\n255\n' && noise u8 60 3; } >sample.ppm
    printf 'P2\n3 2\n1000\n0 20 300\n1000 5 6\n' >sample.pgm
    printf 'P4\n10 2\n\252\300\125\100' >sample.pbm
    pam 2 2 1 1000 GRAYSCALE 1 2 999 4 >sample.pam
    { raw_header 5 4 1 Motorola BottomUp short && noise u8 40 4; } >sample.raw
    { fpf_header 5 4 && noise f32le 20 5 280 300; } >sample.fpf
    { primary 8 '' && extension 16 5x4x3 BZERO=32768 && noise u8 120 6 | padded; } >sample.fits
    gzip <sample.fits >sample.fits.gz
    noise u8 40 7 | gzip >tile
    tiled GZIP_2 16 5x4 tile >sample.fz
}

# sample_for TOOL: the one of those that it reads.
sample_for() {
    case $1 in
    pfmtofpf) echo sample.grey.pfm ;;
    pam* | pnm*) echo sample.ppm ;;
    pfm*) echo sample.pfm ;;
    *) echo "sample.${1%to*}" ;;
    esac
}

# Every tool but pfmdiff, which takes two inputs.
filters() {
    tools | grep -v pfmdiff
}
