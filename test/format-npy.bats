#!/usr/bin/env bats
# NumPy arrays. Pictures are compared as CSV, which has the top row first.
load common

# counting FORTRAN_ORDER SHAPE: an array whose elements lie in the file as 0, 1, 2 and so on.
counting() {
    npy '|u1' "$1" "$2"
    # shellcheck disable=SC2046
    pack u8 $(seq 0 $((${2//,/ *} - 1)))
}

picture() {
    npytopfm "$@" | pfmtocsv
}

@test "every type is read in both byte orders" {
    for type in u1 u2 u4 u8 i1 i2 i4 i8 f4 f8; do
        value=100
        [[ $type == u* ]] || value=-100
        for order in '<le' '>be' '='; do
            { npy "${order:0:1}$type" False 2, && pack "${type:0:1}$((${type:1} * 8))${order:1}" 3 $value; } |
                silent picture | is 3,$value
        done
    done
    { npy '>f2' False 3, && pack u16be 0x3c00 0xc100 0x7c00; } | picture | is 1,-2.5,inf
    { npy '|b1' False 3, && pack u8 0 1 200; } | picture | is 0,1,1
    { npy u1 False '' && pack u8 42; } | picture | is 42
}

@test "a 64-bit integer is rounded once, and a double may overflow" {
    { npy '<i8' False 1, && pack i64le $((2 ** 60 + 2 ** 36 + 1)); } | notes 'rounded' npytopfm -endian=big |
        tail -c 4 | cmp - <(pack u32be 0x5d800001)
    { npy '<f8' False 2, && pack f64le -1e300 nan; } | notes overflow picture | is -inf,nan
}

@test "the header is read however it is spelled, in versions 1 to 3" {
    for version in 1 2 3; do
        { npy_text '{ "shape" : (1L,2L) ,"fortran_order":False,  "descr":"<u1"}' $version && pack u8 1 2; } | picture | is 1,2
    done
}

@test "a bad header is refused by its fault" {
    while IFS='@' read -r text fault; do npy_text "$text" | refuses "$fault" npytopfm; done <<'END'
{'descr': '<f4', 'shape': (1,)}@fortran_order is missing
{'descr': '<f4', 'order': 1}@unknown key "order"
{'descr': '<f4', 'descr': '<f4'}@repeated key "descr"
{'descr': '<f3'}@bad descr "<f3"
{'descr': ''}@bad descr ""
{'descr' '<f4'}@expected a colon
{'shape': (1 2)}@expected a comma
{'shape': (-1,)}@expected the length
{'shape': 3}@expected a tuple
{'fortran_order': 0}@expected True or False
{'shape': (1,) 'descr'}@expected a comma
{'descr@expected a quoted string
[]@expected a dictionary
{'descr': '<f4', 'fortran_order': False, 'shape': ()} x@expected only blanks
END
    npy_text '{}' 4 | refuses 'version 4.0' npytopfm
    npy '|u1' False "$(printf '1, %.0s' {1..65})" | refuses 'over 64 axes' npytopfm
    { printf '\223NUMPY\2\0' && pack u32le 4000000000; } | refuses 'over the limit of 1 MiB' npytopfm
}

@test "what holds no image is refused by name, with what to save instead" {
    for refusal in '<c8 complex.*abs' '|O object' '|V8 structured' '<U3 string' '|S3 string' '<M8[s] date' '<f16 long double'; do
        npy "${refusal%% *}" False 1, | refuses "${refusal#* }" npytopfm
    done
    npy_text "{'descr': [('a', '<i4')], 'fortran_order': False, 'shape': (1,), }" | refuses "structured.*a\['name'\]" npytopfm
    npy '|u1' False '2, 1, 1, 1, 1' | refuses '5 axes.*-keep.*reshape' npytopfm
    npy '|u1' True '2, 1, 1, 1, 1' | refuses '5 axes.*reshape' npytopfm -keep
    npy '|u1' False '2, 0' | refuses 'empty' npytopfm
    printf 'PK\5\6' | refuses '\.npz.*unzip -p' npytopfm
}

@test "the axes are guessed from the shape" {
    for guess in '5:1 5 1 1' '2,5:1 5 2 1' '2,5,4:1 5 2 4' '3,2,5:1 5 2 3' '3,2,3:1 2 3 3' '2,1,5:2 5 1 1' \
        '2,1,5,3:2 5 1 3' '2,3,1,5:2 5 1 3' '1,1,1,1,2,5:1 5 2 1'; do
        counting False "${guess%:*}" | pfminfo -get=image,width,height,channels | tail -n 1 | is "${guess#*:}"
    done
    counting True 3,2,5 | pfminfo -get=format,type,descr,fortran_order,shape,axes | is 'npy u8 |u1 true 3 2 5 CHW'
}

@test "each element is found in C and in Fortran order, under any axes" {
    counting False 2,3 | picture | is 0,1,2 3,4,5
    counting True 2,3 | picture | is 0,2,4 1,3,5
    counting False 2,3 | picture -axes=wh | is 0,3 1,4 2,5
    counting False 3,1,5 | picture | is 0,5,10,1,6,11,2,7,12,3,8,13,4,9,14
    counting True 2,2,3 | picture | is 0,4,8,2,6,10 1,5,9,3,7,11
    counting True 2,2,5 >a.npy
    picture a.npy | is 0,4,8,12,16 2,6,10,14,18 '' 1,5,9,13,17 3,7,11,15,19
    piped a.npy picture -image=2 | is 1,5,9,13,17 3,7,11,15,19
    counting False 2,3,1,2 | picture -axes=NCHW -image=2 | is 6,8,10,7,9,11
    counting False 2,3 | refuses '-axes=HWC does not fit.* 2 axes' npytopfm -axes=HWC
    for axes in '' HH HX NHWCN; do misused 'bad -axes' npytopfm -axes=$axes; done
}

@test "two channels give one and four give three, and more need -channel" {
    counting False 1,1,2 | notes '-channel=2' picture | is 0
    counting False 1,1,4 | notes '-channel=4' picture | is 0,1,2
    counting False 1,1,4 | silent picture -channel=4 | is 3
    counting False 1,5,1,5 | refuses '-channel' npytopfm
}

@test "arrays one after another are a stream, whose images -image counts" {
    { counting True 2,1,5 && counting False 2 && counting False 2,1,5; } >a.npy
    picture a.npy | is 0,2,4,6,8 '' 1,3,5,7,9 '' 0,1 '' 0,1,2,3,4 '' 5,6,7,8,9
    piped a.npy picture -image=5 | is 5,6,7,8,9
}

@test "an array of many bands is transposed, and transposed back" {
    noise f32le $((1500 * 1501)) 1 0 1 >data
    { npy '<f4' True '1500, 1501' && cat data; } | npytopfm | pfmtonpy >turned.npy
    npytopfm -axes=WH turned.npy | pfmtonpy | tail -c +129 | cmp - data
    pfminfo -at=1500,1 turned.npy | near 1e-7 "$(tail -c 5996 data | first -c 4 | unpack f32le)"
}

@test "a shape that lies costs only the bytes that came" {
    for order in False True; do
        { npy '<f8' $order '3, 16777216, 16777216' && zeros 999; } >a.npy
        refuses truncated capped npytopfm a.npy
        refuses truncated piped a.npy capped npytopfm
    done
    npy '|u1' False '99999999999999999999, 9, 9' | refuses 'too large' npytopfm
}

@test "pfmtonpy writes what numpy.save does" {
    { pfm Pf 1 2 1 2 && pfm PF 1 1 3 4 5; } | pfmtonpy | cmp - <(
        for array in '2, 1:2 1' '1, 1, 3:3 4 5'; do
            printf '\223NUMPY\1\0\166\0%-117s\n' "{'descr': '<f4', 'fortran_order': False, 'shape': (${array%:*}), }"
            # shellcheck disable=SC2086
            pack f32le ${array#*:}
        done
    )
}

@test "a type may be spelled by its letter or its name" {
    for descr in '<f' float32 '<float32' f4 single; do
        order=le
        [[ $descr == '<'* || $(pack u16 1 | unpack u8) == '1 0' ]] || order=be
        { npy "$descr" False '2,' && pack f32$order 1.5 -2; } | silent npytopfm | floats | is 'Pf 2 1: 1.5 -2'
    done
    { npy '>H' False '1,' && pack u16be 258; } | npytopfm | floats | is 'Pf 1 1: 258'
    { npy '?' False '1,' && pack u8 1; } | npytopfm | floats | is 'Pf 1 1: 1'
    { npy '<l' False '1,' && zeros 8; } | refuses 'depends on the machine' npytopfm
    { npy complex64 False '1,' && zeros 8; } | refuses 'complex numbers' npytopfm
}

@test "bands that are taken for narrow images get a note, as does a second array" {
    { npy '|u1' False '48, 64, 8' && zeros 24576; } >a.npy
    notes 'only 8 pixels wide.*-axes=HWC$' npytopfm a.npy >out
    notes '-axes=HWC to .*npytopfm' pfmcombine a.npy >out
    silent npytopfm -axes=NHW a.npy >out
    for shape in '8, 48, 64' '32, 32, 24'; do { npy '|u1' False "$shape" && zeros 24576; } | silent npytopfm >out; done
    notes 'numpy.load gives only the first.*-planes' pfmtonpy out >arrays
}

@test "-keep takes the axes before the last four for a cube's" {
    { npy '|u1' False '2, 3, 1, 2, 2' && pack u8 {1..24}; } >a.npy
    silent npytopfm -keep a.npy | tee a.nrrd | pfminfo -image=5 -get=cube,sum | is '3 2 36 38'
    pfmtonpy a.nrrd | tee b.npy | tail -c 24 | cmp - <(pack u8 {1..24})
    grep -qa "'shape': (2, 3, 1, 2, 2)" b.npy
    refuses 'start with N' npytopfm -keep -axes=HNWC a.npy
}
