#!/usr/bin/env bats
load common

@test "pfminfo describes every format, by content" {
    samples
    pfminfo -get=format,width,height,channels,type,row_order sample.{pfm,ppm,pgm,pbm,pam,raw,fpf,fits,fits.gz,fz} |
        is 'pfm 5 4 3 f32 bottom-up' 'ppm 5 4 3 u8 top-down' 'pgm 3 2 1 u16 top-down' 'pbm 10 2 1 u8 top-down' \
            'pam 2 2 1 u16 top-down' 'raw 5 4 1 u16 bottom-up' 'fpf 5 4 1 f32 top-down' \
            'fits 5 4 3 u16 bottom-up' 'fits 5 4 3 u16 bottom-up' 'fits 5 4 1 i16 bottom-up'
    pfminfo sample.pgm | tr -s ' ' | is 'file sample.pgm' 'image 1' 'format pgm' 'width 3' 'height 2' \
        'channels 1' 'type u16' 'byte_order big' 'row_order top-down' 'maxval 1000' 'tupltype GRAYSCALE'
    zeros 12 | pfminfo -width=3 -height=1 -type=i16 -get=image,type | is '1 i16' '2 i16'
}

@test "JSON has one object to a line, with the promised keys" {
    { row 1 3 nan && pam 1 1 1 9 '' 4; } | pfminfo -json -stats | is \
        '{"file":"-","image":1,"format":"pfm","width":3,"height":1,"channels":1,"type":"f32","byte_order":"little","row_order":"bottom-up","scale":1,"meta":{},"stats":[{"min":1,"max":3,"mean":2,"stddev":1,"nan":1,"inf":0}]}' \
        '{"file":"-","image":2,"format":"pam","width":1,"height":1,"channels":1,"type":"u8","byte_order":"big","row_order":"top-down","maxval":9,"tupltype":"","meta":{},"stats":[{"min":4,"max":4,"mean":4,"stddev":0,"nan":0,"inf":0}]}'
    row inf | pfminfo -json -stats | has '"min":null,"max":null,"mean":null,"stddev":null,"nan":0,"inf":1'
}

@test "JSON is valid for every format" {
    needs jq
    samples
    pfminfo -json -histogram sample.* | jq -s 'map(select(.width)) | all(
        ((.histogram | add) + (.stats | map(.nan + .inf) | add)) / (.width * .height) | . >= 1 and . == floor)' | is true
}

@test "text from a file is escaped" {
    pam 1 1 1 1 $'a\033[2J"\\\377\302\233\303\251' 0 >$'b\033.pam'
    pfminfo -get=file,tupltype b*.pam | is $'b\\x1b.pam a\\x1b[2J"\\\\xff\\xc2\\x9b\303\251'
    pfminfo -json b*.pam | grep -F $'"a\\u001b[2J\\"\\\\\\u00ff\\u009b\303\251"'
    printf 'Pf \033[2J 1 1 ' | refuses 'bad width "\\x1b\[2J"' pfminfo
}

@test "statistics are per channel, leave out what is invalid, and are stable on a large offset" {
    pfm PF 3 1 1 -5 inf 2 nan -inf 6 0 7 >a.pfm
    pfminfo -get=min,max,nan,inf a.pfm | is '1 -5 7 6 0 7 0 1 0 0 0 2'
    pfminfo -get=mean,stddev a.pfm | near 1e-12 3 -2.5 7 2.160246899469287 2.5 0
    pfminfo -nodata=0 -channel=2 -get=max,nan a.pfm | is '-5 2'
    pfminfo -stats a.pfm | tail -n 2 | tr -s ' ' | is ' 2 -5 0 -2.5 2.5 1 0' ' 3 7 7 7 0 0 2'
    pack f64 1000000000001 1000000000003 | pfminfo -width=2 -height=1 -type=f64 -get=stddev | is 1
    pack f64 -1e308 1e308 | pfminfo -width=2 -height=1 -type=f64 -get=mean,stddev | is '0 1e+308'
}

