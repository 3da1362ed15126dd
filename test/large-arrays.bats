#!/usr/bin/env bats
# Arrays in Fortran order that are larger than the band of rows that is kept.
load common

# Writes c.npy and fortran.npy, which hold the same array of this type and shape.
both_orders() {
    needs_python numpy
    "$PYTHON" - "$@" <<'END'
import sys, numpy as np
a = np.random.default_rng(1).integers(0, 60000, [int(n) for n in sys.argv[2:]]).astype(sys.argv[1])
np.save("c.npy", a)
np.save("fortran.npy", np.asfortranarray(a))
END
}

@test "a tall image is turned band by band, in either direction and on any number of threads" {
    both_orders f8 4100 601
    npytopfm c.npy >wanted
    for threads in 1 2 7; do
        export PFMUTILS_THREADS=$threads
        npytopfm fortran.npy | cmp - wanted
        pfmdiff fortran.npy c.npy
    done
    piped fortran.npy npytopfm | cmp - wanted
}

@test "many mingled images are sorted in a temporary file, or read without one" {
    for shape in '37 301 299' '5 650 640'; do
        # shellcheck disable=SC2086
        both_orders f8 $shape
        npytopfm c.npy >wanted
        npytopfm fortran.npy | cmp - wanted
        piped fortran.npy npytopfm | cmp - wanted
        TMPDIR=absent silent npytopfm fortran.npy | cmp - wanted
    done
}
