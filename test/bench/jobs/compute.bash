# shellcheck shell=bash disable=SC2016,SC2154
# pfmcalc, pfmscale and pfmcombine. See job in ../run.sh.
py=$(python_with numpy)

job "pfmcalc '3000/(a+2)'" 1.6 "pfmcalc '3000/(a+2)' in.grey.pfm >out" \
    "pfmcalc '3000/a-2' out | pfmdiff -tolerance=1e-6 - in.grey.raw" "$copy_grey" \
    'vips>=1.5' "$vips linear in.grey.pfm out.pfm 3000 2"

# A block's mean is within the scene's noise and slope of any of its samples, and the means agree.
job 'pfmscale -reduce=4' 1 'pfmscale -reduce=4 in.grey.pfm >out' \
    "pfmscale -reduce=4 -nomix in.grey.raw | pfmdiff -tolerance=0.05 out - &&
        { pfminfo -get=mean out && pfminfo -get=mean in.grey.raw; } | xargs printf '%.6f\n' | uniq -d | grep ." \
    "$copy_grey" 'vips>=2' "$vips shrink in.grey.pfm out.pfm 4 4"

# Frame N is a part of the scene, moved N pixels along, so that each has noise of its own.
input in.scene.floats 'scene f32le 3072 2049 1 1 2'
frames='' arrays=''
for n in {1..9}; do
    part="dd if=in.scene.floats bs=64k iflag=skip_bytes,count_bytes skip=$((4 * n)) count=25165824 status=none"
    input "in.frame$n.pfm" "printf 'Pf\n3072 2048\n-1\n' && $part"
    input "in.frame$n.npy" "pfmtonpy in.frame$n.pfm"
    frames+=" in.frame$n.pfm" arrays+=" in.frame$n.npy"
done

# numpy_job NAME GOAL COMMAND ARRAYS FORMULA: numpy's result, where there is one, is also the check.
numpy_job() {
    local script="$py -c 'import numpy as n, sys
v = [n.load(name) for name in sys.argv[1:]]
n.save(\"out.npy\", $5)' $4"
    [ "$py" = absent ] || job "$1" - "$3 >out" "$script && pfmdiff -tolerance=1e-7 out out.npy" \
        'cat in.frame1.pfm >out' "numpy>=$2" "$script"
}
numpy_job "pfmcalc '(a-b)/c', 3072x2048" 3 "pfmcalc '(a-b)/c' ${frames% in.frame4*}" \
    "${arrays% in.frame4*}" '(v[0] - v[1]) / v[2]'
numpy_job 'pfmcombine, median of nine' 6 "pfmcombine -method=median $frames" "$arrays" 'n.median(v, axis=0)'
