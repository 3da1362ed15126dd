#!/usr/bin/env bats
# Reading and writing RAW.
load common

@test "every RAW type is read in both byte orders and both scan orders" {
    for type in byte:u8 short:u16 int:u32 float:f32 double:f64; do
        for order in Intel:le Motorola:be; do
            for scan in 'TopDown:200 4 1 2' 'BottomUp:1 2 200 4'; do
                { raw_header 2 2 1 "${order%:*}" "${scan%:*}" "${type%:*}" &&
                    pack "${type#*:}${order#*:}" 1 2 200 4; } >"${type%:*}.raw"
                silent rawtopfm "${type%:*}.raw" | floats | is "Pf 2 2: ${scan#*:}"
            done
        done
    done
}

@test "a RAW header may be padded, reordered, in any case and with CRLF" {
    { printf '%-19s\n' Magic=RAW Width=2 Height=1 NumChan=1 ByteOrder=Intel ScanOrder=TopDown \
        PixelType=byte && printf ' \n'; } >a.raw
    printf 'MAGIC = raw\r\npixeltype=BYTE\r\nheight= 1\r\nWidth =2\r\nNumChan=1\r\nScanOrder=topdown\r\nByteOrder=intel\r\n \n' >b.raw
    for file in ?.raw; do silent rawtopam "$file" | levels | is '2 1 1 255: 32 10'; done
}

@test "a bad RAW header is refused by its fault" {
    raw_header 1 1 5 Intel TopDown byte | refuses 'NumChan 5' rawtopam
    raw_header 1 1 1 Sparc TopDown byte | refuses 'bad ByteOrder "Sparc"' rawtopam
    raw_header 1 1 1 Intel TopDown long | refuses 'bad PixelType "long"' rawtopam
    printf 'Magic=RAW\nWidth=1\nWidth=1\n' | refuses 'repeated key "Width"' rawtopam
    printf 'Magic=RAW\nDepth=1\n' | refuses 'unknown key "Depth"' rawtopam
}

@test "byte and short are copied, -bits narrows them and -maxval rescales" {
    { raw_header 3 1 1 Intel TopDown short && pack u16le 0 819 4095; } >a.raw
    rawtopam a.raw | levels | is '3 1 1 65535: 0 819 4095'
    rawtopam -bits=12 a.raw | levels | is '3 1 1 4095: 0 819 4095'
    rawtopam -bits=12 -maxval=255 a.raw | levels | is '3 1 1 255: 0 51 255'
    rawtopam -maxval=255 a.raw | levels | is '3 1 1 255: 0 3 16'
    refuses 'sample 4095 is above.* 2047' rawtopam -bits=11 a.raw
    pack u16le 1 15 | rawtopam -width=2 -height=1 -type=u16 -endian=little -bits=4 | levels | is '2 1 1 15: 1 15'
    pack f32 1 | refuses '-bits=8 does not fit f32' rawtopam -width=1 -height=1 -type=f32 -bits=8
}

@test "other types take minmax and 16 bits, in double where a float would lose digits" {
    pack u32 4000000000 4000000001 4000000005 | rawtopam -width=3 -height=1 -type=int | levels |
        is '3 1 1 65535: 0 13107 65535'
    pack f64 -1.7e308 0 1.7e308 nan | rawtopam -width=4 -height=1 -type=f64 -maxval=10 | levels |
        is '4 1 1 10: 0 5 10 0'
    pack i16 -100 -60 100 | rawtopam -width=3 -height=1 -type=i16 | levels | is '3 1 1 65535: 0 13107 65535'
}

@test "two and four channels end in alpha" {
    { raw_header 1 1 2 Intel TopDown byte && pack u8 7 9; } >a.raw
    rawtopam a.raw | cmp - <(pam 1 1 2 255 GRAYSCALE_ALPHA 7 9)
    notes alpha rawtopfm a.raw | floats | is 'Pf 1 1: 7'
    pack u8 1 2 3 4 | rawtopam -width=1 -height=1 -numchan=4 | cmp - <(pam 1 1 4 255 RGB_ALPHA 1 2 3 4)
}

