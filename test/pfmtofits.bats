#!/usr/bin/env bats
# Copying a header with -like. peers-fits.bats asks astropy where the pixels are.
load common

again() {
    fitstopfm -quiet a.fits | pfmtofits -like=a.fits "$@"
}

@test "cards are copied byte for byte and in order, but for those that describe the stored data" {
    kept=("OBJECT  =    'M 31&'   /  free" "CONTINUE  'and more'" 'HISTORY one' '' 'HISTORY one' 'EMPTY   ='
        'HIERARCH ESO A = 1' 'HIERARCH ESO A = 2' 'BARE    = deed' ZSOURCE=1 TELAPSE=2 EPOCH=1950.0 NAXISX=1)
    fits_with 2x1 BSCALE=2 "${kept[@]:0:5}" "CHECKSUM= 'a&'" "CONTINUE  'b'" DATAMIN=0 ZTILE1=2 TFORM12=E \
        "${kept[@]:5}" "OBJECT  = 'again&'" "CONTINUE  'c'" BLANK=3
    row 1 2 | silent pfmtofits -like=a.fits |
        cmp - <(primary -32 2x1 EXTEND=T "${kept[@]}" && pack f32be 1 2 | padded)
}

@test "bytes that are not ASCII and exponents are repaired" {
    fits_with 1x1 $'A       = \'caf\351\'' 'B       = 1.5e3 / kept' 'HIERARCH a b = -2d-1' 'C       = (1e1, 2e2)' $'COMMENT a\tb'
    again | fits_cards | is "A = 'caf?'" 'B = 1.5E3 / kept' 'HIERARCH a b = -2D-1' 'C = (1E1, 2E2)' 'COMMENT a?b'
}

@test "what points into other HDUs is left out with a note" {
    fits_with 1x1 "CPDIS1='Lookup'" "DP1     = 'EXTVER: 1'" AXISCORR=1 A=1
    row 1 | notes 'left out CPDIS1' pfmtofits -like=a.fits | fits_cards | is 'A = 1'
    fits_with 1x1 "CTYPE1='WAVE-TAB'"
    row 1 | notes 'left CTYPE1 empty' pfmtofits -like=a.fits | fits_cards | is "CTYPE1 = ''"
}

@test "the header is that of the first image, or of -hdu, with what it inherits" {
    { primary 8 '' A=0 B=0 'COMMENT no' 'HIERARCH X = 0' 'HIERARCH Y = 0' DATAMIN=0 &&
        extension 8 1x1 INHERIT=T A=1 'HIERARCH X = 1' && pack u8 1 | padded &&
        extension 8 1x1 A=2 && pack u8 2 | padded; } >a.fits
    row 1 | notes 'header of the first image.*-hdu' pfmtofits -like=a.fits | fits_cards | is 'A = 1' 'HIERARCH X = 1' 'B = 0' 'HIERARCH Y = 0'
    row 1 >a.pfm
    gzip <a.fits | silent pfmtofits -like=- -hdu=2 a.pfm | fits_cards | is 'A = 2'
    refuses 'a.fits: no image' pfmtofits -like=a.fits -hdu=0 a.pfm
    zeros 1 >tile
    tiled NOCOMPRESS 8 1x1 tile "EXTNAME='COMPRESSED_IMAGE'" A=3 >a.fz
    pfmtofits -like=a.fz a.pfm | fits_cards | grep -v '^ZTILE =' | is 'A = 3'
}

@test "rows are written in the file's order, and -origin moves the reference pixels" {
    cards=('CRPIX1  = 3.5 / x' CRPIX2=1D-1 CRPIX1A=4 CDELT2A=2.0 LTV1=0.0 CNPIX2=100)
    fits_with 5x7 "${cards[@]}"
    pfm Pf 1 2 1 2 | pfmtofits -like=a.fits -origin=2,1 >b.fits
    fits_cards <b.fits | is 'CRPIX1 = 1.5 / x' 'CRPIX2 = -3.9' 'CRPIX1A = 2' 'CDELT2A = 2.0' 'LTV1 = -2.0' 'CNPIX2 = 104' 'CRPIX2A = -4.0'
    fits_with 5x7 "ROWORDER='TOP-DOWN'" "${cards[@]:0:2}"
    pfm Pf 1 2 1 2 | pfmtofits -like=a.fits -origin=2,1 >b.fits
    fits_cards <b.fits | is "ROWORDER= 'TOP-DOWN'" 'CRPIX1 = 1.5 / x' 'CRPIX2 = -0.9'
    tail -c 2880 b.fits | first -c 8 | unpack f32be | is '2 1'
    row 1 | refuses 'would mirror' pfmtofits -like=a.fits -bottomup -origin=0,0
}

