# shellcheck shell=bash disable=SC2016,SC2154
# Cutting and demosaicking. See job in ../run.sh.

# in.grey.floats has no header, so its middle quarter is a matter of what to skip.
middle="-width=2048 -height=3072 -type=float -endian=little -skip=$((4 * (1536 * 4096 + 1024))) -rowskip=8192"
job 'pfmcut, the middle quarter' 0.5 'pfmcut -left=1024 -top=1536 -width=2048 -height=3072 in.grey.pfm >out' \
    "rawtopfm $middle -image=1 in.grey.floats | pfmdiff out -" "$copy_grey" \
    'vips>=3' "$vips crop in.grey.pfm out.pfm 1024 1536 2048 3072"

# Sampling the result again gives the mosaic back.
input in.mosaic.out 'printf "PF\n4096 6144\n-1.0\n" && cat in.grey.floats in.grey.floats in.grey.floats'
job pfmdemosaic 1.5 'pfmdemosaic -pattern=RGGB in.grey.pfm >out' \
    'pfmcalc "x % 2 != y % 2 ? a2 : y % 2 ? a3 : a1" out | pfmdiff in.grey.pfm -' 'cat in.mosaic.out >out'
