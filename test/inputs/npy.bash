# shellcheck shell=bash
# NumPy arrays in the shared tests. See ../inputs.bash.

# npy_text TEXT [VERSION]: a header with this dictionary.
npy_text() {
    local form=u16le
    [ "${2:-1}" = 1 ] || form=u32le
    printf '\223NUMPY' && pack u8 "${2:-1}" 0 && pack $form $((${#1} + 1)) && echo "$1"
}

# npy DESCR FORTRAN_ORDER SHAPE
npy() {
    npy_text "{'descr': '$1', 'fortran_order': $2, 'shape': ($3), }"
}

samples_npy() {
    { npy '<f4' False '4, 5' && noise f32le 20 1 0 1; } >sample.npy
    { npy '>u2' True '2, 3, 5' && noise u8 60 2; } >sample.fortran.npy
    { npy '|b1' False '3, 2, 5' && noise u8 30 3; } >sample.planes.npy
}

examples_npy() {
    { npy '<f4' False '1, 1, 48, 64' && scene f32le 64 48 1 1 9; } >prediction.npy
    { npy '<u2' False '3, 48, 64' && scene u16le 64 144 1 0 999; } >frames.npy
}

seeds_npy() { left_by_tests $'\x93NUMPY'; }

seeds_small_writers() {
    left_by_tests NRRD
    { npy '|b1' False '2, 1, 5, 5' && zeros 50; } | npytopfm -keep >array
    { fpf_header 2 1 && pack f32le 300 301; } | fpftopfm -keep -unit=C >fpf
}
