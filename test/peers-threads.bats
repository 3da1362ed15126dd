#!/usr/bin/env bats
# Files that are large enough for threads, written by other software.
load common

# same_for_any_threads COMMAND...: leaves what it wrote in out, and its messages and status in said.
same_for_any_threads() {
    local threads status
    for threads in 7 2 1; do
        status=0
        PFMUTILS_THREADS=$threads "$@" >out 2>said || status=$?
        echo "exit $status" >>said
        [ $threads != 7 ] || { cp out out.7 && cp said said.7; }
        cmp out out.7 && diff said said.7 || fail "$* differs with $threads threads" || return
    done
}

# Writes wanted.pfm, of 700x700 levels, and that as tiled.tif, strips.tif and tiles of each FITS kind.
# damaged.* have two spoilt stretches, a third and two thirds of the way through.
compressed() {
    needs_python numpy,tifffile,astropy
    "$PYTHON" - <<'END'
import numpy as np, tifffile
from astropy.io import fits
a = np.random.default_rng(1).integers(0, 50, (700, 700)).cumsum(1).astype("i4")
open("wanted.pfm", "wb").write(b"Pf\n700 700\n-1\n" + a[::-1].astype("<f4").tobytes())
tifffile.imwrite("tiled.tif", a, compression="zlib", predictor=True, tile=(128, 96))
tifffile.imwrite("strips.tif", a, compression="zlib", rowsperstrip=3)
for name, method, tile in ("rice", "RICE_1", (700, 1)), ("gzip", "GZIP_2", (100, 64)), ("h", "HCOMPRESS_1", (700, 20)):
    new = "tile_shape" in fits.CompImageHDU.__init__.__code__.co_varnames
    shape = {"tile_shape": tile[::-1]} if new else {"tile_size": tile}
    fits.CompImageHDU(a[::-1].copy(), compression_type=method, **shape).writeto(name + ".fits")
for name in "tiled.tif", "strips.tif", "gzip.fits":
    data = bytearray(open(name, "rb").read())
    for third in 1, 2:
        data[len(data) * third // 3:len(data) * third // 3 + 40] = bytes(40)
    open("damaged." + name, "wb").write(data)
END
}

@test "tiles give the same bytes and the same first error for any number of threads" {
    compressed
    pfmcut -left=90 -top=100 -width=300 -height=400 wanted.pfm >window.pfm
    for file in tiled.tif strips.tif rice.fits gzip.fits h.fits; do
        same_for_any_threads anytopfm $file
        is 'exit 0' <said
        pfmdiff out wanted.pfm
        same_for_any_threads pfmcut -left=90 -top=100 -width=300 -height=400 $file
        pfmdiff out window.pfm
    done
    for file in damaged.*; do
        same_for_any_threads anytopfm "$file"
        has 'corrupt' <said
        same_for_any_threads pfminfo -stats "$file"
        has 'exit 1' <said
    done
}

@test "damage outside a window is not met" {
    compressed
    for side in -height=128 -width=96; do
        same_for_any_threads pfmcut $side damaged.tiled.tif
        pfmcut $side wanted.pfm | pfmdiff - out
    done
}

@test "threaded reading survives every fault, a closed pipe and a live one" {
    compressed
    PFMUTILS_THREADS=2 sweep pfminfo tiled.tif -stats
    FAULT=thread FAULT_AT=2 FAULT_MARK=mark PFMUTILS_THREADS=7 "$PROGRAMS/test/faulty/anytopfm" tiled.tif |
        pfmdiff - wanted.pfm
    [ -e mark ]
    closed() { PFMUTILS_THREADS=7 anytopfm tiled.tif | true; }
    run -141 closed
    [ -z "$output" ]

    mkfifo in live
    PFMUTILS_THREADS=7 fitstopfm in >live 3>&- &
    fitstopfm rice.fits >whole
    exec 5<live 6>in
    cat rice.fits >&6 3>&- &
    timeout 100 head -c "$(wc -c <whole)" <&5 | cmp - whole
    exec 5<&- 6>&-
    wait
}

@test "a small image, and one pixel of a large one, start no thread" {
    compressed
    pfmcut -width=300 -height=300 wanted.pfm | pfmtoexr >small.exr
    export FAULT=thread FAULT_AT=1 FAULT_MARK=mark PFMUTILS_THREADS=7
    "$PROGRAMS/test/faulty/pfminfo" -stats small.exr
    "$PROGRAMS/test/faulty/pfminfo" -at=300,300 strips.tif
    [ ! -e mark ]
}
