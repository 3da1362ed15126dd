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
