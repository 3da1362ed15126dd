# shellcheck shell=bash
# pfmcalc, pfmscale, pfmcombine and pfmfilter in the shared tests. See ../inputs.bash.

arguments_for_pfmcalc() { echo 'a/2+x'; }
arguments_for_pfmscale() { echo -reduce=2; }
arguments_for_pfmfilter() { echo -gaussian=1; }

examples_compute() {
    local name seed=0
    { pfm Pf 64 48 0 && noise f32le 3071 1 1 40; } >disparity.pfm
    for name in dark dark1 dark2 dark3 flat; do
        { primary -32 64x48 && noise f32be 3072 $((++seed)) 0.9 1.1 | padded; } >$name.fits
    done
    { primary 16 64x48 && scene i16be 64 48 1 0 999 | padded; } >light.fits
}

seeds_expression() {
    local text count=0
    for text in '(a-b)/c' 'a>20 && b<20 ? a : nan' 'c3, -c2^2, !c1 || x != y' '1e-3 % .5 * pi' \
        'clamp(a, min(b, inf), hypot(x, y))' 'isfinite(atan2(a, 2^-b)) >= round(log10(c))' \
        'a[1,-1] - c2[-40,3], isinf(b[0,9])'; do
        count=$((count + 1))
        printf %s "$text" >$count
    done
}
