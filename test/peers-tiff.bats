#!/usr/bin/env bats
# TIFF from and for GDAL, libtiff, OpenImageIO, tifffile, OpenCV and vips.
load common

# Writes TYPE.tif for each of numpy's types, 75x37 with three channels, and TYPE.pfm as it is to be read.
originals() {
    needs_python numpy,tifffile
    "$PYTHON" - "$@" <<'END'
import sys, numpy as np, tifffile
random = np.random.default_rng(1)
for name in sys.argv[1:]:
    if name[0] == "f":
        a = random.normal(0, 100, (37, 75, 3)).astype(name)
    else:
        a = random.integers(np.iinfo(name).min, np.iinfo(name).max, (37, 75, 3), name, True)
    a[5:20, 10:60] = a[0, 0]
    tifffile.imwrite(name + ".tif", a, photometric="rgb")
    with open(name + ".pfm", "wb") as f:
        f.write(b"PF\n75 37\n-1.000000\n" + a[::-1].astype("<f4").tobytes())
END
}

reads_as() {
    tifftopfm -quiet -endian=little "$1" | cmp - "$2" || fail "$1 is not $2"
}

@test "GDAL's TIFFs are read bit for bit, in each type, layout and compression" {
    originals uint8 uint16 int16 uint32 int32 uint64 int64 float32 float64
    needs_python osgeo.gdal
    "$PYTHON" - <<'END'
import glob, itertools
from osgeo import gdal
gdal.UseExceptions()
codings = ["NONE", "PACKBITS", "LZW", "DEFLATE", "LZW PREDICTOR=2", "DEFLATE PREDICTOR=2", "DEFLATE PREDICTOR=3"]
blocks = ["BLOCKYSIZE=7", "TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16"]
kinds = itertools.cycle(["", "BIGTIFF=YES", "ENDIANNESS=BIG", "BIGTIFF=YES ENDIANNESS=BIG", ""])
for name in sorted(glob.glob("*.tif")):
    for n, (coding, block, layout) in enumerate(itertools.product(codings, blocks, ["PIXEL", "BAND"])):
        floating = coding.endswith("3")
        if name[0] == "f" or not floating:
            # libtiff 4.5.0 writes predictor 3 wrongly in big-endian files.
            options = f"COMPRESS={coding} {block} INTERLEAVE={layout} {'' if floating else next(kinds)}"
            gdal.Translate(f"{name[:-4]}.{n}.tiff", name, creationOptions=options.split())
END
    for wanted in *.pfm; do
        set -- "${wanted%.pfm}".*.tiff
        [ $# -ge 24 ]
        for file; do reads_as "$file" "$wanted"; done
    done
}

@test "GDAL's packed bits, half floats, sparse tiles and cloud-optimised files are read" {
    needs_python numpy,osgeo.gdal
    "$PYTHON" - <<'END'
import numpy as np
from osgeo import gdal, gdal_array
gdal.UseExceptions()
random = np.random.default_rng(2)
def make(name, a, options, nodata=None, driver="GTiff"):
    gdal.Translate(name + ".tif", gdal_array.OpenArray(a), format=driver, noData=nodata, creationOptions=options.split())
    values = np.where(a == nodata, np.nan, a)[::-1].astype("<f4")
    open(name + ".pfm", "wb").write(b"Pf\n%d %d\n-1.000000\n" % a.shape[::-1] + values.tobytes())
tiles = "TILED=YES BLOCKXSIZE=32 BLOCKYSIZE=16"
for bits in range(1, 16):
    a = random.integers(0, 1 << bits, (37, 75), "u1" if bits <= 8 else "u2")
    make(f"strips{bits}", a, f"NBITS={bits}")
    make(f"tiles{bits}", a, f"NBITS={bits} COMPRESS=LZW {tiles}")
make("half", random.normal(0, 9, (37, 75)).astype("f2").astype("f4"), "NBITS=16 COMPRESS=DEFLATE PREDICTOR=3")
a = random.integers(-500, 500, (601, 703), "i2")
a[:100, 30:300] = -9999
make("sparse", a, f"SPARSE_OK=YES COMPRESS=DEFLATE {tiles}", -9999)
make("cog", a, "BLOCKSIZE=128", -9999, "COG")
make("long", a // 300, "COMPRESS=LZW BLOCKYSIZE=601")
END
    for file in *.tif; do reads_as "$file" "${file%.tif}.pfm"; done
}

@test "libtiff's and OpenImageIO's TIFFs are read bit for bit" {
    needs tiffcp oiiotool
    originals uint8 int8 uint16 float16 float32
    for type in uint8 int8 uint16 float16 float32; do
        for options in '-c lzw:2 -B -r 5' '-c zip -t -w 48 -l 16 -8' '-c packbits -f lsb2msb' '-c lzw -f lsb2msb'; do
            # shellcheck disable=SC2086
            tiffcp $options $type.tif a.tiff
            reads_as a.tiff $type.pfm
        done
    done
    oiiotool uint16.tif --planarconfig separate --compression zip -o uint16.tiff \
        float32.tif --tile 32 32 --compression lzw -o float32.tiff
    reads_as uint16.tiff uint16.pfm
    reads_as float32.tiff float32.pfm
    tiffcp uint8.tif float32.tif pages.tiff
    reads_as pages.tiff <(cat uint8.pfm float32.pfm)
}

@test "tifffile's ImageJ stack with one directory opens whole" {
    needs_python numpy,tifffile
    "$PYTHON" -c 'import numpy, tifffile
tifffile.imwrite("a.tif", numpy.arange(6, dtype="u2").reshape(3, 1, 2), imagej=True, truncate=True)'
    silent tifftopfm a.tif | pfmdiff -quiet - <(row 0 1 && row 2 3 && row 4 5)
}

@test "GDAL, tifffile, OpenCV and OpenImageIO read pfmtotiff's files exactly" {
    needs oiiotool
    needs_python numpy,tifffile,cv2,osgeo.gdal
    noisy_pfm PF 301 203 1 -9 9 >colour.pfm
    noisy_pfm Pf 301 403 2 -9 9 >grey.pfm
    pfmtotiff colour.pfm >colour.tif
    pfmtotiff -bigtiff grey.pfm >grey.tif
    cat grey.pfm colour.pfm grey.pfm | pfmtotiff | cat >pages.tif
    oiiotool colour.tif -o colour.oiio.tif grey.tif -o grey.oiio.tif
    "$PYTHON" - <<'END'
import cv2, numpy as np, tifffile
from osgeo import gdal
wanted = {}
for name, shape in ("colour", (203, 301, 3)), ("grey", (403, 301)):
    a = wanted[name] = np.frombuffer(open(name + ".pfm", "rb").read()[-4 * np.prod(shape):], "<f4").reshape(shape)[::-1]
    by_gdal, by_opencv = gdal.Open(name + ".tif").ReadAsArray(), cv2.imread(name + ".tif", cv2.IMREAD_UNCHANGED)
    if a.ndim == 3:
        by_gdal, by_opencv = np.moveaxis(by_gdal, 0, 2), by_opencv[..., ::-1]
    for got in by_gdal, by_opencv, tifffile.imread(name + ".tif"), tifffile.imread(name + ".oiio.tif"):
        assert np.array_equal(got, a)
with tifffile.TiffFile("pages.tif") as file:
    for page, name in zip(file.pages, ["grey", "colour", "grey"], strict=True):
        assert np.array_equal(page.asarray(), wanted[name])
END
}

@test "GDAL reports the same grid and projection after -like" {
    needs gdal_translate gdalinfo
    place() { gdalinfo "$1" | sed '/^Files/d; /^Metadata/,/^Corner/d; /^Band/,$d'; }
    noisy_pfm Pf 30 20 1 0 1 >a.pfm
    pfmtotiff a.pfm >plain.tif
    gdal_translate -q -a_srs EPSG:32633 -a_ullr 500000 4100600 500900 4100000 -co ENDIANNESS=BIG -co COMPRESS=ZSTD plain.tif utm.tif
    gdal_translate -q -a_srs '+proj=laea +lat_0=12.5 +lon_0=7' -gcp 0 0 1 2 -gcp 9 0 5 2 -gcp 0 9 1 7 plain.tif points.tif
    for like in utm.tif points.tif; do
        silent pfmtotiff -like=$like a.pfm >a.tif
        place a.tif | is "$(place $like)"
    done
    gdalinfo a.tif | has 'NoData Value=nan'
    pfminfo -get=epsg,pixel_scale utm.tif | is '32633 30 30 0'
}

@test "the remedies for refused TIFFs give their values" {
    needs gdal_translate tiffcp
    row 1 2 3 | pfmtotiff >plain.tif
    gdal_translate -q -co COMPRESS=ZSTD plain.tif in.tif
    refuses 'gdal_translate in.tif out.tif, .* tiffcp -c none in.tif out.tif' tifftopfm in.tif
    gdal_translate -q in.tif out.tif
    tifftopfm out.tif | floats | is 'Pf 3 1: 1 2 3'
    tiffcp -c none in.tif out.tif
    tifftopfm out.tif | floats | is 'Pf 3 1: 1 2 3'
    gdal_translate -q -ot UInt32 -co NBITS=24 plain.tif in.tif
    refuses 'gdal_translate -ot Float32 in.tif out.tif' tifftopfm in.tif
    gdal_translate -q -ot Float32 in.tif out.tif
    tifftopfm out.tif | floats | is 'Pf 3 1: 1 2 3'
    gdal_translate -q -ot CFloat32 plain.tif in.tif
    refuses 'gdal_translate -ot Float32 DERIVED_SUBDATASET:AMPLITUDE:in.tif out.tif' tifftopfm in.tif
    gdal_translate -q -ot Float32 DERIVED_SUBDATASET:AMPLITUDE:in.tif out.tif
    tifftopfm out.tif | floats | is 'Pf 3 1: 1 2 3'
    gdal_translate -q -a_scale 2 -a_offset 5 plain.tif in.tif
    notes 'scale 2 and offset 5; gdal_translate -unscale -ot Float32 in.tif out.tif' tifftopfm in.tif >/dev/null
    gdal_translate -q -unscale -ot Float32 in.tif out.tif
    silent tifftopfm out.tif | floats | is 'Pf 3 1: 7 9 11'
}

@test "a TIFF of very many strips is read in little memory, and checked to its last" {
    needs_python numpy,tifffile
    "$PYTHON" - <<'END'
import numpy as np, tifffile
a = np.arange(200000, dtype="f4").reshape(-1, 1)
tifffile.imwrite("a.tif", a, rowsperstrip=1)
open("a.pfm", "wb").write(b"Pf\n1 200000\n-1.000000\n" + a[::-1].astype("<f4").tobytes())
for name, place in ("early", 5), ("late", -1):
    tifffile.imwrite(name + ".tif", a, rowsperstrip=1)
    with tifffile.TiffFile(name + ".tif", mode="r+b") as file:
        offsets = list(file.pages[0].dataoffsets)
        offsets[place] = offsets[place - 3] + 1
        file.pages[0].tags["StripOffsets"].overwrite(offsets)
END
    capped tifftopfm -endian=little a.tif | cmp - a.pfm
    refuses 'two strips overlap' tifftopfm early.tif
    refuses 'two strips overlap' tifftopfm late.tif
}
