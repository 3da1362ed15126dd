# shellcheck shell=bash
# PFM, the Netpbm formats, RAW, FPF and FITS in the shared tests. See ../inputs.bash.

samples_basic() {
    noisy_pfm PF 5 4 1 0 1 >sample.pfm
    noisy_pfm Pf 5 4 2 250 300 >sample.grey.pfm
    { printf 'P6\n5 4\n255\n' && noise u8 60 3; } >sample.ppm
    printf 'P2\n3 2\n1000\n0 20 300\n1000 5 6\n' >sample.pgm
    printf 'P4\n10 2\n\252\300\125\100' >sample.pbm
    pam 2 2 1 1000 GRAYSCALE 1 2 999 4 >sample.pam
    { raw_header 5 4 1 Motorola BottomUp short && noise u8 40 4; } >sample.raw
    { fpf_header 5 4 && noise f32le 20 5 280 300; } >sample.fpf
    { primary 8 '' && extension 16 5x4x3 BZERO=32768 && noise u8 120 6 | padded; } >sample.fits
    gzip <sample.fits >sample.fits.gz
    noise u8 40 7 | gzip >tile
    tiled GZIP_2 16 5x4 tile >sample.fz
    rm tile
}

# What may go is the line feed after a plain file's last number, and FITS's padding.
whole_at_sample_pgm() { echo 29; }
whole_at_sample_fits() { seq 5880 8639; }
whole_at_sample_fz() { seq $((5768 + $(noise u8 40 7 | gzip | wc -c))) 8639; }

sample_for_pfmtofpf() { echo sample.grey.pfm; }

examples_basic() {
    local name
    scene f32 64 48 3 0 2 | rawtopfm -width=64 -height=48 -numchan=3 -type=float >render.pfm
    scene f32 64 48 3 0 2.01 | rawtopfm -width=64 -height=48 -numchan=3 -type=float >reference.pfm
    { printf 'Pf\n64 48\n-0.003922\n' && pack f32le inf && noise f32le 3071 1 15 52; } >depth.pfm
    { printf 'Pf\n64\n48\n-1.0\n' && scene f32le 64 48 1 0 1; } >photoshop.pfm
    { echo P6 64 48 255 && scene u8 64 48 3 0 255; } >photo.ppm
    scene u16le 64 48 1 0 4095 >dump.bin
    { raw_header 64 48 1 Intel TopDown short && cat dump.bin; } >sensor.raw
    { primary 8 '' && extension 16 64x48 "EXTNAME='SCI'" && scene i16be 64 48 1 0 999 | padded; } >m31.fits
    for name in scene frame1 frame2; do
        { fpf_header 64 48 && scene f32le 64 48 1 270 $((290 + ${#name})); } >$name.fpf
    done
}

seeds_pfm() { left_by_tests 'P[FfHh]'; }
seeds_pnm() { left_by_tests 'P[1-7]'; }
seeds_raw() { left_by_tests '[Mm][Aa]'; }
seeds_fpf() { left_by_tests FPF; }
seeds_fits() { left_by_tests SIMPLE; }
seeds_inflate() { left_by_tests $'\x1f'; }
