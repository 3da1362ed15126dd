#!/usr/bin/env bats
# From values to levels and back: range, exposure, curve, palette.
load common

@test "a percentile of a tall file is that of a pipe, whether or not some rows foretell it" {
    noisy_pfm Pf 333 800 1 -3 40 >noise.pfm
    { pfm Pf 333 800 && noise f32le 266400 2; } >any.pfm
    pfmcalc 'y' noise.pfm >ramp.pfm
    pfmcalc 'a < 20 ? 0 : a > 39 ? nan : a > 38 ? -inf : floor(a)' noise.pfm >ties.pfm
    pfmcalc 'y > 794 ? a * 100 : a' noise.pfm >edge.pfm
    pfmcalc 'y == 799 ? a : nan' noise.pfm >holes.pfm
    for file in noise any ramp ties edge holes; do
        for share in 99 50 100; do
            piped $file.pfm pfmtopam -verbose -range=$share% 2>&1 >wanted | sed -n 's/.*: range/range/p' >said
            pfmtopam -verbose -range=$share% $file.pfm 2>&1 >got | sed -n 's/.*: range/range/p' | cmp - said
            cmp got wanted
            has '^range' <said
        done
        PFMUTILS_KERNELS=plain pfmtopam -range=100% $file.pfm | cmp - wanted
    done
    # 0.5% of 800 rows is 4.
    pfmtopam -verbose -range=99% ramp.pfm 2>&1 >got | has 'range 4:795,'
}

@test "samples out of range clamp, and never wrap" {
    row -0.01 0 0.5 1 1.01 3e38 nan -inf inf | pfmtopam -quiet | levels | is '9 1 1 255: 0 0 128 255 255 255 0 0 255'
    row 0 1 1.01 | pfmtopam -maxval=65535 | levels | is '3 1 1 65535: 0 65535 65535'
    row 0.49999997 0.5 | pfmtopam -maxval=1 | levels | is '2 1 1 1: 0 1'
}

@test "-range=LO:HI takes negative values, and inverts" {
    row -30 -20 -14 10 inf -inf nan >a.pfm
    pfmtopam -range -20:10 a.pfm | levels | is '7 1 1 255: 0 0 51 255 255 0 0'
    pfmtopam -range=10:-20 a.pfm | levels | is '7 1 1 255: 255 255 204 0 255 0 0'
    row -3e38 1e38 3e38 | pfmtopam -range=minmax | levels | is '3 1 1 255: 0 170 255'
    row 16777216 16777218 | pfmtopam -range=16777215.5:16777218 | levels | is '2 1 1 255: 51 255'
}

@test "minmax is over each image's finite samples, with one range for all colours" {
    pfm PF 2 1 10 12 nan 20 inf -inf | pfmtopam -range=minmax | levels | is '2 1 3 255: 0 51 0 255 255 0'
    { row 1 2 && row 20 10; } | pfmtopam -quiet -range=minmax -pnm -plain | sed -n '4p;8p' | is '0 255' '255 0'
    for rule in minmax 90% zscale; do
        row 7 7 | pfmtopam -range=$rule | levels | is '2 1 1 255: 0 0'
        row nan inf | pfmtopam -range=$rule | levels | is '2 1 1 255: 0 255'
    done
}

@test "a default range that clips most samples gets a note" {
    row 0.5 280 300 >a.pfm
    notes '0.5 to 300.*-range=minmax' pfmtopam a.pfm >out
    silent pfmtopam -quiet a.pfm >out
    silent pfmtopam -range=0:1 a.pfm >out
    row 0.5 0.6 300 | silent pfmtopam >out
    pfmtopam -verbose -range=0:290 a.pfm 2>&1 >out | has 'range 0:290, clipped 1 of 3'
}

@test "a percentage is by exact rank" {
    for form in f32 f64; do
        for count in 1000 40000; do
            noise $form $count 5 -1000 1000 >values
            wanted=$(unpack $form 9 <values | tr ' ' '\n' | sort -g |
                sed -n "$((count / 200 + 1))p;$((count - count / 200))p" | paste -sd: -)
            { cat values && pack $form nan -inf; } |
                rawtopam -verbose -width=$((count + 2)) -height=1 -type=$form -range=99% 2>&1 >out |
                has "range $wanted, clipped $((count / 100)) of $count "
        done
    done
}

@test "zscale on a straight ramp with one hot pixel leaves the hot pixel out" {
    # The fitted slope is 1, so the top is the median, 50.5, plus (100 - 49) / 0.25.
    # shellcheck disable=SC2046
    row $(seq 99) 1e6 | pfmtopam -verbose -range=zscale 2>&1 >out | has 'range 1:254.5,'
}

@test "-factor writes fixed point, which pamtopfm takes back" {
    row 0 1.5 0.001953125 255.99 nan >a.pfm
    silent pfmtopam -factor=256 -maxval=65535 a.pfm >a.pam
    levels <a.pam | is '5 1 1 65535: 0 384 1 65533 0'
    pamtopfm -factor=256 -nodata=0 a.pam | floats | is 'Pf 5 1: nan 1.5 0.00390625 255.9883 nan'
    notes '-factor=256 clipped 2 samples' pfmtopam -factor=256 a.pfm >out
    misused exclude pfmtopam -factor=2 -range=0:1
    misused exclude pamtopfm -factor=2 -curve=srgb
}

