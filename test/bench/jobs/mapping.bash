# shellcheck shell=bash disable=SC2016,SC2154
# Statistics, ranges, palettes and curves. See job in ../run.sh.

# These are checked against the same work on doubles, which takes none of the vector kernels.
doubles='pfmtoraw -type=double'
rounded() { tail -n 3 | awk '{ printf "%.6f %.6f %.6f %.6f\n", $2, $3, $4, $5 }'; }
job 'pfminfo -stats' 1.5 'pfminfo -stats in.rgb.pfm >out' \
    "cmp <(rounded <out) <($doubles in.rgb.pfm | pfminfo -stats | rounded)" "$copy_rgb" \
    vips "$vips stats in.rgb.pfm out.v"
job 'pfmtopam -range=minmax' 2 'pfmtopam -range=minmax in.rgb.pfm >out' \
    "$doubles in.rgb.pfm | rawtopam -maxval=255 | pfmdiff -tolerance=1 out -" "$copy_rgb" \
    vips "$vips scale in.rgb.pfm out.ppm"
job 'pfmtopam -range=99% -palette=iron' 3 'pfmtopam -range=99% -palette=iron in.grey.pfm >out' \
    "$doubles in.grey.pfm | rawtopam -maxval=255 -range=99% -palette=iron | pfmdiff -tolerance=8 out -" \
    "$copy_grey"
job 'pfmtopam -curve=srgb' 2.5 'pfmtopam -curve=srgb in.rgb.pfm >out' \
    'pamtopfm -curve=srgb out | pfmdiff -tolerance=0.005 - in.rgb.raw' "$copy_rgb"
