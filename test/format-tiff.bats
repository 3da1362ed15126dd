#!/usr/bin/env bats
# Reading and writing TIFF.
# shellcheck disable=SC2046,SC2154
load common

# gives FILE IMAGE OPTION...: the image, top row first, from the file and from a pipe.
gives() {
    tifftopfm -quiet -topdown "${@:3}" "$1" >got.pfm
    floats <got.pfm | is "$2"
    piped "$1" tifftopfm -quiet -topdown "${@:3}" | cmp - got.pfm
}

@test "every TIFF sample type is read, in both byte orders, classic and big" {
    for type in u8:1 u16:1 u32:4 u64:1 i8:2 i16:2 i32:2 i64:2 f32:3 f64:3; do
        form=${type%:*} sign=
        [[ $form == u* ]] || sign=-
        pack "${form}le" 1 2 3 ${sign}100 >le
        pack "${form}be" 1 2 3 ${sign}100 >be
        tiff big 256=2 257=2 258="${form#?}" 339="${type#*:}" le >a.tif
        tiff MM 256=2 257=2 258="${form#?}" 339="${type#*:}" be >b.tif
        silent tifftopfm a.tif | floats | is "Pf 2 2: 3 ${sign}100 1 2"
        tifftopfm b.tif | floats | is "Pf 2 2: 3 ${sign}100 1 2"
    done
    pack u16be 0x3c00 0xc500 >half
    tiff MM big 256=16:2 257=1:1 258=16 339=3 half >a.tif
    gives a.tif 'Pf 2 1: 1 -5'
    pack u64le $((2 ** 60 + 2 ** 36 + 1)) >long
    tiff 256=1 257=1 258=64 long | notes rounded tifftopfm | pfmdiff -quiet - <(row $((2 ** 60 + 2 ** 37)))
}

@test "packed TIFF samples start each row on a byte, high bit first" {
    pack u8 0xa0 0x60 >ones
    tiff 256=3 257=2 ones >a.tif
    gives a.tif 'Pf 3 2: 1 0 1 0 1 1'
    pack u8 0x12 0x34 0x56 0xff 0xf0 0 0x10 0x02 0 0x30 >twelves
    tiff 256=3 257=2 258=12 twelves >a.tif
    gives a.tif 'Pf 3 2: 291 1110 4095 1 2 3'
    tiff 256=1 257=1 258=4 277=3 twelves >a.tif
    gives a.tif 'PF 1 1: 1 2 3'
    tiff 256=2 257=1 258=8 266=2 ones >a.tif
    gives a.tif 'Pf 2 1: 5 6'
}

@test "strips may lie in any order, and tiles are cut at both edges" {
    pack u8 1 2 3 4 >a
    pack u8 5 6 >b
    tiff 256=2 257=3 258=8 278=2 273=10,8 279=4,2 b a >a.tif
    gives a.tif 'Pf 2 3: 1 2 3 4 5 6'
    tiff 256=2 257=2 258=8 278=4:4294967295 a >a.tif
    gives a.tif 'Pf 2 2: 1 2 3 4'
    tiff 256=2 257=2 258=8 278=500 279=1000 a >a.tif
    gives a.tif 'Pf 2 2: 1 2 3 4'
    pack u8 5 0 6 0 >b
    pack u8 7 8 0 0 >c
    pack u8 9 0 0 0 >d
    tiff 256=3 257=3 258=8 322=2 323=2 a b c d >a.tif
    gives a.tif 'Pf 3 3: 1 2 5 3 4 6 7 8 9'
    tiff old 256=3 257=3 258=8 322=2 323=2 a b c d | tifftopfm | floats | is 'Pf 3 3: 7 8 9 3 4 6 1 2 5'
    { echo junk && cat a.tif; } >later
    { read -r _ && tifftopfm -topdown; } <later | cmp - got.pfm
    gzip <a.tif | anytopfm -topdown | cmp - got.pfm
}

