# shellcheck shell=bash
# OpenEXR in the shared tests. See ../inputs.bash, and ../helpers/exr.c for the writer.

# dwa_chunk VERSION zlib|huffman: 16x8 pixels of the channels that dwa_file names, in two blocks.
# A is 1 and Z is 0. The blocks' means are 1 and 0.5 in luma, 0 and 0.25 in Cr, and 2 and 1 in Y.
# Under zlib, Y's second block also has the lowest wave across and the highest of all.
dwa_chunk() {
    local count=8 codec=0 name
    zeros 512 | deflated >dwa.others
    pack u8 127 0 127 60 | deflated >dwa.runs
    # The low bytes and then the high ones, each as its difference from the last, plus 128.
    pack u8 0 128 128 128 128 128 128 128 200 124 60 128 128 192 140 124 | deflated >dwa.means
    if [ "$2" = zlib ]; then
        count=10 codec=1
        pack u16le 0xff00 0xff3f 0xff00 0xff00 0xff00 0xff00 0xff00 0x3c00 0xff3d 0x3800 | deflated
    else
        pack u32le 65280 65281 0 8 0 && bits 000001 000001 && bits 00000000
    fi >dwa.coefficients
    # shellcheck disable=SC2046
    pack u64le "$1" 512 $(for name in others coefficients means runs; do wc -c <dwa.$name; done) 4 256 $count 8 $codec
    [ "$1" -lt 2 ] || { pack u16le 22 && printf 'R\0\24\1G\0\44\1B\0\64\1y\0\5\2A\0\10\1'; }
    cat dwa.{others,coefficients,means,runs}
    rm dwa.{others,coefficients,means,runs}
}

# dwa_file CHUNK WORD...
dwa_file() {
    exr size=16x8 compression=8 "data=$1" {A,B,G,R}:h {Y,Z}:f "${@:2}" </dev/null
}

samples_exr() {
    dwa_chunk 2 zlib >chunk && dwa_file chunk >sample.dwa.exr && rm chunk
    scene u16le 9 5 3 15000 15004 | exr size=9x5 zip R:h G:h B:h >sample.exr
    exr size=20x9 tiles=16x9 levels piz Y:h + size=9x2 rle name=depth Z:f </dev/null >sample.parts.exr
}

examples_exr() {
    local layer=ViewLayer.Combined
    { scene f32le 64 48 3 0 2 && scene f32le 64 48 1 5 30; } |
        exr size=64x48 zip $layer.{R,G,B}:f ViewLayer.Depth.Z:f >blender.exr
}

seeds_exr() { left_by_tests v/1; }
seeds_exr_write() { left_by_tests NRRD; }

# A seed is a chunk, and then a byte each for its width, its height and the channels that are wanted.
seeds_dwa() {
    local version codec
    for version in 1 2; do
        for codec in zlib huffman; do
            { dwa_chunk $version $codec && pack u8 15 7 63; } >$codec$version
        done
    done
}

# A seed is the data of a file's one chunk, and then the three bytes that give its shape.
seeds_piz() {
    local shape width height types channels
    for shape in '16 16 0' '40 32 0' '33 7 1' '200 3 2' '21 30 3'; do
        read -r width height types <<<"$shape"
        channels=(A:h) && ((types % 2 == 0)) || channels=(A:f)
        ((types < 2)) || channels+=(B:h)
        scene u16le "$width" "$height" 3 15000 $((15003 + types * 9)) |
            exr size="${width}x$height" piz "${channels[@]}" >chunk
        { tail -c +$((113 + 18 * ${#channels[@]})) chunk && pack u8 $((width - 1)) $((height - 1)) "$types"; } >"piz$width"
    done
    rm chunk
}
