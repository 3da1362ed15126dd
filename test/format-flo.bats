#!/usr/bin/env bats
# Middlebury flow.
load common

@test "flow is u, v and 0, and an unknown vector is NaN" {
    flo 2 2 1 2 -3 4.5 1e10 7 1e9 -2e9 >a.flo
    silent flotopfm -topdown a.flo | floats | is 'PF 2 2: 1 2 0 -3 4.5 0 nan nan 0 nan nan 0'
    piped a.flo anytopfm | floats | is 'PF 2 2: nan nan 0 nan nan 0 1 2 0 -3 4.5 0'
    flo 1 1 1e9 -1e9 | flotopfm -channel=2 | pfmtocsv | is -1000000000
    cat a.flo a.flo | pfminfo -get=format,width,max | is 'flo 2 1 4.5' 'flo 2 1 4.5'
}

@test "-keep gives two named channels, and pfmtoflo takes two or three" {
    flo 2 2 1 2 -3 4.5 1e10 1e10 0 -1 >a.flo
    flotopfm -keep a.flo >a.nrrd
    pfmtocsv a.nrrd | is 1,2,-3,4.5 nan,nan,0,-1
    grep -aq OPTICAL_FLOW a.nrrd
    silent pfmtoflo a.nrrd | cmp - a.flo
    flotopfm -endian=big a.flo | silent pfmtoflo | cmp - a.flo
    pfm PF 1 1 1 2 3 | notes 'dropped channel 3.*-channel=1,2' pfmtoflo | cmp - <(flo 1 1 1 2)
    pfm PF 1 1 1 2 3 | silent pfmtoflo -channel=1,2 | cmp - <(flo 1 1 1 2)
    row 1 2 | refuses 'flow is two channels' pfmtoflo
}

@test "a damaged flow file is refused" {
    flo 2 2 1 2 3 | refuses 'truncated.*needs 32 bytes, found 12' flotopfm
    flo 0 1 | refuses 'width' flotopfm
    flo 1 4294967295 | refuses 'height' flotopfm
    flo 16000000 16000000 1 2 | refuses truncated capped flotopfm
}