@test "TIFF channels: two give one, four give three, and more need -channel" {
    for i in 1 2 3 4 5; do pack u8 $((i)) $((10 + i)) >$i; done
    for planes in '1 2' '1 2 3' '1 2 3 4' '1 2 3 4 5'; do
        # shellcheck disable=SC2086
        tiff 256=2 257=1 258=8 277="${planes: -1}" 284=2 $planes >"${planes: -1}.tif"
    done
    notes -channel=2 tifftopfm 2.tif | floats | is 'Pf 2 1: 1 11'
    silent tifftopfm 3.tif | floats | is 'PF 2 1: 1 2 3 11 12 13'
    notes -channel=4 anytopfm 4.tif | floats | is 'PF 2 1: 1 2 3 11 12 13'
    refuses -channel tifftopfm 5.tif
    refuses 'has 5 channels' tifftopfm -channel=6 5.tif
    gives 5.tif 'Pf 2 1: 5 15' -channel=5
    pfminfo -at=1,0 5.tif | is '11 12 13 14 15'
    pack u8 1 2 3 4 11 12 13 14 >chunky
    lzw <chunky >packed
    tiff 256=2 257=1 258=8,8,8,8,7 277=4 338=2 chunky >a.tif
    tiff 256=2 257=1 258=8 277=4 259=5 packed >b.tif
    notes alpha tifftopfm a.tif | floats | is 'PF 2 1: 1 2 3 11 12 13'
    gives a.tif 'Pf 2 1: 4 14' -channel=4
    gives b.tif 'Pf 2 1: 3 13' -channel=3
}

@test "LZW widens its codes, and goes on with a full table or a cleared one" {
    pack u8 0x80 0 0 0 0x10 0 0x08 0 0x03 >codes
    tiff 256=7 257=1 258=8 259=5 codes >a.tif
    gives a.tif 'Pf 7 1: 0 0 1 0 2 0 3'
    { zeros 1000 && noise u8 2000 2 0 2 && noise u8 10000 1 && zeros 1000; } >plain
    for clear_at in 4096 0; do
        lzw $clear_at <plain >codes
        tiff 256=100 257=140 258=8 259=5 codes >a.tif
        gives a.tif "Pf 100 140: $(unpack u8 <plain)"
    done
    PFMUTILS_KERNELS=plain tifftopfm -topdown a.tif | cmp - got.pfm
    bits 100000000 000000001 100000011 >codes
    tiff 256=9 257=1 258=8 259=5 codes | refuses 'strip 1: LZW code 259' tifftopfm
    bits 100000000 000000001 100000010 100000001 000000001 >codes
    tiff 256=3 257=1 258=8 259=5 codes | tifftopfm | floats | is 'Pf 3 1: 1 1 1'
    tiff 256=4 257=1 258=8 259=5 codes | refuses 'LZW data ends' tifftopfm
}

@test "PackBits and Deflate stop when the block is full, and fail before" {
    pack u8 1 7 8 128 253 9 2 1 >runs
    tiff 256=5 257=1 258=8 259=32773 317=2 runs >a.tif
    gives a.tif 'Pf 5 1: 7 8 9 9 9'
    tiff 256=8 257=1 258=8 259=32773 runs | refuses 'PackBits data ends' tifftopfm
    pack u8 1 2 3 4 | deflated >stream
    tiff 256=3 257=1 258=8 259=32946 stream >a.tif
    gives a.tif 'Pf 3 1: 1 2 3'
    tiff 256=5 257=1 258=8 259=8 stream | refuses 'Deflate data ends' tifftopfm
    tiff 256=4 257=1 258=8 259=8 322=4 323=2 stream | refuses 'tile 1: .* ends' tifftopfm
    pack u8 0 | poke stream $(($(wc -c <stream) - 1))
    tiff 256=4 257=1 258=8 259=8 stream | refuses 'strip 1: .*(Adler|check)' tifftopfm
}

