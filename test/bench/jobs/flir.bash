# shellcheck shell=bash disable=SC2016,SC2154
# FLIR. See job in ../run.sh.
input in.frame.fff 'scene u16le 320 240 1 14000 20000 | flir_frame 320 240'
input in.frames.seq 'for _ in $(seq 300); do cat in.frame.fff; done'
input in.frames.pfm 'for _ in $(seq 300); do flirtopfm in.frame.fff; done'

job 'flirtopfm, 300 frames of 320x240' 2 'flirtopfm in.frames.seq >out' 'cmp out in.frames.pfm' \
    'cat in.frames.pfm >out'
