#!/usr/bin/env bats
load common

@test "with no colour there is a caption, a ramp of characters and a bar" {
    pfm Pf 4 2 10 15 20 nan 10 15 20 nan >a.pfm
    NO_COLOR=1 pfmview a.pfm >out
    sed -n '1,2p;4p' out | tr -s ' ' | is 'a.pfm: 4x2, 1 channel, f32' ' +@ ' '10 20'
    sed -n 3p out | tr -s ' .:=+*#%@-' | is ' .:-=+*#%@'
    TERM=dumb pfmview -palette=turbo a.pfm | cmp - out
}

@test "half blocks come in 24-bit colour or 256 colours" {
    printf 'P3 1 2 255 255 0 0 8 8 8' >a.ppm
    COLORTERM=truecolor pfmview a.ppm | sed -n 2p | is $'\e[38;2;255;0;0m\e[48;2;8;8;8m\342\226\200\e[0m'
    pfmview a.ppm | sed -n 2p | is $'\e[38;5;196m\e[48;5;232m\342\226\200\e[0m'
    pam 1 1 2 255 '' 0 0 | pfmview -colors=24bit | sed -n 2p | has '38;2;128;128;128m'
}

@test "shrinking averages the valid samples, and fits the window" {
    pfm Pf 4 2 0 0.4 nan nan 0.4 0 nan 1 | pfmview -range=0:1 -columns=2 -colors=24bit | sed -n 2p |
        is $'\e[38;2;51;51;51m\342\226\200\e[38;2;255;255;255m\342\226\200\e[0m'
    noisy_pfm Pf 400 400 1 0 1 >a.pfm
    COLUMNS=100 LINES=14 pfmview -colors=none a.pfm 2>errors | sed -n '2,11p' | awk '{ print length }' | uniq -c | has '^ *10 20$'
}

@test "the bar has the file's unit, and several files are shown in turn" {
    { fpf_header 2 1 && pack f32le 280 300; } >a.fpf
    { primary 8 2x1 "BUNIT='Jy'" && pack u8 1 2; } >b.fits
    ends 1 'absent: cannot open' pfmview a.fpf absent b.fits | tr -s ' ' | sed -n '4p;8p' | is '280 K 300 K' '1 Jy 2 Jy'
    pack f64 1e9 1000000011 | pfmview -width=2 -height=1 -type=f64 | has '^1000000000 +1000000011$'
    echo P2 1 1 65535 9 | pfmview | has '^0 +65535$'
    { row 1 && row 2; } | pfmview | has '^standard input, image 2: 1x1'
}

@test "with no options each kind of image gets its own mapping" {
    samples
    pfmview -pam sample.pfm | cmp - <(pfmtopam -curve=srgb sample.pfm)
    pfmview -png sample.fpf | cmp - <(fpftopfm sample.fpf | pfmtopng -range=minmax)
    pfmview -pam sample.pam | cmp - sample.pam
    # shellcheck disable=SC2046
    row $(seq 99) 1e6 >hot.pfm
    pfmtofits hot.pfm | pfmview -pam | cmp - <(pfmtopam -range=1:254.5 hot.pfm)
    misused exclude pfmview -png -pam
}

@test "in a real terminal the picture fits the window" {
    needs tmux
    noisy_pfm Pf 400 100 1 0 1 >a.pfm
    tmux -S socket -f /dev/null new-session -d -x 50 -y 20 \
        "NO_COLOR=1 '$PROGRAMS/bin/pfmview' a.pfm; tmux -S socket wait-for -S shown; sleep 9"
    tmux -S socket wait-for shown
    for _ in $(seq 50); do
        tmux -S socket capture-pane -p >screen
        [ "$(grep -c . screen)" -lt 9 ] || break
        sleep 0.1
    done
    tmux -S socket kill-server
    awk 'NR > 1 && length { print length }' screen | uniq -c | has '^ *8 50$'
}

