#!/usr/bin/env bats
# What -keep carries from TIFF to TIFF, as GDAL, tifffile and ExifTool see it.
load common

# Runs Python on standard input. There, `through(file, steps)` pipes the file through -keep, those
# steps and pfmtotiff, which must all be silent or say what is given, and returns the result's name.
in_python() {
    needs_python numpy,tifffile,osgeo.gdal
    {
        cat <<'END'
import itertools, subprocess, numpy as np, tifffile
from osgeo import gdal, gdal_array, osr
gdal.UseExceptions()
numbers = itertools.count()
def through(name, steps="", options="", says=""):
    out = f"out{next(numbers)}.tif"
    line = " | ".join(filter(None, [f"tifftopfm -keep {name}", steps, f"pfmtotiff {options} >{out}"]))
    done = subprocess.run(["bash", "-o", "pipefail", "-c", line], stderr=subprocess.PIPE, text=True)
    assert done.returncode == 0 and (says in done.stderr if says else not done.stderr), (line, done.stderr)
    return out
def make(name, a, options="", **more):
    return gdal.Translate(name, gdal_array.OpenArray(a), creationOptions=options.split(), **more)
END
        cat
    } >script.py
    "$PYTHON" script.py
}

@test "GDAL finds each pixel where it was, after cuts, scales, turns and unu" {
    needs teem-unu
    in_python <<'END'
# A pixel's two values are the position of its centre in the source. Box means keep that true.
y, x = np.mgrid[:30, :42] + 0.5
utm = osr.SpatialReference()
utm.ImportFromEPSG(32633)
terms = lambda *first: " ".join(map(str, [*first] + [0] * (20 - len(first))))
rpc = dict(LINE_OFF=15, SAMP_OFF=21, LAT_OFF=45, LONG_OFF=7, HEIGHT_OFF=0, LINE_SCALE=16, SAMP_SCALE=22,
           LAT_SCALE=0.1, LONG_SCALE=0.2, HEIGHT_SCALE=500, LINE_NUM_COEFF=terms(0.01, 0.1, -1, 0, 0.02),
           SAMP_NUM_COEFF=terms(-0.02, 1, 0.2, 0, 0.01), LINE_DEN_COEFF=terms(1, 0.01), SAMP_DEN_COEFF=terms(1, 0, 0.02))
places = dict(north=(5e5, 30, 0, 41e5, 0, -20), rotated=(5e5, 24, 7, 41e5, 18, -9), south=(5e5, 30, 0, 41e5, 0, 20),
              points=None, rpc=None)
chains = ["", "pfmcut -left=5 -top=3 -width=21 -height=17", "pfmscale -reduce=3", "pfmscale -width=21 -height=10",
          "pfmflip -lr", "pfmflip -tb", "pfmflip -r90", "pfmflip -r270 | pfmcut -left=2 -top=4 | pfmscale -reduce=2",
          "pfmcut -left=2 | pfmflip -transpose | pfmscale -width=10 -height=20 | pfmflip -r180",
          "pfmcut -top=2 | teem-unu crop -min 0 4 6 -max M 23 M | pfmscale -reduce=2"]
for (kind, transform), raster in itertools.product(places.items(), ["Area", "Point"]):
    source = make("a.tif", np.stack([x, y]))
    source.SetMetadataItem("AREA_OR_POINT", raster)
    if transform:
        source.SetGeoTransform(transform)
        source.SetSpatialRef(utm)
    elif kind == "points":
        source.SetGCPs([gdal.GCP(5e5 + 9 * i + j, 41e5 + i - 8 * j, 3, i, j) for i, j in [(0, 0), (40, 2), (3.5, 28)]], utm)
    else:
        source.SetMetadata({key: str(value) for key, value in rpc.items()}, "RPC")
    source = None
    source = gdal.Open("a.tif")
    before = gdal.Transformer(source, None, ["RPC_PIXEL_ERROR_THRESHOLD=1e-9"])
    for chain in chains:
        result = gdal.Open(through("a.tif", chain))
        after, values = gdal.Transformer(result, None, ["RPC_PIXEL_ERROR_THRESHOLD=1e-9"]), result.ReadAsArray()
        for i, j in (0, 0), (result.RasterXSize - 1, 1), (2, result.RasterYSize - 1):
            wanted, got = before.TransformPoint(0, *values[:, j, i]), after.TransformPoint(0, i + 0.5, j + 0.5)
            assert wanted[0] and got[0] and np.allclose(got[1], wanted[1], 0, 1e-6), (kind, raster, chain, got, wanted)
        for ask in gdal.Dataset.GetProjection, gdal.Dataset.GetGCPProjection, gdal.Dataset.GetMetadata:
            assert ask(result) == ask(source), (kind, chain)
END
}

