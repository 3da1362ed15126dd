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

@test "DWA agrees with OpenImageIO, and is exact where it loses nothing" {
    needs oiiotool exrmaketiled
    needs_python numpy
    local type layout steps=() name
    picture 301 275
    for type in half float; do
        steps+=(-i a.exr --ch 'R,G,B,A=G,Y=R,Z=B,n.R=B,n.G=R,n.B=G,p.R=G' --origin -7+3 -d "$type")
        for layout in 'dwaa --scanline' 'dwab:200 --scanline' 'dwaa:5 --tile 60 44'; do
            # shellcheck disable=SC2206
            steps+=(--compression $layout -o "$type.${#layout}${layout:3:1}.dwa")
        done
    done
    oiiotool "${steps[@]/%.dwa/.dwa.exr}"
    scene u32le 99 100 1 0 9 | exr size=99x50 A:u id:u Y:h >integers.exr
    exrmaketiled -z dwab integers.exr integers.tiled.exr
    pfmdiff integers.exr integers.tiled.exr -channel=2,3
    steps=()
    for name in *.dwa.exr; do steps+=(-i "$name" --compression zip -o "$name.zip.exr"); done
    oiiotool "${steps[@]}"
    for name in *.dwa.exr; do
        silent exrtopfm -keep "$name" >"$name.ours"
        PFMUTILS_KERNELS=plain PFMUTILS_THREADS=1 exrtopfm -keep "$name" | cmp - "$name.ours"
        exrtopfm -keep "$name.zip.exr" >"$name.theirs"
        exrtopfm -layer=p "$name" | pfmdiff - <(pfmcut -channel=10 "$name.ours")
    done
    "$PYTHON" -c '
import glob, numpy
names = glob.glob("*.dwa.exr")
assert len(names) == 6
for name in names:
    files = [open(name + end, "rb").read() for end in (".ours", ".theirs")]
    kind = ">f4" if b"\nendian: big\n" in files[0] else "<f4"
    ours, theirs = (numpy.frombuffer(file[-301 * 275 * 40:], kind).reshape(-1, 10) for file in files)
    assert (ours[:, [3, 5]] == theirs[:, [3, 5]]).all(), name
    error = abs(ours - theirs) / abs(theirs).max(axis=1, keepdims=True)
    assert error.max() < 0.02 and (error > 0.002).mean() < 0.01, name'
    oiiotool a.exr --ch R,G,B,AO.R=B,AO.G=R,AO.B=G -d half --compression dwaa -o layers.exr
    notes 'versions of OpenEXR disagree' exrtopfm -layer=AO layers.exr >/dev/null
}

@test "a kept image lies where OpenImageIO puts it, with its channels and attributes" {
    needs oiiotool exrheader
    local step steps=()
    picture 40 30
    oiiotool a.exr --ch R,G,B,A=G,Z=R,n.X=B,n.Y=G,n.Z=R -d half -d Z=float --origin +6+4 --fullsize 60x48+0+0 \
        --attrib owner 'A. N. Other' --attrib:type=float focus 2.5 --attrib:type=timecode smpte:TimeCode 01:02:03:04 \
        --attrib "$(printf %040d 0)" 7 --compression zip -o passes.exr
    silent pfmcut -keep -top=10 -left=3 passes.exr | silent pfmtoexr >cut.exr
    pfmflip -keep -leftright passes.exr | pfmtoexr >flop.exr
    pfmflip -keep -topbottom passes.exr | pfmtoexr >flip.exr
    pfmflip -keep -transpose passes.exr | pfmtoexr >transpose.exr
    for step in 'cut --crop 37x20+9+14' 'flop --flop' 'flip --flip' 'transpose --transpose'; do
        # shellcheck disable=SC2206
        steps+=(-i passes.exr ${step#* } -o "${step%% *}.wanted.exr")
    done
    oiiotool "${steps[@]}"
    for step in cut flop flip transpose; do
        oiiotool --fail 0 $step.exr $step.wanted.exr --diff
        diff <(exrheader $step.exr | grep 'Window .*box') <(exrheader $step.wanted.exr | grep 'Window .*box')
        diff <(exrheader $step.exr | grep -v '^file .*:$\|Window') <(exrheader passes.exr | grep -v '^file .*:$\|Window')
    done
}

@test "OpenEXR and OpenImageIO read the parts that pfmtoexr writes" {
    needs oiiotool exrheader
    picture 40 33
    oiiotool a.exr --attrib oiio:subimagename beauty a.exr --ch Z=G --crop 9x20+3+4 --attrib oiio:subimagename depth \
        --siappend --compression piz -o parts.exr
    exrtopfm -keep parts.exr | silent pfmtoexr >back.exr
    oiiotool -a --fail 0 parts.exr back.exr --diff
    exrheader back.exr | grep -E '^(name|dataWindow|file back)' | sed 's/ (type .*): / /' |
        is 'file back.exr:' 'dataWindow (0 0) - (39 32)' 'name "beauty"' 'dataWindow (3 4) - (11 23)' 'name "depth"'
    { nrrd float '2 1 5 3' 'kinds: list domain domain time' && noise f32le 30 1 0 1; } | pfmtoexr -quiet -compression=none >cube.exr
    oiiotool --info -a --stats cube.exr | grep -c 'Stats Avg' | is 3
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
    oiiotool a.exr -d half --compression b44 -o in.exr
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
