# shellcheck shell=bash disable=SC2016,SC2154
# Images of extreme shapes and sizes. See job in ../run.sh.
input in.tall.pfm 'raw float f32le 1 16000000 1 0 1 | rawtopfm'
input in.tall.raw 'raw byte u8 1 16000000 1 0.5 255.5'
input in.wide.pfm 'raw float f32le 16000000 1 1 0 1 | rawtopfm'
input in.wide.raw 'raw byte u8 16000000 1 1 0.5 255.5'
input in.tiny.pfm 'scene f32 8 800000 3 0 1 | rawtopfm -width=8 -height=8 -numchan=3 -type=float'
input in.tiny.pam 'scene u8 8 800000 3 0.5 255.5 | rawtopam -width=8 -height=8 -numchan=3'
input in.huge.pfm "printf 'PF\n4096 30720\n-1\n' && repeat 10 tail -c 150994944 in.rgb.pfm"
input in.huge.ppm "printf 'P6\n4096 30720\n255\n' && repeat 10 tail -c 37748736 in.rgb.ppm"

for shape in 'tall 1 x 16 million' 'wide 16 million x 1'; do
    job "pfmtopam, ${shape#* }" - "pfmtopam in.${shape%% *}.pfm >out" \
        "pfmdiff -tolerance=1 out in.${shape%% *}.raw" "cat in.${shape%% *}.pfm >out"
done
job 'pfmtopam, 100,000 images of 8x8' - 'pfmtopam in.tiny.pfm >out' 'pfmdiff -tolerance=1 out in.tiny.pam' \
    'cat in.tiny.pfm >out'

rm -f in.{tall,wide,tiny}.*
is_huge='pfmdiff -tolerance=1 out in.huge.ppm'
rounds=5 job 'pfmtopam, 10 times the size' 1.1 'pfmtopam in.huge.pfm >out' "$is_huge" 'cat in.huge.pfm >out'
rounds=5 job 'pfmtopam from a pipe, 10 times' 1.3 'cat in.huge.pfm | pfmtopam >out' "$is_huge" \
    'cat in.huge.pfm | cat >out'
