# shellcheck shell=bash
# pfmcut, pfmdemosaic and pfmdiff's scores in the shared tests. See ../inputs.bash.

arguments_for_pfmdemosaic() { echo -pattern=RGGB; }
sample_for_pfmdemosaic() { echo sample.grey.pfm; }

examples_inspect() {
    { pfm Pf 64 48 inf && scene f32le 3071 1 1 15 52; } >disp0GT.pfm
    { pfm Pf 64 48 20 && scene f32le 3071 1 1 15 55; } >disp0.pfm
    { pfm Pf 64 48 && noise f32le 3072 1 0 4; } | pfmtopng >mask0nocc.png
    pfmtopng -maxval=65535 -factor=256 -quiet disp0GT.pfm >disp_occ.png
    pfmtopng -maxval=65535 -factor=256 disp0.pfm >estimate.png
}
