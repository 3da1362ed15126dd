#!/usr/bin/env bats
load common

# Runs the Python on standard input, after what all of these need.
check() {
    needs_python numpy
    {
        cat <<'END'
import json, subprocess, warnings
import numpy as np
warnings.simplefilter("ignore")
rng = np.random.default_rng(1)

def holey(*shape):
    a = rng.normal(50, 100, shape).astype("f4")
    for invalid in np.nan, np.inf, -np.inf:
        a[rng.random(shape) < 0.05] = invalid
    return a

def save(name, a):
    with open(name, "wb") as f:
        f.write(b"%s\n%d %d\n-1\n" % (b"PF" if a.ndim == 3 else b"Pf", a.shape[1], a.shape[0]))
        f.write(a[::-1].astype("<f4").tobytes())

def run(command):
    """The output, which is the same whether a.pfm is a file or comes through a pipe."""
    outputs = [subprocess.run(line, shell=True, stdout=subprocess.PIPE).stdout
               for line in (command + " <a.pfm", "cat a.pfm | " + command)]
    assert outputs[0] and outputs[0] == outputs[1], command
    return outputs[0]

def image(command):
    magic, size, scale, raster = run(command).split(b"\n", 3)
    shape = [int(n) for n in size.split()[::-1]] + [3] * (magic == b"PF")
    return np.frombuffer(raster, "<f4" if float(scale) < 0 else ">f4").reshape(shape)[::-1]

def valid(a):
    return np.where(np.isfinite(a), a, np.nan).astype("f8")
END
        cat
    } >check.py
    "$PYTHON" check.py
}

@test "pfmcut takes the boxes that pamcut does" {
    needs pamflip
    { echo P5 11 7 255 && noise u8 77 1 1 255; } >a.pgm
    for box in '-left=3' '-right=-4 -bottom=2' '-right=5 -width=3 -top=-2' '-width=4 -bottom=-1 -height=5' \
        '-pad -left=-14 -bottom=9' '-pad -right=1 -width=5 -top=6 -height=3'; do
        read -ra options <<<"$box"
        netpbm pamcut "${options[@]}" a.pgm >wanted.pgm
        pfmcut "${options[@]}" a.pgm | pfmdiff -nodata=0 wanted.pgm - >out
    done
}

@test "pfmcut and pfmdemosaic agree with numpy" {
    check <<'END'
a = holey(131, 301, 3)
save("a.pfm", a)
np.testing.assert_array_equal(image("pfmcut -left=7 -right=-9 -top=3 -height=120"), a[3:123, 7:-8])
for h, w in (1, 1), (2, 3), (37, 1), (130, 517), (3, 33001):
    a = holey(h, w)
    save("a.pfm", a)
    for pattern in "RGGB", "BGGR", "GRBG", "GBRG":
        colours = np.tile(np.array(list(pattern)).reshape(2, 2), (h, w))[:h, :w]
        got = image("pfmdemosaic -pattern=" + pattern)
        for channel, colour in enumerate("RGB"):
            own = np.pad(np.where(colours == colour, valid(a), np.nan), 1, constant_values=np.nan)
            around = np.nanmean([own[y:y + h, x:x + w] for y in range(3) for x in range(3)], 0)
            wanted = np.where(colours == colour, a, around.astype("f4"))
            np.testing.assert_array_equal(got[..., channel], wanted)
END
}

@test "pfminfo's statistics of a region agree with numpy" {
    check <<'END'
for h, w in (9, 12), (211, 307):
    a = holey(h, w, 3)
    save("a.pfm", a)
    box = valid(a)[2:h - 1, 3:w - 2].reshape(-1, 3)
    command = "pfminfo -region=3,2,%d,%d -get=" % (w - 5, h - 3)
    got = np.array(run(command + "count,sum,p0.1,median,p95,p99.9").split(), "f8").reshape(-1, 3)
    np.testing.assert_allclose(got[:2], [np.isfinite(box).sum(0), np.nansum(box, 0)], 1e-12)
    wanted = np.nanpercentile(box, [0.1, 50, 95, 99.9], 0)
    np.testing.assert_array_equal(got[2:].astype("f4"), wanted.astype("f4"))
    places = [*np.nanargmin(box, 0), *np.nanargmax(box, 0)]
    assert run(command + "min_at,max_at").split() == [
        b"%d,%d" % (3 + i % (w - 5), 2 + i // (w - 5)) for i in places]
END
}

@test "pfmdiff's scores agree with numpy" {
    check <<'END'
a, b, mask = holey(151, 203, 3), holey(151, 203, 3), holey(151, 203).clip(0)
save("a.pfm", a), save("b.pfm", b), save("mask.pfm", mask)
got = json.loads(run("pfmdiff -json -valid -mask=mask.pfm -tolerance=30 -relative=0.5 -peak=9 - b.pfm"))
counts = np.isfinite(a) & (valid(mask) > 0)[..., None]
error = abs(valid(a) - valid(b))[counts]
differ = ~(error <= np.maximum(30, 0.5 * abs(a[counts])))
rmse = np.sqrt(np.nanmean(error ** 2))
for key, wanted in dict(samples=counts.sum(), differ=differ.sum(), share=differ.mean(), rmse=rmse,
                        missing=np.isnan(error).sum(), mean_error=np.nanmean(error),
                        psnr=20 * np.log10(9 / rmse)).items():
    np.testing.assert_allclose(got[key], wanted, 1e-11, err_msg=key)
END
}
