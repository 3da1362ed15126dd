# shellcheck shell=bash disable=SC2016,SC2154
# FITS. See job in ../run.sh.
input in.grey.fits 'pfmtofits in.grey.pfm'
input in.short.pfm 'rawtopfm -bottomup in.short.raw'
input in.short.fz '$PEERS/fpack -r -S in.short.fits'
input in.short.h.fz '$PEERS/fpack -h -S in.short.fits'

job 'pfmtofits, grey' 1.4 'pfmtofits in.grey.pfm >out' 'pfmdiff out in.grey.raw' "$copy_grey"
job 'pfmtofits, RGB' 1.4 'pfmtofits in.rgb.pfm >out' 'pfmdiff out in.rgb.raw' "$copy_rgb"
job 'fitstopfm, float' 1.4 'fitstopfm in.grey.fits >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
    vips "$vips copy in.grey.fits out.pfm"
job 'fitstopfm, unsigned 16-bit' 1.4 'fitstopfm in.short.fits >out' \
    'pfmdiff -tolerance=1 out in.short.pfm' "$copy_grey" vips "$vips copy in.short.fits out.pfm"
if have fpack; then
    job 'fitstopfm, Rice 16-bit' - 'fitstopfm in.short.fz >out' 'pfmdiff out in.short.fits' "$copy_grey" \
        funpack "$PEERS/funpack -S in.short.fz >out"
    job 'fitstopfm, HCOMPRESS 16-bit' - 'fitstopfm in.short.h.fz >out' 'pfmdiff out in.short.fits' "$copy_grey" \
        'funpack>=1.5' "$PEERS/funpack -S in.short.h.fz >out"
fi