@test "data with no header takes signed and half types, -skip, -rowskip and -bottomup" {
    for type in i8 i16 i32; do
        pack ${type}be -128 127 | rawtopfm -width=2 -height=1 -type=$type -endian=big | floats | is 'Pf 2 1: -128 127'
    done
    pack u16 0xc100 | rawtopfm -width=1 -height=1 -type=f16 | floats | is 'Pf 1 1: -2.5'
    pack u8 0 9 9 1 2 9 3 4 9 >a.bin
    rawtopam -width=2 -height=2 -skip=3 -rowskip=1 -bottomup a.bin | levels | is '2 2 1 255: 3 4 1 2'
    piped a.bin rawtopam -width=2 -height=2 -skip=3 -rowskip=1 | levels | is '2 2 1 255: 1 2 3 4'
}

@test "whole frames are images, a part of one is an error, and a last newline is ignored" {
    printf 'abc\n\n\n' | silent rawtopam -width=3 -height=1 -pnm | cmp - <(printf 'P5\n3 1\n255\n%s' abc $'\n\n\n')
    printf 'abc\r\n' | silent rawtopam -width=3 -height=1 | levels | is '3 1 1 255: 97 98 99'
    printf 'abcde' | refuses 'image 2: truncated: raster needs 3 bytes, found 2' rawtopam -width=3 -height=1
    printf 'abcde' | refuses '-width, -height' rawtopam
    refuses empty rawtopam -width=1 -height=1
    misused 'both -width and -height' rawtopam -width=3
}

@test "a header wins over -width, and -endian and -bottomup over a header" {
    { raw_header 1 2 1 Intel TopDown short && pack u16le 1 2; } >a.raw
    notes 'has a RAW header' rawtopam -width=9 -height=9 a.raw | levels | is '1 2 1 65535: 1 2'
    printf 'P5 1' | notes 'looks like a PBM' rawtopam -width=4 -height=1 | levels | is '4 1 1 255: 80 53 32 49'
    rawtopam -endian=big -bottomup a.raw | levels | is '1 2 1 65535: 512 256'
}

@test "what floats cannot hold gets one note" {
    pack u32 16777217 16777219 | notes 'precision lost.*16777216' rawtopfm -width=1 -height=1 -type=int >out
    pack u32 16777216 4278190080 | silent rawtopfm -width=2 -height=1 -type=int >out
    pack f64 1e39 | notes overflow rawtopfm -width=1 -height=1 -type=double | floats | is 'Pf 1 1: inf'
    pack f64 0.1 inf | notes 'digits.*-keep' rawtopfm -width=2 -height=1 -type=double | floats | is 'Pf 2 1: 0.1 inf'
}

@test "pfmtoraw writes the header, and rounds and clamps integers" {
    pfm Pf 1 2 1.5 -2 >a.pfm
    pfmtoraw -endian=big a.pfm | cmp - <(raw_header 1 2 1 Motorola TopDown float && pack f32be -2 1.5)
    pfmtoraw -endian=little -bottomup -type=double a.pfm |
        cmp - <(raw_header 1 2 1 Intel BottomUp double && pack f64le 1.5 -2)
    row -1 0.49 0.5 70000 5e9 nan >b.pfm
    notes 'clamped 4 samples' pfmtoraw -noheader -type=byte b.pfm | unpack u8 | is '0 0 1 255 255 0'
    notes 'clamped 4' pfmtoraw -noheader -type=short b.pfm | unpack u16 | is '0 0 1 65535 65535 0'
    notes 'clamped 3' pfmtoraw -noheader -type=int b.pfm | unpack u32 | is '0 0 1 70000 4294967295 0'
}