@test "GDAL finds the type, bands, no-data value and metadata of a kept image" {
    in_python <<'END'
random = np.random.default_rng(3)
for name, bands in zip("u1 u2 i2 u4 i4 u8 i8 f4 f8".split(), itertools.cycle([1, 2, 5])):
    a = (random.random((bands, 19, 301)) * (250 if name == "u1" else 3e4)).astype(name)
    make("a.tif", a, "INTERLEAVE=BAND ENDIANNESS=BIG", noData=7).FlushCache()
    for options in "", "-compression=deflate -bigtiff":
        result = gdal.Open(through("a.tif", "", options))
        got = result.ReadAsArray().reshape(a.shape)
        assert got.dtype == a.dtype and np.array_equal(got, a) and result.GetRasterBand(1).GetNoDataValue() == 7

def facts(band):
    return band.GetDescription(), band.GetUnitType(), band.GetScale(), band.GetOffset(), band.GetMetadata()
source = make("a.tif", np.ones((3, 4, 4), "i2"))
source.SetMetadata({"TITLE": 'a<b & "c"', "TIFFTAG_ARTIST": "me"})
source.SetMetadataItem("k", "v", "OTHER")
for number in 1, 2, 3:
    band = source.GetRasterBand(number)
    band.SetDescription(f"b&\u00e9 {number}"), band.SetUnitType("mKs"[number - 1]), band.SetScale(number / 10)
    band.SetOffset(-number), band.SetMetadataItem("WAVELENGTH", str(400 + number))
wanted = [facts(source.GetRasterBand(number)) for number in (3, 1)]
band.ComputeStatistics(False)
source = band = None
result = gdal.Open(through("-channel=3,1 a.tif", "pfmcut -left=1"))
assert [facts(result.GetRasterBand(number)) for number in (1, 2)] == wanted
assert result.GetMetadata() == gdal.Open("a.tif").GetMetadata() and result.GetMetadata("OTHER") == {"k": "v"}

make("a.tif", np.ones((4, 4), "i2"), outputSRS="EPSG:32633+5773", outputBounds=[0, 4, 4, 0]).FlushCache()
gdal.Translate("b.tif", "a.tif", options="-a_scale 0.1 -a_offset -100")
for steps, scale, offset in ("pfmcut -top=1", 0.1, -100), ("pfmflip -r90", 0.1, -100), ("pfmcalc -quiet a/10-100", 1, 0):
    result = gdal.Open(through("b.tif", steps))
    band = result.GetRasterBand(1)
    assert (band.GetScale() or 1, band.GetOffset() or 0) == (scale, offset) and result.GetSpatialRef().IsCompound()

make("a.tif", np.ones((4, 4, 4), "u2"), "PHOTOMETRIC=RGB ALPHA=YES").FlushCache()
result = gdal.Open(through("a.tif", "pfmscale -reduce=2"))
assert [result.GetRasterBand(n).GetColorInterpretation() for n in (1, 4)] == [gdal.GCI_RedBand, gdal.GCI_AlphaBand]

table = gdal.ColorTable()
table.SetColorEntry(1, (10, 20, 30))
source = gdal.GetDriverByName("GTiff").Create("a.tif", 4, 4, options=["NBITS=4"])
source.GetRasterBand(1).SetColorTable(table)
source = None
result = gdal.Open(through("a.tif", "pfmscale -nomix -reduce=2", "-compression=deflate"))
assert result.GetRasterBand(1).GetColorTable().GetColorEntry(1) == (10, 20, 30, 255)
result = gdal.Open(through("a.tif", "pfmscale -reduce=2", "-type=u8", says="dropped the colour map"))
assert not result.GetRasterBand(1).GetColorTable()
END
}

@test "GDAL's masks are holes, and its files may be joined by cat" {
    in_python <<'END'
gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
random = np.random.default_rng(4)
a, valid = random.integers(0, 99, (200, 150), "u1"), random.random((200, 150)) > 0.3
source = make("a.tif", a)
source.CreateMaskBand(gdal.GMF_PER_DATASET)
source.GetRasterBand(1).GetMaskBand().WriteArray(valid * np.uint8(255))
source.BuildOverviews("NEAREST", [2])
source = None
gdal.Translate("cog.tif", "a.tif", format="COG", creationOptions=["BLOCKSIZE=128"])
open("all.tif", "wb").write(b"".join(open(name, "rb").read() for name in ("cog.tif", "a.tif", "cog.tif")))
with tifffile.TiffFile(through("all.tif")) as file:
    assert [np.array_equal(page.asarray(), np.where(valid, a, np.nan), True) for page in file.pages] == [True] * 3
END
}

