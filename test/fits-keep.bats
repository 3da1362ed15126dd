#!/usr/bin/env bats
# What becomes of a FITS header under -keep. peers-fits-keep.bats asks astropy about coordinates.
load common

# kept COMMAND...: the cards after a.fits has gone through it.
kept() {
    "$@" -keep a.fits | pfmtofits | fits_cards
}

# stream_with CARD...: the cards as the header of a kept stream of one pixel.
stream_with() {
    printf 'NRRD0004\ntype: uint8\nencoding: raw\ndimension: 2\nsizes: 1 1\npfmutils_header:=fits '
    printf '%-80s' "$@" | od -An -v -tx1 | tr -d '\n' | tr ' ' %
    printf '\n\nx'
}

@test "a header comes back less what is untrue" {
    fits_with 2x2 "BUNIT   = 'adu' / counts" 'HISTORY one' DATAMIN=0 DATAMEAN=4 "CHECKSUM='x'" "DATASEC='[1:2,1:2]'"
    kept fitstopfm | is "BUNIT = 'adu' / counts" 'HISTORY one' 'DATAMEAN= 4' "DATASEC = '[1:2,1:2]'"
    kept pfmcalc a+1 | is 'HISTORY one' "DATASEC = '[1:2,1:2]'"
    pfmcalc -keep -unit=$'\302\260C' a a.fits | pfmtofits -key=OBJECT=x | pfminfo -get=BUNIT,OBJECT | is 'degC x'
    pfmcut -keep -left=1 a.fits | notes 'dropped DATASEC' pfmtofits | fits_cards | is "BUNIT = 'adu' / counts" 'HISTORY one'
}

@test "pixel sizes, binning and IRAF's keys follow a scale and a turn" {
    fits_with 8x6 XPIXSZ=3.5 YPIXSZ=4.0 XBINNING=1 YBINNING=2 "CCDSUM='1 2'" PIXSCALE=0.25 DISPAXIS=1
    kept pfmscale -reduce=2 | is 'XPIXSZ = 7.0' 'YPIXSZ = 8.0' 'XBINNING= 2' 'YBINNING= 4' "CCDSUM = '2 4 '" 'PIXSCALE= 0.5' 'DISPAXIS= 1'
    kept pfmflip -r90 | is 'XPIXSZ = 4.0' 'YPIXSZ = 3.5' 'XBINNING= 2' 'YBINNING= 1' "CCDSUM = '2 1 '" 'PIXSCALE= 0.25' 'DISPAXIS= 2'
    pfmscale -keep -width=16 -height=6 a.fits | notes 'dropped PIXSCALE' pfmtofits | fits_cards | is 'XPIXSZ = 1.75' 'YPIXSZ = 4.0' 'DISPAXIS= 1'
    # Detector pixels 11 and 12 were 1 and 2, so their mean is at 1 once they are binned.
    fits_with 8x6 LTV1=-10.0
    pfmscale -keep -reduce=2 a.fits | pfmtofits | pfminfo -get=LTV1,LTV2,LTM1_1,LTM2_2 | is '-4.75 0.25 0.5 0.5'
    # After a turn to the left, x is 7 - y and y is x.
    pfmflip -keep -r90 a.fits | pfmtofits | pfminfo -get=LTV1,LTV2,LTM1_1,LTM2_1,LTM1_2,LTM2_2 | is '7 -10 0 -1 1 0'
    fits_with 8x6 CNPIX1=100 AMDX1=67.0 PLTRAH=3
    kept pfmcut -left=2 | is 'CNPIX1 = 102' 'AMDX1 = 67.0' 'PLTRAH = 3'
    pfmflip -keep -lr a.fits | notes 'dropped CNPIX1.*plate solution' pfmtofits | cmp - <(pfmflip -lr -quiet a.fits | pfmtofits -type=u8)
}

