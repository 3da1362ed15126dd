# shellcheck shell=bash disable=SC2016,SC2154
# Tiles on several threads, windows, and arrays in Fortran order. See job in ../run.sh.
tiled() {
    anytopfm "$1" | pfmtotiff >plain.tif
    "$PEERS/gdal_translate" -q -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3 plain.tif out.tif
    cat out.tif && rm plain.tif out.tif
}
input in.narrow.raw 'raw float f32le 4096 1024 1 0 1'
input in.wide.raw 'raw float f32le 40960 1024 1 0 1'
for name in grey narrow wide; do
    input in.$name.tiled.tif "tiled in.$name.raw"
done
input in.96.npy "npy '<f4' True '96, 512, 512' && cat in.grey.floats"
input in.384.npy "npy '<f4' True '384, 512, 512' && repeat 4 cat in.grey.floats"

if have gdal_translate; then
    threaded=1 job 'tiled Deflate TIFF in, beside GDAL' - 'tifftopfm in.grey.tiled.tif >out' \
        'pfmdiff out in.grey.raw' "$copy_grey" \
        'GDAL>=1.4' "$PEERS/gdal_translate -q --config GDAL_NUM_THREADS $cores in.grey.tiled.tif out.tif"
    window='pfmcut -left=1000 -top=300 -width=512 -height=512'
    for file in 'grey:a 512x512 cut of tiled TIFF' 'narrow:the same, 4096x1024' 'wide:the same, 40960x1024'; do
        name=${file%%:*}
        job "${file#*:}" - "$window in.$name.tiled.tif >out" "$window in.$name.raw | pfmdiff - out" \
            'head -c 1048576 in.grey.raw >out' 'vips>=3' "$vips crop in.$name.tiled.tif out.tif 1000 300 512 512"
    done
fi

# An image that is read alone takes another way than all of them in turn.
for count in 96 384; do
    rounds=5 job "npytopfm, $count Fortran-order images" - "npytopfm in.$count.npy >out" \
        "npytopfm -image=90 in.$count.npy | cmp - <(anytopfm -image=90 out)" "cat in.$count.npy >out"
done