@test "predictor 2 sums each channel along a row, and 3 sums and joins bytes" {
    for bits in 8 16 32 64; do
        for samples in 1 3; do
            pack u${bits}be $(seq $samples) $(printf '2 %.0s' $(seq $((39 * samples - 1)))) -1 | lzw >row
            tiff MM 256=40 257=2 258=$bits 259=5 277=$samples 278=1 317=2 row row >a.tif
            wanted="$(seq -s ' ' $samples 2 $((samples + 76))) $((samples + 75))"
            tifftopfm -channel=$samples a.tif | floats | is "Pf 40 2: $wanted $wanted"
        done
    done
    # 1 and -2.5, and the tile's padding: 3f c0 00 00, 80 20 00 00, and so on.
    pack u8 0x3f 0x81 0x40 0x80 0xa0 0xe0 0 0 0 0 0 0 | deflated >tile
    for order in MM big; do
        tiff $order 256=2 257=1 258=32 259=8 317=3 322=3 323=1 339=3 tile >a.tif
        gives a.tif 'Pf 2 1: 1 -2.5'
    done
    for bits in 16 32 64; do
        noise u8 $((bits * 15)) "$bits" | lzw >row
        tiff 256=40 257=1 258=$bits 259=5 277=3 317=3 339=3 row >a.tif
        tifftopfm -quiet a.tif | cmp - <(PFMUTILS_KERNELS=plain tifftopfm -quiet a.tif)
    done
}

@test "GDAL's no-data value is NaN, if the samples' type can hold it" {
    while read -r form format nodata first second wanted; do
        pack "${form}le" "$first" "$second" >a
        tiff 256=2 257=1 258="${form#?}" 339="$format" "42113=2:$nodata " a | tifftopfm -quiet | floats | is "Pf 2 1: $wanted"
    done <<'END'
u8 1 255 255 1 nan 1
u8 1 256 0 255 0 255
u8 1 -1 255 1 255 1
u8 1 1.00000001 1 2 1 2
i16 2 -32768.0 -32768 3 nan 3
i32 2 16777217 16777217 16777216 nan 1.677722e+07
u64 1 18446744073709551615 18446744073709551615 7 nan 7
i64 2 -9223372036854775807 -9223372036854775807 7 nan 7
f32 3 -3.39999999999999996e+38 -3.4e38 1 nan 1
f32 3 -3.40282e+38 -3.4028234663852886e38 -3.40282e38 nan nan
f32 3 3.402823e+38 3.4028234663852886e38 1 nan 1
f32 3 1e300 inf 1 inf 1
f32 3 -inf -inf inf nan inf
f32 3 nan 0 1 0 1
f64 3 1 1 1.0000000001 nan 1
u16 3 0.1 0x2e66 0x3c00 nan 1
END
    tiff 256=1 257=1 258=8 42113=2:none a | notes 'no number' tifftopfm >/dev/null
}

@test "a sparse block is 0, or NaN if there is a no-data value" {
    pack u8 1 2 >a
    tiff 256=3 257=1 258=8 322=2 323=1 - a >a.tif
    gives a.tif 'Pf 3 1: 0 0 1'
    tiff 256=3 257=1 258=8 322=2 323=1 42113=2:-9999 - a >a.tif
    gives a.tif 'Pf 3 1: nan nan 1'
    tiff 256=2 257=1 258=8 277=3 284=2 42113=2:2 a - a >a.tif
    gives a.tif 'PF 2 1: 1 nan 1 nan nan nan'
    gives a.tif 'Pf 2 1: nan nan' -channel=2
    tiff 256=1 257=1 258=64 277=3 339=3 42113=2:nan - | tifftopfm | floats | is 'PF 1 1: nan nan nan'
    tiff 256=4:1000000 257=4:1000000 258=8 - | capped pfminfo -at=5,5 | is 0
}

@test "what changes a TIFF's look gets a note, and changes no value" {
    pack u8 1 2 3 >a
    for pair in 262=0:min-is-white 262=3:'-expand rgb' 262=5:CMYK 262=8:Lab 274=3:'orientation 3'; do
        tiff 256=2 257=1 258=8 "${pair%:*}" a | notes "${pair#*:}" tifftopfm | floats | is 'Pf 2 1: 1 2'
    done
    tiff 256=1 257=1 258=8 277=3 262=6 530=1,1 a | notes YCbCr tifftopfm | floats | is 'PF 1 1: 1 2 3'
    tiff 256=1 257=1 258=8 277=3 a '42112=2:<Item name="SCALE" sample="0" role="scale">1</Item>
        <Item name="OFFSET" sample="1" role="offset">-5</Item><Item name="SCALE" sample="1" role="scale">0.25</Item>' >a.tif
    notes 'but channel 2 has scale 0.25 and offset -5;' tifftopfm a.tif | floats | is 'PF 1 1: 1 2 3'
    silent tifftopfm -channel=1 a.tif >/dev/null
}

