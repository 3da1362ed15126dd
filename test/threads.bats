#!/usr/bin/env bats
# The number of threads changes nothing but the time taken.
load common

@test "jobs give their results and their first error in order" {
    "$PROGRAMS/test/unit/jobs"
}

@test "PFMUTILS_THREADS is a count" {
    noisy_pfm Pf 3 2 1 >a.pfm
    for bad in 0 -1 two; do
        PFMUTILS_THREADS=$bad run -2 pfmtopam a.pfm
        [[ $output == *"bad PFMUTILS_THREADS \"$bad\""* ]]
    done
    PFMUTILS_THREADS=100000 pfmtopam a.pfm | cmp - <(PFMUTILS_THREADS='' pfmtopam a.pfm)
}

@test "tiles are right in any order of reading, and only those that are wanted are fetched" {
    "$PROGRAMS/test/unit/tiles"
}

@test "a block in memory is transposed, whatever the size of its items" {
    "$PROGRAMS/test/unit/turn"
}
