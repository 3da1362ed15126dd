#!/usr/bin/env bats
# Reading and writing FITS that is not tile-compressed.
load common

several_hdus() {
    primary 8 ''
    cards "XTENSION= 'BINTABLE'" BITPIX=8 NAXIS=2 NAXIS1=100 NAXIS2=20 PCOUNT=1000 GCOUNT=1
    noise u8 3000 1 | padded
    extension 8 1x1 "EXTNAME='SCI'" && pack u8 2 | padded
    extension 8 1x1 "EXTNAME='SCI'" EXTVER=2 && pack u8 3 | padded
    extension 8 1x1 "EXTNAME='ERR'" && pack u8 4 | padded
}

@test "every BITPIX is read, bottom row first" {
    for type in 16:i16 32:i32 64:i64 -32:f32 -64:f64; do
        { primary "${type%:*}" 2x2 && pack "${type#*:}be" -1 2 300 4 | padded; } >"${type#*:}.fits"
        silent fitstopfm "${type#*:}.fits" | floats | is 'Pf 2 2: -1 2 300 4'
    done
    { primary 8 2 && pack u8 1 255; } | fitstopfm | floats | is 'Pf 2 1: 1 255'
}

@test "values are BZERO + BSCALE x raw, and BLANK is NaN in integers only" {
    { primary 16 3x1 BSCALE=2.5D-1 BZERO=1e1 BLANK=-3 && pack i16be 4 -3 -8; } >a.fits
    fitstopfm a.fits | floats | is 'Pf 3 1: 11 nan 8'
    { primary -32 2x1 BSCALE=2 BLANK=3 && pack f32be 3 1e-13; } | fitstopfm | floats | is 'Pf 2 1: 6 2e-13'
    { primary -32 9x1 BSCALE=1e10 && pack f32be 1e30 0 0 0 0 0 0 0 0; } | notes overflow fitstopfm >out
    { primary 8 '' BZERO=5 && extension 8 1x1 && pack u8 1; } | fitstopfm | floats | is 'Pf 1 1: 1'
}

@test "unsigned and signed-byte conventions are exact" {
    { primary 8 2x1 BZERO=-128 && pack u8 0 255; } | fitstopfm | floats | is 'Pf 2 1: -128 127'
    { primary 16 3x1 BZERO=32768 BLANK=0 && pack i16be -32768 32767 0; } | fitstopfm | floats | is 'Pf 3 1: 0 65535 nan'
    { primary 32 1x1 BZERO=2147483648 && pack i32be -2147483641; } | fitstopfm | floats | is 'Pf 1 1: 7'
    { primary 64 2x1 BZERO=9223372036854775808 BLANK=5 && pack i64be -9223372036854775801 5; } >a.fits
    silent fitstopfm a.fits | floats | is 'Pf 2 1: 7 nan'
    { primary 64 1x1 && pack i64be 9007199254740993; } | notes 'precision lost' fitstopfm >out
}

@test "ROWORDER is honoured, and can be overridden" {
    { primary 8 1x2 "ROWORDER='TOP-DOWN'" && pack u8 1 2; } >a.fits
    fitstopfm a.fits | floats | is 'Pf 1 2: 2 1'
    fitstopfm -bottomup a.fits | floats | is 'Pf 1 2: 1 2'
    { primary 8 1x2 && pack u8 1 2; } | fitstopfm -topdown | floats | is 'Pf 1 2: 2 1'
}

@test "three planes are colour, and other counts a stream of grey images" {
    { primary 8 2x1x3x1 && pack u8 1 2 3 4 5 6; } >3.fits
    { primary 8 1x1x2x2 && pack u8 1 2 3 4; } >4.fits
    piped 3.fits fitstopfm | floats | is 'PF 2 1: 1 3 5 2 4 6'
    fitstopfm -gray 3.fits | pfmtocsv | is 1,2 '' 3,4 '' 5,6
    fitstopfm -plane=2 3.fits | floats | is 'Pf 2 1: 3 4'
    piped 4.fits fitstopfm | pfmtocsv | is 1 '' 2 '' 3 '' 4
    fitstopfm -rgb 4.fits | floats | is 'PF 1 1: 1 2 3'
    fitstopfm -image=4 4.fits | floats | is 'Pf 1 1: 4'
    head -c 2883 4.fits | refuses truncated fitstopfm -image=1
    refuses 'no plane 5: the image has 4 planes' fitstopfm -plane=5 4.fits
    { primary 8 1x1 && pack u8 1; } | refuses '-rgb needs' fitstopfm -rgb
    misused exclude fitstopfm -rgb -gray
}

