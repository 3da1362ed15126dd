# shellcheck shell=bash disable=SC2016,SC2154
# PNG. See job in ../run.sh.
if have pngtopam; then
    rounds=5 job 'pfmtopng' - 'pfmtopng in.rgb.pfm >out' \
        '$PEERS/pngtopam out | pfmdiff -tolerance=1 - in.rgb.ppm' "$copy_rgb" \
        vips "$vips linear in.rgb.pfm out.png 255 0.5 --uchar"
fi
