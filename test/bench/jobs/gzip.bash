# shellcheck shell=bash disable=SC2016,SC2154
# gzip. See job in ../run.sh.
input in.short.gz 'gzip <in.short.fits'
if have libdeflate-gzip; then
    rounds=5 job 'fitstopfm, gzipped 16-bit' - 'fitstopfm in.short.gz >out' 'pfmdiff out in.short.fits' \
        "$copy_grey" 'libdeflate>=1' "$PEERS/libdeflate-gzip -dc in.short.gz | fitstopfm >out"
fi
