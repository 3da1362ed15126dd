#!/usr/bin/env bats
# What -keep keeps, whatever the format; and picking images and channels.
load common

cube() { nrrd uchar "1 1 $1" 'space dimension: 3' "space directions: (1,0,0) (0,1,0) (0,0,2)${3-}" 'space origin: (0,0,10)' && pack u8 $(seq "$2"); }

@test "-keep is typed once, and a converter to PFM ends it" {
    pam 1 1 4 65535 RGB_ALPHA 1 2 3 4 >a.pam
    notes 'dropped the alpha channel.*-keep' pfmcut a.pam | floats | is 'PF 1 1: 1 2 3'
    silent pfmcut -keep a.pam | silent pfmflip -r90 | silent pfmcut >a.nrrd
    stored u16 <a.nrrd | is '1 2 3 4'
    field kinds <a.nrrd | is 'RGBA-color domain domain'
    field pfmutils_maxval <a.nrrd | is 65535
    anytopfm -quiet a.nrrd | floats | is 'PF 1 1: 1 2 3'
    notes '-endian has no effect with -keep' nrrdtopfm -keep -endian=big a.nrrd | cmp - a.nrrd
    refuses 'this is a NRRD file' pnmflip-tb a.nrrd
}

@test "a note names -keep where PFM loses digits or coordinates" {
    { nrrd int 1 && pack i32le 16777217; } | notes 'integer beyond 16777216.*-keep' nrrdtopfm >out
    { nrrd double 1 && pack f64le 0.1; } | notes 'digits.*-keep' nrrdtopfm >out
    { nrrd double 1 && pack f64le 0.5; } | silent nrrdtopfm >out
    { on_map uchar '2 1' 0 0 && zeros 2; } | silent nrrdtopfm >out
}

@test "a no-data value stays with the samples, and is a hole downstream" {
    { nrrd short '3 1' pfmutils_nodata:=-9 && pack i16le 1 -9 3; } >a.nrrd
    pfmcut -pad -left=1 -width=3 a.nrrd | stored i16 | is '-9 3 -9'
    pfminfo -get=mean,nan a.nrrd | is '2 1'
    nrrdtopfm a.nrrd | floats | is 'Pf 3 1: 1 nan 3'
    pfmcut -nodata=3 a.nrrd | stored f32 | is '1 nan nan'
    echo P2 2 1 9 0 5 | pfmcut -keep -nodata=0 | field pfmutils_nodata | is 0
    echo P2 2 1 9 0 5 | pfmcut -keep -pad -width=3 | stored f32 | is '0 5 nan'
    { nrrd int 1 && pack i32le 16777217; } | pfmcut -pad -width=2 | pfmcut -width=1 | pfmtonrrd -type=i32 | stored i32 | is 16777217
    pfmcalc 'a*2' a.nrrd | silent pfmtonrrd -type=i16 | stored i16 | is '2 -9 6'
}

@test "-type rounds and clamps, and -fill marks the holes" {
    row 0.4 1.6 -3 300 | notes 'clamped 2 samples to the range of u8' pfmtonrrd -type=u8 | stored u8 | is '0 2 0 255'
    row -1.6 nan inf | silent pfmtonrrd -type=i16 -fill=-99 >a.nrrd
    stored i16 <a.nrrd | is '-2 -99 -99'
    field pfmutils_nodata <a.nrrd | is -99
    silent pfmtonrrd -type=i32 a.nrrd | stored i32 | is '-2 -99 -99'
    silent pfmtonrrd -fill=5 a.nrrd | stored i16 | is '-2 5 5'
    silent pfmtonrrd -type=f64 a.nrrd | stored f64 | is '-2 nan nan'
    row 1 nan | notes '1 hole became 0.*-fill' pfmtonrrd -type=u16 | stored u16 | is '1 0'
    row 0.2 nan | notes '1 valid sample came out as 0' pfmtonrrd -type=u8 -fill=0 >out
    row nan | notes '-fill has no effect on floats' pfmtonrrd -fill=0 | stored f32 | is nan
    row 0.49999997 0.5 -0.5 -2.5 127.49999 127.5 -128.5 -128.4 32767.5 65535.496 7 nan inf -inf >edges.pfm
    pfmtonrrd -type=f64 edges.pfm >wide.nrrd
    for options in -type={u8,i8,u16,i16}{,' -fill=7'}; do
        # shellcheck disable=SC2086
        { pfmtonrrd $options <edges.pfm 2>a.notes >a.out && pfmtonrrd $options <wide.nrrd 2>b.notes >b.out; }
        cmp <(sed '1,/^$/d' a.out) <(sed '1,/^$/d' b.out)
        cmp a.notes b.notes
    done
    pfmtonrrd -quiet -type=i8 edges.pfm | stored i8 | is '0 1 -1 -3 127 127 -128 -128 127 127 7 0 127 -128'
    misused 'bad -fill 256' pfmtonrrd -type=u8 -fill=256
    refuses 'bad -fill 0.5' pfmtonrrd -fill=0.5 a.nrrd
}

