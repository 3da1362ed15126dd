#!/usr/bin/env bats
load common

@test "every spelling of every type is read, in both byte orders" {
    while IFS=: read -r form names; do
        IFS=, read -ra names <<<"$names"
        for name in "${names[@]}"; do
            order=be
            [[ $form != ?8 ]] || order=''
            { nrrd "$name" '2 1' 'endian: big' && pack "$form$order" 3 100; } >a.nrrd
            silent nrrdtopfm a.nrrd | floats | is 'Pf 2 1: 3 100'
        done
    done <<-END
	i8:signed char,int8,int8_t
	u8:uchar,unsigned char,uint8,uint8_t
	i16:short,short int,signed short,signed short int,int16,int16_t
	u16:ushort,unsigned short,unsigned short int,uint16,UINT16_T
	i32:int,signed int,int32,int32_t
	u32:uint,unsigned int,uint32,uint32_t
	i64:longlong,long long,long long int,signed long long,signed long long int,int64,int64_t
	u64:ulonglong,unsigned long long,unsigned long long int,uint64,uint64_t
	f32:float
	f64:double
	END
    { nrrd short '1 2' && pack i16le -2 5; } | nrrdtopfm | floats | is 'Pf 1 2: 5 -2'
}

@test "text, gzip, comments, CR LF and skips are read, from a file and a pipe" {
    { nrrd short '3' 'encoding: ASCII' '# a comment' && printf '1, -2\n\t3.0\n'; } >1.nrrd
    { nrrd short '3' 'Encoding: gz' 'lineskip: 2' 'byte skip: 1' | grep -av 'encoding: raw' &&
        printf 'one\ntwo\n' && { printf x && pack i16le 1 -2 3; } | gzip; } >2.nrrd
    { nrrd short '3 1' 'byte skip: -1' && printf junk && pack i16le 1 -2 3; } >3.nrrd
    { nrrd short '3 1' 'byte skip: 2' | sed 's/$/\r/' && pack i16le 9 1 -2 3; } >4.nrrd
    for file in ?.nrrd; do
        silent nrrdtopfm "$file" | floats | is 'Pf 3 1: 1 -2 3'
        silent piped "$file" nrrdtopfm | floats | is 'Pf 3 1: 1 -2 3'
    done
    cat 1.nrrd 2.nrrd 4.nrrd 2.nrrd 1.nrrd | silent pfminfo -get=sum | is 2 2 2 2 2
    { nrrd double 3 'encoding: txt' && echo nan -inf 0.1; } | nrrdtopfm -keep | stored f64 | has '^nan -inf 0.1'
    { nrrd int64 2 'encoding: text' && echo 9007199254740993 -9223372036854775808; } | pfmtonrrd | tail -c 16 >got
    { nrrd int64 2 && pack u8 1 0 0 0 0 0 32 0 0 0 0 0 0 0 0 128; } | pfmtonrrd | tail -c 16 | cmp - got
}

@test "the first axis is channels by its kind, by its direction, or else by its length" {
    shape() { { nrrd uchar "$@" && zeros 24; } | pfminfo -quiet -image=1 -get=width,height,channels; }
    shape '3 4 2' | is '4 2 3'
    shape '6 2 2' | is '6 2 1'
    shape '3 8' | is '3 8 1'
    shape '3 4 2' 'kinds: domain domain domain' | is '3 4 1'
    shape '6 2 2' 'kinds: vector domain domain' | is '2 2 6'
    shape '6 2 2' 'kinds: time space space' | is '2 2 6'
    shape '3 8' 'kinds: time domain' | is '3 8 1'
    shape '3 8' 'kinds: RGB-color domain' | is '8 1 3'
    shape '6 2 2' 'space dimension: 2' 'space directions: none (1,0) (0,1)' | is '2 2 6'
    shape '3 4 2' 'space: RAS' 'space directions: (1,0,0) (0,1,0) (0,0,1)' | is '3 4 1'
}

