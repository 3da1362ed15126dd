#!/usr/bin/env bats
load common

@test "each filter takes only the valid samples inside the image, and holes stay holes" {
    row 1 2 nan 8 inf -inf nan 4 >a.pfm
    silent pfmfilter -mean=3 a.pfm | floats | is 'Pf 8 1: 1.5 1.5 nan 8 nan nan nan 4'
    pfmfilter -median=5 a.pfm | floats | is 'Pf 8 1: 1.5 2 nan 5 nan nan nan 4'
    pfmfilter -min=5 a.pfm | floats | is 'Pf 8 1: 1 1 nan 2 nan nan nan 4'
    pfmfilter -max=2001 a.pfm | floats | is 'Pf 8 1: 8 8 nan 8 nan nan nan 8'
    pfmfilter -mean=3 -fillholes a.pfm | floats | is 'Pf 8 1: 1 2 5 8 8 nan 4 4'
    pfmfilter -median=255 -fillholes -nodata=8 a.pfm | floats | is 'Pf 8 1: 1 2 2 2 2 2 2 4'
    # The weight one pixel from the centre is exp(-1/2), and 1 / (1 + exp(-1/2)) is 0.62245933.
    row 1 0 | pfmfilter -gaussian=1 | floats | near 1e-7 0.62245933 0.37754067
    row 1 0 0 0 0 0 | pfmfilter -gaussian=1 | floats | has ' 0.00014[0-9]* 0$'
    row 0.1 0.1 nan 0.1 | pfmfilter -gaussian=3 -fillholes | cmp - <(row 0.1 0.1 0.1 0.1 | anytopfm)
}

@test "a median removes a spike, and a stream is filtered image by image" {
    pfm Pf 3 3 1 2 3 4 99 6 7 8 9 >a.pfm
    pfmfilter -median=3 a.pfm | floats | is 'Pf 3 3: 3 3.5 4.5 5.5 6 7 7.5 7.5 8.5'
    row 5 7 >b.pfm
    cat a.pfm b.pfm | pfmfilter -max=3 | cmp - <(pfm Pf 3 3 99 99 99 99 99 99 99 99 99 | anytopfm && row 7 7 | anytopfm)
}

@test "a window that is even, missing or past the limit is refused at once" {
    misused 'give one of' pfmfilter
    misused 'give one of.*a pipe' pfmfilter -min=3 -max=3
    misused 'odd' pfmfilter -mean=4
    misused 2001 pfmfilter -mean=2003
    misused 255 pfmfilter -median=257
    misused 250 pfmfilter -gaussian=251
    misused 'above 0' pfmfilter -gaussian=0
    misused gaussian pfmfilter -gaussian=nan
}
