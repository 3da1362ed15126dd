# shellcheck shell=bash
# HCOMPRESS and PLIO tiles, and headers to copy, for the tests. See ../inputs.bash.

# unhex DIGITS...
unhex() {
    local all="$*"
    printf '%b' "$(sed 's/ //g; s/../\\x&/g' <<<"$all")"
}

# hcompress_tile NAME: a tile as fpack 4.2.0 wrote it.
hcompress_tile() {
    case $1 in
    lossy) # 7x6 of 16 bits, 3xxy + 9x - 40y at a scale of 30
        unhex dd9900000006000000070000001e000000000000001c070401f6bfefb0005f001ed100f433ef4bc3fd \
            23ffb603c923fef953f4e83ff33e5d0000040c6300 ;;
    wide) # 7x5 of 32 bits, 3y + x, with 2e9 added where x < 2 and taken away elsewhere
        unhex dd99000000050000000700000000fffffffc465360b0220300fba5f74bee97fdf74bee97dd2ffbfefb \
            a5f74bfefba5ff7dd2fba5ff7fdf74bfeffbee97dd2fba5f74bee97dd2fbad7dd2fd5d025e07ad7fdff7 \
            fc1f591ff07f87fffc00c1000000 ;;
    sparse) # 37x19 of 8 bits, 0 but for 200 at 30,11 and 7 at 36,18
        unhex dd990000001300000025000000000000000000000080070808fb6eb8416029fb7755858469fe034922 \
            d9f7e75fb69941a64fbf37a699099fb7e74432c10035ff7fded043da087fdff7b410ffbfeffbda087b41 \
            0ffbfef6821ff7fdff7b410f6821ff7fded043feffbfe0141c20 ;;
    esac
}

# flat_tile ROWS COLUMNS SCALE TOP: an HCOMPRESS tile with no coefficient but the top one.
flat_tile() {
    unhex dd99 && pack i32be "${@:1:3}" && pack i64be "$4" && zeros 4
}

# plio_list WORD...: with the usual header.
plio_list() {
    pack i16be 0 7 -100 $(($# + 7)) 0 0 0 "$@"
}

# A tangent projection about pixel 3.5, 2.
SKY=("CTYPE1='RA---TAN'" "CTYPE2='DEC--TAN'" CRPIX1=3.5 CRPIX2=2.0 CRVAL1=10.7 CRVAL2=41.3
    CDELT1=-0.01 CDELT2=0.01)

samples_fits() {
    hcompress_tile lossy >tile
    tiled HCOMPRESS_1 16 7x6 tile >sample.hcompress.fz
    plio_list 2 $((0x4002)) $((0x1388)) 1 $((0x5003)) >tile
    tiled PLIO_1 16 5x2 tile >sample.plio.fz
    rm tile
}

whole_at_sample_hcompress_fz() { seq 5830 8639; }
whole_at_sample_plio_fz() { seq 5792 8639; }

examples_fits() {
    { primary 16 64x48 "${SKY[@]}" "OBJECT='M33'" && scene i16be 64 48 1 0 999 | padded; } >m33.fits
}

# The last byte of these picks the image's cards.
seeds_hcompress() {
    local name choice
    for name in lossy wide sparse; do
        for choice in 0 1 2 3 4 6 11 21; do
            { hcompress_tile $name && pack u8 $choice; } >$name$choice
        done
    done
}

seeds_plio() {
    local choice
    for choice in 1 2 9 17; do
        { plio_list 2 $((0x4002)) $((0x1388)) 1 $((0x5003)) $((0x7001)) && pack u8 40 $choice; } >new$choice
        { pack i16be 0 0 6 $((0x2005)) $((0x3001)) $((0x6002)) && pack u8 9 $choice; } >old$choice
    done
}

seeds_rice() {
    local choice
    for choice in 6 7 8 9 10 186 187 188; do
        { scene u8 300 1 1 16 90 && pack u8 40 $choice; } >coded$choice
    done
}

seeds_fits_writer() {
    fits_with 4x3x2 "${SKY[@]}" CD1_1=1 CD2_2=2 PC1_2A=3 A_ORDER=2 A_2_0=1 LTV1=2 XPIXSZ=3 "CCDSUM='1 1'" \
        "BAYERPAT='RGGB'" "EXTNAME='A&'" "CONTINUE  'b'" "CTYPE3='FREQ'" BLANK=0 'HIERARCH A B = 1'
    fitstopfm -keep a.fits >whole
    pfmflip -r90 whole >turned
    pfmscale -reduce=2 -image=2 whole >scaled
    pfmcombine whole >combined
}

# The cards of standard input's headers, but for those of their structure, with blanks squeezed.
fits_cards() {
    tr -c ' -~' '\n' | fold -w 80 | sed 's/  */ /g; s/ $//' |
        awk '/^(SIMPLE|XTENSION)/ { on = 1 } /^END$/ { on = 0 }
            on && !/^(SIMPLE|XTENSION|BITPIX|NAXIS[1-3]?|EXTEND|[PG]COUNT) ?=/'
}

# fits_with SHAPE CARD...: writes a.fits.
fits_with() {
    { primary 8 "$@" && noise u8 $((${1//x/*})) 1 | padded; } >a.fits
}
