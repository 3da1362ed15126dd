# shellcheck shell=bash disable=SC2016,SC2154
# TIFF. See job in ../run.sh.
input in.grey.tif 'pfmtotiff in.grey.pfm'
input in.deflate.tif '$PEERS/gdal_translate -q -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3 in.grey.tif out.tif &&
    cat out.tif'
input in.short.tif 'anytopfm in.short.raw | pfmtotiff'
input in.lzw.tif '$PEERS/gdal_translate -q -ot UInt16 -co COMPRESS=LZW -co PREDICTOR=2 in.short.tif out.tif && cat out.tif'

job pfmtotiff 1.3 'pfmtotiff in.grey.pfm >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
    'vips>=2' "$vips copy in.grey.pfm out.tif"
job 'tifftopfm, uncompressed' 1.3 'tifftopfm in.grey.tif >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
    'vips>=2' "$vips copy in.grey.tif out.pfm"
if have gdal_translate; then
    job 'tifftopfm, tiled Deflate floats' - 'tifftopfm in.deflate.tif >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
        'vips>=1.3' "$vips copy in.deflate.tif out.pfm"
    job 'tifftopfm, LZW 16-bit' - 'tifftopfm in.lzw.tif >out' 'pfmdiff out in.short.raw' "$copy_grey" \
        'vips>=1.2' "$vips copy in.lzw.tif out.pfm"
fi