@test "pages are a stream, without overviews and masks" {
    pack u8 1 2 >a
    tiff 254=1 259=7 + 256=2 257=1 258=8 a + 254=5 + 254=2 256=1 257=1 258=16 a + 254=5 >a.tif
    silent tifftopfm a.tif | pfmdiff -quiet - <(row 1 2 && row 513)
    gives a.tif 'Pf 1 1: 513' -image=2
    refuses 'has 2 images' tifftopfm -image=3 a.tif
    tiff 254=1 256=2 257=1 a | refuses 'no image' tifftopfm
}

@test "an ImageJ stack with one directory opens whole" {
    pack u8 1 2 3 4 5 6 >a
    page=('256=2' '257=1' '258=8' '279=2')
    tiff "${page[@]}" $'270=2:ImageJ=1.53\nimages=3\n' a >a.tif
    silent tifftopfm a.tif | pfmdiff -quiet - <(row 1 2 && row 3 4 && row 5 6)
    gives a.tif 'Pf 2 1: 5 6' -image=3
    tiff "${page[@]}" $'270=2:ImageJ=1.53\nimages=3\n' a + "${page[@]}" a | tifftopfm | pfmdiff -quiet - <(row 1 2 && row 1 2)
    tiff "${page[@]}" $'270=2:ImageJ=1.53\nimages=300\n' a | notes images=300 tifftopfm | pfmdiff -quiet - <(row 1 2)
    tiff "${page[@]}" $'270=2:ImageJ=1.53\nimages=4\n' 273=200 >head.tif
    { cat head.tif && zeros $((200 - $(wc -c <head.tif))) && cat a; } | refuses 'image 4: truncated' tifftopfm
}

@test "TIFFs that are joined by cat are all read, and so is what follows them" {
    for value in 10 20 30; do pack u8 $value >a && tiff 256=1 257=1 258=8 a >$value.tif; done
    cat 10.tif 20.tif 30.tif >all.tif
    silent pfmcombine all.tif | floats | is 'Pf 1 1: 20'
    piped all.tif pfmcombine | floats | is 'Pf 1 1: 20'
    gzip <all.tif | pfmcombine | floats | is 'Pf 1 1: 20'
    { gzip <10.tif && gzip <30.tif; } | pfmcombine | floats | is 'Pf 1 1: 20'
    { cat 10.tif && row 7 && row 8 | pfmtotiff -compression=deflate && zeros 3 && row 9 | pfmtonpy; } |
        silent anytopfm | pfmdiff -quiet - <(row 10 && row 7 && row 8 && row 9)
    # The pixels come last here, with a byte count that runs into the next file.
    tiff 256=1 257=1 258=8 273=200 279=20 >head.tif
    { cat head.tif && zeros $((200 - $(wc -c <head.tif))) && cat a 10.tif && echo junk && cat 20.tif; } |
        silent tifftopfm | pfmdiff -quiet - <(row 30 && row 10 && row 20)
    { cat 10.tif && printf junk; } | notes '4 trailing bytes' tifftopfm | floats | is 'Pf 1 1: 10'
    { cat 10.tif && first -c 30 <20.tif; } | refuses 'image 2: truncated' tifftopfm
}

@test "uncompressed TIFFs need no true byte counts, blocks may share bytes, and a chain may leave the file" {
    pack u8 1 2 3 4 >a
    for counts in 0 1000 0,0; do
        tiff 256=2 257=2 258=8 278=1 273=8,10 279=$counts a | silent tifftopfm | floats | is 'Pf 2 2: 3 4 1 2'
    done
    tiff 256=2 257=2 258=8 279=2 a | notes 'said to have 2 bytes' tifftopfm | floats | is 'Pf 2 2: 3 4 1 2'
    tiff 256=2 257=2 258=8 a next=4000000000 | notes 'past the end' tifftopfm | floats | is 'Pf 2 2: 3 4 1 2'
    tiff 256=4 257=2 258=8 322=2 323=2 324=8,8 325=4,4 a | silent tifftopfm | floats | is 'Pf 4 2: 3 4 3 4 1 2 1 2'
    pack u8 0xfd 7 >runs
    tiff 256=4 257=2 258=8 259=32773 278=1 273=8,8 279=2,2 runs | silent tifftopfm | floats | is 'Pf 4 2: 7 7 7 7 7 7 7 7'
}