@test "the first image is taken, past tables and heaps, or the one that -hdu picks" {
    several_hdus >a.fits
    notes 'took HDU 2, but 2 other.*-hdu' piped a.fits fitstopfm | floats | is 'Pf 1 1: 2'
    silent fitstopfm -hdu=4 a.fits | floats | is 'Pf 1 1: 4'
    silent fitstopfm -hdu=err a.fits | floats | is 'Pf 1 1: 4'
    notes NAME,VER fitstopfm -hdu=SCI a.fits | floats | is 'Pf 1 1: 2'
    silent fitstopfm -hdu=SCI,2 a.fits | floats | is 'Pf 1 1: 3'
    silent fitstopfm -hdu=all a.fits | pfmtocsv | is 2 '' 3 '' 4
    cat a.fits a.fits | fitstopfm -hdu=3 | pfmtocsv | is 3 '' 3
    misused 'bad -hdu' fitstopfm -hdu=-1
}

@test "no image is an error that lists what is there" {
    several_hdus >a.fits
    refuses 'no image.*HDU 1 \(table\), HDU 2 SCI \(image\), HDU 3 SCI,2' fitstopfm -hdu=1 a.fits
    refuses 'no image: -hdu matches no HDU' fitstopfm -hdu=9 a.fits
    { primary 8 0x3000 GROUPS=T PCOUNT=1 GCOUNT=2 && zeros 6002 | padded; } >groups.fits
    refuses 'no image.*random groups' fitstopfm groups.fits
    { cat groups.fits && extension 8 1x1 && pack u8 9; } | fitstopfm | floats | is 'Pf 1 1: 9'
    { primary 8 '' && for _ in $(seq 30); do extension 8 0x1; done; } | refuses 'no image.* and more$' fitstopfm
}

@test "pfminfo lists each HDU with its axes and cards" {
    several_hdus >a.fits
    pfminfo -get=hdu,hdu_type a.fits | is '0 header only' '1 table' '2 image' '3 image' '4 image'
    pfminfo -hdu=1 -get=axes a.fits | is '100 20'
    pfminfo -get=hdu,EXTNAME a.fits | is '2 SCI' '3 SCI' '4 ERR'
    { primary 8 2x1x2 && pack u8 1 2 3 4; } >cube.fits
    pfminfo -get=width,height,planes,max cube.fits | is '2 1 2 4'
    pfminfo -at=1,0 cube.fits | is 2 4
    pfminfo -plane=1 -get=max cube.fits | is 2
}

@test "cards are read as real files have them" {
    needs jq
    { primary 8 1x1 "OBJECT  = 'O''Neil & &' / who" "CONTINUE  'Co'" 'HIERARCH ESO DET X = 1.5d2' \
        'BARE    = M 31 / unquoted' $'LATIN   = \'\351\'' 'NOTHING =' 'HISTORY one' 'HISTORY two' \
        N=-007 FLAG=F N=8 && pack u8 1; } >a.fits
    pfminfo -json a.fits | jq -ac '.meta | del(.SIMPLE, .BITPIX, .NAXIS, .NAXIS1, .NAXIS2)' |
        is '{"OBJECT":"O'\''Neil & Co","ESO DET X":150,"BARE":"M 31","LATIN":"\u00e9","NOTHING":null,"HISTORY":"one\ntwo","N":-7,"FLAG":false}'
}

@test "a bad FITS header is refused by its fault" {
    primary 12 1x1 | refuses 'bad BITPIX 12' fitstopfm
    primary 8 1x-1 | refuses 'bad NAXIS2 "-1"' fitstopfm
    cards SIMPLE=T BITPIX=8 NAXIS=2 NAXIS1=1 | refuses 'NAXIS2 is missing' fitstopfm
    cards SIMPLE=T BITPIX=8 NAXIS=1000 | refuses 'limit of 999' fitstopfm
    { primary 8 1x1 BSCALE=big && pack u8 1; } | refuses 'bad BSCALE "big"' fitstopfm
    { printf '%-2880s' 'SIMPLE  = T' && extension 8 1x1; } | refuses 'no END card' fitstopfm
    { primary 8 1x1 && pack u8 1 | padded && echo junk; } | notes '5 trailing bytes' fitstopfm >out
}