@test "the Bayer cards follow a move, and go with the mosaic" {
    for order in XBAYROFF=1 "ROWORDER='TOP-DOWN'" "ROWORDER='BOTTOM-UP'"; do
        fits_with 7x6 "BAYERPAT='GRBG'" "$order"
        for move in -lr -tb -r90 '-xy | pfmtofits -topdown | fitstopfm -keep'; do
            eval "pfmflip -keep a.fits $move" | pfmtofits | pfmdemosaic -quiet |
                cmp - <(pfmdemosaic -quiet a.fits | pfmflip "${move%% *}")
        done
    done
    fits_with 4x4 "BAYERPAT='RGGB'" "BUNIT='adu'" "${SKY[@]}"
    kept pfmscale -reduce=2 | run -1 grep BAYER
    pfmdemosaic -quiet -keep a.fits | pfmtofits >b.fits
    pfminfo -get=NAXIS3,BUNIT,CRPIX1 b.fits | is "3 adu $(pfminfo -get=CRPIX1 a.fits)"
    run -1 grep BAYER b.fits
    pfmdemosaic -quiet -keep a.fits | pfmtofits -like=a.fits | cmp - b.fits
    fitstopfm b.fits | cmp - <(pfmdemosaic -quiet a.fits)
    fits_with 6x6 "BAYERPAT='XTRANS'"
    kept fitstopfm | is "BAYERPAT= 'XTRANS'"
    pfmcut -keep -left=2 a.fits | notes 'dropped BAYERPAT' pfmtofits | run -1 grep BAYER
}

@test "no malformed card comes out of a stream's header" {
    stream_with 'low     = 1e3' 'A=deed' "B       = 'open" "C       = 'x' junk" $'D       = \'\001\n\'' 'BUNIT   = 5' \
        'OBJECT  = 31' "EQUINOX = '2000'" END 'NAXIS1  = 9' 'XTENSION= 1' 'LOW     = 2' |
        silent pfmtofits | fits_cards |
        is 'LOW = 1E3' "A = 'deed '" "B = 'open '" "C = 'x '" "D = '??'" "OBJECT = '31 '" 'EQUINOX = 2000'
    stream_with 'A*B     = 1' "CONTINUE  'alone'" "EXTVER  = 'x'" 'A B' | notes 'made a COMMENT' pfmtofits | fits_cards |
        is 'COMMENT A*B = 1' "COMMENT CONTINUE 'alone'" "COMMENT EXTVER = 'x'" 'COMMENT A B'
    stream_with CRPIX1=1 A=1 | pfmtofits | fits_cards | is 'A = 1'
}

@test "-like replaces a kept image's header and place, and says if that had others" {
    fits_with 4x2 "${SKY[@]}" A=1
    pfmcalc -keep a a.fits | silent pfmtofits -like=a.fits -type=u8 | cmp - <(fitstopfm -keep a.fits | pfmtofits)
    pfmflip -keep -lr a.fits | notes 'other coordinates than a.fits' pfmtofits -like=a.fits >/dev/null
    pfmscale -keep -reduce=2 a.fits | refuses 'leave -like out, since' pfmtofits -like=a.fits
    fits_with 1x1x5 "${SKY[@]}" "CTYPE3='FREQ'" CRPIX3=1 CRVAL3=1
    fitstopfm -keep -image=3:4 a.fits | silent pfmtofits -like=a.fits -plane=3 | pfminfo -get=NAXIS3,CRPIX3 | is '2 -1'
}

@test "another format's pixel size and unit go into the header, and come out again" {
    printf 'NRRD0004\ntype: uint8\nencoding: raw\ndimension: 2\nsizes: 2 2\nspacings: 0.5 0.25\nunits: "\302\265m" "mm"\nsample units: "K"\n\nabcd' |
        pfmscale -reduce=2 | silent pfmtofits >a.fits
    pfminfo -get=CDELT1,CDELT2,CUNIT1,CUNIT2,BUNIT a.fits | is '1 0.5 um mm K'
    fitstopfm -keep a.fits | grep -a '^space units' | is 'space units: "um" "mm"'
}

@test "files joined by cat are all read, even without their padding" {
    for value in 10 20 60; do
        { primary 8 1x1 && pack u8 $value; } >$value.short
        padded <$value.short >$value.plain
        { primary 8 '' && extension 8 1x1 && pack u8 $value | padded; } >$value.extended
        gzip <$value.plain >$value.gz
    done
    for kind in short plain extended gz; do
        cat ./*."$kind" | silent pfmcombine -method=mean | pfminfo -at=0,0 | is 30
    done
}

@test "a kept image survives each call that fails" {
    fits_with 2x2x2 "${SKY[@]}" "BAYERPAT='RGGB'" "EXTNAME='A'"
    sweep fitstopfm a.fits -keep
    pfmflip -keep -r90 a.fits >a.nrrd
    sweep pfmtofits a.nrrd
}
