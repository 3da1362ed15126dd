#!/usr/bin/env bats
# FITS under -keep, beside astropy and fitsverify.
load common

# Runs the Python on standard input, after some definitions. Each file that `run` makes is verified.
with_astropy() {
    needs fitsverify
    needs_python astropy
    { cat <<'END' && cat; } | "$PYTHON" -
import subprocess, warnings, numpy
from astropy.io import fits
from astropy.wcs import WCS
warnings.simplefilter("ignore")
made = []

def shell(line):
    done = subprocess.run(["bash", "-o", "pipefail", "-c", line], capture_output=True, text=True)
    assert done.returncode == 0, (line, done.stderr)
    return done.stderr

def run(line, note=""):
    made.append("out%d.fits" % len(made))
    said = shell(line + " >" + made[-1])
    assert note in said if note else not said, (line, said)
    return fits.open(made[-1], memmap=False)

def save(name, data, cards={}):
    hdu = fits.PrimaryHDU(data)
    hdu.header.update(cards)
    hdu.writeto(name, overwrite=True)
    return fits.getheader(name)

def verify():
    said = subprocess.run(["fitsverify", "-q", *made], capture_output=True, text=True).stdout
    assert said.count("verification OK") == len(made), [s for s in said.split("\n") if "OK" not in s]

def axes(types, **lists):
    cards = {"CTYPE%d" % (i + 1): name for i, name in enumerate(types.split())}
    return cards | {stem + str(i + 1): v for stem in lists for i, v in enumerate(lists[stem])}

def sky(projection="TAN"):
    return axes("RA---%s DEC--%s" % (projection, projection), CRPIX=(7.25, 30.5), CRVAL=(359.99, 71.2))

CD = dict(CD1_1=-2.1e-3, CD1_2=0.7e-3, CD2_1=0.5e-3, CD2_2=1.6e-3)
END
}

@test "every form of WCS keeps each pixel on the sky through any step and chain" {
    needs teem-unu
    with_astropy <<'END'
delta = dict(CDELT1=-2e-3, CDELT2=3e-3)
sip = dict(A_ORDER=3, B_ORDER=2, A_2_0=1e-3, A_1_2=-2e-5, A_0_1=1e-2, B_1_1=2e-3, B_0_2=-7e-4,
           AP_ORDER=2, BP_ORDER=3, AP_2_0=-1e-3, AP_0_0=0.1, BP_1_1=-2e-3, BP_2_1=1e-5, A_DMAX=2.0)
other = {key + "A": value for key, value in (axes("X Y", CRPIX=(1, 2), CRVAL=(5, 6)) | dict(PC1_2=0.25)).items()}
forms = [
    sky() | CD | delta | dict(CROTA2=10.0) | other,
    sky() | delta | dict(PC1_1=0.8, PC1_2=-0.5, PC2_1=0.6, ROWORDER="TOP-DOWN"),
    sky("SIN") | delta | dict(CROTA2=31.0),
    axes("GLAT-TAN GLON-TAN", CRPIX=(3, 4), CRVAL=(10, 20), CROTA=(25.0, 0.0)) | delta,
    sky("TAN-SIP") | CD | sip,
    sky("TPV") | CD | dict(PV1_1=1.0, PV2_1=1.0, PV1_4=0.5, PV2_5=-0.3),
]
unu = "fitstopfm -keep | teem-unu "
steps = [
    "pfmcut -keep -left=3 -top=2 -width=11 -height=9",
    "pfmcut -keep -width=21 -top=1 -height=15 | pfmscale -reduce=3 | pfmcalc a+0",
    "pfmcut -keep -width=20 -height=15 | pfmscale -width=10 -height=5 | pfmflip -r90",
    "pfmflip -keep -leftright", "pfmflip -keep -topbottom", "pfmflip -keep -transpose",
    "pfmflip -keep -r270 | pfmcut -left=2 -top=5 -width=8 -height=12 | pfmscale -reduce=2",
    unu + "crop -min 2 3 -max M-1 M-4 | teem-unu flip -a 0",
    unu + "swap -a 0 1 | pfmcut -top=4",
]
# Each pixel holds the position that it came from, which cuts, flips and whole means all preserve.
y, x = numpy.mgrid[:17, :23].astype(float)
for cards in forms:
    before = save("x.fits", x, cards)
    save("y.fits", y, cards)
    for i, step in enumerate(steps):
        end = " | pfmtofits" + ["", "", " -topdown", " -bottomup"][i % 4]
        xs, ys = (run("<%s.fits %s" % (name, step + end))[0] for name in "xy")
        row, column = numpy.indices(xs.shape)
        for key in " A" if "CTYPE1A" in cards else " ":
            old, new = WCS(before, key=key), WCS(xs.header, key=key)
            wanted = old.all_pix2world(xs.data, ys.data, 0)
            assert numpy.allclose(new.all_pix2world(column, row, 0), wanted, 0, 1e-9), (cards, step)
        if "AP_ORDER" in cards:
            # The inverse polynomials must lead to the same place in the source, too.
            back = new.sip_foc2pix(column + 1 - new.wcs.crpix[0], row + 1 - new.wcs.crpix[1], 1)
            wanted = old.sip_foc2pix(xs.data + 1 - old.wcs.crpix[0], ys.data + 1 - old.wcs.crpix[1], 1)
            assert numpy.allclose(new.wcs_pix2world(*back, 1), old.wcs_pix2world(*wanted, 1), 0, 1e-9)
    # By a ratio that is no whole number, the corners stay where they were.
    after = run("pfmscale -keep -width=31 -height=7 x.fits | pfmtofits")[0].header
    corners = lambda header: WCS(header).calc_footprint(center=False)
    assert numpy.allclose(corners(after), corners(before), 0, 1e-9)
verify()
END
}