@test "a BLANK that is no integer is ignored with a note" {
    for blank in "''" "'nan'" '' 2.5 T 9223372036854775808; do
        { primary 8 2x1 "BLANK=$blank" && pack u8 0 2; } | notes 'ignored BLANK' fitstopfm | floats | is 'Pf 2 1: 0 2'
    done
}

@test "PCOUNT and GCOUNT mean nothing in a primary image" {
    { primary 8 2x1 PCOUNT=3000 GCOUNT=4 && pack u8 1 2 | padded && extension 8 1x1 && pack u8 3; } >a.fits
    silent fitstopfm -hdu=all a.fits | pfmtocsv | is 1,2 '' 3
    { primary 8 1x1 PCOUNT=-1 && pack u8 1; } | silent fitstopfm | floats | is 'Pf 1 1: 1'
}

@test "a cut after the HDU that was asked for is only noted" {
    { primary 8 '' && extension 8 1x1 "EXTNAME='SCI'" && pack u8 7 | padded && extension 8 3x1 && pack u8 1 2 3; } >a.fits
    for size in 8644 8720 9000 9400 11520 11522; do
        head -c $size a.fits >b.fits
        notes 'HDU 2 is truncated' fitstopfm -hdu=1 b.fits | floats | is 'Pf 1 1: 7'
        notes 'HDU 2 is truncated' piped b.fits fitstopfm -hdu=sci | floats | is 'Pf 1 1: 7'
        refuses 'HDU 2: truncated' fitstopfm -hdu=2 b.fits
    done
    refuses truncated fitstopfm -hdu=all b.fits
    gzip <b.fits | fitstopfm -quiet -hdu=1 | floats | is 'Pf 1 1: 7'
}

@test "a shared standard input is left after the padding" {
    for value in 1 2; do primary 8 1x1 && pack u8 $value | padded; done >a.fits
    { fitstopfm -image=1 && fitstopfm -image=1; } <a.fits | pfmtocsv | is 1 '' 2
}

@test "BAYERPAT gives pfmdemosaic the pattern of the top left cell" {
    while read -r height wanted cards; do
        # shellcheck disable=SC2086 # a card to a word
        { primary 8 "4x$height" "BAYERPAT='RGGB'" $cards && noise u8 $((4 * height)) 1; } >a.fits
        notes "pattern $wanted" pfmdemosaic a.fits | cmp - <(pfmdemosaic -pattern="$wanted" a.fits)
    done <<'END'
4 GBRG
5 RGGB
4 RGGB ROWORDER='TOP-DOWN'
4 RGGB ROWORDER='BOTTOM-UP'
5 RGGB ROWORDER='BOTTOM-UP'
4 BGGR XBAYROFF=1.0
4 GRBG XBAYROFF=-1 YBAYROFF=3
END
    { primary 8 2x2 "BAYERPAT='GGRGGB'" && zeros 4; } | refuses 'bad BAYERPAT "GGRGGB"' pfmdemosaic
    { primary 8 2x2 "BAYERPAT='GRBG'" XBAYROFF=0.5 && zeros 4; } | refuses 'bad XBAYROFF' pfmdemosaic
    { primary 8 2x2 && zeros 4; } | misused 'needs -pattern' pfmdemosaic
}

@test "gzip is unpacked: stored, fixed and dynamic blocks, names and several members" {
    { primary 16 300x400 && { noise u8 80000 1 && noise u8 80000 2 0 5 && zeros 80000; } | padded; } >a.fits
    fitstopfm a.fits >wanted
    for level in 1 9; do gzip -c -$level a.fits | silent fitstopfm | cmp - wanted; done
    { head -c 9 a.fits | gzip && tail -c +10 a.fits | gzip; } | silent fitstopfm | cmp - wanted
    { primary 8 1x1 && pack u8 7; } | gzip -n >small.gz
    { printf '\37\213\10\26\0\0\0\0\0\3\2\0abnote\0\0\0' && tail -c +11 small.gz; } >extra.gz
    fitstopfm extra.gz | floats | is 'Pf 1 1: 7'
}

