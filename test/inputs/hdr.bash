# shellcheck shell=bash
# Radiance pictures in the shared tests. See ../inputs.bash.

# hdr SIZE LINE...: a header.
hdr() {
    printf '%s\n' '#?RADIANCE' "${@:2}" '' "$1"
}

samples_hdr() {
    { hdr '-Y 2 +X 8' FORMAT=32-bit_rle_rgbe && pack u8 2 2 0 8 136 128 3 1 2 3 133 4 8 1 2 3 4 5 6 7 8 136 129 &&
        pack u8 128 64 0 130 1 1 1 7; } >sample.hdr
    { hdr '-X 3 +Y 2' && noise u8 24 1 2 255; } >sample.columns.hdr
}

examples_hdr() {
    { hdr '-Y 1 +X 2' EXPOSURE=2 && pack u8 128 64 32 130 200 100 0 128; } >room.hdr
}

seeds_hdr() { left_by_tests '#?R'; }
seeds_hdr_write() { left_by_tests NRRD; }