@test "a cube is one array, whose axes follow -image, -plane, -channel, unu and pfmcombine" {
    needs teem-unu
    with_astropy <<'END'
cards = axes("RA---SIN DEC--SIN FREQ STOKES", CRPIX=(2, 3, 2, 1), CRVAL=(10, 20, 1.4e9, 1), CDELT=(-1e-3, 1e-3, 1e6, 1))
def check(shape, line, wanted_shape):
    before = save("a.fits", numpy.arange(numpy.prod(shape), dtype="i4").reshape(shape), cards)
    hdus = run("<a.fits %s | pfmtofits" % line)
    data = hdus[0].data
    assert len(hdus) == 1 and data.shape == wanted_shape, (line, data.shape)
    data = data.reshape((1,) * (4 - data.ndim) + data.shape).astype(int)
    wanted = WCS(before).all_pix2world(*numpy.unravel_index(data, shape)[::-1], 0)
    assert numpy.allclose(WCS(hdus[0].header).all_pix2world(*numpy.indices(data.shape)[::-1], 0), wanted, 1e-12), line
whole = 2, 6, 4, 5
check(whole, "fitstopfm -keep", whole)
check(whole, "pfmflip -keep -r90 | pfmcalc a", (2, 6, 5, 4))
check(whole, "fitstopfm -keep -plane=9", (4, 5))
check(whole, "fitstopfm -keep | pfmcut -image=2:6:2 -left=1", (3, 4, 4))
check(whole, "fitstopfm -keep -image=3,9", (2, 1, 4, 5))
check(whole, "fitstopfm -keep | teem-unu crop -min 1 0 2 1 -max M M 4 1 | teem-unu flip -a 2", (1, 3, 4, 4))
check(whole, "fitstopfm -keep | teem-unu slice -a 2 -p 4", (2, 1, 4, 5))
check(whole, "fitstopfm -keep | pfmtofits -like=a.fits | fitstopfm -keep", whole)
check((1, 1, 4, 5), "fitstopfm -keep", (1, 1, 4, 5))
for colour, one in ((1, 3, 4, 5), (1, 1, 4, 5)), ((3, 1, 4, 5), (1, 4, 5)):
    check(colour, "pfmcalc -keep a*1", colour)
    check(colour, "fitstopfm -keep | pfmcut -channel=3", one)
before = save("a.fits", numpy.ones(whole, "f4"), cards)
flat = WCS(run("pfmcombine -keep a.fits | pfmtofits")[0].header)
assert flat.naxis == 2 and flat.wcs.compare(WCS(before).celestial.wcs, 1)
# Without its third axis, this sky has no declination.
save("a.fits", numpy.ones((4, 2, 2), "f4"), axes("RA---TAN FREQ DEC--TAN", CRPIX=(1, 1, 1), CRVAL=(1, 2, 3)))
assert "CTYPE1" not in run("pfmcombine -keep a.fits | pfmtofits", "dropped the coordinates")[0].header
verify()
END
}