@test "damaged gzip is refused" {
    { primary 8 1x1 && pack u8 7 | padded; } | gzip -n >a.gz
    size=$(wc -c <a.gz)
    for damage in "$((size - 8)) CRC" "$((size - 2)) length" '3 bad header' '10 bad block header'; do
        cp a.gz b.gz
        printf '\377\377' | poke b.gz "${damage%% *}"
        refuses "corrupt gzip data: .*${damage#* }" fitstopfm -image=1 b.gz
    done
    { head -c 10 a.gz && printf '\1\5\0\0\0' && zeros 20; } | refuses 'bad stored length' fitstopfm
    { head -c 10 a.gz && printf '\3\2\0' && zeros 20; } | refuses 'bad distance' fitstopfm
    gzip <a.gz | refuses 'gzip data inside gzip' fitstopfm
}

@test "pfmtofits writes planes, and further images as extensions" {
    { pfm PF 1 2 1 2 3 4 5 6 && row 7; } | pfmtofits | cmp - <(primary -32 1x2x3 EXTEND=T &&
        pack f32be 1 4 2 5 3 6 | padded && extension -32 1x1 && pack f32be 7 | padded)
    pfm Pf 1 2 1 2 | pfmtofits -topdown |
        cmp - <(primary -32 1x2 EXTEND=T "ROWORDER= 'TOP-DOWN'" && pack f32be 2 1 | padded)
}

@test "pfmtofits gives the same bytes to a file, an appended file and a pipe" {
    { noisy_pfm PF 300 200 1 && noisy_pfm PF 200 300 2; } >a.pfm
    pfmtofits a.pfm >file.fits
    pfmtofits a.pfm >>appended.fits
    cmp file.fits appended.fits
    piped a.pfm pfmtofits | cmp - file.fits
}

@test "-key adds cards, typed by their value or by the standard" {
    row 1 | pfmtofits -key=object=31 -key="note=it's" -key=EXPTIME=1.5e2 -key=OK=T -key=HISTORY=made |
        fold -w 80 | sed -n '7,11s/ *$//p' | is "OBJECT  = '31      '" "NOTE    = 'it''s   '" \
        'EXPTIME =                1.5E2' 'OK      =                    T' 'HISTORY made'
}

@test "-key knows the standard's names exactly, and judges a string without its quotes" {
    row 1 | pfmtofits -key=PS1_ZP=25.1 -key=CD2_TEMP=-20 -key="RADESYS='ICRS '" -key=TTYPE1X=1 -key=DATEFLAG=T |
        fold -w 80 | sed -n '7,11s/ *$//p' | is 'PS1_ZP  =                 25.1' 'CD2_TEMP=                  -20' \
        "RADESYS = 'ICRS    '" 'TTYPE1X =                    1' 'DATEFLAG=                    T'
    row 1 | pfmtofits -key=PS1_1A=25 | has "PS1_1A  = '25 "
    for key in "RADESYS='ICRX'" RADESYS=icrs "DATE='now'" CD2_1A=x TTYPE12=x; do misused 'bad -key' pfmtofits -key="$key"; done
}

@test "-key refuses what would make a bad header" {
    for key in A TOOLONGNAME=1 'A B=1' $'A=\351' NAXIS1=2 BZERO=1 END=1 DATE-OBS=2021-02-29 DATE=today \
        RADESYS=foo SPECSYS=x EQUINOX=J2000 EXTVER=x CDELT1=0 "A=x$(printf %068d 0)" "COMMENT=$(printf %073d 0)"; do
        misused 'bad -key' pfmtofits -key="$key"
    done
    misused 'only once' pfmtofits -key=A=1 -key=a=2
    misused 'CRVAL1 is missing' pfmtofits -key=CRPIX1=1
    misused 'axis that is not there' pfmtofits -key=CD1_3=1
    misused 'PC matrix' pfmtofits -key=CD1_1=1 -key=PC1_1=1
}
