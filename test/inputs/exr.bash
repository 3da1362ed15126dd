# shellcheck shell=bash
# OpenEXR in the shared tests. See ../inputs.bash, and ../helpers/exr.c for the writer.

samples_exr() {
    scene u16le 9 5 3 15000 15004 | exr size=9x5 zip R:h G:h B:h >sample.exr
    exr size=20x9 tiles=16x9 levels piz Y:h + size=9x2 rle name=depth Z:f </dev/null >sample.parts.exr
}

examples_exr() {
    local layer=ViewLayer.Combined
    { scene f32le 64 48 3 0 2 && scene f32le 64 48 1 5 30; } |
        exr size=64x48 zip $layer.{R,G,B}:f ViewLayer.Depth.Z:f >blender.exr
}

seeds_exr() { left_by_tests v/1; }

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
