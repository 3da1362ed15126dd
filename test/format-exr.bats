#!/usr/bin/env bats
# OpenEXR in both directions. helpers/exr.c writes the inputs.
load common

# takes 'PLACE...' OPTION WORD...: the channels at those places, from 1, make the image.
takes() {
    exr "${@:3}" >case.exr
    exrtopfm -quiet ${2:+"$2"} case.exr | floats | sed 's/.*: //' | is "$1"
}

# after FILE TEXT: the offset that follows the first such text.
after() {
    echo $(($(grep -aob -m1 -- "$2" "$1" | first -n1 | cut -d: -f1) + ${#2}))
}

# spoilt PATTERN FILE OFFSET FORM NUMBER...: with that written there, it fails, also on a pipe.
spoilt() {
    cp "$2" bad
    pack "${@:4}" | poke bad "$3"
    refuses "$1" capped exrtopfm -quiet bad
    refuses "$1" piped bad capped exrtopfm -quiet
}

# piz LAST 'LENGTH_BITS' 'CODE_BITS': a chunk in which the halves 1 and 2 have the ranks 1 and 2.
piz() {
    local codes=${3// /}
    { pack u32le 0 "$1" 0 ${#codes} 0 && bits "$2" && bits "$3"; } >block
    pack u16le 1920 2048 && pack u8 1 && zeros 127 && pack u8 1
    pack u32le $(($(wc -c <block))) && cat block
}

@test "half floats convert both ways as arithmetic says, in vector and plain code" {
    "$PROGRAMS/test/unit/halves"
    PFMUTILS_KERNELS=plain "$PROGRAMS/test/unit/halves"
}

@test "exrtopfm gives each type's values, with the top row last" {
    pack u16le 0x3c00 0xc000 0x7c00 1 | exr size=2x2 at=-7,-1 Y:h >half.exr
    silent exrtopfm half.exr | floats | is 'Pf 2 2: inf 5.960464e-08 1 -2'
    pack f32le 1 2 3 4 5 1e10 | exr size=1x2 at=5,9 R:f G:f B:f >float.exr
    silent exrtopfm float.exr | floats | is 'PF 1 2: 2 4 1e+10 1 3 5'
    exrtopfm -topdown -endian=big float.exr | floats | is 'PF 1 2: 1 3 5 2 4 1e+10'
    pack u32le 7 16777216 | exr size=2x1 id:u >small.exr
    silent exrtopfm small.exr | floats 9 | is 'Pf 2 1: 7 16777216'
    pack u32le 16777217 | exr id:u >large.exr
    notes 'beyond 16777216' exrtopfm large.exr | floats 9 | is 'Pf 1 1: 16777216'
    pfminfo -at=0,0 large.exr | has 16777217
}

@test "a triple may mix its types" {
    { pack u16le 0x3800 0x3400 && pack f32le 0.1 0.2 && pack u32le 9 4000000001; } |
        exr size=2x1 R:h G:f B:u >mixed.exr
    notes 'rounded' exrtopfm mixed.exr | floats | is 'PF 2 1: 0.5 0.1 9 0.25 0.2 4e+09'
    pfminfo -get=type mixed.exr | is f32
}

@test "every compression and layout gives what the plain scan lines do" {
    local channels=(size=53x37 'at=-3,-20' coarse R:h G:h B:h v.X:f v.Y:f v.Z:f id:u m.R:f m.G:h m.B:u)
    local packing layout layer
    { scene u16le 53 111 1 15000 15009 && noise f32le 1961 1 1 1.01 && scene u32le 53 222 1 0 40; } >samples
    exr "${channels[@]}" <samples >plain.exr
    for layer in '' v id m; do exrtopfm -quiet -layer=$layer plain.exr; done >wanted
    for packing in none rle zips zip piz pxr24; do
        for layout in backwards 'tiles=32x21 levels' 'tiles=19x99 levels backwards'; do
            # shellcheck disable=SC2086
            exr "${channels[@]}" $packing $layout <samples >packed.exr
            [ $packing = none ] || [ "$(wc -c <packed.exr)" -lt "$(wc -c <plain.exr)" ]
            for layer in '' v id m; do exrtopfm -quiet -layer=$layer packed.exr; done | cmp - wanted
        done
        for layer in '' v id m; do
            PFMUTILS_KERNELS=plain piped packed.exr exrtopfm -quiet -layer=$layer
        done | cmp - wanted
        scene u16le 24 20 2 15000 15005 | exr size=24x20 $packing Y:h Z:f >seed.$packing.exr
    done
}

@test "a chunk that packing would not shrink is plain, and keeps all its bits" {
    local packing
    noise f32le 3 1 0 1 >samples
    for packing in rle zip piz pxr24; do
        exr size=3x1 $packing Y:f <samples >a.exr
        exrtopfm -endian=little a.exr | tail -c 12 | cmp - samples
    done
}

@test "PIZ changes its wavelet above 16384 values" {
    local count
    for count in 16384 16385 30000; do
        { seq 0 $((count - 1)) | xargs pack u16le && zeros $((60000 - 2 * count)); } >samples
        exr size=1000x30 piz Y:h <samples >packed.exr
        [ "$(wc -c <packed.exr)" -lt 50000 ]
        exr size=1000x30 Y:h <samples | exrtopfm | cmp - <(exrtopfm packed.exr)
    done
}

@test "PIZ takes codes of 58 bits, runs, and ranks that have no value" {
    local lengths='' length zeros57
    # Symbols 0 and 1 have 58 bits, 2 has 57, and so on down to the run symbol, 58, which is a 1.
    for length in 58 $(seq 58 -1 1); do
        lengths+=$((length >> 5))$((length >> 4 & 1))$((length >> 3 & 1))$((length >> 2 & 1))$((length >> 1 & 1))$((length & 1))
    done
    zeros57=$(printf %057d 0)
    piz 58 "$lengths" "${zeros57}1 ${zeros57#0}1 01 ${zeros57}0 1 11111111" >chunk
    exr size=259x1 piz data=chunk Y:h | exrtopfm | floats | has '^Pf 259 1: 1 2( 0){257}$'
}

@test "damaged PIZ data is an error" {
    local two='000000 000001 000001' case
    piz 2 "$two" '0 1 11111111' >chunk
    exr size=256x1 piz data=chunk Y:h >good.exr
    exrtopfm good.exr | floats | has '^Pf 256 1:( 1){256}$'
    for case in "2,$two,1 11111111 0" "2,$two,0 1 11111110" "2,$two,0 0 1 11111111" \
        "2,$two,0 1 11111111 0" "65537,$two,0" '2,000001 000001 000001,0' '2,000000 000010 000001,0' \
        '2,000000 000001 111100,0' '2,000000 000010 000010,11' '2,000000 000000 000000,0' "999,$two,0"; do
        IFS=, read -ra case <<<"$case"
        piz "${case[@]}" >chunk
        exr size=256x1 piz data=chunk Y:h >bad.exr
        refuses 'chunk 0 is damaged' exrtopfm bad.exr
    done
    spoilt damaged good.exr 132 u16le 8192
    spoilt damaged good.exr 132 u16le 8000
    spoilt damaged good.exr 263 u32le 19
    spoilt damaged good.exr 263 u32le 99
    spoilt damaged good.exr 279 u32le 17
}

@test "RLE and zlib data must give exactly the chunk" {
    local size packing
    pack u8 255 0 98 128 >chunk
    exr size=50x1 rle data=chunk Y:h | exrtopfm | floats | has '^Pf 50 1:( 0){50}$'
    for size in 49 51; do
        exr size=${size}x1 rle data=chunk Y:h >bad.exr
        refuses "does not unpack to $((2 * size)) bytes" exrtopfm bad.exr
    done
    pack u8 0 >>chunk
    exr size=50x1 rle data=chunk Y:h >bad.exr
    refuses damaged exrtopfm bad.exr
    zeros 100 | exr size=50x1 zip Y:h | tail -c +131 >chunk
    for packing in zip pxr24; do
        exr size=50x1 $packing data=chunk Y:h | exrtopfm | floats | has '^Pf 50 1:'
        for size in 49 51; do
            exr size=${size}x1 $packing data=chunk Y:h >bad.exr
            refuses 'chunk 0 is damaged' exrtopfm bad.exr
        done
    done
}

@test "DWA gives what the DCT, the colour matrix and the curve say, in each version" {
    local version
    for version in 0 1 2; do
        dwa_chunk $version zlib >chunk
        dwa_file chunk >a.exr
        silent exrtopfm -keep a.exr >all
        PFMUTILS_KERNELS=plain exrtopfm -keep a.exr | cmp - all
        # 1 stays 1, and 2 becomes e^2.2.
        pfmcut -left=7 -top=7 -width=1 all | stored f32 | near 0.005 1 1 1 1 9.025 0
        # R is (0.5 + 1.5747 / 4)^2.2. Y is e^2.2x, with x = cos(pi/16) / sqrt(32) + cos(7pi/16)^2 / 8.
        pfmcut -left=8 -width=1 -height=1 all | stored f32 | near 0.002 0.7809 0.1210 0.2176 1 1.4798 0
        exrtopfm -layer=Y a.exr | pfmdiff - <(pfmcut -channel=5 all)
    done
    dwa_chunk 2 huffman >chunk
    dwa_file chunk compression=9 | exrtopfm -layer=Y | pfminfo -get=min,max | near 0.005 1 9.025
}

@test "damaged DWA data is an error" {
    local at case
    dwa_chunk 2 zlib >chunk
    dwa_file chunk >a.exr
    at=$(($(wc -c <a.exr) - $(wc -c <chunk)))
    for case in '0 3 no version 3' '8 511 sizes do not fit' '16 9999 run past its end' '24 -1 run past' \
        '56 257 sizes do not fit' '64 9 does not unpack' '64 505 sizes do not fit' '72 7 sizes do not fit' \
        '80 2 does not unpack' '80 0 does not unpack' '88 9999 rules' '88 21 rules'; do
        read -ra case <<<"$case"
        spoilt "chunk 0 is damaged: .*${case[*]:2}" a.exr $((at + case[0])) i32le "${case[1]}"
    done
    # The last block of Y loses its end.
    dwa_chunk 2 huffman >chunk
    pack u32le 65279 65280 | poke chunk $((110 + $(zeros 512 | deflated | wc -c)))
    dwa_file chunk >short.exr
    refuses 'chunk 0 is damaged' exrtopfm -quiet short.exr
    refuses 'chunk 0 is damaged' exrtopfm -layer=Y short.exr
}

@test "the rule chooses the channels" {
    takes '3 2 1' '' B:h G:h R:h X:h Y:h Z:h
    takes '2 3 1' '' Blue:h RED:h green:h Y:h
    takes '4 5 6' '' red:h green:h blue:h r:h G:h b:h
    takes '1 2 3' '' x:h y:h z:h a.{R,G,B}:h
    takes 4 '' Combined.{R,G,B}:h Y:h R:h G:h
    takes '4 5 6' '' 'View Layer.'{AO,Combined}.{R,G,B}:h
    takes '4 5 6' '' {AO,Combined}.{R,G,B}:h
    takes '4 5 6' '' {NotCombined,AO,combined}.{R,G,B}:h A.{X,Y,Z}:h
    takes '4 5 6' '' a.{R,G,B}:h 'a b.'{R,G,B}:h
    takes '4 5 6' '' a.{r,g,b}:h a.B.{R,G,B}:h
    takes '4 5 6' '' {n,m}.{X,Y,Z}:h A:h a.R:h b.G:h c.B:h
    takes 3 '' A:h a.Alpha:h depth.Z:h y:h
    takes 2 '' b.A:h a.alpha:h
}

@test "-layer takes a channel, else a layer, else a part" {
    local channels=(name=beauty {R,G,B}:h n.{X,Y,Z}:h n:h d.{A,Z}:h c.{X,Y,Z,red,green,blue}:h o.A:h)
    takes 7 -layer=n "${channels[@]}"
    takes 5 -layer=n.Y "${channels[@]}"
    takes 9 -layer=d "${channels[@]}"
    takes '13 14 15' -layer=c "${channels[@]}"
    takes 16 -layer=o "${channels[@]}"
    takes '1 2 3' -layer=beauty "${channels[@]}"
    refuses '-layer=D matches nothing; layers: c, d, n, o; channels in no layer: B, G, R, n; parts: beauty$' \
        exrtopfm -layer=D case.exr
}

@test "-channel counts through the chosen channels and then their layer" {
    local number
    exr {R,G,B,Z,A}:h d.{A,Z}:f >a.exr
    for number in 1 2 3 4 5; do
        silent exrtopfm -channel=$number a.exr | floats
    done | is 'Pf 1 1: '{1,2,3,5,4}
    exrtopfm -layer=d -channel=2 a.exr | floats | is 'Pf 1 1: 6'
    exrtopfm -layer=Z -channel=2 a.exr | floats | is 'Pf 1 1: 5'
    silent exrtopfm -channel=6,4,1 a.exr | floats | is 'PF 1 1: 7 5 1'
    exrtopfm -channel=2:4 a.exr | floats | is 'PF 1 1: 2 3 5'
    refuses '-channel=8: the part has 7 channels' exrtopfm -channel=1,8 a.exr
    refuses '-channel=3: the layer has 2 channels' exrtopfm -layer=d -channel=3 a.exr
    scene u16le 40 60 1 15000 15009 | exr size=40x30 piz A:h B:h >twice.exr
    exrtopfm -channel=1,1,1 twice.exr | pfmcut -channel=3 | cmp - <(exrtopfm -channel=1 twice.exr)
}

@test "R comes before G, X before Y and U before V, with alpha after them" {
    local names channels number
    for names in 'R G' 'R G A' 'X Y A' 'x y' 'U V A' 'U V W A' 'red green alpha' 'f.R f.G f.A' 'f.u f.v f.A' \
        'R G A Z' 'Depth R G A' 'R G B A U V' 'Y A Z' 'B R' 'Z A'; do
        read -ra channels <<<"$names"
        exr "${channels[@]/%/:h}" </dev/null >a.exr
        for ((number = 1; number <= ${#channels[@]}; number++)); do
            exrtopfm -channel=$number a.exr | floats | is "Pf 1 1: $number"
        done
        exrtopfm -keep a.exr | field pfmutils_channel_names | is "$names"
        exrtopfm -quiet a.exr | floats | has ': 1( 2 3)?$'
    done
}

@test "a formula reaches any channel, and pfmdiff sees them all" {
    exr {R,G,B,A}:h d.Z:f >a.exr
    silent pfmcalc 'a*a4' a.exr | floats | is 'PF 1 1: 4 8 12'
    silent pfmcalc 'a5+a1' a.exr | floats | is 'Pf 1 1: 6'
    exr R:h G:h | silent pfmcalc '10*a1+a2' | floats | is 'Pf 1 1: 12'
    refuses 'a6: the image has 5 channels' pfmcalc a6 a.exr
    exr {R,G,B}:h d.Z:f A:h >b.exr
    run -1 pfmdiff a.exr b.exr
    { pack u16le 0x3c00 && pack u32le 4000000000; } | exr Y:h id:u >c.exr
    { pack u16le 0x3c00 && pack u32le 4000000001; } | exr Y:h id:u >d.exr
    run -1 pfmdiff c.exr d.exr
    silent pfmdiff c.exr c.exr
}

@test "a note tells what was left out" {
    exr {R,G,B,A,Z}:h d.Z:f m.{u,v}:h >a.exr
    notes 'took R, G, B and left out A, Z; the layers are d, m; -layer=NAME' exrtopfm a.exr >/dev/null
    notes 'took m.u and left out A, B, G, R, Z, m.v;' exrtopfm -layer=m a.exr >/dev/null
    silent exrtopfm -layer=d a.exr >/dev/null
    silent pfminfo a.exr >/dev/null
}

@test "each part is an image, and -image counts those that -layer skips" {
    exr name=rgb {R,G,B}:h + name=far size=2x1 tiles=1x1 levels Z:f + name=near zip Z:h A:h >a.exr
    exrtopfm -quiet a.exr | pfminfo -get=width,channels,min | is '1 3 1 2 3' '2 1 4' '1 1 5'
    piped a.exr exrtopfm -quiet -layer=Z | pfminfo -get=min | is 4 5
    exrtopfm -layer=Z -image=3 a.exr | floats | is 'Pf 1 1: 5'
    exrtopfm -layer=far a.exr | floats | is 'Pf 2 1: 4 4'
    pfminfo -layer=Z -get=image,part,name a.exr | is '2 2 far' '3 3 near'
    refuses 'matches nothing; layers: none; channels in no layer: B, G, R;' exrtopfm -layer=Z -image=1 a.exr
    refuses 'parts: rgb, far, near$' exrtopfm -layer=x a.exr
    refuses 'no image 4: the input has 3' exrtopfm -image=4 a.exr
}

@test "hundreds of channels and of parts" {
    local parts=() i
    exr size=4x3 piz band{1000..1899}.V:h >wide.exr
    notes 'took band1000.V; the layers are band1000, .* and 874 more; -layer' exrtopfm wide.exr >/dev/null
    exrtopfm -layer=band1777 wide.exr | pfminfo -get=min,max | is '778 778'
    pfminfo -get=layers wide.exr | wc -w | has '^ *900$'
    for i in {1..400}; do parts+=(+ "name=p$i" Y:f); done
    exr "${parts[@]:1}" >many.exr
    piped many.exr exrtopfm | pfminfo -get=min | cmp - <(seq 400)
    exrtopfm -layer=p399 many.exr | floats | is 'Pf 1 1: 399'
}

@test "a table of many thousand chunks is read in either direction" {
    noise f32le 9000 1 0 1 >samples
    exr size=1x9000 Y:f <samples >tall.exr
    exrtopfm -topdown -endian=little tall.exr | tail -c 36000 | cmp - samples
    PFMUTILS_MEMORY=0 piped tall.exr exrtopfm | pfmdiff - tall.exr
}

@test "files may follow one another, and what trails gets a note" {
    exr size=3x3 tiles=2x2 levels Y:h >a.exr
    exr size=1x2 backwards A:h Z:f + W:u >b.exr
    cat a.exr b.exr a.exr >all.exr
    piped all.exr exrtopfm -quiet | pfminfo -get=min | is 1 2 3 1
    { exr Y:h && pack f32le 5 | exr zip Y:f && pack u32le 9 | exr Y:u; } </dev/null | pfmcombine | floats | is 'Pf 1 1: 5'
    exrtopfm -layer=W all.exr | floats | is 'Pf 1 1: 3'
    { cat a.exr && row 7 && gzip <b.exr; } | pfminfo -quiet -get=format,min | is 'exr 1' 'pfm 7' 'exr 2' 'exr 3'
    { exrtopfm -image=1 && exrtopfm -quiet -image=2; } <all.exr | pfminfo -get=min | is 1 3
    { cat a.exr && printf junk; } >junk.exr
    notes 'ignored 4 trailing bytes' exrtopfm junk.exr >/dev/null
    notes 'ignored 4 trailing bytes' piped junk.exr exrtopfm >/dev/null
}

@test "an image is written before the next file is awaited" {
    local layout
    mkfifo in out
    exrtopfm <in >out 3>&- &
    exec 5>in 6<out
    for layout in 'size=1x600' 'size=9x9 tiles=4x4 levels zip' 'size=300x200 backwards'; do
        # shellcheck disable=SC2086
        exr $layout Y:h >a.exr
        exrtopfm a.exr >wanted
        cat a.exr >&5
        timeout 20 head -c "$(wc -c <wanted)" <&6 | cmp - wanted
    done
    exec 5>&-
    wait $!
}

@test "the tools that take any format take -layer and -channel" {
    exr size=2x2 {R,G,B,A}:h depth.Z:f >a.exr
    pfminfo -layer=depth -get=format,type,channels,max a.exr | is 'exr f32 1 5'
    pfminfo -channel=4 -get=max a.exr | is 4
    pfmdiff -channel=4 a.exr a.exr
    pfm Pf 2 2 5 5 5 5 | pfmdiff -layer=depth a.exr -
    pfmview -layer=depth -png a.exr | first -c4 | has PNG
    refuses 'this is an OpenEXR file; use .*exrtopfm' pfmtopam a.exr
}

@test "pfminfo describes a part" {
    exr name=left size=5x4 at=-2,3 tiles=4x2 pxr24 id:u n.{X,Y,Z}:f 'a b.Z:h' | pfminfo -json |
        has '"part":1,.*"width":5,"height":4,"channels":3,"type":"f32".*"meta":\{"name":"left","compression":"PXR24","data_window":\[-2,3,2,6\],"tile":\[4,2\],"layers":"a b, n","channel_names":"a b.Z, id, n.X, n.Y, n.Z","channel_types":"f16, u32, f32, f32, f32","chosen":"n.X, n.Y, n.Z"\}'
}

@test "what is not read is refused by name, but only where it would be converted" {
    local case
    for case in '6 B44 .*oiiotool -a in.exr --compression zip' '7 B44A ' \
        '10 HTJ2K .*3\.4' '11 HTJ2K ' '42 compression 42 is unknown'; do
        exr size=2x300 "compression=${case%% *}" Y:h >a.exr
        refuses "${case#* }" exrtopfm a.exr
        silent pfminfo -get=height,refused a.exr | has "^300 ${case#* }"
    done
    exr compression=7 Y:h id:u >a.exr
    refuses 'B44A .*exrmaketiled -z zip' exrtopfm a.exr
    exr compression=6 sampling=2 Y:h >a.exr
    refuses 'sub-sampled .*vips copy in.exr t.fits && .*fitstopfm -rgb' exrtopfm a.exr
    spoilt 'deep .*--flatten' a.exr 5 u8 8
    { pack u32le 0 && pack u64le 5 0 && zeros 13; } >chunk
    exr type=deepscanline data=chunk A:h + compression=6 B:h + Z:h >parts.exr
    refuses deep exrtopfm parts.exr
    refuses B44 exrtopfm -image=2 parts.exr
    exrtopfm -image=3 parts.exr | floats | is 'Pf 1 1: 3'
}

@test "the flags decide a single part's kind, and long attributes and names are taken" {
    takes 1 '' type=deeptile Y:h
    takes 1 '' type=scanlineimage tiles=8x8 Y:h
    takes 1 '' comment=3000000 "$(printf %0255d 0):h"
}

@test "a header that makes no sense is an error" {
    exr size=4x3 tiles=2x2 A:h B:h >a.exr
    spoilt 'version 3 is not' a.exr 4 u8 3
    spoilt 'flags 0x2000' a.exr 5 u8 32
    spoilt 'flags 0x1200' a.exr 5 u8 18
    spoilt 'no "compression"' a.exr 8 u8 67
    spoilt '"compression" cannot have the size 2' a.exr 32 u32le 2
    spoilt 'cannot have the size -1' a.exr 32 i32le -1
    spoilt 'window of 0x3 is outside' a.exr 58 i32le 4
    spoilt 'window of 4294967296x3' a.exr 58 i32le -2147483648 0 2147483647
    spoilt 'over the limit of 1 MiB' a.exr 90 u32le 2000000000
    spoilt 'truncated: channels needs 9000' a.exr 90 u32le 9000
    spoilt 'list runs past its 30 bytes' a.exr 90 u32le 30
    spoilt 'list is empty' a.exr 94 u8 0
    spoilt 'two channels are named "B"' a.exr 94 u8 66
    spoilt '"A" has the unknown type 3' a.exr 96 u8 3
    spoilt 'no "tiles"' a.exr 131 u8 84
    spoilt 'tiles cannot be 2x0' a.exr 154 u32le 0
    { head -c 8 a.exr && printf %0300d 0; } >long.exr
    refuses 'over 255 bytes' exrtopfm long.exr
    exr size=1x3 Y:h + type=other Y:h >parts.exr
    refuses 'unknown type "other"' exrtopfm parts.exr
    spoilt 'chunkCount is 2, but the part needs 3' parts.exr $(($(after parts.exr chunkCount) + 9)) u32le 2
    spoilt 'no "chunkCount"' parts.exr $(($(after parts.exr chunkCount) - 1)) u8 84
}

@test "offsets and sizes that lie are errors, quickly and in little memory" {
    # The table is at 114, and chunks of 16 bytes follow it from 138.
    exr size=4x3 Y:h >a.exr
    spoilt 'chunk 1 has the offset 0, so the file is unfinished' a.exr 122 u64le 0
    spoilt 'chunk 1 has the offset 114, where none' a.exr 122 u64le 114
    spoilt 'where none can be' a.exr 122 i64le -8
    spoilt 'truncated' a.exr 122 u64le 4000000000000
    spoilt 'offset of chunk 1 does not lead' a.exr 122 u64le 138
    spoilt 'offset of chunk 1 does not lead' a.exr 122 u64le 155
    spoilt 'chunk 1 has 9 bytes, which cannot unpack to 8' a.exr 158 u32le 9
    spoilt 'chunk 1 has 7 bytes' a.exr 158 u32le 7
    spoilt 'truncated: the last chunk needs 4294967295' a.exr 174 i32le -1
    spoilt 'cannot hold 16000000x3' a.exr 66 u32le 15999999
    spoilt 'truncated|offset' a.exr 70 u32le 15999999
    exr size=400x3 zips Y:h >b.exr
    spoilt 'overlaps another' b.exr 142 u32le 40
    spoilt 'overlaps another' b.exr 142 u32le 700
    exr size=4x3 tiles=16000000x16000000 piz Y:f >c.exr
    spoilt 'cannot hold 16000000x16000000' c.exr 66 u32le 15999999 15999999
}

@test "a smaller level's offset may be missing" {
    exr size=2x2 tiles=2x2 levels Y:h >a.exr
    zeros 8 | poke a.exr 150
    exrtopfm -quiet a.exr | floats | is 'Pf 2 2: 1 1 1 1'
}

@test "pfmtoexr writes the required attributes, the table and the rows from the top" {
    attribute() { printf '%s\0%s\0' "$1" "$2" && pack u32le "$3" && pack "${@:4}"; }
    {
        pack u32le 20000630 2
        attribute channels chlist 55 u8
        for name in B G R; do printf '%s\0' $name && pack u32le 2 0 1 1; done
        pack u8 0
        attribute compression compression 1 u8 0
        attribute dataWindow box2i 16 u32le 0 0 0 1
        attribute displayWindow box2i 16 u32le 0 0 0 1
        attribute lineOrder lineOrder 1 u8 0
        attribute pixelAspectRatio float 4 f32le 1
        attribute screenWindowCenter v2f 8 f32le 0 0
        attribute screenWindowWidth float 4 f32le 1
        pack u8 0
        pack u64le 329 349
        pack u32le 0 12 && pack f32le 6 5 4
        pack u32le 1 12 && pack f32le 3 2 1
    } >wanted
    pfm PF 1 2 1 2 3 4 5 6 | silent pfmtoexr -compression=none | cmp - wanted
    row 5 | pfmtoexr | tail -c +278 | cmp - <(pack u64le 285 && pack u32le 0 4 && pack f32le 5)
}

@test "pfmtoexr keeps every bit, and writes the same to a file, a pipe and the end of a file" {
    local name packing
    noisy_pfm Pf 33 35 1 >noise.pfm
    { pfm PF 2100 35 && scene f32le 2100 35 3 9 9.1; } >scene.pfm
    for name in noise scene; do
        for packing in none zip; do
            pfmtoexr -compression=$packing $name.pfm >$packing.exr
            exrtopfm -endian=little $packing.exr | tail -n +4 | cmp - <(tail -n +4 $name.pfm)
            PFMUTILS_MEMORY=0 piped $name.pfm pfmtoexr -compression=$packing | cmp - $packing.exr
            { echo && pfmtoexr -compression=$packing $name.pfm; } >later
            tail -c +2 later | cmp - $packing.exr
        done
    done
    [ "$(wc -c <zip.exr)" -lt $(($(wc -c <none.exr) * 95 / 100)) ]
}

@test "pfmtoexr -half rounds to even, and notes what overflows" {
    row 2049 2051 65519 inf nan 2.9802322e-8 -3e-8 | silent pfmtoexr -half | tail -c 14 | unpack u16le |
        is '26624 26626 31743 31744 32256 0 32769'
    pfm PF 1 1 65520 -1e10 1 >large.pfm
    notes '2 samples overflowed to infinity.*65504' pfmtoexr -half large.pfm | exrtopfm | floats |
        is 'PF 1 1: inf -inf 1'
}

@test "pfmtoexr takes one image, and no alpha" {
    { row 1 && row 2; } >two.pfm
    refuses 'one image; pick one with -image=N' pfmtoexr two.pfm
    silent pfmtoexr -image=2 two.pfm | exrtopfm | floats | is 'Pf 1 1: 2'
    pfm PF4 1 1 1 2 3 4 >alpha.pfm
    notes 'alpha.*-channel=4' pfmtoexr alpha.pfm | exrtopfm | floats | is 'PF 1 1: 1 2 3'
    pfmtoexr -channel=4 alpha.pfm | exrtopfm | floats | is 'Pf 1 1: 4'
    misused 'zip.*none' pfmtoexr -compression=piz alpha.pfm
}

@test "pfmtoexr takes no memory for a header's claim" {
    pfm PF 16000000 1 >wide.pfm
    refuses truncated piped wide.pfm capped pfmtoexr
    pfm PF 16000000 16 >wider.pfm
    refuses 'too long for ZIP; use -compression=none' piped wider.pfm capped pfmtoexr
}

@test "chunks on threads give the same bytes in both directions" {
    local count
    { pfm PF 700 300 && scene f32le 700 300 3 1 2; } >a.pfm
    for count in 1 3; do
        export PFMUTILS_THREADS=$count
        pfmtoexr a.pfm >$count.exr
        exrtopfm $count.exr | pfmdiff - a.pfm
        scene u16le 700 600 1 15000 15099 | exr size=700x300 piz tiles=64x64 A:h B:h | exrtopfm -keep >$count.nrrd
    done
    cmp 1.exr 3.exr
    cmp 1.nrrd 3.nrrd
}
