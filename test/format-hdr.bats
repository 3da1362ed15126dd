#!/usr/bin/env bats
# Radiance pictures.
load common

# reds VALUE...: flat pixels with these red values.
reds() {
    local value
    for value; do pack u8 "$value" 0 0 136; done
}

@test "a sample is its mantissa times 2^(exponent - 136), however the scanline is coded" {
    { hdr '-Y 1 +X 4' && pack u8 128 64 32 129 9 9 9 0 255 0 1 255 128 0 0 1; } | silent hdrtopfm | pfmtocsv |
        is 1,0.5,0.25,0,0,0,1.6947657e+38,0,6.64614e+35,2.938736e-39,0,0
    samples_hdr
    hdrtopfm -channel=2 sample.hdr | pfmtocsv -precision=9 |
        is 0.0078125,0.015625,0.0234375,0.03125,0.03125,0.03125,0.03125,0.03125 1,1,1,1,1,1,1,1
    { hdr '-Y 1 +X 260' && pack u8 128 0 0 130 1 1 1 3 1 1 1 1; } | hdrtopfm -channel=1 | pfminfo -get=min,max | is '2 2'
    cat sample.hdr sample.hdr >two.hdr
    hdrtopfm -image=2 two.hdr | cmp - <(hdrtopfm sample.hdr)
    piped two.hdr anytopfm -image=2 | cmp - <(hdrtopfm sample.hdr)
}

@test "all eight orientations give the same picture" {
    while IFS=: read -r size values; do
        # shellcheck disable=SC2086 # a value to a word
        { hdr "$size" && reds $values; } >a.hdr
        hdrtopfm -channel=1 a.hdr | pfmtocsv | is 1,2,3 4,5,6 || fail "from $size"
        piped a.hdr hdrtopfm -topdown | cmp - <(hdrtopfm -topdown a.hdr)
    done <<'END'
-Y 2 +X 3:1 2 3 4 5 6
-Y 2 -X 3:3 2 1 6 5 4
+Y 2 +X 3:4 5 6 1 2 3
+Y 2 -X 3:6 5 4 3 2 1
+X 3 -Y 2:1 4 2 5 3 6
+X 3 +Y 2:4 1 5 2 6 3
-X 3 -Y 2:3 6 2 5 1 4
-X 3 +Y 2:6 3 5 2 4 1
END
}

@test "the header is shown, noted where it is lost, and kept where it still holds" {
    lines=('pfilt -e 2' $'\tEXPOSURE=9' EXPOSURE=2 'EXPOSURE= 1.5' 'PRIMARIES= 0.64 0.33' 'VIEW= -vh 60' PIXASPECT=2)
    { hdr '-Y 1 +X 2' "${lines[@]}" FORMAT=32-bit_rle_rgbe && reds 128 200; } >a.hdr
    pfminfo -get=EXPOSURE a.hdr | is 3
    notes "EXPOSURE=3; .*pfmcalc 'a/3'" hdrtopfm -channel=1 a.hdr | floats | is 'Pf 2 1: 128 200'
    silent hdrtopfm -keep a.hdr >a.nrrd
    silent pfmtohdr a.nrrd | cmp - a.hdr
    pfmcut -keep -width=1 a.hdr | notes 'dropped VIEW' pfmtohdr >b.hdr
    pfminfo -get=EXPOSURE,PIXASPECT b.hdr | is '3 2'
    { hdr '-Y 1 +X 1' FORMAT=32-bit_rle_xyze && reds 128; } >c.hdr
    notes 'X, Y and Z' hdrtopfm c.hdr >out
    hdrtopfm -keep c.hdr | pfmtohdr | cmp - c.hdr
}

@test "pfmtohdr rounds to the nearest, and says what it clamps" {
    pfm PF 3 1 1 0.5 0.25 1.999 0.006 0 0 0 0 | silent pfmtohdr |
        cmp - <(hdr '-Y 1 +X 3' FORMAT=32-bit_rle_rgbe && pack u8 128 64 32 129 128 0 0 130 0 0 0 0)
    row -1 nan inf 0.75 | notes 'clamped 9 samples' pfmtohdr | hdrtopfm -channel=3 | pfmtocsv | is 0,0,1.6947657e+38,0.75
    row 1 1 1 1 1 1.5 1.25 1.5 | pfmtohdr | tail -c 24 |
        cmp - <(pack u8 2 2 0 8 133 128 3 192 160 192 133 128 3 192 160 192 133 128 3 192 160 192 136 129)
    for width in 7 300 32767 32768; do
        noisy_pfm PF $width 3 1 0.5 1 >a.pfm
        pfmtohdr a.pfm >a.hdr
        pfmdiff -tolerance=0.004 a.hdr a.pfm
        hdrtopfm a.hdr | pfmtohdr | cmp - a.hdr
    done
}

@test "a damaged Radiance file is refused" {
    { hdr '-Y 1 +X 8' && pack u8 2 2 0 8 137 1; } | refuses 'damaged: scanline 1 of 1 has a run past its end' hdrtopfm
    { hdr '-Y 1 +X 8' && pack u8 2 2 0 8 0 1; } | refuses 'empty run' hdrtopfm
    { hdr '-Y 1 +X 8' && pack u8 2 2 0 9; } | refuses 'not of the length' hdrtopfm
    { hdr '-Y 1 +X 3' && pack u8 128 0 0 130 1 1 1 3; } | refuses 'run past its end' hdrtopfm
    { hdr '-Y 16000000 +X 16000000' && reds 1; } | refuses 'truncated: scanline 1 of' hdrtopfm
    hdr '-Y 1 +Y 1' | refuses 'bad size "-Y 1 \+Y 1"' hdrtopfm
    hdr '-Y 1 +X 1' FORMAT=ascii | refuses 'FORMAT=ascii is unknown' hdrtopfm
    hdr '-Y 1 +X 1' | sed 's/$/\r/' | refuses 'text mode' hdrtopfm
}
