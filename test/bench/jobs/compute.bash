# shellcheck shell=bash disable=SC2016,SC2154
# pfmcalc, pfmscale, pfmcombine and pfmfilter. See job in ../run.sh.
py=$(python_with numpy)

job "pfmcalc '3000/(a+2)'" 1.3 "pfmcalc '3000/(a+2)' in.grey.pfm >out" \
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
threaded=1 numpy_job 'pfmcombine, median of nine' 6 "pfmcombine -method=median $frames" "$arrays" 'n.median(v, axis=0)'

# astropy, which is slow, checks a corner.
planes=${frames//.pfm/.fits} astropy=$(python_with astropy)
for n in {1..9}; do input "in.frame$n.fits" "pfmtofits in.frame$n.pfm"; done
[ "$astropy" = absent ] ||
    threaded=1 rounds=1 job 'pfmcombine, clipped mean of nine' - "pfmcombine -method=clip $planes >out" \
        "$astropy -c 'import numpy as n, sys
from astropy.stats import sigma_clip
v = n.array([n.load(name, \"r\")[:200, :200] for name in sys.argv[1:]], float)
n.save(\"out.npy\", sigma_clip(v, axis=0).mean(0).data)' $arrays &&
            pfmcut -width=200 -height=200 out | pfmdiff -tolerance=1e-7 - out.npy" \
        'cat in.frame1.pfm >out' 'Gnuastro>=10' \
        "$PEERS/astarithmetic -q -g0 $planes 9 3 5 sigclip-mean --numthreads=$cores -o out.fits"

# peer_job NAME COMMAND TOLERANCE PEER PEER_COMMAND: the peer writes out.tif, which is also the check.
# Peers treat the edges in their own ways, so it leaves those out.
peer_job() {
    local program=${5%% *} inside='pfmcut -quiet -left=8 -right=-9 -top=8 -bottom=-9'
    have "${program##*/}" || return 0
    threaded=1 job "$1" - "$2 >out" "$5 && pfmdiff -tolerance=$3 <($inside out) <($inside out.tif)" \
        "$copy_grey" "$4" "$5"
}
input in.heights.tif 'pfmtotiff in.grey.pfm'
# The widest Gaussian that vips has is cut off at a height of 0.001, a pixel sooner than ours.
peer_job 'pfmfilter -gaussian=2' 'pfmfilter -gaussian=2 in.heights.tif' 1e-4 \
    'vips>=4' "$vips gaussblur in.heights.tif out.tif 2 --min-ampl 0.001 --precision float"
rounds=3 peer_job 'pfmfilter -median=3' 'pfmfilter -median=3 in.heights.tif' 0 \
    'vips>=12' "$vips rank in.heights.tif out.tif 3 3 4"
east='a[1,-1]+2*a[1,0]+a[1,1]-a[-1,-1]-2*a[-1,0]-a[-1,1]'
south='a[-1,1]+2*a[0,1]+a[1,1]-a[-1,-1]-2*a[0,-1]-a[1,-1]'
peer_job 'pfmcalc, slope' "pfmcalc 'atan(hypot($east, $south)/8)*180/pi' in.heights.tif" 1e-3 \
    'gdaldem>=3' "$PEERS/gdaldem slope -q in.heights.tif out.tif"
