# shellcheck shell=bash disable=SC2016,SC2154
# The kept stream, and the tools that move samples. See job in ../run.sh.
input in.grey.nrrd 'pfmtonrrd in.grey.pfm'

job nrrdtopfm 1.3 'nrrdtopfm in.grey.nrrd >out' 'pfmdiff out in.grey.raw' "$copy_grey"
job pfmtonrrd 1.3 'pfmtonrrd in.grey.pfm >out' 'pfmdiff out in.grey.raw' "$copy_grey"
job 'pfmflip -leftright' - 'pfmflip -leftright in.grey.pfm >out' \
    'pfmflip -r180 out | pnmflip-tb | pfmdiff - in.grey.raw' "$copy_grey" \
    vips "$vips flip in.grey.pfm out.pfm horizontal"
threaded=1 job 'pfmflip -r90' - 'pfmflip -r90 in.grey.pfm >out' \
    'pnmflip-tb out | pfmtonpy | npytopfm -axes=WH | pfmdiff - in.grey.raw' "$copy_grey" \
    'vips>=3' "$vips rot in.grey.pfm out.pfm d270"
input in.left.pfm 'pfmcut -width=2048 in.grey.pfm'
input in.right.pfm 'pfmcut -left=2048 in.grey.pfm'
job 'pfmcat -leftright' - 'pfmcat -leftright in.left.pfm in.right.pfm >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
    vips "$vips join in.left.pfm in.right.pfm out.pfm horizontal"