@test "pamtoraw writes byte or short by maxval, with the levels unchanged" {
    pam 1 1 2 100 '' 7 100 | pamtoraw -endian=little | cmp - <(raw_header 1 1 2 Intel TopDown byte && pack u8 7 100)
    pam 1 2 1 256 '' 7 256 | pamtoraw -noheader -bottomup | unpack u16 | is '256 7'
    pam 1 1 5 9 '' 1 2 3 4 5 | refuses 'depth 5.*-channel' pamtoraw
}

# hex BYTE...
hex() {
    pack u8 "${@/#/0x}"
}

@test "the unpacker gives back every layout, at any width and from any sample" {
    "$PROGRAMS/test/unit/unpack"
    PFMUTILS_KERNELS=plain "$PROGRAMS/test/unit/unpack"
}

@test "each packing is read at each of its depths" {
    while read -r packing bits bytes; do
        case $bits in
        10) wanted='4 1 1 1023: 291 700 86 1001' ;;
        12) wanted='2 1 1 4095: 291 2748' ;;
        14) wanted='4 1 1 16383: 4660 11213 1383 16026' ;;
        esac
        # shellcheck disable=SC2086 # they are words
        hex $bytes | silent rawtopam -width="${wanted%% *}" -height=1 -packing="$packing" -bits="$bits" |
            levels | is "$wanted"
    done <<'END'
mipi 10 48 af 15 fa 63
lsb 10 23 f1 6a 45 fa
msb 10 48 eb c1 5b e9
gige 10 48 03 af 15 12 fa
mipi 12 12 ab c3
lsb 12 23 c1 ab
msb 12 12 3a bc
gige 12 12 c3 ab
mipi 14 48 af 15 fa 74 73 6a
lsb 14 34 52 f3 7a 56 68 fa
msb 14 48 d2 bc d1 59 fe 9a
END
}

@test "a packed row ends on a group, on a byte, or where the next begins" {
    column() { hex "${@:2}" | silent rawtopam -width=1 -height=2 -bits=12 -packing="${1% *}" -rowskip="${1#* }" | levels; }
    { column 'mipi 0' 12 ff f3 ab ff fc && column 'msb 0' 12 3f ab cf && column 'lsb 0' 23 c1 ab &&
        column 'gige 0' 12 c3 ab && column 'lsb 1' 23 f1 ff bc fa ff && column 'gige 1' 12 f3 ff ab fc ff; } |
        sort -u | is '1 2 1 4095: 291 2748'
    for last in '' 00; do
        hex 12 c3 ab 45 06 $last | silent rawtopam -width=3 -height=1 -bits=12 -packing=gige | levels |
            is '3 1 1 4095: 291 2748 1110'
    done
}

@test "large packed frames are read in blocks, from a file or a pipe" {
    noise u8 $(((999 * 151 * 10 + 7) / 8)) 1 >a.bin
    rawtopam -width=$((999 * 151)) -height=1 -packing=lsb -bits=10 a.bin | pamtoraw -noheader |
        rawtopfm -width=999 -height=151 -type=short >wanted
    rawtopfm -width=999 -height=151 -packing=lsb -bits=10 a.bin | cmp - wanted
    piped a.bin anytopfm -width=999 -height=151 -packing=lsb -bits=10 | cmp - wanted
    noise u8 $((1252 * 151)) 2 >b.bin
    piped b.bin rawtopam -width=999 -height=151 -packing=msb -bits=10 -rowskip=3 | pamtoraw -noheader | tail -c 1998 |
        cmp - <(tail -c 1252 b.bin | rawtopam -width=999 -height=1 -packing=msb -bits=10 -rowskip=3 | pamtoraw -noheader)
    piped a.bin refuses truncated capped rawtopfm -width=16000000 -height=16000000 -packing=lsb -bits=10
}

