#!/usr/bin/env bats
# NPY beside numpy.
load common

@test "any order of axes gives the bytes that numpy saves for the transposed array" {
    needs_python numpy
    "$PYTHON" - <<'END'
import itertools, numpy as n
random = n.random.default_rng(1)
def case(name, images, axes, order):
    n.save(f"{name}-{order}.{axes}.npy", n.array(images.transpose(["NHWC".index(a) for a in axes]), order=order))
    with open(f"{name}-{order}.wanted", "wb") as wanted:
        for image in images:
            n.save(wanted, image.astype("<f4"))
small = random.integers(0, 60000, (2, 5, 7, 3)).astype(">u2")
for axes in itertools.permutations("NHWC"):
    for order in "CF":
        case("small", small, "".join(axes), order)
large = random.random((5, 301, 299, 3))
for axes in "NHWC", "WCNH":
    case("large", large, axes, "F")
END
    for file in *.npy; do
        IFS=. read -r name axes _ <<<"$file"
        npytopfm -axes="$axes" "$file" | pfmtonpy | cmp - "$name.wanted"
    done
    piped large-F.NHWC.npy npytopfm | pfmtonpy | cmp - large-F.wanted
}

@test "a kept array comes back as numpy saved it, whatever its shape and type" {
    needs_python numpy
    "$PYTHON" - <<-END
	import numpy as n
	shapes = [(), (7,), (5, 6), (5, 6, 1), (5, 6, 2), (3, 5, 6), (4, 5, 6), (2, 5, 6, 3), (1, 1, 5, 6), (2, 7, 5, 6),
	          (1, 1, 2, 5, 6, 4), (1, 5, 6)]
	for i, (shape, kind) in enumerate(zip(shapes, '<u2 <f8 ? |i1 <f2 <u8 <i8 <f4 <i4 <u4 <i2 |u1'.split())):
	    a = (n.arange(n.prod(shape, dtype=int)).reshape(shape) + (2 ** 60 if kind[1:] in ('u8', 'i8') else 0)).astype(kind)
	    n.save('%d.npy' % i, a)
	a = n.arange(120, dtype='<i2').reshape(4, 5, 6)
	n.save('cube', a)
	n.save('doubled', (a * 2).astype('<f4'))
	n.save('turned', n.ascontiguousarray(n.rot90(a[1::2], axes=(1, 2))))
	END
    for file in [0-9]*.npy; do silent pfmcut -keep "$file" | silent pfmtonpy | cmp - "$file"; done
    pfmcalc -keep 'a*2' cube.npy | pfmtonpy | cmp - doubled.npy
    pfmflip -keep -r90 -image=2::2 cube.npy | pfmtonpy | cmp - turned.npy
    pfmtonpy -type=i16 <(pfmcalc -keep a/2 doubled.npy) | cmp - cube.npy
}