@test "a picture as wide as the image takes little memory" {
    { pfm Pf 2048 1100 && zeros $((2048 * 1100 * 4)); } >a.pfm
    PFMUTILS_MEMORY=0 TMPDIR=absent pfmview -columns=2048 -palette=iron a.pfm | wc -l | has '^ *553$'
}

@test "-legend leaves the picture at the top left, and enlarges only a tiny one" {
    { pam 3 90 2 255 GRAYSCALE_ALPHA && noise u8 540 1; } >alpha.pam
    { echo P4 8 81 && noise u8 81 1; } >a.pbm
    noisy_pfm Pf 50 170 1 -3 40 >tall.pfm
    noisy_pfm PF 700 2 1 0 1 >wide.pfm
    for case in a.pbm 'tall.pfm -palette=iron -maxval=1000' alpha.pam tall.pfm wide.pfm; do
        read -ra words <<<"$case"
        pfmview -pam "${words[@]}" >plain.pam
        pfmview -pam -legend "${words[@]}" >legend.pam
        read -r width height rest < <(pfminfo -get=width,height,channels,maxval plain.pam)
        pfminfo -get=channels,maxval legend.pam | is "$rest"
        pfmcut -quiet -width="$width" -height="$height" legend.pam | cmp - <(pfmcut -quiet plain.pam)
    done
    echo P2 2 2 255 1 2 3 4 | pfmview -pam -legend | pfmcut -width=160 >large.pfm
    pfmcalc '1 + (x >= 80) + 2 * (y >= 80)' large.pfm | pfmdiff large.pfm - | has '^samples +25600$'
    notes '-legend has no effect' pfmview -legend tall.pfm >out
}

# ticks OPTION...: the bar's level beside each tick, from the top, for one pixel, enlarged to 160.
ticks() {
    row 0 | pfmview -quiet -pam -legend "$@" | pfmcut -left=179 -width=12 -top=10 -bottom=-11 | pfmtocsv |
        awk -F, '!$12 { printf "%s ", $1 }'
}

@test "the legend's ticks are at round values, beside the levels that those get" {
    ticks -range=-5:95 | near 1.5 217 166 115 64 13
    ticks -range=95:-5 | near 1.5 242 191 140 89 38
    ticks -range=-10:190 -exposure=1 | near 1.5 230 179 128 77 26
    # Of 0.5, 0.2 and 0.05, as 1 and 0 are on the frame.
    ticks -range=0:1 -curve=sqrt | near 1.5 180 114 57
    ticks -range=0:1000 -curve=log | near 1.5 196 145 89 41
}

@test "the legend copes with any range and any unit" {
    for range in -1e308:1e308 0:1e-320 1:1.0000000000000002 1e9:1000000011 0:1e-7; do
        for curve in linear reinhard; do
            row 1 | pfmview -quiet -pam -legend -range=$range -curve=$curve | pfminfo -get=height,min | is '160 0'
        done
    done
    row 5 | pfmview -pam -legend | pfminfo -get=width >plain
    { primary 8 1x1 "BUNIT='electrons/(s*m^2)'" && pack u8 1; } | pfmview -pam -legend | pfminfo -get=width >wide
    [ "$(cat wide)" -gt $(($(cat plain) + 40)) ]
    { fpf_header 1 1 && pack f32le 300; } >a.fpf
    pfmview -pam -legend -unit=celsius a.fpf | pfminfo -region=172,5,5,5 -get=min | has '^[0-9]{1,2}$'
}

