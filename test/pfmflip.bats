#!/usr/bin/env bats
load common

@test "each flip moves the pixels as its name says, whatever the order of the rows" {
    printf 'P2 3 2 9\n1 2 3\n4 5 6\n' >a.pgm
    pfm Pf 3 2 4 5 6 1 2 3 >a.pfm
    while read -r wanted options; do
        for file in a.pgm a.pfm; do
            # shellcheck disable=SC2086
            { pfmflip $options $file && piped $file pfmflip -keep $options; } | pfmtocsv | xargs | is "${wanted//_/ } ${wanted//_/ }"
        done
    done <<-END
	3,2,1_6,5,4 -leftright
	4,5,6_1,2,3 -topbottom
	1,4_2,5_3,6 -transpose
	3,6_2,5_1,4 -r90
	6,5,4_3,2,1 -r180
	4,1_5,2_6,3 -r270
	6,3_5,2_4,1 -lr -cw -tb -tb -r180 -r180 -xy -xy
	1,2,3_4,5,6 -ccw -cw
	END
    pfm PF 2 1 1 2 3 4 5 6 | pfmflip -r90 | floats | is 'PF 1 2: 1 2 3 4 5 6'
    misused 'give -leftright' pfmflip
}

@test "large images and long rows come back after a whole turn" {
    noisy_pfm PF 700 333 1 | pfmcut >a.pfm
    noisy_pfm Pf 70001 2 2 | pfmcut >b.pfm
    for file in a.pfm b.pfm; do
        pfmflip -r90 $file | PFMUTILS_MEMORY=0 pfmflip -r90 | pfmflip -lr | pfmflip -tb | cmp - $file
        pfmflip -tb $file >out
        pnmflip-tb $file | cmp - out
    done
}

@test "a Bayer pattern follows, and flow gets a note" {
    { nrrd uchar '2 2' 'space dimension: 2' 'space directions: (1,0) (0,1)' 'space origin: (0,0)' \
        pfmutils_space:=pixels pfmutils_source_bayer:=RGGB && pack u8 9 5 5 1; } >a.nrrd
    for option in -lr -tb -r90 -xy -r180; do
        pfmflip $option a.nrrd | pfmdemosaic -quiet | pfminfo -at=0,0 | is '9 5 1'
    done
    { nrrd float '2 1 1' 'pfmutils_tupltype:=2 OPTICAL_FLOW' && zeros 8; } | notes 'vectors of flow' pfmflip -lr >out
}