@test "a size that does not fit is refused with the options that would" {
    misfit() {
        zeros "$1" >a.bin
        refuses "$2" rawtopfm "${@:3}" a.bin
        piped a.bin refuses "$2" rawtopfm "${@:3}"
    }
    pi=(-width=1296 -height=7 -packing=mipi -bits=10)
    misfit $((1632 * 7)) "needs 11340 bytes, found 84; a row takes 1620; the input's size, 11424, would fit -rowskip=12$" "${pi[@]}"
    silent rawtopfm "${pi[@]}" -rowskip=12 a.bin >out
    misfit $((1632 * 7 * 3 + 2 * 5 + 9)) 'fit -rowskip=12$' "${pi[@]}" -skip=9 -frameskip=5
    misfit $((1620 * 9)) 'fit -height=9$' "${pi[@]}"
    misfit $((1600 * 7)) 'needs 11340 bytes, found 11200; .* fit -width=1280$' "${pi[@]}"
    misfit $((1620 * 7 + 33)) 'fit -skip=33$' "${pi[@]}"
    misfit 330 'fit -rowskip=10 or -width=55$' -width=50 -height=1 -numchan=3 -planar -type=short
    misfit 6 'size, 6, would fit -height=4$' -width=1 -height=3 -packing=lsb -bits=12
    misfit 100 "found 100; .*is no whole number of frames$" "${pi[@]}"
}

@test "options that do not go with -packing are refused" {
    size=(-width=4 -height=1)
    misused 'needs -bits=10, 12 or 14' rawtopfm "${size[@]}" -packing=mipi
    misused 'needs -bits=10, 12 or 14' rawtopfm "${size[@]}" -packing=msb -bits=11
    misused 'gige needs -bits=10 or 12' rawtopfm "${size[@]}" -packing=gige -bits=14
    misused 'one channel' rawtopfm "${size[@]}" -packing=lsb -bits=10 -numchan=3
    misused 'another -type' rawtopfm "${size[@]}" -packing=lsb -bits=10 -type=byte
    misused 'both -width and -height' rawtopfm -packing=lsb -bits=10
    hex 1 2 3 4 e4 | notes '-endian.*with -packing' rawtopfm "${size[@]}" -packing=mipi -bits=10 -endian=big |
        floats | is 'Pf 4 1: 4 9 14 19'
}

@test "-planar takes a frame's channels one after another" {
    pack u16be 1 2 3 4 5 6 7 8 9 10 11 12 >a.bin
    planes=(-width=2 -height=1 -type=short -endian=big -planar)
    rawtopfm "${planes[@]}" -numchan=3 a.bin | pfmtocsv | is 1,3,5,2,4,6 '' 7,9,11,8,10,12
    piped a.bin rawtopfm "${planes[@]}" -numchan=3 | pfmtocsv | is 1,3,5,2,4,6 '' 7,9,11,8,10,12
    piped a.bin rawtopam "${planes[@]}" -numchan=4 -rowskip=2 | cmp - <(pam 2 1 4 65535 RGB_ALPHA 1 4 7 10 2 5 8 11)
    notes '-planar.*one channel' rawtopam "${planes[@]}" a.bin >out
    sweep rawtopam a.bin "${planes[@]}" -numchan=3
    sweep rawtopfm a.bin -width=4 -height=2 -packing=mipi -bits=12
}

@test "-frameskip lies between frames, and may follow the last" {
    frames() { "$1" "$2" rawtopfm -width=2 -height=1 -skip=3 -frameskip=3 | pfmtocsv | is 65,66 '' 67,68; }
    for end in '' '...' $'\n'; do printf '...AB...CD%s' "$end" | frames notes ''; done
    printf '...AB...CD..' | frames notes 'ignored 2 trailing bytes'
    printf '...AB...C' | refuses 'image 2: .*needs 2 bytes, found 1' rawtopfm -width=2 -height=1 -skip=3 -frameskip=3
    hex 1 2 3 4 | refuses 'needs 7 bytes, found 4' rawtopfm -width=3 -height=1 -packing=mipi -bits=10 -rowskip=2
}
