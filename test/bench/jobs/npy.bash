# shellcheck shell=bash disable=SC2016,SC2154
# NPY. See job in ../run.sh.
input in.grey.npy "npy '<f4' False '6144, 4096' && cat in.grey.floats"
input in.columns.npy "npy '<f4' True '4096, 6144' && cat in.grey.floats"
input in.planes.npy "npy '<f4' False '3, 3072, 4096' &&
    for channel in 1 2 3; do pfmtoraw -noheader -endian=little -channel=\$channel in.rgb.pfm; done"

job 'npytopfm' 1.3 'npytopfm in.grey.npy >out' 'pfmdiff out in.grey.raw' "$copy_grey"
job 'npytopfm, planes of RGB' - 'npytopfm in.planes.npy >out' 'pfmdiff out in.rgb.raw' "$copy_rgb"
job 'npytopfm, Fortran order' - 'npytopfm in.columns.npy >out' \
    'pfmtonpy out | npytopfm -axes=WH | pfmdiff - in.grey.raw' "$copy_grey"
job 'pfmtonpy' 1.3 'pfmtonpy in.grey.pfm >out' 'cmp <(tail -c +129 out) in.grey.floats' "$copy_grey"