@test "a TIFF's mask makes holes" {
    pack u8 1 2 3 4 5 6 >a
    pack u8 0x80 >mask
    mask=(+ '254=1' + '254=4' '256=2' '257=1' '262=4' mask)
    tiff 256=2 257=1 258=8 277=3 a "${mask[@]}" + 256=2 257=1 258=8 a >a.tif
    silent tifftopfm -image=1 a.tif | floats | is 'PF 2 1: 1 2 3 nan nan nan'
    gives a.tif 'Pf 2 1: 2 nan' -channel=2 -image=1
    gives a.tif 'Pf 2 1: 1 2' -image=2
    tiff 256=2 257=1 258=8 42113=2:9 a "${mask[@]}" | tifftopfm -keep | pfmtotiff >kept.tif
    pfminfo -get=bits,nodata kept.tif | is '8 9'
    gives kept.tif 'Pf 2 1: 1 nan'
    tiff 256=2 257=1 258=8 a "${mask[@]}" 259=4 | refuses 'the mask: CCITT' tifftopfm
    tiff 256=3 257=1 258=8 a "${mask[@]}" | notes 'ignored a mask' tifftopfm | floats | is 'Pf 3 1: 1 2 3'
}

@test "-channel and -keep take a stack's channels from its pages" {
    pages=()
    for value in 1 2 3 4 5 6; do
        pack u8 $value >"page$value"
        pages+=(+ '256=1' '257=1' '258=8' "page$value")
    done
    tiff $'270=2:ImageJ=1.53\nimages=6\nchannels=3\nslices=2\n' "${pages[@]:1}" >imagej.tif
    tiff '270=2:<OME><Pixels DimensionOrder="XYZCT" SizeX="1" SizeY="1" SizeZ="2" SizeC="3"/></OME>' "${pages[@]:1}" >ome.tif
    silent tifftopfm imagej.tif | pfminfo -at=0,0 | is 1 2 3 4 5 6
    silent tifftopfm ome.tif | pfminfo -at=0,0 | is 1 2 3 4 5 6
    silent tifftopfm -channel=2 imagej.tif | pfminfo -at=0,0 | is 2 5
    silent tifftopfm -channel=2 ome.tif | pfminfo -at=0,0 | is 3 4
    silent tifftopfm -channel=3,2,1 -image=2 ome.tif | pfminfo -at=0,0 | is '6 4 2'
    silent pfmcombine -method=max -channel=1 imagej.tif | floats | is 'Pf 1 1: 4'
    refuses 'has 3 channels' tifftopfm -channel=4 imagej.tif
    silent tifftopfm -keep ome.tif | nrrdtopfm | pfminfo -at=0,0 | is '1 3 5' '2 4 6'
    tifftopfm -keep ome.tif | silent pfmtotiff | pfminfo -at=0,0 | is 1 2 3 4 5 6
    tiff $'270=2:ImageJ=1.53\nimages=9\nchannels=3\nslices=3\n' "${pages[@]:1}" |
        notes 'do not make the stack' tifftopfm -channel=1 | pfminfo -at=0,0 | is 1 2 3 4 5 6
}

@test "tifffile's and MetaMorph's stacks with one directory open whole" {
    pack u8 1 2 3 4 5 6 >a
    page=('256=2' '257=1' '258=8' '279=2')
    for stack in '270=2:{"truncated": true, "x": {"shape": [9]}, "shape": [3, 1, 2]}' 33629=4:0,0,0; do
        tiff "${page[@]}" "$stack" a >a.tif
        cat a.tif a.tif | silent tifftopfm | pfminfo -at=1,0 | is 2 4 6 2 4 6
    done
    tiff "${page[@]}" 33629=4:0,0,0 259=5 a | refuses 'compressed MetaMorph stack' tifftopfm
}

