#!/usr/bin/env bats
# PNG, FLIR and gzip beside other programs.
load common

@test "what libpng writes is read as Netpbm reads it" {
    needs pnmtopng pngtopam
    for kind in 'P5 1 1' 'P5 1 15' 'P5 1 255' 'P6 3 255' 'P6 3 3'; do
        read -r magic channels maxval <<<"$kind"
        { echo "$magic 67 41 $maxval" && scene u8 67 41 "$channels" 0 "$maxval.9"; } >"$magic-$maxval.pnm"
    done
    { echo P6 67 41 65535 && scene u16be 67 41 3 0 65535; } >deep.pnm
    for file in *.pnm; do
        for way in -paeth -avg -interlace; do
            netpbm pnmtopng $way "$file" >a.png
            pngtopfm a.png | pfmdiff -tolerance=1e-7 - <(pamtopfm "$file") >out
        done
    done
    pngtopfm a.png | cmp - <(netpbm pngtopam a.png | pamtopfm)
}

@test "zlib's every strategy is unpacked, and a cut file gives all that zlib gets from it" {
    needs_python zlib
    scene u16be 300 200 1 0 4000 >samples
    "$PYTHON" - <<'END'
import zlib
image = b'P5 300 200 65535\n' + open('samples', 'rb').read()
open('a.pgm', 'wb').write(image)
for strategy in range(5):
    for memory in 1, 9:
        z = zlib.compressobj(6, 8, 31, memory, strategy)
        open(f'whole{strategy}{memory}.gz', 'wb').write(z.compress(image) + z.flush())
z = zlib.compressobj(9, 8, 31)
frames = [b'P5 1 1 255 %c' % (n * n % 7) for n in range(60)]
packed = z.compress(b''.join(frames)) + z.flush()
with open('counts', 'w') as counts:
    for cut in range(10, len(packed)):
        open(f'{cut}.gz', 'wb').write(packed[:cut])
        print(cut, len(zlib.decompressobj(31).decompress(packed[:cut])) // 12, file=counts)
END
    for file in whole*.gz; do pfmdiff "$file" a.pgm >out; done
    while read -r cut count; do
        ends 1 truncated pfminfo -get=max "$cut.gz" </dev/null | wc -l | is "$count"
    done <counts
}

@test "ExifTool finds the same constants in a FLIR JPEG" {
    needs exiftool
    samples
    exiftool -n -s3 -Emissivity -ObjectDistance -PlanckR1 -PlanckR2 -PlanckB -PlanckO -AtmosphericTransX sample.jpg |
        near 1e-6 "$(pfminfo -get=emissivity,distance,planck_r1,planck_r2,planck_b,planck_o,air_x sample.jpg)"
}

# remedy FILE: runs the command that the refusal gives.
remedy() {
    flirtopfm "$1" 2>said || true
    bash -o pipefail -c "$(sed 's/.*counts: //' said)" 2>log
}

@test "the remedies for CSQ and DJI give the counts" {
    needs exiftool ffmpeg
    scene u16le 640 512 1 9000 20000 >counts
    rawtopfm -width=640 -height=512 -type=short -endian=little counts >wanted.pfm
    ffmpeg -v error -f rawvideo -pix_fmt gray16le -s 640x512 -i counts -c:v jpegls -f image2pipe - |
        flir_raw le 640 512 >raw
    fff le 1:4:raw >x.csq
    remedy x.csq | cmp - wanted.pfm
    split -b 65532 counts piece
    {
        printf '\377\330'
        printf 'Exif\0\0MM\0*\0\0\0\10\0\1\1\17\0\2\0\0\0\4DJI\0\0\0\0\0' | jpeg_segment 0xe1
        for piece in piece*; do jpeg_segment 0xe3 <"$piece"; done
        jpeg_picture
    } >x.jpg
    remedy x.jpg | cmp - wanted.pfm
}
