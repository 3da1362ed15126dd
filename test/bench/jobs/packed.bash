# shellcheck shell=bash disable=SC2016,SC2154
# RAW with no header. See job in ../run.sh.
input in.packed.bin 'scene u8 6144 6144 1 0.5 255.5'
input in.packed.pam 'PFMUTILS_KERNELS=plain rawtopam -width=4096 -height=6144 -packing=mipi -bits=12 in.packed.bin'
job 'rawtopam, packed 12-bit' 1.4 'rawtopam -width=4096 -height=6144 -packing=mipi -bits=12 in.packed.bin >out' \
    'cmp out in.packed.pam' 'cat in.packed.pam >out'
