#!/usr/bin/env bats
load common

@test "CSV has the top row first, in the fewest digits" {
    pfm Pf 3 2 nan inf -inf 0.1 296.19 3 | pfmtocsv | is 0.1,296.19,3 nan,inf,-inf
    row 1e-45 0.0001 1e-5 16777216 1e16 3.4028235e38 | pfmtocsv | is 1e-45,0.0001,1e-05,16777216,1e+16,3.4028235e+38
}

@test "channels lie side by side, and a blank line separates images" {
    { pfm PF 2 1 1 2 3 4 5 6 && pfm PF 1 1 7 8 9; } >a.pfm
    pfmtocsv a.pfm | is 1,2,3,4,5,6 '' 7,8,9
    pfmtocsv -channel=2 a.pfm | is 2,5 '' 8
}

@test "-precision, -separator and -decimal" {
    row 296.19 0.012345 5 >a.pfm
    pfmtocsv -precision=4 a.pfm | is 296.2,0.01235,5
    pfmtocsv -separator=';' -decimal=, a.pfm | is '296,19;0,012345;5'
    pfmtocsv -separator=tab -precision=1 a.pfm | is $'300\t0.01\t5'
    misused 'both ","' pfmtocsv -decimal=,
    misused 'bad -separator' pfmtocsv -separator=-
}

@test "text is the same for any number of threads, written and read" {
    { noisy_pfm Pf 700 400 1 -9 9 && noisy_pfm Pf 40000 4 2 0 1; } >a.pfm
    PFMUTILS_THREADS=1 PFMUTILS_KERNELS=plain pfmtocsv a.pfm >a.csv
    PFMUTILS_THREADS=3 pfmtocsv a.pfm | cmp - a.csv
    PFMUTILS_THREADS=3 csvtopfm a.csv | pfmdiff - a.pfm
    PFMUTILS_THREADS=3 csvtopfm -topdown a.csv | pfmtocsv -topdown | cmp - a.csv
}

@test "a kept stream's integers and doubles are printed in full" {
    nrrd() { printf 'NRRD0004\ntype: %s\ndimension: 2\nsizes: 2 1\nencoding: text\n\n%s\n' "$@"; }
    nrrd int64 '-9223372036854775808 1152921504606846977' | silent pfmtocsv | is -9223372036854775808,1152921504606846977
    nrrd uint64 '18446744073709551615 0' | pfmtocsv | is 18446744073709551615,0
    nrrd uint32 '4294967295 16777217' | pfmtocsv | is 4294967295,16777217
    nrrd double '0.1 -1.2345678901234567e+300' | pfmtocsv -separator=';' -decimal=, | is '0,1;-1,2345678901234567e+300'
}
