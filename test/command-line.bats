#!/usr/bin/env bats
# What every tool does with its arguments and its standard output.
load common

@test "every tool has -help, -version, -quiet and -verbose, and refuses other options" {
    for tool in $(tools); do
        silent "$tool" -quiet -verbose -help | has "^usage: $PROGRAM_PREFIX$tool "
        silent "$tool" --version | has "^$PROGRAM_PREFIX$tool \(pfmutils\) [0-9]"
        misused "^$PROGRAM_PREFIX$tool: unknown option -bogus" "$tool" -bogus
    done
}

@test "options are spelled as in Netpbm" {
    row 1 >a.pfm
    cp a.pfm ./-b
    for words in '-maxval=9 a.pfm' '--maxval 9 a.pfm' 'a.pfm -max 9' '-m=9 -- -b' '-m 5 -m 9 -' '-m 9'; do
        # shellcheck disable=SC2086
        pfmtopam $words <a.pfm | levels | is '1 1 1 9: 9'
    done
    pfmtopam -v a.pfm 2>&1 >out | has 'image 1: pfm, 1x1'
    printf 'P2 1 1 1 1' | pamtopfm -e big -s 2 | first -n 3 | is Pf '1 1' 2.000000
}

@test "a wrong command line is exit 2" {
    misused 'ambiguous: it could be -palette or -pnm or -plain' pfmtopam -p
    misused 'needs a value' pfmtopam -maxval
    misused 'takes no value' pfmtopam -pnm=1
    misused 'takes one file' pfmtopam a b
    misused 'exclude each other' pfmtopam -topdown -bottomup
    misused 'bad -image "0"' pfmtopam -image=0
    misused 'bad -skip' rawtopam -skip=-1
    PFMUTILS_MEMORY=lots misused 'bad PFMUTILS_MEMORY' pfmtopam
}

@test "input that is missing, empty or of another format is named" {
    samples
    for tool in $(filters); do
        refuses "$tool: standard input: empty" use "$tool"
        refuses "$tool: absent: cannot open: No such file" use "$tool" absent
        refuses 'cannot read: Is a directory' use "$tool" .
        echo hello | refuses 'not .*it starts with "hello|csvtopfm.*no matrix' use "$tool"
    done
    refuses "this is a FLIR FPF file; use ${PROGRAM_PREFIX}fpftopfm$" pfmtopam sample.fpf
    refuses 'this is a FITS file' rawtopam sample.fits
    refuses 'this is a PFM file' pamtopfm sample.pfm
    refuses 'sample.pfm: this is a PFM file, but a FITS file is needed' pfmtofits -like=sample.pfm sample.pfm
    refuses 'this is gzip data' fpftopfm sample.fits.gz
    refuses "this is a PNG file; use ${PROGRAM_PREFIX}pngtopfm" pamtopfm sample.png
    refuses 'this is a NumPy .npy file' pfmtopam sample.npy
    echo '#?RADIANCE' | refuses 'this is a Radiance file' pfmtopam
}

@test "a failed write is exit 1" {
    [ -w /dev/full ] || skip 'there is no /dev/full'
    samples
    for tool in $(filters); do
        ends 1 'cannot write to standard output: No space' use "$tool" -quiet "$(sample_for "$tool")" >/dev/full
    done
    refuses 'cannot write' sh -c 'pfmtopam sample.pfm >&-'
}

@test "a closed pipe ends a tool quietly, even if SIGPIPE was ignored" {
    noisy_pfm PF 500 500 1 >a.pfm
    (trap '' PIPE && { pfmtoraw a.pfm 2>errors || echo $? >status; } | true)
    is 141 <status
    is '' <errors
}

@test "binary is not written to a terminal, nor an image awaited from one" {
    needs script
    row 1 >a.pfm
    run -2 script -qec 'pfmtopam a.pfm' /dev/null
    has 'will not write binary to a terminal; usage' <<<"$output"
    run -2 script -qec 'pfminfo' /dev/null
    has 'will not read an image from a terminal; usage' <<<"$output"
    run -0 script -qec 'pfmtopam -pnm -plain a.pfm' /dev/null
    has '^P2' <<<"$output"
}

@test "HDF5, DICOM and MRC are named" {
    printf '\211HDF\r\n\32\n' | refuses 'this is an HDF5 file.*h5py' pfminfo
    { zeros 128 && printf DICM; } | refuses 'this is a DICOM file.*pydicom' tifftopfm
    { printf 'II*\0\0\0\1\0' && zeros 120 && printf DICM; } >a.dcm
    refuses 'this is a DICOM file' pfminfo a.dcm
    { pack u32le 32 && zeros 204 && printf 'MAP DD\0\0'; } | refuses 'this is an MRC file.*mrcfile' pfmcut
    { printf '%0127d\n' 0 && printf 'DICM\n1,2\n3,4\n'; } | { pfminfo 2>&1 || :; } | { grep -c DICOM || :; } | is 0
}
