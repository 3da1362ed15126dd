# shellcheck shell=bash
# Middlebury flow in the shared tests. See ../inputs.bash.

# flo WIDTH HEIGHT VALUE...
flo() {
    printf PIEH && pack u32le "$1" "$2"
    [ $# = 2 ] || pack f32le "${@:3}"
}

samples_flo() {
    flo 2 2 1 2 -3 4.5 1e10 0 0 -1 >sample.flo
    pfm PF 2 1 1 2 0 -3 4.5 0 >sample.flow.pfm
}

sample_for_pfmtoflo() { echo sample.flow.pfm; }

examples_flo() {
    flo 2 1 3 4 0 1 >estimate.flo
    flo 2 1 0 0 1e10 1e10 >truth.flo
}

seeds_flo() { left_by_tests PIEH; }
seeds_flo_write() { left_by_tests NRRD; }
