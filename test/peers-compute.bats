#!/usr/bin/env bats
# pfmcalc, pfmscale and pfmcombine beside numpy and OpenCV, on random images with holes.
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
def check(words, wanted, tolerance=0):
    output = subprocess.check_output(words)
    with open(words[-1], 'rb') as file:
        assert output == subprocess.check_output(words[:-1] + ['-'], input=file.read()), words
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
for text, wanted in [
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
