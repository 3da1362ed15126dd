# shellcheck shell=bash disable=SC2016,SC2154
# OpenEXR. See job in ../run.sh.
input in.half.exr 'pfmtoexr -half -compression=none in.rgb.pfm'
is_scene='pfmdiff -tolerance=0.0005 out in.rgb.raw'

job 'exrtopfm, half, uncompressed' - 'exrtopfm in.half.exr >out' "$is_scene" "$copy_rgb" \
    vips "$vips copy in.half.exr out.v"
if have oiiotool; then
    for row in 'zip 1 0.0005' 'piz 1 0.0005' 'dwab 0.8 0.1'; do
        read -r name ratio tolerance <<<"$row"
        input "in.$name.exr" "$PEERS/oiiotool in.half.exr --compression $name -o packed.exr && cat packed.exr && rm packed.exr"
        threaded=1 job "exrtopfm, half, ${name^^}" - "exrtopfm in.$name.exr >/dev/null" \
            "pfmdiff -tolerance=$tolerance out in.rgb.raw" "$copy_rgb" "OpenEXR@>=$ratio" \
            "$PEERS/exrmetrics -t $cores -z none --time read --no-size --csv in.$name.exr | sed 's/.*,//'"
    done
fi
job 'pfmtoexr -compression=none' - 'pfmtoexr -compression=none in.rgb.pfm >out' \
    'pfmdiff out in.rgb.raw' "$copy_rgb"
threaded=1 rounds=5 job 'pfmtoexr -half' - 'pfmtoexr -half in.rgb.pfm >out' "$is_scene" "$copy_rgb"