@test "the EPSG code is that of the whole system, and a vertical system's Z terms are a scale" {
    pack u8 1 2 >a
    page=('256=2' '257=1' '258=8' a)
    tiff "${page[@]}" 34735=1,1,0,2,1024,0,1,2,2048,0,1,4326 | pfminfo -get=epsg | is 4326
    for model in 1 32767; do
        tiff "${page[@]}" 34735=1,1,0,2,1024,0,1,$model,2048,0,1,4326 | pfminfo -json >a.json
        run -1 grep -i '"epsg"' a.json
    done
    heights=('33550=12:30,30,0.5' '33922=12:0,0,0,500000,4100000,-100')
    tiff "${page[@]}" "${heights[@]}" 34735=1,1,1,2,3072,0,1,32633,4096,0,1,5773 >a.tif
    notes 'scale 0.5 and offset -100' tifftopfm a.tif >a.pfm
    pfmtotiff -like=a.tif a.pfm | pfminfo -get=pixel_scale,tiepoints | is '30 30 1 0 0 0 500000 4100000 0'
    tiff "${page[@]}" "${heights[@]}" 34735=1,1,1,1,3072,0,1,32633 | silent tifftopfm >/dev/null
}

@test "what we do not read of TIFF is refused by name" {
    pack u8 0 1 0 0 0 0 0 0 >a
    while read -r pattern tags; do
        # shellcheck disable=SC2086
        tiff $tags 256=1 257=1 258=8 a | refuses "$pattern" tifftopfm
    done <<'END'
CCITT.*tiffcp 259=4
:.JPEG.*tiffcp 259=7
old.JPEG.*with.gdal_translate.in.tif.out.tif$ 259=6 277=3
old.JPEG.*with.tiffcp 259=6
ZSTD 259=50000
compression.99.*gdal_translate 259=99
old.LZW.*tiffcp 259=5
subsampled.YCbCr 262=6 277=3
24.bits.*-ot.Float32 258=24
floats.of.8.bits 339=3
signed.samples.of.4.bits 339=2 258=4
complex.*AMPLITUDE:in.tif 339=6 258=64
SampleFormat.9 339=9
differing.width 277=2 258=8,16
differing.format 277=2 339=1,2
predictor.on.packed 259=8 317=2 258=4
predictor.4 259=8 317=4
FillOrder.3 266=3
ImageDepth.3 32997=3
DNG 254=1 50706=1:1,4,0,0
END
    tiff 256=1 257=1 259=7 a | pfminfo -get=compression | is JPEG
    tiff 256=1 257=1 a | refuses 'a TIFF file; use .*tifftopfm' pfmtopam
}

@test "offsets that loop, overlap or leave the file, and sizes that lie, fail at once" {
    zeros 8 >a
    zeros 8 | lzw >codes
    zeros 8 | deflated >stream
    while read -r pattern tags; do
        # shellcheck disable=SC2086
        tiff $tags 256=2 257=2 258=8 >a.tif
        refuses "$pattern" capped tifftopfm a.tif </dev/null
    done <<'END'
truncated:.a.directory a next=95
truncated:.a.strip a 273=4:4294967295
truncated:.a.strip big codes 259=5 279=16:9007199254740992
two.strips.overlap a 278=1 273=9,8 279=2,2
overlaps.the.header a 273=4
overlaps.the.directory a 273=30
has.0.bytes codes 259=5 279=0
truncated:.a.strip a 256=4:16777216 257=4:16777216
ends.before codes 259=5 256=4:16777216 257=4:16777216 258=64
ends.before stream 259=8 256=4:16777216 257=4:16777216
ends.before stream 259=8 322=4:1000000000 323=4:4000000000
over.the.limit stream 259=8 322=4:4000000000 323=1
needs.2.strip.offsets a 278=1
RowsPerStrip a 278=0
TileLength a 322=2
ImageWidth a 256=0
width.16777217 a 256=4:16777217
depth.0 a 277=0
tag.257.has.type.2 a 257=2:2
END
    tiff 256=2 257=2 a + 256=2 257=2 a >a.tif
    head -c 8 a.tif | tail -c 4 | poke a.tif $(($(wc -c <a.tif) - 4))
    refuses loop capped tifftopfm a.tif
    pack u16le 18761 43 4 0 0 0 0 0 | refuses 'bad BigTIFF' tifftopfm
}

