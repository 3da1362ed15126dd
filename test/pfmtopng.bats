#!/usr/bin/env bats
load common

@test "a PNG starts and ends as the specification says" {
    pfm PF4 1 1 0 0 0 0 | pfmtopng -maxval=65535 >a.png
    head -c 29 a.png | cmp - <(printf '\211PNG\r\n\32\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\20\6\0\0\0')
    tail -c 12 a.png | cmp - <(printf '\0\0\0\0IEND\256B`\202')
    misused '255 or 65535' pfmtopng -maxval=1000
}

@test "of several images the first is written, and the rest are checked" {
    { row 0 && row 1; } >a.pfm
    notes -image pfmtopng a.pfm | cmp - <(row 0 | pfmtopng)
    silent pfmtopng -image=2 a.pfm | cmp - <(row 1 | pfmtopng)
    { row 0 && pfm Pf 2 1 1; } | refuses 'image 2: truncated' pfmtopng -quiet
}

@test "libpng reads the pixels that pfmtopam gives, and pngcheck passes" {
    needs pamflip pngcheck
    noisy_pfm PF4 301 150 1 0 1 >noise.pfm
    { pfm PF 1500 90 && scene f32le 1500 90 3 0 1; } >scene.pfm
    { pfm Pf 700 700 && zeros 1960000; } >flat.pfm
    { pfm Pf 99 3000 && for _ in $(seq 30); do noise f32le 9900 2 0 1; done; } >repeated.pfm
    noisy_pfm Pf 1 5 3 >tiny.pfm
    for file in *.pfm; do
        for options in -maxval=255 '-maxval=65535 -curve=srgb' '-channel=1 -palette=turbo -range=90%'; do
            read -ra words <<<"-quiet $options"
            pfmtopng "${words[@]}" "$file" >a.png
            pngcheck -q a.png
            pfmtopam "${words[@]}" "$file" >a.pam
            if [ "$(pfminfo -get=channels a.pam)" = 4 ]; then
                netpbm pngtopam -alphapam a.png | cmp - a.pam
            else
                netpbm pngtopam a.png | netpbm pamtopam | cmp - a.pam
            fi
        done
    done
    pack u8 1 2 3 4 | pfmview -png -width=2 -height=1 -numchan=2 | netpbm pngtopam -alphapam | levels | is '2 1 2 255: 1 2 3 4'
    pfmtopng scene.pfm >ours.png
    pfmtopam scene.pfm | netpbm pamtopng >theirs.png
    [ $(($(wc -c <ours.png) * 10)) -le $(($(wc -c <theirs.png) * 13)) ]
}
