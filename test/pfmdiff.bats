#!/usr/bin/env bats
load common

@test "equal values in different formats are the same, NaN included" {
    printf 'P2 1 2 255 7 255' >a.pgm
    pfm Pf 1 2 255 7 | silent pfmdiff a.pgm - | has '^same +true'
    row nan inf 0 >a.pfm
    row nan inf -0 | pfmdiff -json a.pfm - |
        is '{"image":1,"same":true,"samples":3,"differ":0,"max_error":0,"x":null,"y":null,"channel":null,"rmse":0,"psnr":null}'
}

@test "a difference gives the count, the largest and its place, RMSE and PSNR" {
    printf 'P2 2 2 250 0 0 0 0' >a.pgm
    pfm Pf 2 2 0 -4 3 0 >b.pfm
    ends 1 '' pfmdiff a.pgm b.pfm | tail -n 7 | awk '{ print $2 }' | near 1e-9 2 4 1 1 1 2.5 40
    ends 1 '' pfmdiff -tolerance=3 a.pgm b.pfm | has '^differ +1$'
    silent pfmdiff -tolerance=4 a.pgm b.pfm >out
    pfm Pf 2 2 0 nan 0 0 | ends 1 '' pfmdiff -tolerance=1e30 a.pgm - | has '^max_error +inf$'
}

@test "-map writes the error as PFM" {
    pfm PF 1 2 1 2 3 4 5 6 >a.pfm
    printf 'P3 1 2 9 4 9 0 1 2 3' | ends 1 '' pfmdiff -map a.pfm - | floats | is 'PF 1 2: 0 0 0 0 4 6'
    row 1 | ends 1 'sizes differ' pfmdiff -map a.pfm - | is ''
}

@test "another size or count of images is a difference" {
    row 1 2 >a.pfm
    pfm Pf 1 2 1 2 | ends 1 '' pfmdiff a.pfm - | has 'sizes differ: 2x1x1 and 1x2x1'
    cat a.pfm a.pfm | ends 1 '' pfmdiff a.pfm - | has 'B has more images'
}

@test "trouble is 2" {
    row 1 2 >a.pfm
    misused 'absent: cannot open' pfmdiff a.pfm absent
    pfm Pf 3 1 1 | misused 'standard input: truncated' pfmdiff - a.pfm
    misused 'needs two files' pfmdiff a.pfm
    misused 'needs two files' pfmdiff - -
    misused exclude pfmdiff -json -map a.pfm a.pfm
}