@test "a strip too large to keep whole goes into a spool" {
    # Each pair of bytes stands for 128.
    { head -c 600000 /dev/zero | tr '\0' '\201' && pack u8 0 5; } >runs
    tiff 256=4:6000 257=6400 258=8 259=32773 273=200 279=4:600002 >head.tif
    { cat head.tif && zeros $((200 - $(wc -c <head.tif))) && cat runs; } >a.tif
    PFMUTILS_MEMORY=2 capped pfminfo -at=5999,6399 a.tif | is 129
    TMPDIR=missing PFMUTILS_MEMORY=2 refuses 'temporary file' pfminfo -at=0,0 a.tif
}

@test "pfminfo shows a TIFF's tags, and pfmview knows the white of 8-bit colour" {
    pack u8 10 20 30 >a
    tiff MM 256=1 257=1 258=8 277=3 262=2 270=2:Hill 322=1 323=1 42113=2:0 "${tiff_place[@]}" '34737=2:UTM 33N|' a >a.tif
    pfminfo -get=format,compression,description,nodata,pixel_scale,epsg,projection,tile_width a.tif |
        is 'tiff none Hill 0 30 30 0 32633 UTM 33N| 1'
    pfminfo -json a.tif | has '"tiepoints":\[0,0,0,500000,4100000,0\]'
    pfmview -png a.tif | cmp - <(echo P3 1 1 255 10 20 30 | pfmview -png)
}

@test "pfmtotiff writes floats, top row first, and then the directory" {
    pfm Pf 2 2 3 4 1 2 | pfmtotiff | cmp - <(
        printf 'II*\0' && pack u32le 24 && pack f32le 1 2 3 4 && pack u16le 11
        pack u16le 256 4 1 0 2 0 257 4 1 0 2 0 258 3 1 0 32 0 259 3 1 0 1 0 262 3 1 0 1 0 273 4 1 0 8 0 \
            277 3 1 0 1 0 278 4 1 0 2 0 279 4 1 0 16 0 284 3 1 0 1 0 339 3 1 0 3 0 0 0
    )
    { noisy_pfm PF 301 200 1 0 1 && row nan -inf && noisy_pfm Pf 3 5 2 0 1; } >stream.pfm
    pfmtotiff stream.pfm >a.tif
    piped stream.pfm pfmtotiff | cmp - a.tif
    tifftopfm a.tif | pfmdiff -quiet - stream.pfm
    pfminfo -get=bigtiff a.tif | is false false false
    pfmtotiff -bigtiff stream.pfm >a.tif
    tifftopfm a.tif | pfmdiff -quiet - stream.pfm
    pfminfo -get=bigtiff a.tif | is true true true
}

@test "an image of over 4 GiB becomes BigTIFF, and a piped stream that outgrows a classic file fails" {
    printf 'Pf\n32768 32768\n-1\n' >huge.pfm
    { pfmtotiff -topdown <(cat huge.pfm) 2>/dev/null || true; } | first -c 4 | unpack u8 | is '73 73 43 0'
    { row 1 && cat huge.pfm; } | refuses 'image 2: .*-bigtiff' pfmtotiff -topdown
}

