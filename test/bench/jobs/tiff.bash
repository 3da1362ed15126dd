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
job 'tifftopfm -keep' 1.3 'tifftopfm -keep in.grey.tif >out' 'pfmdiff out in.grey.raw' "$copy_grey"
if have gdal_translate; then
    input in.geo.tif '$PEERS/gdal_translate -q -a_ullr 0 6144 4096 0 in.grey.tif out.tif && cat out.tif'
    job 'a kept cut, TIFF to TIFF' - 'pfmcut -keep -left=1024 -top=768 -width=2048 -height=1536 in.geo.tif | pfmtotiff >out' \
        'pfmcut -left=1024 -top=768 -width=2048 -height=1536 in.grey.raw | pfmdiff - out' \
        'head -c 12582912 in.grey.raw >out' 'GDAL>=2' "$PEERS/gdal_translate -q -srcwin 1024 768 2048 1536 in.geo.tif out.tif"
    deflate="$PEERS/gdal_translate -q -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3 -co ZLEVEL=1 in.grey.tif out.tif"
    input in.level1.tif "$deflate && cat out.tif"
    threaded=1 job 'Deflate TIFF out, within 10% in size' - 'pfmtotiff -compression=deflate in.grey.pfm >out' \
        'pfmdiff out in.grey.raw && [ $(($(wc -c <out) * 10)) -le $(($(wc -c <in.level1.tif) * 11)) ]' \
        "$copy_grey" 'GDAL>=1.5' "$deflate"
    job 'tifftopfm, tiled Deflate floats' - 'tifftopfm in.deflate.tif >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
        'vips>=1.3' "$vips copy in.deflate.tif out.pfm"
    job 'tifftopfm, LZW 16-bit' - 'tifftopfm in.lzw.tif >out' 'pfmdiff out in.short.raw' "$copy_grey" \
        'vips>=1.2' "$vips copy in.lzw.tif out.pfm"
fi
