#!/usr/bin/env bats
# OpenEXR under -keep: channels, windows, attributes and parts.
load common

# attribute NAME TYPE FORM NUMBER...: as a header has it.
attribute() {
    pack "${@:3}" >value
    printf '%s\0%s\0' "$1" "$2" && pack u32le $(($(wc -c <value))) && cat value
}

# with_header WIDTH HEIGHT: a kept stream of zeros, whose stored header is standard input.
with_header() {
    local escaped
    escaped=$(od -An -v -tx1 | tr -d '\n' | tr ' a-f' '%A-F')
    nrrd float "$1 $2" 'space dimension: 2' 'space directions: (1,0) (0,1)' 'space origin: (0,0)' \
        pfmutils_place:=frame pfmutils_space:=pixels "pfmutils_header:=exr $escaped" pfmutils_place_header:=same
    zeros $((4 * $1 * $2))
}

# value_of FILE NAME FORM COUNT: the first numbers of an attribute's value. Each has 4 bytes.
value_of() {
    local found
    found=$(tr '\0\n' '\n ' <"$1" | grep -ab -m1 -A1 -- "$2\$" | sed -n 2p)
    local type=${found#*-}
    tail -c +$((${found%%-*} + ${#type} + 6)) "$1" | first -c$((4 * $4)) | unpack "$3"
}

windows() {
    cat >moved.exr
    echo "$(value_of moved.exr dataWindow i32le 4), $(value_of moved.exr displayWindow i32le 4)," \
        "$(value_of moved.exr pixelAspectRatio f32le 1)"
}

# A data window of 8x4 at 2,4, in a frame of 20x10.
framed() {
    {
        attribute dataWindow box2i i32le 2 4 9 7 && attribute displayWindow box2i i32le 0 0 19 9
        attribute pixelAspectRatio float f32le 2 && attribute xDensity float f32le 72
        attribute screenWindowCenter v2f f32le 1 2 && attribute focus float f32le 2.5
        "$@"
    } | with_header 8 4
}

@test "-keep gives every channel, the picture first, with its name and type" {
    exr {R,G,B,A}:h Z:f AO.{R,G,B}:h n.{X,Y,Z}:f >a.exr
    silent exrtopfm -keep a.exr >all
    field pfmutils_channel_names <all | is 'R G B A Z AO.R AO.G AO.B n.X n.Y n.Z'
    field pfmutils_channel_types <all | is 'f16 f16 f16 f16 f32 f16 f16 f16 f32 f32 f32'
    stored f32 <all | is '1 2 3 4 5 6 7 8 9 10 11'
    exrtopfm -keep -layer=n a.exr | stored f32 | is '9 10 11'
    exrtopfm -keep -layer=n.Y a.exr | field pfmutils_channel_names | is n.Y
    exrtopfm -keep -channel=1:4 a.exr | field pfmutils_alpha | is 4
    exrtopfm -keep -channel=9,5 a.exr | field pfmutils_channel_names | is 'n.X Z'
    exr Y:h A:h | exrtopfm -keep | field pfmutils_alpha | is 2
    pfmcalc -keep 'a4*a11' a.exr | stored f32 | is 44
}

@test "every sample and type comes back, integers beside floats too" {
    local packing
    { noise u16le 105 1 0 31000 && noise f32le 105 2 -1 1 && noise u8 420 3; } |
        exr size=15x7 at=-3,5 piz a:h b:f id:u >a.exr
    for packing in none zip; do
        exrtopfm -keep a.exr | silent pfmtoexr -compression=$packing >b.exr
        pfminfo -get=channel_names,channel_types,data_window b.exr | is 'a, b, id f16, f32, u32 -3 5 11 11'
        exrtopfm -keep b.exr | stored u8 | cmp - <(exrtopfm -keep a.exr | stored u8)
        exrtopfm -keep a.exr | pfmtoexr -compression=$packing | cmp - b.exr
    done
    exrtopfm -keep -layer=id a.exr | stored u32 | cmp - <(noise u8 420 3 | unpack u32le)
    exrtopfm -keep a.exr | silent pfmtoexr -half | pfminfo -get=channel_types | is 'f16, f16, u32'
    pfmcalc -keep a a.exr | notes 'rounded .* channel id, which is f32' pfmtoexr >/dev/null
}

@test "another format's channels get names and types, and what does not fit a note" {
    # written TYPE CHANNELS LINE...: the names and types of one pixel of zeros.
    written() {
        { nrrd "$1" "$2 1 1" 'kinds: list domain domain' "${@:3}" && zeros 99; } | pfmtoexr 2>said >out.exr
        pfminfo -get=channel_names,channel_types out.exr
    }
    written float 2 | is 'G, R f32, f32'
    written uint8 2 pfmutils_alpha:=2 | is 'A, Y f16, f16'
    written ushort 4 pfmutils_alpha:=4 | is 'A, B, G, R f32, f32, f32, f32'
    written uint 10 | has '^channel01, channel02, .*channel10 u32,'
    written uint 1 pfmutils_nodata:=0 | is 'Y f32'
    for names in 'x x' 'x a%0Ab' "x $(printf %0256d 0)" 'G ""'; do
        written float 2 "pfmutils_channel_names:=$names" | is 'G, R f32, f32'
        has 'renamed the channels' <said
    done
    { nrrd float '2 1' pfmutils_channel_types:=f16 && pack f32le 0.1 0.5; } |
        notes 'rounded 1 sample .* Y, which is f16' pfmtoexr >/dev/null
    { nrrd double '4 1' pfmutils_channel_types:=u32 && pack f64le -1 0.5 nan 7; } |
        notes 'rounded 3 samples' pfmtoexr | exrtopfm | floats | is 'Pf 4 1: 0 1 0 7'
}

@test "the windows follow cuts, scales, mirrors and turns" {
    framed >a.nrrd
    silent pfmtoexr a.nrrd | windows | is '2 4 9 7, 0 0 19 9, 2'
    pfmcut -left=1 -top=2 -width=3 a.nrrd | pfmtoexr | windows | is '3 6 5 7, 0 0 19 9, 2'
    pfmscale -reduce=2 a.nrrd | pfmtoexr | windows | is '1 2 4 3, 0 0 9 4, 2'
    value_of moved.exr xDensity f32le 1 | is 36
    pfmscale -width=16 -height=4 a.nrrd | pfmtoexr | windows | is '4 4 19 7, 0 0 39 9, 1'
    pfmflip -leftright a.nrrd | pfmtoexr | windows | is '10 4 17 7, 0 0 19 9, 2'
    value_of moved.exr screenWindowCenter f32le 2 | is '-1 2'
    pfmflip -cw a.nrrd | pfmtoexr | windows | is '2 2 5 9, 0 0 9 19, 0.5'
    value_of moved.exr screenWindowCenter f32le 2 | is '2 -1'
    value_of moved.exr screenWindowWidth f32le 1 | is 0.25
    value_of moved.exr xDensity f32le 1 | is 144
    value_of moved.exr focus f32le 1 | is 2.5
    pfmflip -keep -ccw moved.exr | pfmtoexr | cmp - <(pfmtoexr a.nrrd)
    exr size=100x7 Y:h | pfmscale -keep -reduce=3 | pfmtoexr | windows | has '^(0 0 [0-9]+ [0-9]), \1,'
    exr size=2x2 Y:h >here.exr
    exr size=2x2 at=3,0 Y:h >there.exr
    notes 'places differ.* 3 pixels' pfmcalc a-b here.exr there.exr >/dev/null
}

@test "attributes that a step makes untrue are dropped" {
    more() {
        attribute worldToNDC m44f f32le {1..16} && attribute envmap envmap u8 0
        attribute cryptomatte/1/name string u8 65 && attribute oiio:SHA-1 string u8 65
    }
    kept() { grep -ao 'worldToNDC\|envmap\|cryptomatte\|SHA-1' | uniq | xargs; }
    framed more >a.nrrd
    silent pfmtoexr a.nrrd | kept | is 'cryptomatte envmap worldToNDC'
    pfmcut -left=1 a.nrrd | notes 'dropped envmap, which' pfmtoexr | kept | is 'cryptomatte worldToNDC'
    pfmflip -r180 a.nrrd | notes 'dropped envmap, worldToNDC' pfmtoexr | kept | is cryptomatte
    pfmcalc a+1 a.nrrd | notes 'dropped the manifest' pfmtoexr | kept | is 'envmap worldToNDC'
    pfminfo a.nrrd | has 'focus.* 2.5'
    exr comment=9000000 Y:h | notes 'dropped an attribute' exrtopfm -keep >/dev/null
}

@test "nothing malformed in a stored header reaches the file" {
    local case
    framed | pfmtoexr >wanted
    for case in 'x int u8 1' 'x box2i i32le 1' 'x stringvector i32le 9' 'x keycode i32le 0 0 0 0 0 0 0' \
        'x envmap u8 7' 'x floatvector u8 1' 'x bytes i32le 1'; do
        # shellcheck disable=SC2086
        framed attribute $case >bad.nrrd
        notes malformed pfmtoexr bad.nrrd | cmp - wanted
    done
    for case in 'x' 'x\0' 'x\0int\0\377\377\377\377' '\0x\0\0\0\0\0' "$(printf %0256d 0)"'\0x\0\0\0\0\0'; do
        framed printf "$case" | notes malformed pfmtoexr | cmp - wanted
    done
    for case in 'tiles tiledesc u8 1' 'channels string u8 1' 'x chlist u8 1' 'type string u8 65' 'name int i32le 1' \
        'compression compression u8 9' 'focus float f32le 2.5' 'screenWindowWidth string u8 1'; do
        # shellcheck disable=SC2086
        framed attribute $case | silent pfmtoexr | cmp - wanted
    done
    for case in 'dataWindow box2i i32le 2147483640 0 2147483647 3' 'displayWindow box2i i32le 5 5 0 0' \
        'pixelAspectRatio float f32le nan' 'screenWindowWidth float f32le -1'; do
        # shellcheck disable=SC2086
        framed attribute $case | notes 'dropped the windows' pfmtoexr | windows | is '0 0 7 3, 0 0 7 3, 1'
    done
}

@test "parts come back as parts, and a cube's planes become them" {
    exr size=2x40 name=rgb {R,G,B}:h + size=2x40 name=far tiles=1x1 Z:f >a.exr
    pfmcut -keep -top=3 a.exr | silent pfmtoexr >b.exr
    pfminfo -get=name,height,min b.exr | is 'rgb 37 1 2 3' 'far 37 4'
    pfmcut -keep -top=3 a.exr | PFMUTILS_MEMORY=0 pfmtoexr | cmp - b.exr
    exrtopfm -keep -image=2 a.exr | silent pfmtoexr | first -c8 | unpack u32le | is '20000630 2'
    cat a.exr a.exr | exrtopfm -keep | notes 'numbered the parts' pfmtoexr | pfminfo -get=name |
        is rgb_1 far_2 rgb_3 far_4
    exr name=a Y:h + name=b size=3x1 Y:h | exrtopfm -keep | notes "first one's display window" pfmtoexr |
        pfminfo -get=width | is 1 3
    { nrrd float '1 1 2' 'kinds: domain domain time' && pack f32le 5 6; } >cube.nrrd
    notes '2 planes become parts' pfmtoexr -compression=none cube.nrrd | pfminfo -get=name,min | is 'part_1 5' 'part_2 6'
    exr Y:h >one.exr
    cat one.exr one.exr | exrtopfm -keep | refuses 'one image; pick one with -image=N' pfmtoexr
}