@test "-like copies the georeferencing, for the same grid only" {
    pack u8 1 2 >a
    tiff MM big 254=1 + 256=2 257=1 259=7 339=6 "${tiff_place[@]}" 34264=2:spoilt 34737=2:UTM 42112=2:old 42113=2:7 a >like.tif
    { row 7 8 && row 9 nan; } | silent pfmtotiff -like=like.tif >a.tif
    pfminfo -image=2 -get=pixel_scale,tiepoints,epsg,projection,nodata a.tif | is '30 30 0 0 0 0 500000 4100000 0 32633 UTM nan'
    run -1 grep -E 'spoilt|old' a.tif
    row 1 2 3 | refuses 'is 3x1, but like.tif is 2x1' pfmtotiff -like=like.tif
    tiff 256=2 257=1 a >plain.tif
    row 1 2 | notes 'no georeferencing' pfmtotiff -like=plain.tif >/dev/null
    row 1 2 | refuses 'a: not a TIFF' pfmtotiff -like=a
    gzip <like.tif >like.gz
    { row 7 8 && row 9 nan; } | silent pfmtotiff -like=like.gz | cmp - a.tif
    misused 'both be standard input' pfmtotiff -like=- <like.tif
    row 1 2 | refuses 'b: cannot open' pfmtotiff -like=b
    tiff 254=1 >none.tif
    row 1 2 | refuses 'none.tif: .*no image' pfmtotiff -like=none.tif
    row 1 2 >a.pfm
    sweep pfmtotiff a.pfm -like=like.tif
}

@test "a kept image goes back into TIFF with its type, no-data value and moved place" {
    pack i16be 1 -9 3 4 5 6 >a
    tiff MM 256=3 257=2 258=16 339=2 42113=2:-9 "${tiff_place[@]}" a >a.tif
    pfmcut -keep -left=1 a.tif | silent pfmtotiff >cut.tif
    pfminfo -get=bits,nodata,epsg,pixel_scale,tiepoints cut.tif | is '16 -9 32633 30 30 0 0 0 0 500030 4100000 0'
    gives cut.tif 'Pf 2 2: nan 3 5 6'
    row 1.4 nan 300 | notes clamped pfmtotiff -type=u8 -fill=7 >u8.tif
    pfminfo -get=bits,nodata u8.tif | is '8 7'
    gives u8.tif 'Pf 3 1: 1 nan 255'
    printf 'ncols 2\nnrows 1\nxllcorner 10\nyllcorner 20\ncellsize 5\n1 2\n' | csvtopfm -keep | silent pfmtotiff |
        pfminfo -get=pixel_scale,tiepoints | is '5 5 0 0 0 0 10 25 0'
    tiff 256=3 257=2 258=16 34735=1,1,0,1,2057,34736,1,5 a | tifftopfm -keep | notes 'keys are damaged' pfmtotiff >/dev/null
    tiff 256=3 257=2 258=16 262=0 a | tifftopfm -keep >white.nrrd
    silent pfmtotiff white.nrrd | pfminfo -get=photometric | is min-is-white
    pfmcalc -a white.nrrd | notes 'no longer marked' pfmtotiff | pfminfo -get=photometric | is min-is-black
    row 1 nan | pfmcut -keep | pfmtotiff | pfminfo -get=nodata | is nan
    row 1 2 | pfmcut -keep | pfmtotiff | cmp - <(row 1 2 | pfmtotiff)
}

@test "Deflate TIFF is the same in a file and a pipe, and for any number of threads" {
    { noisy_pfm PF 300 270 1 0 200 && row 1 2 3; } >a.pfm
    for type in u8 i16 u32 f32 f64; do
        pfmtotiff -type=$type -compression=deflate a.pfm >a.tif
        PFMUTILS_THREADS=3 pfmtotiff -type=$type -compression=deflate a.pfm | cmp - a.tif
        pfmtotiff -type=$type a.pfm | pfmdiff -quiet - a.tif
    done
    pfminfo -image=1 -get=compression,predictor,tile_width a.tif | is 'Deflate 3 128'
    PFMUTILS_MEMORY=0 PFMUTILS_KERNELS=plain pfmtotiff -bigtiff -compression=deflate a.pfm | pfmdiff -quiet - a.pfm
    pack u8 1 2 3 4 >a
    tiff 256=1 257=1 258=8 "${tiff_place[@]}" $'270=2:ImageJ=1\nimages=4\nchannels=2\nslices=2\nunit=um\n' \
        '42112=2:<Item name="a">b</Item>' a >stack.tif
    sweep tifftopfm stack.tif -keep
    tifftopfm -keep stack.tif >a.nrrd
    sweep pfmtotiff a.nrrd -compression=deflate
}