@test "what cannot be read is refused by name" {
    refused() { { nrrd "${@:2}" && zeros 8; } | refuses "$1" nrrdtopfm; }
    refused 'detached header' uchar 8 'data file: a.raw'
    refused 'encoding is bzip2' uchar 8 'encoding: bz2'
    refused 'encoding is hex' uchar 8 'encoding: hex'
    refused '"block"' block 8 'block size: 1'
    refused 'bad type "half"' half 8
    refused 'bad sizes' uchar '8 0'
    refused 'given twice' uchar 8 'sizes: 8'
    refused '"colour: red" is no field' uchar 8 'colour: red'
    refused 'bad kinds' uchar 8 'kinds: domain domain'
    refused 'bad byte skip' uchar 8 'byte skip: -2'
    refused 'needs 9 bytes, found 8' uchar 9
    refused 'too large' uchar '8 8 4294967296 4294967296'
    nrrd short 1 | grep -v endian | refuses 'no "endian"' nrrdtopfm
    { nrrd uchar 2 'encoding: text' && echo 1 256; } | refuses 'bad sample "256"' nrrdtopfm
    { nrrd uchar 2 'encoding: text' && echo 1; } | refuses 'needs 2 numbers, found 1' nrrdtopfm
    { nrrd uchar 2 'encoding: gzip' && echo 123 | gzip; } | refuses 'holds more than the 2 bytes' nrrdtopfm
    { nrrd uchar 1 pfmutils_maxval:=9 && pack u8 10; } | refuses 'sample 10 is above the maxval 9' nrrdtopfm
}

@test "a wrong checksum is found even if only the first plane is wanted" {
    { nrrd uchar '300 300 2' 'encoding: gzip' && noise u8 180000 1 | gzip; } >a.nrrd
    silent nrrdtopfm -image=1 a.nrrd >out
    pack u32le 1 | poke a.nrrd $(($(wc -c <a.nrrd) - 8))
    refuses 'gzip' nrrdtopfm -image=1 a.nrrd
}

@test "a space, a cube's axes and other people's keys come through" {
    { nrrd ushort '2 1 2 2' 'space: LPS' 'space directions: (1,0,0) (0,2,0) (0,0,3) none' 'space origin: (10,20,30)' \
        'kinds: space space space time' 'spacings: nan nan nan 0.5' 'units: "" "" "" "s"' 'labels: "" "" "a \"b\"" "T"' \
        'space units: "mm" "mm" "mm"' 'measurement frame: (0,1,0) (1,0,0) (0,0,1)' 'sample units: ""HU""' \
        'content: head' 'my key:=a: b\n' && pack u16le 1 2 3 4 5 6 7 8; } >a.nrrd
    silent pfmcut -left=1 a.nrrd >b.nrrd
    sed '/^$/q' b.nrrd | grep -v ^endian | is NRRD0005 'type: uint16' 'encoding: raw' 'sample units: HU' 'dimension: 4' \
        'sizes: 1 1 2 2' 'kinds: domain domain space time' 'labels: "" "" "a \"b\"" "T"' 'spacings: nan nan nan 0.5' \
        'units: "" "" "" "s"' 'space: left-posterior-superior' 'space directions: (1,0,0) (0,2,0) (0,0,3) none' \
        'space origin: (11,20,30)' 'space units: "mm" "mm" "mm"' 'measurement frame: (0,1,0) (1,0,0) (0,0,1)' \
        'content: head' 'my key:=a: b\n'
    stored u16 <b.nrrd | is '2 4 6 8'
    { nrrd uchar '2 1' 'axis mins: 0 4' 'axis maxs: 8 6' && zeros 2; } | pfmtonrrd | field 'space origin' | is '(2,5)'
}

@test "a control character in a key's name does not make a field of it" {
    { nrrd uchar '1 1' $'sizes:\030a:=b\030c' && pack u8 7; } | pfmtonrrd >a.nrrd
    grep -aqx 'sizes:?a:=b c' a.nrrd
    pfmtocsv a.nrrd | is 7
}

