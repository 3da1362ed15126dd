#!/usr/bin/env bats
load common

# Each sample is ten times its row, plus its column.
grid() { printf 'P2 4 3 99\n0 1 2 3\n10 11 12 13\n20 21 22 23\n'; }

@test "any two of the edges and the size make the box, from the top left" {
    grid >a.pgm
    pfm Pf 4 3 20 21 22 23 10 11 12 13 0 1 2 3 >a.pfm
    for box in '-left=1 -right=2 -top=0 -bottom=1' '-left=1 -width=2 -height=2' \
        '-right=-2 -width=2 -bottom=-2' '-left=-3 -right=2 -bottom=1 -height=2'; do
        read -ra options <<<"$box"
        for file in a.pgm a.pfm; do
            pfmcut "${options[@]}" $file | floats | is 'Pf 2 2: 11 12 1 2'
            piped $file pfmcut "${options[@]}" | floats | is 'Pf 2 2: 11 12 1 2'
        done
    done
    pfmcut -left=-1 -top=-1 a.pgm | floats | is 'Pf 1 1: 23'
    pfmcut a.pgm | floats | is "$(floats <a.pfm)"
}

@test "-pad makes the outside NaN, and without it the box must fit" {
    grid >a.pgm
    pfmcut -pad -left=3 -width=2 -bottom=0 -height=2 a.pgm | floats | is 'Pf 2 2: 3 nan nan nan'
    piped a.pgm pfmcut -pad -left=-5 -right=0 -top=2 -bottom=3 | floats | is 'Pf 2 2: nan nan nan 20'
    pack f64 7 | rawtopfm -width=1 -height=1 -type=f64 | pfmcut -pad -left=5 -width=1 | floats | is 'Pf 1 1: nan'
    { primary 32 1x1 && pack i32be 7; } | pfmcut -pad -width=2 | floats | is 'Pf 2 1: 7 nan'
    refuses 'a.pgm: .*columns 1 to 4 and rows 0 to 2 leaves the image, which is 4x3' pfmcut -left=1 -width=4 a.pgm
    refuses 'leaves the image' pfmcut -top=-4 a.pgm
    refuses 'is empty' pfmcut -left=-1 -right=1 a.pgm
    refuses 'outside the limits' pfmcut -pad -right=99999999 a.pgm
}

@test "colour, the scale, -channel, -nodata and streams" {
    { printf 'PF\n2 1\n-2.5\n' && pack f32le 1 2 3 4 5 6; } >a.pfm
    pfmcut -left=1 a.pfm | floats | is 'PF 1 1: 4 5 6'
    pfmcut -left=1 a.pfm | pfminfo -get=scale | is 2.5
    pfmcut -channel=2 -nodata=5 a.pfm | floats | is 'Pf 2 1: 2 nan'
    { grid && cat a.pfm && grid; } | pfmcut -left=1 -width=1 -height=1 | pfminfo -at=0,0 | is 1 '4 5 6' 1
}

@test "rows longer than a block come out whole, and a pipe that is cut short is noticed" {
    noisy_pfm Pf 40000 4 1 >a.pfm
    piped a.pfm pfmcut -left=3 -right=-2 -top=1 -height=1 | floats | sed "s/.*: //" >got
    tail -c 320000 a.pfm | first -c 159996 | tail -c 159984 | unpack f32le | cmp - got
    head -c 600000 a.pfm | refuses truncated pfmcut -top=-1
}

@test "a box that no image could have is a wrong command line" {
    misused 'at most two' pfmcut -left=0 -right=1 -width=2
    misused '-top lies beyond -bottom' pfmcut -top=-1 -bottom=-2
    misused 'bad -left' pfmcut -left=1.5
    misused 'bad -width' pfmcut -width=0
}

@test "-bounds takes the pixels that a box on the map overlaps" {
    { on_map uchar '3 2' 105 195 && pack u8 1 2 3 4 5 6; } >a.nrrd
    pfmcut -bounds=100,180,130,200 a.nrrd | stored u8 | is '1 2 3 4 5 6'
    pfmcut -bounds=110,190,120,200 a.nrrd | stored u8 | is 2
    pfmcut -bounds=119.9,0,1e6,190 a.nrrd | stored u8 | is '5 6'
    pfmflip -r90 a.nrrd | pfmcut -bounds=111,181,129,189 | stored u8 | is '6 5'
    pfmcut -pad -bounds=95,191,101,201 a.nrrd >out
    stored f32 <out | is 'nan nan nan 1'
    field 'space origin' <out | is '(95,205)'
    refuses 'bounds lie outside' pfmcut -bounds=130,180,140,200 a.nrrd
    row 1 | refuses 'needs a map transform' pfmcut -bounds=0,0,1,1
    misused 'bad -bounds' pfmcut -bounds=1,0,0,1
    misused '-bounds and -top exclude' pfmcut -bounds=0,0,1,1 -top=1
}