@test "statistics of a large image agree with awk's" {
    { noise f32le 150000 1 1000000 1000010 && pack f32le nan inf nan; } >values
    wanted=$(unpack f32le 12 <values | tr ' ' '\n' | awk '/^[0-9]/ { c = (NR - 1) % 3; v = $1 - 1e6; s[c] += v; q[c] += v * v }
        END { for (c = 0; c < 3; c++) printf "%.9f ", 1e6 + s[c] / 5e4
              for (c = 0; c < 3; c++) printf "%.9f ", sqrt(q[c] / 5e4 - (s[c] / 5e4) ^ 2) }')
    { pfm PF 50001 1 && cat values; } | pfminfo -get=mean,stddev,nan,inf | near 1e-7 "$wanted" 1 0 1 0 1 0
}

@test "-total is over all inputs, and gives a range" {
    row 1 2 nan >a.pfm
    { row 9 && row 4; } >b.pfm
    pfm PF4 1 1 -1 0 0 99 >c.pfm
    pfminfo -total -get=images,range,mean,nan a.pfm b.pfm | is '3 1:9 4 1'
    pfminfo -total -get=range a.pfm c.pfm | is -1:2
    pfminfo -total -json a.pfm | has '^\{"images":1,"channels":1,.*"max":2'
    row 5 | pfminfo -get=range | is 5:6
    refuses 'no key "width"' pfminfo -total -get=width a.pfm
}

@test "-at counts from the top left" {
    pfm PF 1 2 1 2 3 4 0.5 nan >a.pfm
    pfminfo -at=0,0 a.pfm | is '4 0.5 nan'
    piped a.pfm pfminfo -at=0,1 | is '1 2 3'
    pfminfo -json -at=0,0 a.pfm | has '"pixel":\[4,0.5,null\]'
    printf 'P2 2 2 9 1 2 3 4' | pfminfo -at=1,0 | is 2
    refuses 'outside the image' pfminfo -at=1,0 a.pfm
    primary 8 '' | refuses 'no image' pfminfo -at=0,0
}

@test "-histogram counts in twenty equal steps" {
    row 0 0.5 0.9 10 20 nan | pfminfo -histogram | tail -n 20 | awk '$3 { print $1, $2, $3, length($4) }' |
        is '0 1 3 40' '10 11 1 14' '19 20 1 14'
}

@test "a bad file among many is reported, and the rest go on" {
    row 1 >a.pfm
    pfm Pf 2 1 1 >short.pfm
    ends 1 'short.pfm: truncated' pfminfo -get=file a.pfm short.pfm a.pfm | is a.pfm a.pfm
    refuses 'no key "colour"' pfminfo -get=width,colour a.pfm
}

@test "options that do not go together are refused" {
    misused 'bad -at' pfminfo -at=1
    misused 'bad -get' pfminfo -get=a,,b
    for options in '-at=0,0 -stats' '-get=a -json' '-total -histogram'; do
        misused exclude pfminfo "${options% *}" "${options#* }"
    done
}

@test "-region limits every statistic, and places still count from the image's corner" {
    printf 'P2 4 3 99\n0 1 2 3\n10 11 12 13\n20 21 99 23\n' >a.pgm
    pfm Pf 4 3 20 21 99 23 10 11 12 13 0 1 2 3 >a.pfm
    for file in a.pgm a.pfm; do
        piped $file pfminfo -region=1,1,2,2 -get=width,count,sum,mean,median,range,min_at,max_at |
            is '4 4 143 35.75 16.5 11:99 1,1 2,2'
        pfminfo -region=3,0,1,2 -json $file | has '"min":3,"max":13'
    done
    pfminfo -region=0,0,2,1 -histogram -json a.pfm | has '"histogram":\[1(,0)+,1\]'
    pfminfo -region=0,1,1,1 -total -get=sum,median a.pgm a.pfm | is '20 10'
    { primary 8 2x2x2 && pack u8 1 2 3 4 5 6 7 8; } | pfminfo -region=1,0,1,1 -get=sum,max_at | is '12 1,0'
    refuses 'leaves the image, which is 4x3' pfminfo -region=1,1,4,1 a.pfm
    notes '-region has no effect' pfminfo -region=0,0,1,1 -get=width a.pfm | is 4
    for region in 1,2,3 1,2,0,4 1,2,3,4,5 -1,2,3,4; do misused 'bad -region' pfminfo -region=$region; done
    misused excludes pfminfo -region=0,0,1,1 -at=0,0
}

@test "percentiles interpolate between the finite samples of each channel" {
    row 40 nan -10 inf 20 0.1 30 >a.pfm
    pfminfo -get=p0,p25,median,p62.5,p90,p100,count a.pfm | is '-10 0.1 20 25 36 40 5'
    pfm PF 2 1 1 nan -4 2 nan -8 | pfminfo -get=median,count,sum,min_at | is '1.5 nan -6 2 0 2 3 0 -12 0,0 nan 1,0'
    pack f64 -1e308 1e308 | pfminfo -width=2 -height=1 -type=f64 -get=median,p75 | is '0 5e+307'
    refuses 'no key "p101"' pfminfo -get=p101 a.pfm
    # 7919 and 20001 have no common factor, so this is 0 to 20000 out of order.
    awk 'BEGIN { print "P2 177 113 20000"; for (i = 0; i < 20001; i++) print i * 7919 % 20001 }' >a.pgm
    pfminfo -get=sum,p0.5,p10,p25,median,p75,p99.9 a.pgm | near 1e-9 200010000 100 2000 5000 10000 15000 19980
}

@test "of equal extremes, the first from the top left is given" {
    pfm Pf 3 2 1 9 5 5 1 1 | pfminfo -get=min_at,max_at | is '1,0 1,1'
    printf 'P2 3 2 9 5 1 1 1 9 9' | pfminfo -get=min_at,max_at | is '1,0 1,1'
}

@test "-total has percentiles and places too" {
    row 1 2 nan >a.pfm
    row 0 0 0 9 >b.pfm
    pfm PF4 2 1 3 4 5 0 5 6 7 1 >c.pfm
    piped b.pfm pfminfo -total -get=count,median,p90,max_at a.pfm - | is '6 0.5 5.5 3,0'
    pfminfo -total -get=median c.pfm c.pfm | is '4 5 6 0.5'
    pfminfo -total -get=median,max_at c.pfm a.pfm | is '4.5 1,0'
    pfm Pf 1 2 1 | ends 1 truncated pfminfo -total -get=median a.pfm - | is 1.5
}

@test "a card keeps its name against a statistic, and a note tells how to get that" {
    { primary 8 2x1 MEDIAN=77 && pack u8 1 2 | padded; } >a.fits
    notes '-get=stats.median' pfminfo -get=median,sum a.fits | is '77 3'
    silent pfminfo -get=stats.median,MEDIAN,meta.median a.fits | is '1.5 77 77'
    silent pfminfo -region=0,0,1,1 -get=median a.fits | is 1
    { primary 8 1x1 EXTEND=T && pack u8 4 | padded && extension 8 1x1 COUNT=55 && pack u8 5 | padded &&
        extension 8 1x1 && pack u8 6 | padded; } >b.fits
    notes stats.count piped b.fits pfminfo -get=hdu,count | is '1 55'
    silent pfminfo -get=hdu,sum b.fits | is '0 4' '1 5' '2 6'
}

@test "a failing call never gives a wrong statistic" {
    pfm PF4 2 1 3 4 5 0 5 6 7 1 >a.pfm
    sweep pfminfo a.pfm -region=0,0,2,1 -get=file,p10,min_at,range
    sweep pfminfo a.pfm -total -get=median,max_at
}

@test "what is kept has a section of its own, in text, in JSON and for -get" {
    {
        nrrd short '2 1 1 3' 'kinds: list domain domain time' 'sample units: "m"' pfmutils_nodata:=-9 \
            'pfmutils_channel_names:=a%20b %22' 'pfmutils_channel_gains:=0.5 1' && zeros 12
    } >a.nrrd
    pfminfo -image=1 -json a.nrrd |
        has ',"kept":\{"unit":"m","nodata":-9,"channel_names":\["a b","\\""\],"value_scale":\[0.5,1\],"value_offset":\[0,0\],"cube":\[3\]\}\}$'
    pfminfo -image=1 a.nrrd | has '^  channel_names +a b "$'
    pfminfo -image=2 -get=unit,kept.nodata,channel_names,cube a.nrrd | is 'm -9 a b " 3'
    row 1 | pfminfo -json | grep -vc kept | is 1
}

@test "-point and -get=bounds speak in map coordinates" {
    { on_map uint8 '3 2' 105 -5 && pack u8 1 2 3 4 5 6; } >a.nrrd
    pfminfo -get=bounds,transform,pixel_size a.nrrd | is '100,-20,130,0 100 10 0 0 0 -10 10 10'
    for case in 100,0=1 129.9,-0.1=3 110,-10=5; do pfminfo -point="${case%=*}" a.nrrd | is "${case#*=}"; done
    pfminfo -point=125,-15 -json a.nrrd | has '"x":2,"y":1,.*"pixel":\[6\]'
    pfmflip -r90 a.nrrd | pfminfo -point=125,-15 | is 6
    refuses 'outside the image, whose bounds are 100,-20,130,0' pfminfo -point=130,-5 a.nrrd
    for steps in '(0.1,0) (0,-0.3)' '(2.7777777777777778e-4,0) (0,2.7777777777777778e-4)' '(3,1) (1,-3)'; do
        { nrrd uint8 '7 11' 'space dimension: 2' "space directions: $steps" 'space origin: (-122.3,4512345.7)' && zeros 77; } >b.nrrd
        pfmcut -quiet -bounds="$(pfminfo -get=bounds b.nrrd)" b.nrrd | pfminfo -get=width,height | is '7 11'
    done
    row 1 | refuses 'no map coordinates; -at takes a pixel' pfminfo -point=0,0
    row 1 | refuses 'no bounds: it has no map coordinates' pfminfo -get=bounds
    { on_map uint8 '1 1' 0 0 pfmutils_place:=curved && zeros 1; } | refuses 'on the sky' pfminfo -get=bounds
    misused 'two numbers' pfminfo -point=1 a.nrrd
    misused exclude pfminfo -point=1,1 -at=1,1 a.nrrd
}

@test "a percentile between two floats has a float's digits" {
    row 272.82263 308 308.08624 400 | pfminfo -get=min,median | is '272.82263 308.04312'
    { npy '<i4' False '1, 2' && pack i32le 16777215 16777216; } | pfminfo -get=median | is 16777215.5
    echo P2 2 1 65535 65534 65535 | pfminfo -get=p0.1 | near 1e-9 65534.001
}