@test "-exposure multiplies before clamping" {
    row 0.05 0.3 1.6 >a.pfm
    pfmtopam -quiet -exposure=2 a.pfm | levels | is '3 1 1 255: 51 255 255'
    pfmtopam -exposure=-1 -maxval=1000 a.pfm | levels | is '3 1 1 1000: 25 150 800'
}

@test "each curve is within a level of its formula at 16 bits, near black too" {
    values=$(awk 'BEGIN { for (t = 1e-12; t < 50; t *= 1.03) printf "%.9g ", t; print 0, 0.01799, 0.01801, 1 }')
    # shellcheck disable=SC2086
    row $values >a.pfm
    for curve in 'linear c' 'srgb srgb(c)' 'bt709 c < 0.018 ? 4.5 * c : 1.099 * c ^ 0.45 - 0.099' \
        'gamma:2.2 c ^ (1 / 2.2)' 'gamma:0.05 c ^ 20' 'gamma:50 c ^ 0.02' 'sqrt sqrt(c)' \
        'log log(1000 * c + 1) / log(1001)' 'asinh ash(10 * c) / ash(10)' 'reinhard srgb(t / (1 + t))'; do
        wanted=$(tr ' ' '\n' <<<"$values" | awk "
            function srgb(x) { return x <= 0.0031308 ? 12.92 * x : 1.055 * x ^ (1 / 2.4) - 0.055 }
            function ash(x) { return log(x + sqrt(x * x + 1)) }
            { t = \$1; c = t < 1 ? t : 1; printf \"%.3f \", 65535 * (${curve#* }) }")
        pfmtopam -maxval=65535 -curve="${curve%% *}" a.pfm | levels | near 0.9 "$wanted"
        pfmtoraw -type=double a.pfm | rawtopam -range=0:1 -curve="${curve%% *}" | levels | near 0.9 "$wanted"
    done
}

@test "pamtopfm undoes a curve and a range" {
    # shellcheck disable=SC2046
    pam 256 1 1 255 GRAYSCALE $(seq 0 255) >a.pam
    for curve in srgb bt709 gamma:2.2 gamma:0.5; do
        pamtopfm -curve=$curve a.pam | pfmtopam -curve=$curve | cmp - a.pam
    done
    printf 'P2 3 1 4 0 2 4' >b.pgm
    pamtopfm -curve=srgb b.pgm | floats | near 1e-6 0 0.214041 1
    pamtopfm -range=-10:30 b.pgm | floats | is 'Pf 3 1: -10 10 30'
    pamtopfm -nodata=4 -scale=3 b.pgm | floats | is 'Pf 3 1: 0 1.5 nan'
}

@test "a palette colours one channel, and paints what is invalid" {
    row 0 1 nan inf >a.pfm
    pfmtopam -palette=viridis a.pfm | levels | is '4 1 3 255: 68 1 84 253 231 37 0 0 0 0 0 0'
    pfmtopam -palette=iron -invalid='#00ff80' a.pfm | levels | is '4 1 3 255: 0 0 0 255 255 255 0 255 128 0 255 128'
    row 0.2 | pfmtopam -palette=gray -maxval=1000 | levels | is '1 1 3 1000: 200 200 200'
    pfm PF 1 1 0 0 0 | refuses -channel pfmtopam -palette=iron
}

@test "-palette=@FILE spreads a one-row PPM over the range" {
    printf 'P3 3 1 10 10 0 0 0 10 0 0 0 10' >p.ppm
    row 0 0.25 0.5 1 | pfmtopam -palette=@p.ppm -maxval=100 | levels |
        is '4 1 3 100: 100 0 0 50 50 0 0 100 0 0 0 100'
    printf 'P2 1 2 1 0 1' >tall.pgm
    refuses 'tall.pgm: a palette is one row' pfmtopam -palette=@tall.pgm
    refuses 'absent: cannot open' pfmtopam -palette=@absent
}

@test "-nodata leaves a value out of the range, and -invalid paints it" {
    row -9999.9 10 12 20 >a.pfm
    pfmtopam -range=minmax -nodata=-9999.9 a.pfm | levels | is '4 1 1 255: 0 0 51 255'
    pfmtopam -range=minmax -nodata=-9999.9 -invalid=white a.pfm | levels | is '4 1 1 255: 255 0 51 255'
    row inf 1 | pfmtopam -invalid=ff0000 | levels | is '2 1 3 255: 255 0 0 255 255 255'
    pfm PF 2 1 1 nan 1 0 1 0 | pfmtopam -invalid=0000ff | levels | is '2 1 3 255: 0 0 255 0 255 0'
    pack u32 0 0 5 0 10 4294967295 | rawtopam -width=3 -height=1 -numchan=2 -type=int -nodata=0 -maxval=9 |
        levels | is '3 1 2 9: 0 0 0 0 9 9'
}

@test "bad mapping options are refused" {
    for option in range=5:5 range=1 range=a:b range=0% range=101% range=nan:1 maxval=0 maxval=65536 \
        curve=gamma curve=gamma:0 curve=srg palette=hot invalid=fff exposure=x factor=0 nodata=; do
        misused "bad -${option%%=*}" pfmtopam -$option
    done
    misused 'bad -curve' pamtopfm -curve=log
    misused 'bad -range' pamtopfm -range=minmax
    misused 'bad -scale' pamtopfm -scale=0
}
