#!/usr/bin/env bats
# Levels under -keep: PNG, Netpbm and RAW, on the way in and on the way out.
load common

# The names of a PNG's chunks, but for the three that each has.
chunks() {
    { grep -aoE 'gAMA|cHRM|iCCP|tRNS|pHYs|tEXt|zTXt|iTXt' || true; } | xargs
}

@test "-keep gives the stored levels and all channels, unless an option maps them" {
    pam 2 1 2 1000 GRAYSCALE_ALPHA >a.pam && pack u16be 0 1000 500 250 >>a.pam
    silent pamtopfm -keep a.pam | stored u16 | is '0 1000 500 250'
    pamtopfm -keep a.pam | silent pfmtopam | cmp - a.pam
    pamtopfm -keep -nodata=0 a.pam | pfminfo -get=type,nodata,count | is 'u16 0 1 2'
    pamtopfm -keep -scale=1 a.pam | stored f32 | near 1e-6 0 1 0.5 0.25
    pamtopfm -keep -factor=10 -nodata=0 a.pam | stored f32 | is 'nan 1 50 0.25'
    pamtopfm -keep -curve=gamma:2 a.pam | stored f32 | is '0 1 0.25 0.25'
    pamtopfm -keep -curve=gamma:2 a.pam | pfmtopam -curve=gamma:2 -maxval=1000 | cmp - a.pam
    pam 1 1 5 9 BANDS 1 2 3 4 5 >bands.pam
    pamtopfm -keep bands.pam | silent pfmtopam | cmp - bands.pam
    printf 'P4\n8 1\nA' >a.pbm
    pamtopfm -keep a.pbm | pfmtopam -pnm | cmp - a.pbm
    printf ABCD | silent rawtopfm -keep -width=1 -height=1 -numchan=4 | pfmtopam | levels | is '1 1 4 255: 65 66 67 68'
    {
        png_start 2 1 8 3 && pack u8 9 8 7 1 2 3 | png chunks PLTE && pack u8 50 | png chunks tRNS
        pack u8 0 1 0 | png_data
    } >clear.png
    pngtopfm -keep clear.png | pfmtopam | levels | is '2 1 4 255: 1 2 3 255 9 8 7 50'
    silent pngtopfm -factor=1 clear.png | floats | is 'PF 2 1: 1 2 3 9 8 7'
}