@test "our keys stay readable as they were first written" {
    { nrrd float '2 1 1' 'kinds: list domain domain' 'space dimension: 2' 'space directions: none (20,0) (0,-20)' \
        'space origin: (130,190)' pfmutils_place:=curved pfmutils_system:=a%25b 'pfmutils_source_directions:=(10,0) (0,-10)' \
        'pfmutils_source_corner:=(100,200)' pfmutils_alpha:=2 pfmutils_opaque:=9 pfmutils_maxval:=7 pfmutils_scale:=2 \
        'pfmutils_tupltype:=2 A%20B' pfmutils_fill:=-1 pfmutils_computed:=true 'pfmutils_channel_names:=a%20b ""' \
        'pfmutils_channel_units:=m s' 'pfmutils_channel_types:=f16 u16' 'pfmutils_channel_gains:=2 1' \
        'pfmutils_channel_offsets:=0 -3' 'pfmutils_channel_sources:=4 0' 'pfmutils_header:=some %00%0A:%3D%5C' \
        'pfmutils_place_header:=other x' && pack f32le 1 2; } >a.nrrd
    silent pfmtonrrd a.nrrd | sed '/^$/q' | grep -E '^(pfmutils|space)' | is "$(grep -aE '^(pfmutils|space)' a.nrrd)"
    { on_map uchar '3 1' 1 0 pfmutils_space:=pixels pfmutils_source_bayer:=RGGB pfmutils_nodata:=0 && zeros 3; } |
        sed 's/(10,0) (0,-10)/(1,0) (0,1)/' | pfmcut -left=1 | field pfmutils_source_bayer | is RGGB
}

@test "keys that no longer fit the array are dropped with a note" {
    kept() { { nrrd uchar '2 1' "${@:2}" && zeros 2; } | notes "$1" pfmtonrrd | sed '/^$/q' | grep -ac 'pfmutils\|space' || :; }
    kept 'dropped what the keys say of each channel' 'pfmutils_channel_names:=R G' | is 0
    kept 'dropped the coordinates' 'pfmutils_place_header:=some x' | is 0
    kept 'dropped the header' 'pfmutils_header:=nrrd x%0Ay' | is 0
    kept 'dropped pfmutils_later' pfmutils_later:=1 | is 0
    kept 'dropped the coordinates' 'space dimension: 2' 'space directions: (1,0) (0,1)' 'space origin: (0,0)' \
        'pfmutils_source_directions:=(1,0) (2,0)' 'pfmutils_source_corner:=(0,0)' | is 0
}

@test "pfmtonrrd writes plain PFM top row first, and notes a second array" {
    pfm PF 1 2 1 2 3 4 5 6 | silent pfmtonrrd >a.nrrd
    field sizes <a.nrrd | is '3 1 2'
    stored f32 <a.nrrd | is '4 5 6 1 2 3'
    { row 1 && row 2; } | notes 'separate arrays.*pfmcat -keep -planes' pfmtonrrd | pfmtocsv | is 1 '' 2
}

@test "-compression=gzip makes one member of all the planes" {
    { nrrd uchar '300 200 3' 'kinds: domain domain domain' && noise u8 180000 1 0 3; } >a.nrrd
    silent pfmtonrrd -compression=gzip a.nrrd >b.nrrd
    field encoding <b.nrrd | is gzip
    tail -c +$(($(sed '/^$/q' b.nrrd | wc -c) + 1)) b.nrrd | gzip -dc | cmp - <(tail -c 180000 a.nrrd)
    cat a.nrrd a.nrrd | pfmtonrrd -quiet -compression=gzip | cmp - <(cat b.nrrd b.nrrd)
}

@test "other people's keys that count pixels or a list go once they are untrue" {
    { nrrd uchar '2 2 1 2' 'kinds: list domain domain domain' 'Segment12_Extent:=0 1 0 0 0 1' Segment12_Name:=a \
        'DWMRI_gradient_0001:=1 0 0' space:old:=RAS && zeros 8; } >a.nrrd
    names() { sed -n '/^$/q; /^pfmutils/d; s/:=.*//p' | xargs; }
    silent pfmcalc a+1 a.nrrd >out
    names <out | is 'Segment12_Extent Segment12_Name DWMRI_gradient_0001 space:old'
    for option in -left=1 -image=2; do
        notes 'dropped Segment12_Extent' pfmcut $option a.nrrd >out
        names <out | is 'Segment12_Name DWMRI_gradient_0001 space:old'
    done
    notes 'dropped DWMRI_gradient_0001' pfmcut -channel=2,1 a.nrrd >out
    names <out | is 'Segment12_Extent Segment12_Name space:old'
}

@test "a line of a million open brackets takes no longer than its length" {
    { nrrd uchar 1 | sed '$d' && printf 'kinds: ' && zeros 1000000 | tr '\0' '(' | sed 's/(/( /g' && printf '\n\n1'; } >a.nrrd
    (ulimit -t 10 && refuses 'bad kinds' nrrdtopfm a.nrrd)
}
