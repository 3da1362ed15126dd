#!/usr/bin/env bats
# OpenEXR against OpenImageIO, OpenCV and OpenEXR's own tools.
load common

# A noisy scene that does not divide into tiles or chunks, as a.pfm and in a plain file, a.exr.
picture() {
    { pfm PF "$1" "$2" && scene f32le "$1" "$2" 3 -2 70; } >a.pfm
    pfmtoexr -compression=none a.pfm >a.exr
}

@test "what OpenImageIO writes is read bit for bit, in each type, compression and layout" {
    needs oiiotool
    local type packing layout steps=() name
    picture 301 75
    for type in half float uint32; do
        steps+=(-i a.exr)
        [ $type != uint32 ] || steps+=(--mulc 0.00001)
        steps+=(--origin -7+3 -d "$type")
        for layout in --scanline '--tile 64 48'; do
            for packing in none rle zips zip piz pxr24; do
                # shellcheck disable=SC2206
                steps+=($layout --compression "$packing" -o "$type.$packing.${layout:2:4}.exr")
            done
        done
    done
    oiiotool "${steps[@]}"
    steps=()
    for name in {half,float}.*.exr; do
        steps+=(-i "$name" --origin +0+0 -d float --scanline --compression none -o "wanted.$name")
    done
    oiiotool "${steps[@]}"
    exrtopfm float.none.scan.exr | pfmdiff - a.pfm
    exrtopfm half.none.scan.exr | pfmdiff -tolerance=0.04 - a.pfm
    for name in {half,float}.*.exr; do exrtopfm "$name" | cmp - <(exrtopfm "wanted.$name"); done
    pfminfo -get=type uint32.none.scan.exr | is u32
    for name in uint32.*.exr; do pfmdiff "$name" uint32.none.scan.exr; done
}

@test "mip maps, rip maps, parts and decreasing rows" {
    needs oiiotool exrmaketiled
    picture 75 41
    exrmaketiled -m -u -t 16 9 -z piz a.exr mip.exr
    exrmaketiled -r -t 20 20 -z rle a.exr rip.exr
    oiiotool a.exr --attrib openexr:lineOrder decreasingY --compression zip -o down.exr
    oiiotool a.exr a.exr --ch Z=G --siappend --compression piz -o parts.exr
    cat mip.exr rip.exr down.exr parts.exr >all.exr
    silent piped all.exr exrtopfm | cmp - <(for _ in 1 2 3 4; do exrtopfm a.exr; done && exrtopfm -channel=2 a.exr)
}

@test "OpenEXR, OpenImageIO and OpenCV read back what pfmtoexr writes" {
    needs oiiotool exrheader exrinfo
    needs_python 'cv2, numpy'
    local name half packing steps=()
    picture 67 35
    noisy_pfm Pf 67 35 1 -1000 1000 >b.pfm
    for name in a b; do
        for half in '' -half; do
            for packing in none zip; do
                pfmtoexr $half -compression=$packing $name.pfm | cat >$name$half.$packing.exr
                steps+=(-i "$name$half.$packing.exr" -d float -o "$name$half.$packing.tif")
            done
        done
    done
    oiiotool "${steps[@]}"
    for name in ?*.{none,zip}.exr; do
        # Its exit status means nothing in OpenEXR 3.1.
        { exrinfo -s "$name" 2>&1 || true; } | first -n1 | is "File '$name':"
        exrheader "$name" | first -n2 | has "^file $name:$"
    done
    OPENCV_IO_ENABLE_OPENEXR=1 "$PYTHON" -c '
import cv2, glob
names = glob.glob("*.*.exr") + glob.glob("*.tif")
assert len(names) == 16
for name in names:
    wanted = cv2.imread(name[0] + ".pfm", -1)
    if "half" in name:
        wanted = wanted.astype("f2").astype("f4")
    assert cv2.imread(name, -1).tobytes() == wanted.tobytes(), name'
}

@test "the remedies work" {
    needs oiiotool
    local remedy
    picture 40 33
    oiiotool a.exr -d half --compression dwaa -o in.exr
    remedy=$(exrtopfm in.exr 2>&1 | sed 's/.*with: //' || true)
    $remedy
    pfmdiff -tolerance=3 out.exr a.pfm
    oiiotool a.exr --ch R,G,B,A=1.0,Z=1.0 -o flat.exr
    oiiotool flat.exr --deepen -o in.exr
    silent pfminfo -get=width,refused in.exr | has '^40 deep'
    remedy=$(exrtopfm in.exr 2>&1 | sed 's/.*with: //' || true)
    $remedy
    exrtopfm -quiet out.exr | pfmdiff - a.pfm
}
