# shellcheck shell=bash disable=SC2016,SC2154
# Middlebury flow and Radiance pictures. See job in ../run.sh.
input in.flo 'flo 4096 3072 && cat in.grey.floats'
input in.flow.pfm 'flotopfm in.flo'
input in.hdr 'pfmtohdr in.rgb.pfm'

job 'flotopfm' 1.3 'flotopfm in.flo >out' 'pfmtoflo out | cmp - in.flo' 'cat in.flow.pfm >out'
job 'pfmtoflo' 1.3 'pfmtoflo in.flow.pfm >out' 'cmp out in.flo' 'cat in.flow.pfm >out'
job 'hdrtopfm' - 'hdrtopfm in.hdr >out' 'pfmdiff -tolerance=0.004 out in.rgb.raw' "$copy_rgb" \
    'vips>=2' "$vips rad2float in.hdr out.v"
job 'pfmtohdr' - 'pfmtohdr in.rgb.pfm >out' 'pfmdiff -tolerance=0.004 out in.rgb.raw' "$copy_rgb"
