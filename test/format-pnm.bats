#!/usr/bin/env bats
# Reading and writing PBM, PGM, PPM and PAM.
load common

@test "P1 to P6 are read, and 1 in a PBM is black" {
    printf 'P1\n3 2\n100\n0 1 1' >1.pbm
    printf 'P4\n3 2\n\237\140' >4.pbm
    printf 'P2 2 1 4 1 4' >2.pgm
    printf 'P5 2 1 4 \1\4' >5.pgm
    printf 'P3\n1 1\n1000\n0 500 1000\n' >3.ppm
    { printf 'P6\n1 1\n1000\n' && pack u16be 0 500 1000; } >6.ppm
    for file in ?.pbm; do silent pamtopfm "$file" | floats | is 'Pf 3 2: 1 0 0 0 1 1'; done
    for file in ?.pgm; do silent pamtopfm "$file" | floats | is 'Pf 2 1: 0.25 1'; done
    for file in ?.ppm; do silent pamtopfm "$file" | floats | is 'PF 1 1: 0 0.5 1'; done
    pam 2 1 1 1 BLACKANDWHITE 1 0 | pamtopfm | floats | is 'Pf 2 1: 1 0'
}

@test "a comment is white space, in a header or a plain raster" {
    printf 'P2#\377\0\n2#a\r1\n4\n1#b\n#c\r4 # the end' >a.pgm
    silent pamtopfm a.pgm | floats | is 'Pf 2 1: 0.25 1'
}

@test "a sample above maxval is an error" {
    printf 'P5 2 1 4 \1\5' | refuses 'sample 5 is above maxval 4' pamtopfm
    pam 1 1 1 1000 '' 1001 | refuses 'sample 1001 is above maxval 1000' pnmflip-tb
    printf 'P2 60 1 9 10 %s' "$(seq -s ' ' 100)" | refuses 'sample 10 is above maxval 9' pamtopfm
    printf 'P2 1 1 9 4294967296' | refuses 'sample 4294967296 is above' pamtopfm
}

@test "a bad plain raster or maxval is refused" {
    printf 'P2 2 1 9 1 -2' | refuses 'bad character "-"' pamtopfm
    printf 'P2 2 1 9 1 2.5' | refuses 'bad character "\."' pamtopfm
    printf 'P1 2 1 1 2' | refuses 'bad character "2"' pamtopfm
    printf 'P2 2 1 9 1' | refuses 'truncated: raster needs 2 samples, found 1' pamtopfm
    printf 'P5 1 1 0 a' | refuses 'maxval 0' pamtopfm
    printf 'P5 1 1 65536 aa' | refuses 'maxval 65536' pamtopfm
}

@test "a large plain file gives what its raw twin gives, from a file or a pipe" {
    for form in 'u8 255' 'u16be 65535'; do
        noise "${form% *}" 270000 1 >samples
        { echo "P6 300 300 ${form#* }" && cat samples; } | pamtopfm >wanted
        { echo "P3 300 300 ${form#* }" && unpack "${form% *}" <samples; } >plain.ppm
        pamtopfm plain.ppm | cmp - wanted
        piped plain.ppm pamtopfm | cmp - wanted
    done
}

@test "PAM keys come in any order, with comments, CRLF and the old spelling" {
    printf 'P7\r\nMAXVAL 4\r\n\r\n# c\r\nTUPLETYPE A\r\nTUPLTYPE  B C \r\n DEPTH 1\r\nHEIGHT 1 # h\r\nWIDTH\t2\r\nENDHDR\r\n\1\4' >a.pam
    pnmflip-tb a.pam | cmp - <(pam 2 1 1 4 'A B C' 1 4)
}

@test "a bad PAM header is refused by its fault" {
    printf 'P7\nWIDTH 1\nWIDTH 1\n' | refuses 'WIDTH is repeated' pamtopfm
    printf 'P7\nWIDTH 1\nHEIGHT 1\nMAXVAL 1\nENDHDR\n' | refuses 'DEPTH is missing' pamtopfm
    printf 'P7\nWIDE 1\n' | refuses '"WIDE" is no PAM key' pamtopfm
    printf 'P7\nWIDTH 1\nENDHDR a\n' | refuses 'no line feed after ENDHDR' pamtopfm
    printf 'P7\nWID\0TH 1\n' | refuses 'zero byte' pamtopfm
    printf 'P7 332\n#XVVERSION\n' | refuses 'XV thumbnail' pamtopfm
}

@test "pamtopfm drops alpha with a note, and other depths need -channel" {
    pam 1 1 2 4 GRAYSCALE_ALPHA 1 2 >a.pam
    notes 'dropped the alpha' pamtopfm a.pam | floats | is 'Pf 1 1: 0.25'
    pam 1 1 4 4 '' 1 2 3 4 | notes alpha pamtopfm | floats | is 'PF 1 1: 0.25 0.5 0.75'
    silent pamtopfm -channel=2 a.pam | floats | is 'Pf 1 1: 0.5'
    pam 1 1 4 4 CMYK 1 2 3 4 | refuses 'depth 4.*-channel' pamtopfm
    pam 1 1 5 4 '' 0 1 2 3 4 | refuses 'depth 5.*-channel' pamtopfm
    refuses '-channel=3: the image has 2 channels' pamtopfm -channel=3 a.pam
}

@test "pnmflip-tb keeps the format, and flips every image of a mixed stream" {
    { printf 'P1 9 2 100000001 011111110P2 1 2 300 1 2\n' && pam 1 2 5 9 X 0 1 2 3 4 5 6 7 8 9; } >in
    pnmflip-tb in | cmp - <(printf 'P4\n9 2\n\177\0\200\200P5\n1 2\n300\n\0\2\0\1' &&
        pam 1 2 5 9 X 5 6 7 8 9 0 1 2 3 4)
    printf 'P4 3 2 \200\140' | pnmflip-tb -plain | is P1 '3 2' 011 100
}

@test "plain lines are at most 70 characters, and several plain images get a note" {
    noisy_pfm PF 40 3 1 0 1 >a.pfm
    pfmtopam -pnm -plain -maxval=1000 a.pfm >a.ppm
    awk 'length > 70' a.ppm | is ''
    tail -n +4 a.ppm | tr '\n' ' ' | sed 's/^/40 3 3 1000: /; s/ $//' |
        is "$(pfmtopam -maxval=1000 a.pfm | levels)"
    { echo P4 160 1 && zeros 20; } | pnmflip-tb -plain | awk '{ print length }' | is 2 5 70 70 20
    { row 0 && row 1; } | notes 'several plain images' pfmtopam -pnm -plain | is P2 '1 1' 255 0 P2 '1 1' 255 255
}

@test "headers are written as Netpbm writes them, and -plain alone changes nothing" {
    row 1 | pfmtopam -plain | cmp - <(pam 1 1 1 255 GRAYSCALE 255)
    pfm PF 1 1 0 1 0 | pfmtopam -maxval=256 | cmp - <(pam 1 1 3 256 RGB 0 256 0)
    row 1 | pfmtopam -pnm | cmp - <(printf 'P5\n1 1\n255\n\377')
}
