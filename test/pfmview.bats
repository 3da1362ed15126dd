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

@test "-legend leaves the picture as it is, at the top left" {
    samples
    pam 2 1 2 9 GRAYSCALE_ALPHA 1 2 3 4 >alpha.pam
    noisy_pfm Pf 50 170 1 -3 40 >tall.pfm
    for case in sample.pfm sample.pbm sample.pgm 'sample.fpf -palette=iron -maxval=1000' alpha.pam tall.pfm; do
        read -ra words <<<"$case"
        pfmview -pam "${words[@]}" >plain.pam
        pfmview -pam -legend "${words[@]}" >legend.pam
        read -r width height rest < <(pfminfo -get=width,height,channels,maxval plain.pam)
        pfminfo -get=channels,maxval legend.pam | is "$rest"
        pfmcut -quiet -width="$width" -height="$height" legend.pam | cmp - <(pfmcut -quiet plain.pam)
    done
    notes '-legend has no effect' pfmview -legend sample.pfm >out
}

# ticks OPTION...: the bar's level beside each tick, from the top, for a picture of one pixel.
ticks() {
    row 0 | pfmview -quiet -pam -legend "$@" | pfmcut -left=20 -width=12 -top=10 -bottom=-11 | pfmtocsv |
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
    pfmview -pam -legend -unit=celsius a.fpf | pfminfo -region=13,5,5,5 -get=min | has '^[0-9]{1,2}$'
}

@test "a failing call never gives a wrong legend" {
    row 1 2 >a.pfm
    sweep pfmview a.pfm -pam -legend -palette=iron
}
