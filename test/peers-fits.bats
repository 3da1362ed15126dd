#!/usr/bin/env bats
# HCOMPRESS and PLIO beside fpack, and copied headers beside astropy and fitsverify.
load common

@test "HCOMPRESS and PLIO tiles of many shapes are read as funpack reads them" {
    needs fpack
    for type in '8 u8 60 190' '16 i16be 0 9000' '32 i32be 70000 74000' '-32 f32be 5 900'; do
        read -r bitpix form low high <<<"$type"
        { primary "$bitpix" 131x45x2 && scene "$form" 131 90 1 "$low" "$high" | padded; } >a.fits
        for method in -h '-h -s 2.5' '-h -s -9' -p; do
            for shape in '' -w '-t 50,9' '-t 131,1,2'; do
                [[ $method$bitpix != -p-32 && $method$shape != -h*,1,2 ]] || continue # fpack cannot
                # shellcheck disable=SC2086
                fpack $method $shape -S a.fits >a.fz
                fitstopfm a.fz | cmp - <(funpack -S a.fz | fitstopfm)
                [[ $method == *-s* ]] || continue
                printf 1 | poke a.fz $(($(grep -abo 'ZVAL2   =' a.fz | cut -d: -f1) + 29))
                fitstopfm a.fz | cmp - <(funpack -S a.fz | fitstopfm)
            done
        done
    done
    { primary 16 40x30 BZERO=32768 && scene i16be 40 30 1 -900 900 | padded; } >a.fits
    fpack -p -S a.fits | fitstopfm | cmp - <(fitstopfm a.fits)
}

@test "a tile of many runs is read whole by every method" {
    needs fpack
    { primary 16 401x333 && scene i16be 401 333 1 0 9000 | padded; } >a.fits
    for method in -r -g1 -g2 -h -p -d; do
        fpack $method -w -S a.fits | fitstopfm | cmp - <(fitstopfm a.fits)
    done
}

@test "-like keeps each pixel's place on the sky, and gives fitsverify nothing to find" {
    needs fpack fitsverify
    needs_python astropy
    sip=("CTYPE1='RA---TAN-SIP'" "CTYPE2='DEC--TAN-SIP'" "${SKY[@]:2}" A_ORDER=2 B_ORDER=2 A_2_0=1E-3 B_1_1=2E-3)
    radio=("CTYPE3='FREQ'" CRPIX3=1.0 CRVAL3=1.4E9 CDELT3=1E6 "CTYPE4='STOKES'" CRPIX4=1.0 CRVAL4=1.0)
    scene i16be 20 30 1 0 999 | padded >pixels
    { primary 16 20x30 "${sip[@]}" && cat pixels; } >sip.fits
    { primary 16 20x30 "${SKY[@]}" "ROWORDER='TOP-DOWN'" && cat pixels; } >down.fits
    { primary 16 20x15x2x1 "${SKY[@]}" "${radio[@]}" && cat pixels; } >radio.fits
    fpack -h -S sip.fits >tiled.fits
    for name in sip down radio tiled; do
        pfmcalc 'a*1' $name.fits | pfmtofits -like=$name.fits >$name.whole
        pfmcut -left=4 -top=3 -width=9 -height=6 $name.fits | pfmtofits -like=$name.fits -origin=4,3 >$name.cut
        for file in $name.{whole,cut}; do fitsverify "$file" | has 'found 0 warning\(s\) and 0 error'; done
    done
    "$PYTHON" - <<'END'
import numpy
from astropy.io import fits
from astropy.wcs import WCS
for name, low in ("sip", 21), ("down", 3), ("radio", 6), ("tiled", 21):
    source = fits.open(name + ".fits")[-1]
    planes = source.data.reshape(-1, *source.data.shape[-2:])
    for kind, x, y in ("whole", 0, 0), ("cut", 4, low):
        for plane, hdu in enumerate(fits.open(name + "." + kind)):
            height, width = hdu.data.shape
            assert (hdu.data == planes[plane, y:y + height, x:x + width]).all()
            axes = source.data.ndim
            pixels = numpy.array([[0, 0, 0, 0], [8, 5, 0, 0]])[:, :axes]
            wanted = WCS(source.header).all_pix2world(pixels + [x, y, plane, 0][:axes], 0)
            assert abs(WCS(hdu.header).all_pix2world(pixels, 0) - wanted).max() < 1e-9
END
}
