#!/usr/bin/env bats
load common

@test "the pattern names the cell at the top left" {
    printf 'P2 2 2 9 1 2 4 8' >a.pgm
    pfm Pf 2 2 4 8 1 2 >a.pfm
    for file in a.pgm a.pfm; do
        pfmdemosaic -pattern=RGGB $file | floats | is 'PF 2 2: 1 4 8 1 3 8 1 3 8 1 2 8'
        pfmdemosaic -pattern=bggr $file | floats | is 'PF 2 2: 8 4 1 8 3 1 8 3 1 8 2 1'
        piped $file pfmdemosaic -pattern=GRBG | floats | is 'PF 2 2: 2 4.5 4 2 8 4 2 1 4 2 4.5 4'
        piped $file pfmdemosaic -pattern=GBRG | floats | is 'PF 2 2: 4 4.5 2 4 8 2 4 1 2 4 4.5 2'
    done
}

@test "a linear ramp comes back exactly away from the border" {
    awk 'BEGIN { print "P2 601 5 9999"; for (i = 0; i < 3005; i++) print 3 * (i % 601) + 7 * int(i / 601) }' >a.pgm
    inside=(-left=1 -right=-2 -top=1 -bottom=-2)
    pfmcut "${inside[@]}" a.pgm >wanted.pfm
    for pattern in RGGB GBRG; do
        pfmdemosaic -pattern=$pattern a.pgm >colour.pfm
        for channel in 1 2 3; do pfmcut "${inside[@]}" -channel=$channel colour.pfm | cmp - wanted.pfm; done
    done
}

@test "an invalid sample stays where it is, and its neighbours do without it" {
    pfm Pf 3 3 1 2 3 4 inf 6 7 0 nan | pfmdemosaic -pattern=RGGB -nodata=0 >a.pfm
    pfminfo -at=1,1 a.pfm | is '3.6666667 4 inf'
    pfminfo -at=1,0 a.pfm | is '7 nan nan'
    pfminfo -at=2,0 a.pfm | is 'nan 6 nan'
    row 5 | pfmdemosaic -pattern=GRBG | floats | is 'PF 1 1: nan 5 nan'
    pfm Pf 3 1 3e38 1 3e38 | pfmdemosaic -pattern=RGGB | pfminfo -at=1,0 | is '3e+38 1 nan'
}

@test "floats, doubles and the plain loops agree" {
    { pfm Pf 301 7 nan && noise f32le 2106 1 -9 9; } >a.pfm
    pfmdemosaic -pattern=GRBG a.pfm >colour.pfm
    PFMUTILS_KERNELS=plain pfmdemosaic -pattern=GRBG a.pfm | cmp - colour.pfm
    pfmtoraw -type=double a.pfm | pfmdemosaic -pattern=GRBG | pfmdiff colour.pfm - >out
}

@test "the scale is kept, and a stream is taken image by image" {
    { printf 'Pf\n1 1\n-4.0\n' && pack f32le 1 && row 1 2; } | pfmdemosaic -pattern=RGGB |
        pfminfo -get=width,channels,scale | is '1 3 4' '2 3 1'
}

@test "colour is bad input, and a pattern is required" {
    pfm PF 1 1 1 2 3 >a.pfm
    refuses 'a mosaic is grey.*-channel' pfmdemosaic -pattern=RGGB a.pfm
    pfmdemosaic -pattern=RGGB -channel=2 a.pfm | floats | is 'PF 1 1: 2 nan nan'
    row 1 | misused 'needs -pattern' pfmdemosaic
    misused 'bad -pattern' pfmdemosaic -pattern=RGBG
    pfm Pf 16000000 9 1 | refuses truncated capped pfmdemosaic -pattern=RGGB
}

@test "a FITS file's cards give the pattern, unless the user does" {
    { primary 8 2x2 "BAYERPAT='RGGB'" "ROWORDER='TOP-DOWN'" && pack u8 1 2 4 8; } >a.fits
    notes RGGB pfmdemosaic a.fits | floats | is 'PF 2 2: 1 4 8 1 3 8 1 3 8 1 2 8'
    notes 'took -pattern=BGGR, but .* RGGB by BAYERPAT' pfmdemosaic -pattern=BGGR a.fits | floats | is 'PF 2 2: 8 4 1 8 3 1 8 3 1 8 2 1'
    silent pfmdemosaic -pattern=RGGB a.fits >/dev/null
    { head -c 2876 /dev/zero && row 1; } >>a.fits
    ends 1 'image 2: needs -pattern' pfmdemosaic -quiet a.fits | floats | is 'PF 2 2: 1 4 8 1 3 8 1 3 8 1 2 8'
}