@test "under -legend holes get a colour that the palette lacks, and a swatch" {
    # In the picture, and in the swatch.
    hole() {
        pfmview -pam -legend "$@" >out.pam
        pfminfo -at=0,0 out.pam
        pfminfo -at=340,142 out.pam
    }
    row nan 1 | hole -palette=iron | is '168 168 168' '168 168 168'
    row 7 1 | hole -nodata=7 | is '255 0 255' '255 0 255'
    row inf 1 | hole -invalid=102030 | is '16 32 48' '16 32 48'
    for palette in gray inferno viridis turbo diverging; do
        read -r r g b < <(row nan 1 | hole -palette=$palette | uniq)
        pfm Pf 256 1 $(seq 0 255) | pfmtopam -range=0:255 -palette=$palette |
            pfmcalc "hypot(hypot(a1 - $r, a2 - $g), a3 - $b) > 60" | pfminfo -get=min | is 1
    done
    row nan 1 | pfmview -pam -palette=iron | pfminfo -at=0,0 | is '0 0 0'
}

@test "the diverging palette has 0 in its light middle, unless the range is given" {
    pfm Pf 3 1 -1 0 4 >a.pfm
    for tool in 'pfmview -pam' pfmtopam; do
        $tool -palette=diverging a.pfm | cmp - <(pfmtopam -palette=diverging -range=-4:4 a.pfm)
    done
    pfmtopam -palette=diverging -range=100% a.pfm | cmp - <(pfmtopam -palette=diverging a.pfm)
    pfmtopam -palette=diverging -range=minmax a.pfm | cmp - <(pfmtopam -palette=diverging -range=-1:4 a.pfm)
    pfmtopam -palette=diverging a.pfm | pfmcalc 'a3 > a1 + 20 ? -1 : a1 > a3 + 20 ? 1 : a2 < 230' |
        floats | is 'Pf 3 1: -1 0 1'
    row 0 | pfmtopam -palette=diverging | pfmcalc 'a2 > 230' | floats | is 'Pf 1 1: 1'
}

@test "-flow colours by Middlebury's wheel, which is the default for a flow file" {
    # Right is hue 0 of 55, down is 13.5, left is 27 and up is 40.5.
    flow() { flo 7 1 2 0 0 2 -2 0 0 -2 1 0 0 0 1e10 1e10; }
    flow | silent pfmview -pam | levels |
        is '7 1 3 255: 255 0 0 255 229 0 0 209 255 88 0 255 255 127 127 255 255 255 0 0 0'
    flow | pfmview -pam -range=0:1 -invalid=white | levels | has ': 191 0 0 .* 255 0 0( 255){6}$'
    pfm PF 2 1 4 0 9 nan 0 0 | pfmview -pam -flow | levels | is '2 1 3 255: 255 0 0 0 0 0'
    pfm PF 4 1 1 0 0 2 0 0 2 0 0 99 0 0 | pfmview -pam -flow -range=75% | pfminfo -at=1,0 | is '255 0 0'
    flow | pfmview -colors=256 | has 'full colour at 2$'
    flow | pfmview -pam -channel=1 | pfminfo -get=channels | is 1
    flow | notes '-palette has no effect' pfmview -png -legend -palette=iron >out
    row 1 | refuses 'flow has two channels' pfmview -flow
}

@test "the bar's ends have the digits that the range needs, and a kept unit" {
    row -6.37604 33.6123 | pfmview -colors=none | tail -n 1 | has '^-6.4 +33.6$'
    row 0.001234 12345.6 | pfmview -colors=none | tail -n 1 | has '^0.001 +12346$'
    row 21 | pfmview -colors=none -range=20.125:40 | tail -n 1 | has '^20.125 +40$'
    { nrrd uint8 '2 1' 'sample units: "m"' && pack u8 1 5; } | pfmview -colors=none | tail -n 1 | has '^1 m +5 m$'
    { nrrd uint8 '2 1' 'sample units: "m"' pfmutils_channel_gains:=0.1 && pack u8 1 5; } |
        pfmview -colors=none | tail -n 1 | has '^1 +5$'
}

@test "a failing call never gives a wrong legend" {
    row 1 nan >a.pfm
    sweep pfmview a.pfm -pam -legend -palette=iron
}