@test "a cut keeps its Bayer colours" {
    for order in A=1 "ROWORDER='TOP-DOWN'" "ROWORDER='BOTTOM-UP'"; do
        fits_with 8x8 "BAYERPAT='RGGB'" "$order"
        pfmcut -left=1 -top=1 -width=6 -height=6 a.fits | pfmtofits -like=a.fits -origin=1,1 >b.fits
        pfmdemosaic -quiet b.fits | pfminfo -at=2,2 | is "$(pfmdemosaic -quiet a.fits | pfminfo -at=3,3)"
    done
}

@test "axes that are not written are declared first, and each plane gets its own place" {
    fits_with 1x1x1x2 A=1 CRPIX4=1.0 "CTYPE3='STOKES'" CRVAL4=5 CRPIX1=1 CRPIX2=1 CRVAL{1,2,3}=0 "CTYPE1='X'" "CTYPE2='Y'"
    again >b.fits
    pfminfo -get=WCSAXES,CRPIX3,CRPIX4,CTYPE3 b.fits | is '4 0 1 STOKES' '4 0 0 STOKES'
    fits_cards <b.fits | sed -n '1,3p; 13,14p' | is 'A = 1' 'WCSAXES = 4' 'CRPIX4 = 1.0' 'CRPIX3 = 0.0' "CTYPE4 = ''"
    again -image=2 | pfminfo -get=CRPIX4 | is 0
    row 1 | pfmtofits -like=a.fits -plane=2 | pfminfo -get=CRPIX4 | is 0
    row 1 | refuses 'no plane 3' pfmtofits -like=a.fits -plane=3
    fits_with 1x1x3 CRPIX3=1 "CTYPE3A='X'" WCSAXES=3
    again | fits_cards | is 'WCSAXES = 3' 'CRPIX3 = 1' "CTYPE3A = 'X'"
    again -channel=3 | fits_cards | is 'WCSAXES = 3' 'WCSAXESA= 3' 'CRPIX3 = -1' "CTYPE3A = 'X'" 'CRPIX3A = -2.0'
}

@test "-key replaces a copied card, adds commentary, and may not spoil the coordinates" {
    fits_with 1x1 "OBJECT  = 'a&'" "CONTINUE  'b'" 'HISTORY old' CRVAL1=1 EXTVER=7
    again -key=object=c -key=HISTORY=new -key=CRVAL1=2 -key=EXTVER=3 | fits_cards |
        is 'HISTORY old' 'EXTVER = 3' "OBJECT = 'c '" 'HISTORY new' 'CRVAL1 = 2'
    { row 1 && row 2; } | pfmtofits -like=a.fits | pfminfo -get=EXTVER | is 7 8
    fits_with 1x1 "${SKY[@]}" CD1_1=1
    again -key=CUNIT1=deg -key=WCSAXES=2 | fits_cards | sed -n '1p; $p' | is 'WCSAXES = 2' "CUNIT1 = 'deg '"
    row 1 | refuses 'PC matrix' pfmtofits -like=a.fits -key=PC1_1=1
    row 1 | refuses 'axis that is not there' pfmtofits -like=a.fits -key=CUNIT3=m
}

@test "another size, a bad file or a bad option is refused before anything is written" {
    fits_with 3x2
    row 1 2 3 >a.pfm
    ends 1 'is 3x1, but a.fits is 3x2.*-keep' pfmtofits -like=a.fits a.pfm | cmp - /dev/null
    for origin in 1,0 0,2 4294967296,0; do refuses 'does not fit' pfmtofits -like=a.fits -origin=$origin a.pfm; done
    refuses 'none: cannot open' pfmtofits -like=none a.pfm
    refuses 'a.pfm: this is' pfmtofits -like=a.pfm a.pfm
    fits_with 3x2 CRPIX2=far
    refuses 'bad CRPIX2' pfmtofits -like=a.fits -origin=0,0 a.pfm
    for origin in 1 1,x -1,0 ,1; do misused 'bad -origin' pfmtofits -like=a.fits -origin=$origin; done
    for option in origin=0,0 plane=1 hdu=1; do misused 'needs -like' pfmtofits -$option; done
    misused 'one header' pfmtofits -like=a.fits -hdu=all
    misused 'both be standard input' pfmtofits -like=-
}

@test "-like survives each call that fails" {
    fits_with 2x2x1x1 "${SKY[@]}" CRPIX3=1
    row 1 >a.pfm
    sweep pfmtofits a.pfm -like=a.fits -origin=1,0
}
