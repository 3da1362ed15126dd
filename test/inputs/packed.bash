# shellcheck shell=bash
# RAW with no header in the shared tests. See ../inputs.bash.

examples_packed() {
    scene u8 96 48 1 0 255 >pi.raw
}

# Each layout, with frames of 4x1 and then of 37x2 with gaps. See ../fuzz/packed.c.
seeds_packed() {
    local layout
    for layout in $(seq 0 15); do
        { pack u8 "$layout" 3 0 0 && noise u8 20 1 0 127; } >"plain$layout"
        { pack u8 "$layout" 36 1 37 && noise u8 300 2 0 127; } >"spaced$layout"
    done
}
