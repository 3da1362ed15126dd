#!/usr/bin/env bats
# Each call fails in turn. See faults/calls.c.
load common

@test "each tool's main path survives every fault" {
    samples
    for tool in $(filters); do
        read -ra needed <<<"$(arguments_for "$tool")"
        sweep "$tool" "$(sample_for "$tool")" "${needed[@]}"
    done
    sweep pfmdiff sample.pfm sample.pfm
}

@test "so does the reading of every other sample" {
    samples
    for tool in $(filters); do rm -f "$(sample_for "$tool")"; done
    for file in sample.*; do sweep pfminfo "$file" -stats; done
}

@test "so do the mappings" {
    samples
    sweep pfmtopng sample.grey.pfm -range=99% -curve=srgb -palette=iron
    echo P3 2 1 9 0 0 9 9 0 0 >ramp.ppm
    sweep pfmtopam sample.grey.pfm -range=zscale -nodata=0 -palette=@ramp.ppm
    sweep pamtopfm sample.pgm -curve=srgb
    sweep pfminfo sample.pam -total -json
    sweep pfminfo sample.pbm -histogram
    sweep pfminfo sample.pgm -at=1,1
}

@test "so do a FITS file's cards" {
    samples
    sweep pfminfo sample.fits -json -stats
}

@test "so do many blocks, and a spill" {
    noisy_pfm PF 300 200 1 0 1 >a.pfm
    sweep pfmtofits a.pfm
    PFMUTILS_MEMORY=0 sweep pfmtopam a.pfm -range=minmax
}

@test "a full or missing TMPDIR is named, with the remedy" {
    noisy_pfm PF 300 200 1 >a.pfm
    export PFMUTILS_MEMORY=0
    TMPDIR=absent refuses 'cannot create a temporary file in absent.*TMPDIR' piped a.pfm pnmflip-tb
    FAULT=write FAULT_AT=2 refuses 'temporary file.*No space left.*PFMUTILS_MEMORY' \
        piped a.pfm "$PROGRAMS/test/faulty/pnmflip-tb"
    (ulimit -f 100 && refuses 'temporary file.*too large' piped a.pfm pnmflip-tb)
}

@test "a file that shrinks while it is read is an error" {
    noisy_pfm PF 300 200 1 >a.pfm
    FAULT=shrink FAULT_AT=2 FAULT_FILE=a.pfm refuses 'the file shrank' "$PROGRAMS/test/faulty/pnmflip-tb" a.pfm
}

@test "a kill during a spill leaves no file" {
    noisy_pfm PF 300 200 1 >a.pfm
    mkdir spill
    run -137 piped a.pfm env TMPDIR=spill PFMUTILS_MEMORY=0 FAULT=kill FAULT_AT=2 "$PROGRAMS/test/faulty/pnmflip-tb"
    rmdir spill
}
