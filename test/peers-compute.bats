#!/usr/bin/env bats
# pfmcalc, pfmscale, pfmcombine and pfmfilter beside their peers, on random images with holes.
load common

# Runs the Python on standard input, after these helpers.
with_numpy() {
    cat - >body.py
    cat - body.py <<'END' | "$PYTHON" -
import subprocess
import numpy as np
np.seterr(all='ignore')
random = np.random.default_rng(1)

def image(height, width, channels=1, holes=0.2):
    values = random.uniform(-50, 200, (height, width, channels)).astype('f4')
    for hole in np.nan, np.inf:
        values[random.random(values.shape) < holes / 2] = hole
    return values.astype('f8')

def save(name, values, top_down=False):
    height, width, channels = values.shape
    if top_down:
        header = (f'Magic=RAW\nWidth={width}\nHeight={height}\nNumChan={channels}\n'
                  'ByteOrder=Intel\nScanOrder=TopDown\nPixelType=double\n')
    else:
        header = f'{"Pf" if channels == 1 else "PF"}\n{width} {height}\n-1\n'
    with open(name, 'wb') as file:
        file.write(header.encode())
        file.write((values.astype('<f8') if top_down else values[::-1].astype('<f4')).tobytes())
    return name

# The last word is a file, which is also given through a pipe.
def check(words, wanted, tolerance=0, piped=True):
    output = subprocess.check_output(words)
    with open(words[-1], 'rb') as file:
        assert not piped or output == subprocess.check_output(words[:-1] + ['-'], input=file.read()), words
    _, size, scale, data = output.split(b'\n', 3)
    width, height = map(int, size.split())
    got = np.frombuffer(data, '<f4' if float(scale) < 0 else '>f4').reshape(height, width, -1)
    np.testing.assert_allclose(got[::-1], np.atleast_3d(wanted).astype('f4'), rtol=2e-7,
                               atol=tolerance, err_msg=str(words))

END
}

@test "pfmcalc agrees with numpy" {
    needs_python numpy
    with_numpy <<'END'
a, b, c = image(131, 257, 3), image(131, 257), image(131, 257, 3)
files = [save('a', a), save('b', b, True), save('c', c, True)]
y, x = np.mgrid[:131, :257, :1][:2]
def moved(values, right, down):
    padded = np.pad(values, ((300, 300), (300, 300), (0, 0)), constant_values=np.nan)
    return padded[300 + down:431 + down, 300 + right:557 + right]

for text, wanted in [
        ('a[1,0] - b[0,-1] * c2[-3,130]', moved(a, 1, 0) - moved(b, 0, -1) * moved(c, -3, 130)[..., 1:2]),
        ('a[256,-7] + isinf(b) + isnan(c[-257,0])', moved(a, 256, -7) + np.isinf(b) + 1),
        ('atan(a/b), hypot(a, c), atan(c)', np.dstack([np.arctan(a / b)[..., 0], np.hypot(a, c)[..., 1], np.arctan(c)[..., 2]])),
        ('(a-b)/c', (a - b) / c),
        ('a>20 && b<90 ? c : nan', np.where((a > 20) & (b < 90), c, np.nan)),
        ('min(a,b) + max(b,c)^2', np.minimum(a, b) + np.maximum(b, c) ** 2),
        ('clamp(a, 0, 99) * log(b) + atan2(c, x-y)', np.clip(a, 0, 99) * np.log(b) + np.arctan2(c, x - y)),
        ('a3, b*y, c%7', np.dstack([a[..., 2], b * y, np.fmod(c[..., 2], 7)]))]:
    check(['pfmcalc', text] + files, wanted)
END
}

