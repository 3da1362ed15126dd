#!/usr/bin/env bats
load common

# values EXPRESSION VALUE...: the results for a row of these.
values() {
    row "${@:2}" | pfmcalc "$1" | floats | sed 's/.*: //'
}

# Each line of standard input is a result and an expression, in which a is 3.
results() {
    local wanted text expression='' count=0 list=()
    while read -r wanted text; do
        expression+="x == $((count++)) ? ($text) : "
        list+=("$wanted")
    done
    { pfm Pf $count 1 && zeros $((4 * count)); } | pfmcalc 'a+3' >three.pfm
    pfmcalc "${expression}0" three.pfm >fast
    PFMUTILS_KERNELS=plain pfmcalc "${expression}0" three.pfm | cmp - fast
    if [ $# = 0 ]; then
        floats <fast | is "Pf $count 1: ${list[*]}"
    else
        floats <fast | near "$1" "${list[@]}"
    fi
}

@test "operators have C's precedence, and a power binds tighter than a sign" {
    results <<'END'
7 1+a*2
8 (1+a)*2
-1 a-2-2
0.75 a/2/2
-1 -7%a
-9 -a^2
512 2^a^2
0.125 2^-a
27 +a^a
3 --a
1 a<4==1
0 a>2>1
1 a<=3 && a>=3
1 1||0&&0
1 !0+!a
0 a!=3
5 0?4:a?5:6
2 1?0?1:2:3
150.5 1.5e2+.5
4 4000E-3
END
}

@test "NaN and the infinities follow IEEE, and min, max and clamp pass NaN on" {
    results <<'END'
inf a/0
-inf -a/0
nan 0/0
nan inf-inf
nan sqrt(-a)
-inf log(0)
0 nan==nan || nan<a || nan>=a
1 nan!=nan
0 !nan
3 nan?a:4
3 1?a:nan
nan min(a,nan)
nan min(nan,a)
nan max(a,nan)
nan max(nan,a)
nan clamp(nan,0,1)
nan clamp(a,nan,1)
3 min(a,inf)
2 isnan(nan)*2+isnan(inf)
1 isfinite(a)+isfinite(-inf)+isfinite(nan)
END
    row 0 | pfmcalc 'a/a' | tail -c 4 >made
    row 0 | pfmcalc nan | tail -c 4 | cmp - made
}

@test "each function gives its value" {
    results 1e-6 <<'END'
3 abs(-a)
1.7320508 sqrt(a)
2.7182818 exp(1)
1.0986123 log(a)
3 log2(8)
2 log10(100)
9 pow(a, 2)
5 hypot(a, 4)
0.5 sin(pi/6)
0.5 cos(pi/a)
1 tan(pi/4)
0.5235988 asin(.5)
1.0471976 acos(.5)
0.7853982 atan(1)
2.3561945 atan2(1, -1)
0.75 sinh(log(2))
1.25 cosh(log(2))
0.6 tanh(log(2))
0.6931472 asinh(.75)
0.6931472 acosh(1.25)
0.6931472 atanh(.6)
-3 floor(-2.5)
-2 ceil(-2.5)
-3 round(-2.5)
2 min(a, 2)
3 max(a, 2)
4 clamp(a, 4, 5)
2 clamp(a, 1, 2)
END
}

@test "arithmetic is in double, on stored values, and the scale becomes 1" {
    values 'a+1e10-1e10' 1.5 | is 1.5
    { primary 32 1x1 && pack i32be 16777217; } | pfmcalc 'a-16777216' | floats | is 'Pf 1 1: 1'
    printf 'P2 2 1 255 200 0' | pfmcalc -nodata=0 '400/a' | floats | is 'Pf 2 1: 2 nan'
    { printf 'Pf\n1 1\n-0.5\n' && pack f32le 4; } | pfmcalc a | first -n 3 | has '^-?1.000000$'
    row 1e30 | notes 'overflow to infinity' pfmcalc 'a*a' | floats | is 'Pf 1 1: inf'
}

@test "x and y count from the top left, and inputs meet by place, whatever their row order" {
    printf 'P2 3 2 9 1 2 3 4 5 6' >a.pgm
    pfm Pf 3 2 40 50 60 10 20 30 >b.pfm
    silent pfmcalc 'x+10*y' a.pgm | floats | is 'Pf 3 2: 10 11 12 0 1 2'
    pfmcalc a+b a.pgm b.pfm | floats | is 'Pf 3 2: 44 55 66 11 22 33'
    piped a.pgm pfmcalc a+b b.pfm - | floats | is 'Pf 3 2: 44 55 66 11 22 33'
    # shellcheck disable=SC2046 # a value to a word
    pack f32le $(seq 0 40002) >counted
    { pfm Pf 20001 2 && zeros 160008; } | pfmcalc '(1-y)*20001+x' | pfmtoraw -noheader -bottomup -endian=little |
        cmp - <(head -c 160008 counted)
}

@test "grey spreads over colour, channels have names, and three expressions make colour" {
    pfm PF 2 1 1 2 3 4 5 6 >c.pfm
    row 10 20 >g.pfm
    pfmcalc 'a*b' g.pfm c.pfm | floats | is 'PF 2 1: 10 20 30 80 100 120'
    pfmcalc 'a3, a2, a1' c.pfm | floats | is 'PF 2 1: 3 2 1 6 5 4'
    pfmcalc 'a1+a3' c.pfm | floats | is 'Pf 2 1: 4 10'
    pfmcalc 'a/a2' c.pfm | floats | is 'PF 2 1: 0.5 1 1.5 0.8 1 1.2'
    pfmcalc 'a+7, b*2, 9' g.pfm c.pfm | floats | is 'PF 2 1: 17 4 9 27 10 9'
    pfmcalc x c.pfm | floats | is 'PF 2 1: 0 0 0 1 1 1'
    pfmcalc -channel=2 a c.pfm | floats | is 'Pf 2 1: 2 5'
    refuses 'g.pfm: b2: the image has 1 channel$' pfmcalc a+b2 c.pfm g.pfm
    notes 'c.pfm: the expression does not use this file, b' pfmcalc a g.pfm c.pfm | floats | is 'Pf 2 1: 10 20'
}

@test "alpha is dropped, and other depths need a channel" {
    pam 1 1 4 9 RGB_ALPHA 1 2 3 4 | notes 'dropped the alpha' pfmcalc a+1 | floats | is 'PF 1 1: 2 3 4'
    pam 1 1 2 9 GRAYSCALE_ALPHA 3 4 | silent pfmcalc 'a*a2' | floats | is 'Pf 1 1: 12'
    pam 1 1 5 9 '' 1 2 3 4 5 >five.pam
    refuses 'depth 5 .* -channel' pfmcalc a five.pam
    pfmcalc 'a2*a3' five.pam | floats | is 'Pf 1 1: 6'
}

@test "an expression may start with a minus sign" {
    row 3 >a.pfm
    pfmcalc -a a.pfm | floats | is 'Pf 1 1: -3'
    pfmcalc -nodata -9 '-(a+1)' -quiet a.pfm | floats | is 'Pf 1 1: -4'
    pfmcalc '-2*a' a.pfm | floats | is 'Pf 1 1: -6'
    pfmcalc '-c==-3' a.pfm a.pfm a.pfm -quiet | floats | is 'Pf 1 1: 1'
    pfmcalc -quiet -c a.pfm a.pfm a.pfm | floats | is 'Pf 1 1: -3'
    misused 'unknown option -bogus' pfmcalc a -bogus
    misused 'unknown option -bogus' pfmcalc -bogus a
}

@test "a wrong expression is shown with its place" {
    misused 'column 5, "\* b": expected a number' pfmcalc 'a + * b'
    misused 'column 5, its end: expected an operator or "\)"' pfmcalc '(a+1'
    misused 'column 1, its end: expected a number' pfmcalc ''
    misused 'column 2, "a": expected an operator' pfmcalc 2a
    misused 'column 2, "=1": expected an operator' pfmcalc a=1
    misused 'column 4, its end: expected an operator or ":"' pfmcalc 'a?1'
    misused 'column 3, "foo\(a\)": unknown function' pfmcalc '1+foo(a)'
    misused 'unknown name' pfmcalc z
    misused 'channels are numbered from 1 to 65535' pfmcalc a0
    misused 'not a number' pfmcalc 1.2.3
    misused 'not a number' pfmcalc 1e999
    misused 'expected "\(" after sqrt' pfmcalc 'sqrt a'
    misused 'min takes 2 arguments, not 1' pfmcalc 'min(a)'
    misused 'one expression, or three' pfmcalc a,a
    misused 'one expression, or three.*4 channels need -keep' pfmcalc a,a,a,a
    misused 'column 3, "b": no file for b' pfmcalc a+b absent
    misused 'needs an expression' pfmcalc
    misused 'only one file may be -' pfmcalc a+b - -
    misused 'at most 23 files' pfmcalc a {1..24}
}

@test "nesting has a limit, and length has none" {
    again() { printf "%$2s" '' | sed "s/ /$1/g"; }
    values "$(again '1+(' 200)a$(again ')' 200)" 1 | is 201
    values "a$(again +1 5000)" 1 | is 5001
    for start in '(' '!' 'a^' 'abs(' 'a?a:'; do
        misused 'nested deeper than the limit of 200' pfmcalc "$(again "$start" 20000)a"
    done
}

@test "streams go in step, and an input with one image serves them all" {
    { row 1 && row 2 && row 3; } >three.pfm
    { row 10 && row 20 && row 30; } >tens.pfm
    printf 'P2 1 1 999 100' | gzip >one.gz
    all() { pfmtocsv | grep . | xargs; }
    pfmcalc a+b three.pfm tens.pfm | all | is '11 22 33'
    pfmcalc a+b+c three.pfm one.gz - <tens.pfm | all | is '111 122 133'
    pfmcalc b-a - three.pfm <one.gz | all | is '-99 -98 -97'
    piped three.pfm pfmcalc a+b - one.gz | all | is '101 102 103'
    piped one.gz pfmcalc a+b - three.pfm | all | is '101 102 103'
    PFMUTILS_MEMORY=0 pfmcalc a+b <(cat three.pfm) <(row 5) | all | is '6 7 8'
    pfmcalc -image=2 a+b+c <(cat three.pfm) one.gz <(row 5) | all | is 107
    refuses 'no image 4: the longest input has 3 images' pfmcalc -image=4 a+b one.gz three.pfm
    { row 1 && row 2; } >two.pfm
    ends 1 'two.pfm: this has 2 images, and three.pfm has more' pfmcalc a+b three.pfm two.pfm | all | is '2 4'
}

@test "each result of a live stream is written before the next image is awaited" {
    mkfifo frames results
    pfmcalc a-b frames <(row 1) >results &
    exec 6<results 5>frames
    for value in 5 6 7; do
        row $value >&5
        timeout 20 head -c "$(row 0 | pfmcalc a | wc -c)" <&6 | floats | is "Pf 1 1: $((value - 1))"
    done
    exec 5>&-
    wait $!
}

@test "sizes that differ are named, and so is the input that fails" {
    row 1 2 >a.pfm
    pfm Pf 1 2 1 2 >b.pfm
    refuses 'b.pfm: the sizes differ: this is 1x2, and a.pfm is 2x1' pfmcalc a+b a.pfm b.pfm
    cat a.pfm b.pfm | refuses 'input: image 2: .* is 1x2, and a.pfm is 2x1' pfmcalc a+b - a.pfm
    pfm Pf 2 1 1 | refuses 'standard input: truncated' pfmcalc a+b a.pfm -
    refuses 'absent: cannot open' pfmcalc a+b a.pfm absent
    { pfm PF 16777216 16777216 && zeros 999; } >lie.pfm
    refuses truncated capped pfmcalc a+b <(cat lie.pfm) <(cat lie.pfm)
    refuses truncated piped lie.pfm capped pfmcalc x
}

@test "any call may fail while inputs go in step" {
    { row 1 2 && row 3 4; } >two.pfm
    printf 'P2 2 1 9 5 6' >one.pgm
    sweep pfmcalc one.pgm a+b two.pfm
}

@test "a neighbour is to the right and down, and NaN outside" {
    pfm Pf 2 2 1 2 3 4 >a.pfm
    pfmcalc 'a[1,0], a[ 0, -1 ], a1[-1,+1]' a.pfm | pfminfo -at=0,0 | is '4 nan nan'
    pfmcalc 'a[1,0], a[ 0, -1 ], a1[-1,+1]' a.pfm | pfminfo -at=0,1 | is '2 3 nan'
    pfmcalc -keep 'a[-1,1], a[1000,-1000]' a.pfm | pfminfo -at=1,0 | is '1 nan'
    row inf -inf nan 1 | pfmcalc 'isinf(a)' | floats | is 'Pf 4 1: 1 1 0 0'
    misused 'at most 1000 pixels' pfmcalc 'a[0,-1001]'
    misused 'at most 1000 pixels' pfmcalc 'a[4294967297,0]'
    for text in 'a[1]' 'a[x,0]' 'a[0.5,0]' 'a[1,0'; do misused 'two whole numbers' pfmcalc "$text"; done
}

@test "atan and hypot hold at the ends of their ranges" {
    row 1 >a.pfm
    pfmcalc 'atan(a)*4 == pi && atan(-inf)*2 == -pi && atan(1e-300) == 1e-300 && 1/atan(-0) < 0 &&
        isnan(atan(nan)) && hypot(3, 4) == 5 && hypot(3*2^600, 4*2^600) == 5*2^600 && hypot(0, 0) == 0 &&
        hypot(3*2^-600, 4*2^-600) == 5*2^-600 && hypot(inf, nan) == inf && isnan(hypot(1, nan))' a.pfm |
        floats | is 'Pf 1 1: 1'
    # atan2 is the C library's.
    noisy_pfm Pf 20000 1 1 | pfmcalc 'abs(atan((x+a)/4000) / atan2((x+a)/4000, 1) - 1) > 5e-16' |
        pfminfo -get=max | is 0
}

@test "what other languages write gets a pointer to what works" {
    misused 'column 2.*a\^2' pfmcalc 'a**2'
    misused 'natural logarithm is log' pfmcalc 'ln(a)'
    misused 'pfminfo -get=median FILE' pfmcalc 'a/median(a)'
    misused 'takes 2 arguments, not 1.*pfminfo -get=max FILE' pfmcalc 'a/max(a)'
    misused 'write && for and' pfmcalc '(a>1 and a<2)'
    misused 'write &&$' pfmcalc 'a>1 & a<2'
    misused 'write ==$' pfmcalc 'a=1'
    misused 'condition \? a : b' pfmcalc 'where(a, 1, 2)'
}
