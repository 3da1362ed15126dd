#!/usr/bin/env bats
# Middlebury flow and Radiance pictures beside OpenCV and OpenImageIO.
load common

@test "OpenCV agrees on flow files and Radiance pictures, both ways" {
    needs_python cv2
    "$PYTHON" - <<'END'
import cv2, numpy
random = numpy.random.default_rng(1)
flow = random.normal(0, 9, (30, 41, 2)).astype("f4")
cv2.writeOpticalFlow("cv.flo", flow)
cv2.imwrite("flow.pfm", numpy.dstack([numpy.zeros((30, 41), "f4"), flow[..., 1], flow[..., 0]]))
picture = numpy.exp(random.normal(0, 5, (30, 300, 3))).astype("f4")
picture[::2, 20:280] = picture[::2, 20:21]
cv2.imwrite("picture.pfm", picture)
cv2.imwrite("cv.hdr", picture)
cv2.imwrite("cv.pfm", cv2.imread("cv.hdr", -1))
END
    pfmdiff cv.flo flow.pfm
    pfmtoflo flow.pfm | cmp - cv.flo
    pfmdiff cv.hdr cv.pfm
    pfmtohdr picture.pfm >ours.hdr
    hdrtopfm ours.hdr >ours.pfm
    "$PYTHON" - <<'END'
import cv2
picture, ours = cv2.imread("picture.pfm", -1), cv2.imread("ours.hdr", -1)
assert (ours == cv2.imread("ours.pfm", -1)).all()
assert (abs(ours - picture) <= picture.max(2, keepdims=True) / 255).all()
END
}

@test "OpenImageIO agrees on Radiance pictures, both ways" {
    needs oiiotool
    noisy_pfm PF 200 30 1 0 900 | pfmtohdr >ours.hdr
    oiiotool ours.hdr -d float -o ours.exr -o theirs.hdr
    pfmdiff ours.hdr ours.exr
    pfmdiff theirs.hdr ours.exr
}