@test "-image takes lists and ranges" {
    for value in 1 2 3 4 5 6 7; do row $value; done >a.pfm
    picked() { pfminfo -image="$1" -get=max a.pfm | xargs; }
    picked 2,5:7 | is '2 5 6 7'
    picked 1::2 | is '1 3 5 7'
    picked :2,6: | is '1 2 6 7'
    picked 2:8:4 | is '2 6'
    pfmcalc -image=2,6: a+b a.pfm <(row 10) | pfminfo -get=max | is 12 16 17
    pfmcombine -image=5: a.pfm | floats | is 'Pf 1 1: 6'
    refuses 'no image 8: the input has 7 images' pfmcut -image=6:9 a.pfm
    refuses 'no image 9: the longest input has 7' pfmcalc -image=1,9: a a.pfm
    for list in 3,2 2,2 5:4 1:,9 1::0 0:2 '1,' x; do misused 'bad -image' pfmcut -image="$list"; done
    { cat a.pfm && yes; } | { pfmtocsv -image=2:3 || :; } | is 2 '' 3 || [ "${PIPESTATUS[*]}" = '141 0 0' ]
}

@test "the planes that -image picks keep their places in the cube" {
    axis() { pfmcut -image="$1" a.nrrd | sed -n '/^$/q; s/^sizes: 1 1 *//p; s/^space origin: //p; s/^space directions: (1,0,0) (0,1,0) *//p' | xargs; }
    cube 6 6 >a.nrrd
    axis 2::2 | is '3 (0,0,4) (0,0,12)'
    axis 3,6 | is '2 (0,0,6) (0,0,14)'
    axis 4 | is '(0,0,16)'
    pfmcalc -image=2::2 a a.nrrd | field sizes | is '1 1 3'
    notes 'not evenly spaced' pfmcut -image=1,2,5 a.nrrd >b.nrrd
    field 'space directions' <b.nrrd | is '(1,0,0) (0,1,0) none'
    stored u8 <b.nrrd | is '1 2 5'
    { nrrd uchar '5 1 5' && zeros 25; } | silent pfmcut -image=1,2,5 | field sizes | is '5 1 3'
    cube '3 2' 6 ' none' >a.nrrd
    axis 4:6 | is '3 (0,0,2) (0,0,10)'
    axis 2::3 | is '2 none (0,0,12)'
    axis 2,3,5,6 | is '2 2 (0,0,2) none (0,0,12)'
    cat a.nrrd a.nrrd | pfmcut -image=6:9 | grep -a '^sizes' | is 'sizes: 1 1' 'sizes: 1 1 3'
}

@test "-channel takes a list, and the channels keep their names" {
    { nrrd uchar '5 1 1' 'kinds: list domain domain' 'pfmutils_channel_names:=a b c d e' \
        'pfmutils_channel_units:=m s m m m' && pack u8 1 2 3 4 5; } >a.nrrd
    nrrdtopfm -channel=5,3,1 a.nrrd | floats | is 'PF 1 1: 5 3 1'
    pfmcut -channel=4:,1,1 a.nrrd >b.nrrd
    stored u8 <b.nrrd | is '4 5 1 1'
    field pfmutils_channel_names <b.nrrd | is 'd e a a'
    pfmcut -channel=2 a.nrrd | field 'sample units' | is s
    pfm PF 2 1 1 2 3 4 5 6 | pfmcut -channel=3,2,1 | floats | is 'PF 2 1: 3 2 1 6 5 4'
    refuses '-channel=6: the image has 5 channels' pfmcut -channel=1,6 a.nrrd
    refuses 'depth 5 is neither.*-keep' nrrdtopfm a.nrrd
}

@test "any chain of moves leaves each pixel where it was in the world" {
    "$PROGRAMS/test/unit/moves"
}

@test "the new tools and the kept stream survive every fault" {
    samples
    sweep pfmtonrrd sample.nrrd -type=u8 -fill=0 -quiet
    sweep pfmcut sample.cube.nrrd -image=1: -channel=2,1
    sweep pfmcat sample.nrrd -mosaic sample.nrrd
}

@test "floats that are said to be halves go back as halves, and never lose digits in silence" {
    halves() { nrrd float 1 pfmutils_channel_types:=f16 && pack f32le "$1"; }
    halves 0.5 | silent pfmtonpy | grep -ac "'<f2'" | is 1
    halves 1e6 | notes 'not all its values fit one; -type=f32' pfmtonpy >out
    halves 1e6 | silent pfmtonpy -type=f32 | tail -c 4 | unpack f32le | is 1000000
    halves 0.5 | pfmtonrrd -type=f32 | field pfmutils_channel_types | is ''
}
