# shellcheck shell=bash disable=SC2016,SC2154
# PNG. See job in ../run.sh.
if have pngtopam; then
    rounds=5 job 'pfmtopng' - 'pfmtopng in.rgb.pfm >out' \
        '$PEERS/pngtopam out | pfmdiff -tolerance=1 - in.rgb.ppm' "$copy_rgb" \
        vips "$vips linear in.rgb.pfm out.png 255 0.5 --uchar"
fi

input in.short.pgm 'rawtopam in.short.raw | pamtopfm | pfmtopam -maxval=65535 -pnm'
input in.short.png '$vips copy in.short.pgm .png'
if have vips; then
    rounds=5 job 'pngtopfm, 16-bit grey' - 'pngtopfm in.short.png >out' \
        'pamtopfm in.short.pgm | cmp - out' "$copy_grey" 'vips>=1.3' "$vips copy in.short.png out.pfm"
fi