@test "a PNG of any depth and colour type comes back through a cut" {
    local channels=(1 0 3 1 2 0 4)
    for kind in 1:0 2:0 4:0 8:0 16:0 8:2 16:4 16:6; do
        depth=${kind%:*} type=${kind#*:}
        noise u16be $((21 * 5 * channels[type])) 1 0 $((1 << depth)) | png_of 21 5 "$depth" "$type" >a.png
        pfmcut -keep -left=8 a.png | tee cut.nrrd | silent pfmtopng >b.png
        pfminfo -get=bit_depth,colour_type,width b.png | is "$depth $type 13"
        pfmdiff b.png cut.nrrd >out
        pfminfo -at=20,4 a.png | is "$(pfminfo -at=12,4 b.png)"
    done
}

@test "other kept types become the nearest levels, with a note on what is lost" {
    one() { nrrd "$1" '3 1' "${@:6}" && pack "$2" "$3" "$4" "$5"; }
    one ushort u16le 0 300 65535 >u16
    silent pfmtopam u16 | levels | is '3 1 1 65535: 0 300 65535'
    silent pfmtopam -maxval=255 u16 | levels | is '3 1 1 255: 0 1 255'
    pfmtopam -quiet -range=0:600 u16 | levels | is '3 1 1 255: 0 128 255'
    one short i16le -5 300 9 | notes 'clipped 1 of 3' pfmtopam | levels | is '3 1 1 65535: 0 300 9'
    one int i32le 1 70000 9 | notes 'clipped 1 of 3' pfmtopng | pfminfo -get=sum | is 65545
    one int8 i8 1 2 3 | silent pfmtopam | levels | is '3 1 1 255: 1 2 3'
    one float f32le 0.4 99.5 nan pfmutils_maxval:=100 | silent pfmtopam | levels | is '3 1 1 100: 0 100 0'
    one float f32le 1 300.6 2 pfmutils_maxval:=65535 | silent pfmtopng | pfminfo -get=sum | is 304
    one float f32le 1 101 2 pfmutils_maxval:=100 | notes 'clipped 1 of' pfmtopam | levels | is '3 1 1 100: 1 100 2'
    one ushort u16le 0 1 4095 pfmutils_maxval:=4095 >twelve
    notes 'no maxval 4095.*-maxval=65535' pfmtopng twelve | pfminfo -get=max | is 4095
    silent pfmtopng -maxval=65535 twelve | pfminfo -get=max | is 65535
    silent pfmtopng -range=minmax twelve | pfminfo -get=max | is 65535
    one uint8 u8 1 7 3 pfmutils_nodata:=7 >marked
    notes 'holes are samples of 7' pfmtopam marked | levels | is '3 1 1 255: 1 7 3'
    silent pfmtopam -invalid=white marked | levels | is '3 1 1 255: 1 255 3'
    silent pfmtopng marked | tail -c +38 | first -c 6 | cmp - <(printf 'tRNS\0\7')
    { nrrd float '6 1 1' 'kinds: list domain domain' pfmutils_alpha:=6 && zeros 24; } >six
    refuses 'pick them with -channel' pfmtopam six
    refuses 'neither grey nor RGB' pfmtopng six
    misused 'unknown option -legend; .*pfmview -png -legend' pfmtopng -legend six
}

@test "a PNG's text, colour space and pixel size go back for as long as they hold" {
    png_annotated >a.png
    pngtopfm -keep a.png | silent pfmtopng | tee b.png | chunks | is 'pHYs gAMA cHRM iCCP tRNS tEXt zTXt iTXt'
    pfminfo -get=pixel_size,pixel_unit,Title b.png | is '0.25 0.5 mm café'
    pngtopfm -keep a.png | pfminfo -get=header,Title | is 'png café'
    pfmflip -keep -r90 a.png | pfmscale -width=2 | pfmtopng | tee b.png | chunks | is 'pHYs gAMA cHRM iCCP tEXt zTXt iTXt'
    pfminfo -get=pixel_size b.png | is '0.25 0.125'
    pngtopfm -keep -channel=2 a.png | pfmtopng | chunks | is 'pHYs tEXt zTXt iTXt'
    pngtopfm -keep -curve=srgb a.png | pfmtopng | chunks | is pHYs
    pngtopfm -keep a.png | pfmtopng -curve=sqrt | chunks | is pHYs
    pngtopfm a.png | pfmtopng | chunks | is ''
    for chunk in 'tEXt:no end' 'tEXt: a\0b' 'zTXt:a\0\0xyz' 'iTXt:a\0\0\0en' gAMA:abc 'sRGB:\7' 'tRNS:\1\0'; do
        { png_start 1 1 8 0 && printf %b "${chunk#*:}" | png chunks "${chunk%%:*}" && pack u8 0 7 | png_data; } |
            pngtopfm -keep | notes 'dropped what is malformed' pfmtopng | chunks | is ''
    done
    pngtopfm -keep a.png | sed s/tEXt/IDAT/ | notes malformed pfmtopng | pfmdiff a.png - >out
}

@test "pfmtoraw takes a kept stream's type and channels" {
    { nrrd ushort '2 1 1' 'kinds: list domain domain' && pack u16le 300 7; } >a
    silent pfmtoraw a | pfminfo -get=type,channels,max | is 'u16 2 300 7'
    pfmtoraw -type=float a | pfminfo -get=type | is f32
    { nrrd short '2 1' pfmutils_nodata:=-9 && pack i16le -3 -9; } >b
    silent pfmtoraw b | pfminfo -get=type,min,nan | is 'f32 -3 1'
    pfmtoraw -type=double b | pfminfo -get=nan | is 1
    notes 'samples of -9' pfmtoraw -noheader -endian=big b | unpack i16be | is '-3 -9'
    { nrrd uint8 '5 1 1' 'kinds: list domain domain' && printf abcde; } >c
    refuses 'give -noheader' pfmtoraw c
    pfmtoraw -noheader c | is abcde
}

@test "files joined by cat are all read, or else named" {
    pack u16be 9 | png_of 1 1 8 0 >png
    { raw_header 1 1 1 Intel TopDown byte && printf '\11'; } >raw
    printf 'P2 1 1 99 9' >plain
    printf 'P5 1 1 99\n\11\n' >pgm
    cat png raw plain plain pgm png png raw raw | silent pfmcombine -method=sum | floats | is 'Pf 1 1: 81'
    cat png raw | refuses 'this is a RAW file' pngtopfm
    cat pgm png | notes 'ignored [0-9]+ trailing' pamtopfm >out
    printf HHabcdHHefgh | refuses 'would fit -frameskip=2$' rawtopfm -width=2 -height=2 -skip=2
    printf HHabcdHHefgh | silent pfminfo -width=2 -height=2 -skip=2 -frameskip=2 -get=min | is 97 101
}

@test "a kept PNG streams both ways, and a failing call gives no wrong one" {
    { pam 1024 1024 1 255 GRAYSCALE && zeros 1048576; } | pamtopfm -keep >a.nrrd
    export PFMUTILS_MEMORY=0
    TMPDIR=absent piped a.nrrd pfmtopng | TMPDIR=absent pngtopfm -keep | cmp - a.nrrd
    unset PFMUTILS_MEMORY
    png_annotated >a.png
    sweep pngtopfm a.png -keep
    pngtopfm -keep a.png >a.nrrd
    sweep pfmtopng a.nrrd
}
