# shellcheck shell=bash disable=SC2016,SC2154
# The benchmark's jobs. See job in run.sh, which sets the variables. Checks are expanded when run.
vips=$PEERS/vips magick=$PEERS/convert
copy_rgb='cat in.rgb.pfm >out' copy_grey='cat in.grey.pfm >out'
is_8_bit='pfmdiff -tolerance=1 out in.rgb.ppm'

# cat copies inside the kernel. This is the least that it costs to have the bytes in hand.
job 'dd, the floor for a conversion' - 'dd if=in.rgb.pfm bs=128k status=none >out' 'cmp out in.rgb.pfm' "$copy_rgb"
job 'pfmtopam, 8-bit' 1.1 'pfmtopam in.rgb.pfm >out' "$is_8_bit" "$copy_rgb" \
    vips "$vips linear in.rgb.pfm out.ppm 255 0.5 --uchar" Netpbm "$PEERS/pfmtopam in.rgb.pfm >out" \
    ImageMagick "$magick in.rgb.pfm -depth 8 out.pam"
job 'pfmtopam, big-endian to 16-bit' 1.3 'pfmtopam -maxval=65535 in.big.pfm >out' \
    'pfmdiff -tolerance=1 out in.deep.ppm' "$copy_rgb"
job 'pamtopfm' 1.3 'pamtopfm in.rgb.ppm >out' 'pfmdiff -tolerance=0.002 out in.rgb.raw' "$copy_rgb" \
    vips "$vips linear in.rgb.ppm out.pfm 0.00392157 0" Netpbm "$PEERS/pamtopfm in.rgb.ppm >out"
job 'pnmflip-tb, PPM' 1.3 'pnmflip-tb in.rgb.ppm >out' \
    'pamtopfm out | pfmdiff -topdown -tolerance=0.002 - in.rgb.raw' 'cat in.rgb.ppm >out' \
    vips "$vips flip in.rgb.ppm out.ppm vertical" Netpbm "$PEERS/pamflip -tb in.rgb.ppm >out"
job 'pnmflip-tb, PFM' 1.3 'pnmflip-tb in.rgb.pfm >out' 'pfmdiff -topdown out in.rgb.raw' "$copy_rgb" \
    vips "$vips flip in.rgb.pfm out.pfm vertical"
job 'pfmtopam from a pipe' 1.3 'cat in.rgb.pfm | pfmtopam >out' "$is_8_bit" 'cat in.rgb.pfm | cat >out'
job 'fpftopfm -unit=celsius' 1.4 'fpftopfm -unit=celsius in.grey.fpf >out' \
    'pfmdiff -tolerance=2e-5 out in.grey.raw' "$copy_grey"
job 'rawtopam, short' 1.4 'rawtopam in.short.raw >out' 'pfmdiff out in.short.raw' 'cat in.short.raw >out'
job 'pfmtofits, grey' 1.4 'pfmtofits in.grey.pfm >out' 'pfmdiff out in.grey.raw' "$copy_grey"
job 'pfmtofits, RGB' 1.4 'pfmtofits in.rgb.pfm >out' 'pfmdiff out in.rgb.raw' "$copy_rgb"
job 'fitstopfm, float' 1.4 'fitstopfm in.grey.fits >out' 'pfmdiff out in.grey.raw' "$copy_grey" \
    vips "$vips copy in.grey.fits out.pfm"
job 'fitstopfm, unsigned 16-bit' 1.4 'fitstopfm in.short.fits >out' \
    'pfmdiff -tolerance=1 out in.short.pfm' "$copy_grey" vips "$vips copy in.short.fits out.pfm"

# These are checked against the same work on doubles, which takes none of the vector kernels.
doubles='pfmtoraw -type=double'
rounded() { tail -n 3 | awk '{ printf "%.6f %.6f %.6f %.6f\n", $2, $3, $4, $5 }'; }
job 'pfminfo -stats' 1.5 'pfminfo -stats in.rgb.pfm >out' \
    "cmp <(rounded <out) <($doubles in.rgb.pfm | pfminfo -stats | rounded)" "$copy_rgb" \
    vips "$vips stats in.rgb.pfm out.v"
