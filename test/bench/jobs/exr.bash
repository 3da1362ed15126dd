# shellcheck shell=bash disable=SC2016,SC2154
# OpenEXR. See job in ../run.sh.
input in.half.exr 'pfmtoexr -half -compression=none in.rgb.pfm'
is_scene='pfmdiff -tolerance=0.0005 out in.rgb.raw'

job 'exrtopfm, half, uncompressed' - 'exrtopfm in.half.exr >out' "$is_scene" "$copy_rgb" \
    vips "$vips copy in.half.exr out.v"
if have oiiotool; then
    for packing in zip:1.4 piz:1.2; do
        name=${packing%:*}
        input "in.$name.exr" "$PEERS/oiiotool in.half.exr --compression $name -o packed.exr && cat packed.exr && rm packed.exr"
        job "exrtopfm, half, ${name^^}" - "exrtopfm in.$name.exr >out" "$is_scene" "$copy_rgb" \
            "vips>=${packing#*:}" "$vips copy in.$name.exr out.v"
    done
fi
job 'pfmtoexr -compression=none' - 'pfmtoexr -compression=none in.rgb.pfm >out' \
    'pfmdiff out in.rgb.raw' "$copy_rgb"
rounds=5 job 'pfmtoexr -half' - 'pfmtoexr -half in.rgb.pfm >out' "$is_scene" "$copy_rgb"