@test "pfmscale agrees with OpenCV, weighing only the valid samples" {
    needs_python numpy,cv2
    with_numpy <<'END'
import cv2
def resized(values, size, how):
    valid = np.isfinite(values)
    weights = cv2.resize(valid.astype('f8'), size, interpolation=how)
    sums = cv2.resize(np.where(valid, values, 0), size, interpolation=how)
    return np.where(weights > 1e-5, sums / weights, np.nan)

for height, width, channels, top_down in (37, 53, 1, False), (41, 29, 3, True):
    values = image(height, width, channels, 0.4)
    name = save('a', values, top_down)
    for options, size, how in [([], (17, 11), cv2.INTER_AREA), ([], (28, 36), cv2.INTER_AREA),
                               (['-filter=triangle'], (64, 128), cv2.INTER_LINEAR)]:
        check(['pfmscale', f'-width={size[0]}', f'-height={size[1]}'] + options + [name],
              resized(values, size, how), 1e-3)
    check(['pfmscale', '-width=64', '-height=16', '-nomix', name],
          cv2.resize(values, (64, 16), interpolation=cv2.INTER_NEAREST_EXACT))
    for n in 2, 5:
        padded = np.pad(values, ((0, -height % n), (0, -width % n), (0, 0)), constant_values=np.nan)
        blocks = np.ma.masked_invalid(padded).reshape(-1, n, padded.shape[1] // n, n, channels)
        check(['pfmscale', f'-reduce={n}', name], blocks.mean((1, 3)).filled(np.nan))
        check(['pfmscale', f'-reduce={n}', '-sum', name], blocks.sum((1, 3)).filled(np.nan))
END
}

@test "pfmcombine agrees with numpy" {
    needs_python numpy
    with_numpy <<'END'
for count, shape in (4, (61, 97, 3, 0.6)), (9, (131, 67, 1, 0.2)), (70, (89, 101, 1, 0.9)):
    frames = [image(*shape) for _ in range(count)]
    files = [save(f'{i}', frame, i % 5 > 2) for i, frame in enumerate(frames)]
    stack = np.ma.masked_invalid(frames)
    for method, wanted in dict(mean=stack.mean(0), median=np.ma.median(stack, 0), min=stack.min(0),
                               max=stack.max(0), sum=stack.sum(0), stddev=stack.std(0),
                               count=stack.count(0)).items():
        check(['pfmcombine', '-method=' + method] + files, np.ma.filled(wanted, np.nan))
END
}

@test "pfmfilter agrees with scipy and numpy, with holes and with windows larger than the image" {
    needs_python numpy,scipy
    with_numpy <<'END'
import warnings
from scipy import ndimage
warnings.simplefilter('ignore')

def gaussian(values, sigma):
    valid = np.isfinite(values)
    blur = lambda v: ndimage.gaussian_filter(v, (sigma, sigma, 0), mode='constant')
    return blur(np.where(valid, values, 0)) / blur(valid.astype('f8'))

def windowed(values, side, statistic):
    down, across = (min(side // 2, size - 1) for size in values.shape[:2])
    padded = np.pad(np.where(np.isfinite(values), values, np.nan),
                    ((down, down), (across, across), (0, 0)), constant_values=np.nan)
    windows = np.lib.stride_tricks.sliding_window_view(padded, (2 * down + 1, 2 * across + 1), (0, 1))
    return statistic(windows, axis=(3, 4))

for shape, top_down, sigmas, sides in [((1, 1), False, [2], [3]), ((9, 1, 3), True, [0.1, 250], [1, 255]),
                                       ((23, 19, 3, 0.9), False, [0.6, 9], [3, 11, 41]),
                                       ((14, 301, 1, 0.1), True, [1.3], [5, 13]),
                                       ((19, 2101, 1, 0.0002), False, [2], [3]),
                                       ((5, 701, 3, 0), False, [0.4], [3])]:
    values = image(*shape)
    name, valid = save('a', values, top_down), np.isfinite(values)
    cases = [(f'-gaussian={sigma}', gaussian(values, sigma)) for sigma in sigmas]
    cases += [(f'-{word}={side}', windowed(values, side, getattr(np, 'nan' + word)))
              for side in sides for word in ('mean', 'median', 'min', 'max')]
    for option, wanted in cases:
        check(['pfmfilter', option, name], np.where(valid, wanted, np.nan), 1e-11, piped=False)
        check(['pfmfilter', option, '-fillholes', name], np.where(valid, values, wanted), 1e-11,
              piped='median' in option)
END
}

@test "pfmcombine -method=clip agrees with astropy" {
    needs_python numpy,astropy
    with_numpy <<'END'
import warnings
from astropy.stats import sigma_clip
warnings.simplefilter('ignore')
for count, sigma, shape in (9, 3, (61, 67, 1, 0.1)), (30, 1.5, (31, 17, 3, 0.5)), (4, 1.1, (9, 40, 1, 0.7)), (1100, 2, (2, 3)):
    frames = np.array([image(*shape) for _ in range(count)])
    frames = (frames ** 9 / 1e15).astype('f4').astype('f8')
    with open('all', 'wb') as stream:
        for frame in frames:
            stream.write(open(save('a', frame), 'rb').read())
    wanted = sigma_clip(frames, sigma, axis=0).mean(0).filled(np.nan)
    assert not np.allclose(wanted, np.ma.masked_invalid(frames).mean(0).filled(np.nan), equal_nan=True)
    check(['pfmcombine', '-method=clip'] + [f'-sigma={sigma}'] * (sigma != 3) + ['all'], wanted)
END
}

@test "the recipes for slope and shaded relief agree with gdaldem" {
    needs gdaldem gdal_translate
    { printf '%s\n' 'ncols 61' 'nrows 47' 'xllcorner 0' 'yllcorner 0' 'cellsize 30' &&
        scene f32le 61 47 1 0 900 | unpack f32le; } >dem.asc
    gdal_translate -q -ot Float32 dem.asc dem.tif
    local east='(a[1,-1]+2*a[1,0]+a[1,1]-a[-1,-1]-2*a[-1,0]-a[-1,1])/(8*30)'
    local south='(a[-1,1]+2*a[0,1]+a[1,1]-a[-1,-1]-2*a[0,-1]-a[1,-1])/(8*30)'
    gdaldem slope -q dem.tif slope.tif
    pfmcalc "atan(hypot($east, $south))*180/pi" dem.tif >slope.pfm
    pfmcalc 'isnan(a) != isnan(b) || abs(a-b) > 1e-3' slope.pfm slope.tif | pfminfo -get=max | is 0
    pfminfo -get=count slope.pfm | is $((59 * 45))
    gdaldem hillshade -q dem.tif shade.tif
    pfmcalc "1+254*max(0, (sqrt(.5) + ($east+$south)/2)/sqrt(1+($east)^2+($south)^2))" dem.tif |
        pfmcalc 'isnan(a) != isnan(b) || abs(a-b) > 0.51' - shade.tif | pfminfo -get=max | is 0
}