@test "tifffile finds the axes, values and pixel size of a kept stack" {
    in_python <<'END'
def series(name):
    with tifffile.TiffFile(name) as file:
        (one,) = file.series
        return one.kind, one.axes, one.asarray(), file.imagej_metadata, file.ome_metadata, file.pages[0].resolution
shape = dict(T=2, Z=4, C=3, Q=5, Y=7, X=9, S=3)
styles = [(dict(imagej=True), ["TZCYX", "ZYX", "CYX", "TYX", "YX", "ZCYXS"]), (dict(imagej=True, truncate=True), ["ZCYX"]),
          (dict(ome=True), ["TZCYX", "TCZYX", "CZTYX", "ZTCYX", "CYX", "YX", "TYXS"]),
          (dict(), ["TZYX", "QQYX", "ZYXS"]), (dict(truncate=True), ["ZYX"])]
for style, axes in ((style, axes) for style, some in styles for axes in some):
    lengths = [shape[letter] for letter in axes]
    a = (np.arange(np.prod(lengths)) % 251).astype("u1" if "S" in axes else "u2").reshape(lengths)
    tifffile.imwrite("a.tif", a, photometric="rgb" if "S" in axes else "minisblack", metadata=dict(axes=axes), **style)
    for options in "", "-compression=deflate":
        kind, got_axes, got, *_ = series(through("a.tif", "pfmcut -left=2", options))
        assert (kind, got_axes) == series("a.tif")[:2] or axes == "YX", (style, axes, kind, got_axes)
        assert got.dtype == a.dtype and np.array_equal(got, np.delete(a, [0, 1], axes.index("X"))), (style, axes)

a = np.arange(2 * 4 * 3 * 6 * 8, dtype="u2").reshape(2, 4, 3, 6, 8)
tifffile.imwrite("a.tif", a, imagej=True, resolution=(2, 5), metadata=dict(axes="TZCYX", unit="um", spacing=3, finterval=7))
name = through("-image=1::2 a.tif", "pfmscale -reduce=2 | pfmflip -r90")
_, axes, got, facts, _, resolution = series(name)
assert (axes, got.shape, resolution) == ("TZCYX", (2, 2, 3, 4, 3), (2.5, 1))
assert (facts["unit"], facts["spacing"], facts["finterval"]) == ("um", 6, 7)
# ImageJ reads only the first directory, and takes the other pages' pixels to follow its own.
with tifffile.TiffFile(name) as file:
    assert np.all(np.diff([page.dataoffsets[0] for page in file.pages]) == 4 * 3 * 4)

sizes = dict(PhysicalSizeX=0.5, PhysicalSizeY=0.25, PhysicalSizeZ=2, TimeIncrement=3)
tifffile.imwrite("a.tif", a[0], ome=True, metadata=dict(axes="CZYX", Channel=dict(Name=["a", "b&c", "\u03b1", "d"]), **sizes))
_, axes, got, _, xml, _ = series(through("a.tif", "pfmcombine -method=max | pfmscale -nomix -width=4 -height=6", "-type=u16"))
pixels = tifffile.xml2dict(xml)["OME"]["Image"]["Pixels"]
assert axes == "CYX" and np.array_equal(got, a[0].max(1)[..., 1::2])
assert [channel["Name"] for channel in pixels["Channel"]] == ["a", "b&c", "\u03b1", "d"]
assert (pixels["PhysicalSizeX"], pixels["PhysicalSizeY"], pixels["PhysicalSizeXUnit"]) == (1, 0.25, "\u00b5m")

tifffile.imwrite("a.tif", a[0, 0, 0], resolution=(300, 150), resolutionunit="inch")
assert series(through("a.tif", "pfmscale -reduce=2"))[5] == (150, 75)
END
    { printf 'NRRD0004\ntype: uchar\ndimension: 3\nsizes: 5 1 2\nspacings: 0.5 0.25 4\nunits: "mm" "mm" "mm"\nencoding: raw\n\n' &&
        zeros 10; } | silent pfmtotiff | pfminfo -image=1 -get=description | has 'slices=2.*unit=mm.*spacing=4'
}

@test "ExifTool finds a kept image's camera, time and position" {
    needs exiftool
    ask() { exiftool -n -s3 -Make -Model -ModifyDate -DateTimeOriginal -FocalLength -GPSPosition -GPSAltitude "$@"; }
    pack u16be 1 2 3 4 >a
    tiff MM 256=2 257=2 258=16 262=1 a >a.tif
    exiftool -q -Make=FLIR -Model=Vue -ModifyDate='2020:01:02 03:04:05' -DateTimeOriginal='2019:01:02 03:04:05' \
        -FocalLength=13 -FocalLengthIn35mmFormat=40 -GPSLatitude=12.5 -GPSLatitudeRef=S -GPSLongitude=7.25 \
        -GPSLongitudeRef=E -GPSAltitude=99 a.tif
    for options in -compression=none -compression=deflate; do
        pfmcut -keep -left=1 a.tif | silent pfmtotiff $options >b.tif
        ask -FocalLengthIn35mmFormat b.tif | is "$(ask a.tif)"
    done
    pfminfo -get=make,latitude,longitude b.tif | is 'FLIR -12.5 7.25'
}
