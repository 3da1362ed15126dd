# shellcheck shell=bash disable=SC2016,SC2154
# PFM, the Netpbm formats, FPF and RAW. See job in ../run.sh.
input in.deep.ppm "printf 'P6\n4096 3072\n65535\n' && scene u16be 4096 3072 3 0.5 65535.5"
input in.plain.ppm 'pfmtopam -pnm -plain in.rgb.pfm'
input in.big.pfm "printf 'PF\n4096 3072\n1\n' && pfmtoraw -noheader -bottomup -endian=big in.rgb.pfm"
input in.grey.fpf 'pfmtofpf -unit=celsius in.grey.pfm'
input in.small.fpf 'raw float f32le 320 240 1 0 40 | rawtopfm | pfmtofpf -unit=celsius'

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
rounds=5 job 'pamtopfm, plain PPM' - 'pamtopfm in.plain.ppm >out' \
    'pfmdiff -tolerance=0.002 out in.rgb.raw' "$copy_rgb" Netpbm "$PEERS/pamtopfm in.plain.ppm >out"

each='mkdir out; for i in $(seq 300); do'
job 'fpftopfm, 300 files of 320x240' 1.3 "$each fpftopfm in.small.fpf >out/\$i; done" \
    'pfmdiff out/300 in.small.fpf' "$each cat in.small.fpf >out/\$i; done"

# Here the input is on disk, and is put out of the page cache before each run.
input in.cold 'cp in.rgb.pfm "$on_disk"'
prepare="sync '$on_disk'; dd if='$on_disk' iflag=nocache count=0" \
    job 'pfmtopam, not in the page cache' - "pfmtopam '$on_disk' >out" "test -e in.cold && $is_8_bit" \
    "cat '$on_disk' >out"