job 'pfmtopam -range=minmax' 2 'pfmtopam -range=minmax in.rgb.pfm >out' \
    "$doubles in.rgb.pfm | rawtopam -maxval=255 | pfmdiff -tolerance=1 out -" "$copy_rgb" \
    vips "$vips scale in.rgb.pfm out.ppm"
job 'pfmtopam -range=99% -palette=iron' 6 'pfmtopam -range=99% -palette=iron in.grey.pfm >out' \
    "$doubles in.grey.pfm | rawtopam -maxval=255 -range=99% -palette=iron | pfmdiff -tolerance=8 out -" \
    "$copy_grey"
job 'pfmtopam -curve=srgb' 2.5 'pfmtopam -curve=srgb in.rgb.pfm >out' \
    'pamtopfm -curve=srgb out | pfmdiff -tolerance=0.005 - in.rgb.raw' "$copy_rgb"

if [ -x "$PEERS/fpack" ]; then
    job 'fitstopfm, Rice 16-bit' - 'fitstopfm in.short.fz >out' 'pfmdiff out in.short.fits' "$copy_grey" \
        funpack "$PEERS/funpack -S in.short.fz >out"
fi
if [ -x "$PEERS/pngtopam" ]; then
    rounds=5 job 'pfmtopng' - 'pfmtopng in.rgb.pfm >out' \
        '$PEERS/pngtopam out | pfmdiff -tolerance=1 - in.rgb.ppm' "$copy_rgb" \
        vips "$vips linear in.rgb.pfm out.png 255 0.5 --uchar"
fi
rounds=5 job 'pamtopfm, plain PPM' - 'pamtopfm in.plain.ppm >out' \
    'pfmdiff -tolerance=0.002 out in.rgb.raw' "$copy_rgb" Netpbm "$PEERS/pamtopfm in.plain.ppm >out"
numpy=absent
if "$PEERS/python3" -c 'import numpy' 2>/dev/null; then numpy=$PEERS/python3; fi
rounds=3 job 'pfmtocsv' - 'pfmtocsv in.grey.pfm >out' \
    'cp out csv && tail -n 9 out | tr , "\n" | xargs pack f32le | cmp - <(tail -c 147456 in.grey.raw)' \
    'cat csv >out' numpy.savetxt "$numpy -c 'import numpy as n, sys
n.savetxt(\"out\", n.fromfile(sys.argv[1], \"<f4\").reshape(6144, -1), \"%.9g\", \",\")' in.grey.floats"
rm -f csv

each='mkdir out; for i in $(seq 300); do'
job 'fpftopfm, 300 files of 320x240' 1.3 "$each fpftopfm in.small.fpf >out/\$i; done" \
    'pfmdiff out/300 in.small.fpf' "$each cat in.small.fpf >out/\$i; done"

for shape in 'tall 1 x 16 million' 'wide 16 million x 1'; do
    job "pfmtopam, ${shape#* }" - "pfmtopam in.${shape%% *}.pfm >out" \
        "pfmdiff -tolerance=1 out in.${shape%% *}.raw" "cat in.${shape%% *}.pfm >out"
done
job 'pfmtopam, 100,000 images of 8x8' - 'pfmtopam in.tiny.pfm >out' 'pfmdiff -tolerance=1 out in.tiny.pam' \
    'cat in.tiny.pfm >out'

# Here the input is on disk, and is put out of the page cache before each run.
provide in.rgb.pfm
cp in.rgb.pfm "$on_disk"
prepare="sync '$on_disk'; dd if='$on_disk' iflag=nocache count=0" \
    job 'pfmtopam, not in the page cache' - "pfmtopam '$on_disk' >out" "$is_8_bit" "cat '$on_disk' >out"

rm -f in.{grey,short,plain,deep,big,tall,wide,tiny}.*
is_huge='pfmdiff -tolerance=1 out in.huge.ppm'
rounds=5 job 'pfmtopam, 10 times the size' 1.1 'pfmtopam in.huge.pfm >out' "$is_huge" 'cat in.huge.pfm >out'
rounds=5 job 'pfmtopam from a pipe, 10 times' 1.3 'cat in.huge.pfm | pfmtopam >out' "$is_huge" \
    'cat in.huge.pfm | cat >out'