@test "types, holes, units and extensions come back as they were, tiled or not" {
    needs fpack
    with_astropy <<'END'
for name in "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8".split():
    limits = numpy.finfo(name) if name[0] == "f" else numpy.iinfo(name)
    data = numpy.array([[limits.min, 1, 2], [3, limits.max - 1, limits.max]], name)
    save("a.fits", data, dict(BUNIT="adu"))
    hdu = run("fitstopfm -keep a.fits | pfmtofits")[0]
    assert hdu.data.dtype.str[1:] == name and (hdu.data == data).all() and hdu.header["BUNIT"] == "adu", name
stored = lambda: fits.getdata(made[-1], do_not_scale_image_data=True).tolist()
save("a.fits", numpy.array([[5, 65535, 0]], "u2"), dict(BLANK=32767))
shell("fpack -S a.fits >a.fz")
for name in "a.fits", "a.fz":
    header = run("fitstopfm -keep %s | pfmtofits" % name)[0].header
    assert (header["BLANK"], header["BZERO"], stored()) == (32767, 32768, [[-32763, 32767, -32768]])
header = run("pfmcalc -keep a*2 a.fits | pfmtofits -type=u16")[0].header
assert (header["BLANK"], stored()) == (32767, [[-32758, 32767, -32768]])
assert run("fitstopfm a.fits | pfmtofits -type=i16 -fill=-9")[0].header["BLANK"] == -9 and stored() == [[5, -9, 0]]
fits.setval("a.fits", "BSCALE", value=0.5)
physical = fits.getdata("a.fits")
assert numpy.array_equal(run("fitstopfm -keep a.fits | pfmtofits")[0].data, physical, equal_nan=True)

# Another format's channels, cube and gain.
data = numpy.arange(48, dtype="<u2").reshape(2, 2, 3, 4)
open("a.nrrd", "wb").write(b"NRRD0004\ntype: uint16\nencoding: raw\nendian: little\ndimension: 4\nsizes: 4 3 2 2\n"
    b"kinds: list domain domain domain\npfmutils_channel_gains:=0.5 0.5 0.5 0.5\npfmutils_channel_offsets:=3 3 3 3\n\n" + data.tobytes())
assert numpy.array_equal(run("pfmtofits a.nrrd")[0].data, data.transpose(0, 3, 1, 2)[:, :, ::-1] * 0.5 + 3)

parts = [fits.ImageHDU(numpy.ones((2, 2), "i2"), name=n, ver=v) for n, v in (("SCI", 2), ("DQ", 2), ("SCI", 1))]
fits.HDUList([fits.PrimaryHDU(), *parts]).writeto("parts.fits")
labels = [(hdu.name, hdu.ver) for hdu in run("cat parts.fits parts.fits | fitstopfm -keep -hdu=all | pfmtofits")]
assert labels[:3] == [("SCI", 2), ("DQ", 2), ("SCI", 1)] and len(set(labels)) == 6
verify()
END
}

@test "places are compared on the sky, however their headers spell it" {
    with_astropy <<'END'
data = numpy.ones((400, 300), "u1")
for declination in 0.0, 71.2, 89.9:
    cards = sky() | CD | dict(CRVAL2=declination)
    old = WCS(save("a.fits", data, cards))
    # The same sky from another tangent point, as a plate solver would give it.
    pixel = numpy.array([150.0, 200.0])
    centre = old.all_pix2world([pixel], 1)[0]
    touching = WCS(fits.Header(sky() | dict(CRPIX1=0, CRPIX2=0, CRVAL1=centre[0], CRVAL2=centre[1])))
    cd = touching.all_world2pix(old.all_pix2world(pixel + numpy.eye(2), 1), 1).T
    again = sky() | axes("", CRPIX=pixel, CRVAL=centre) | {"PC%d_%d" % (i + 1, j + 1): cd[i, j] for i in (0, 1) for j in (0, 1)}
    save("b.fits", data, again)
    assert not shell("pfmcalc a-b a.fits b.fits >/dev/null"), declination
    save("b.fits", data, again | dict(CRPIX2=200.7))
    said = shell("pfmcalc a-b a.fits b.fits >/dev/null")
    assert abs(float(said.split("up to ")[1].split()[0]) - 0.7) < 0.15, said
save("b.fits", data, cards | dict(CTYPE1="GLON-TAN", CTYPE2="GLAT-TAN"))
assert "systems differ" in shell("pfmcalc a-b a.fits b.fits >/dev/null")
# A dark frame has the header, and the light frame the place.
save("dark.fits", data, dict(OBJECT="dark"))
header = run("pfmcalc -keep b-a dark.fits a.fits | pfmtofits")[0].header
assert header["OBJECT"] == "dark" and WCS(header).wcs.compare(old.wcs, 1)
verify()
END
}
