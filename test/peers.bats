#!/usr/bin/env bats
# Comparisons with other programs. Each is skipped where its peer is not installed.
load common

@test "pfmtopam equals Netpbm's on samples in range, at its default maxval" {
    needs pamflip
    for header in 'PF 211 97 -1.0 f32le 1' 'Pf 300 301 3.7 f32be 3.69'; do
        read -r magic width height scale form top <<<"$header"
        { printf '%s\n%s %s\n%s\n' "$magic" "$width" "$height" "$scale" && noise "$form" 90300 1 0 "$top"; } >a.pfm
        # Netpbm 11 reads its -maxval into a half-set variable, and refuses it at random.
        # properties.bats gets the other maxvals' levels by arithmetic.
        pfmtopam -quiet a.pfm | cmp - <(netpbm pfmtopam a.pfm)
    done
}

@test "pamtopfm and pnmflip-tb equal Netpbm's" {
    needs pamflip
    { echo P4 16 7 && noise u8 14 1; } >a.pbm
    { echo P5 61 47 1000 && noise u16be 2867 2 0 1001; } >b.pgm
    { echo P6 61 47 255 && noise u8 8601 3; } >c.ppm
    { pam 61 47 3 65535 RGB && noise u16be 8601 4; } >d.pam
    netpbm pnmtoplainpnm c.ppm >e.ppm
    for file in ?.p?m; do
        pamtopfm -endian=little "$file" | cmp - <(netpbm pamtopfm -endian=little "$file")
        pamtopfm -endian=big -scale=0.3 "$file" | cmp - <(netpbm pamtopfm -endian=big -scale=0.3 "$file")
        pnmflip-tb "$file" | cmp - <(netpbm pamflip -tb "$file")
    done
    pnmflip-tb -plain b.pgm | netpbm pamflip -tb | cmp - <(netpbm pamtopnm b.pgm)
}

@test "what fpack packs is read as funpack reads it" {
    needs fpack
    for image in '8 u8 0 255' '16 i16be -9000 30000' '32 i32be 0 1e7' '-32 f32be -5 5' '-64 f64be 1 2'; do
        read -r bitpix form low high <<<"$image"
        { primary "$bitpix" 131x40x3 && { scene "$form" 131 117 1 "$low" "$high" && zeros $((393 * ${bitpix#-} / 8)); } | padded; } >a.fits
        for method in -r -g1 -g2 -d '-r -w' '-r -t 50,17' '-g2 -t 40,30,2' '-r -qz 8' '-r -q0 4' '-g2 -q 0'; do
            case $method$bitpix in -d8 | -d-64) continue ;; esac # fpack cannot
            # shellcheck disable=SC2086
            fpack $method -S a.fits >a.fz
            funpack -S a.fz | fitstopfm >wanted
            fitstopfm a.fz | cmp - wanted
            piped a.fz fitstopfm | cmp - wanted
        done
    done
}

@test "so is a large tiled image, from its far end" {
    needs fpack
    { primary 16 700x300 && scene i16be 700 300 1 0 9000 | padded; } >a.fits
    fpack -t 64,50 -S a.fits | fitstopfm -topdown | cmp - <(fitstopfm -topdown a.fits)
}

@test "so are nulls, and tiles longer than the dither's table" {
    needs fpack
    { primary -32 150x100 && { noise f32be 7000 1 0 9 && pack f32be nan 0 && noise f32be 7998 2 0 9; } | padded; } >a.fits
    fpack -w -qz9999 4 -S a.fits >a.fz
    fitstopfm a.fz | pfmdiff - <(funpack -S a.fz) >out
    pfminfo -get=nan a.fz | is 1
}

@test "fitsverify has no warning for what pfmtofits writes" {
    needs fitsverify
    { noisy_pfm PF 7 5 1 && noisy_pfm Pf 720 1 2; } >a.pfm
    pfmtofits a.pfm >a.fits
    pfmtofits -topdown -key=OBJECT="M 31" -key=EXTNAME=SCI -key=DATE-OBS=2020-02-29T01:02:03.5 -key=X=1e-3 \
        -key=COMMENT=one -key=COMMENT=two -key=EMPTY= -key=RADESYS=FK5 -key=CRPIX{1,2}=1.0 -key=CRVAL{1,2}=0.5 \
        -key=CTYPE1=RA---TAN -key=CTYPE2=DEC--TAN -key=CDELT{1,2}=0.01 -key=WCSAXES=2 a.pfm >b.fits
    for file in ?.fits; do fitsverify "$file" | has 'found 0 warning\(s\) and 0 error'; done
}

@test "astropy reads the values that pfmtofits wrote, and finds the same zscale" {
    needs_python astropy
    noisy_pfm PF 7 5 1 >a.pfm
    pfmtofits a.pfm >a.fits
    "$PYTHON" -c 'import sys; from astropy.io import fits
sys.stdout.buffer.write(fits.getdata("a.fits").transpose(1, 2, 0).byteswap().tobytes())' | cmp - <(tail -c 420 a.pfm)
    { pfm Pf 300 201 && noise f32le 57000 1 10 20 && pack f32le nan inf && noise f32le 3298 2 -500 9000; } | pfmtofits >b.fits
    wanted=$("$PYTHON" -c 'from astropy.io import fits; from astropy.visualization import ZScaleInterval
print(*ZScaleInterval().get_limits(fits.getdata("b.fits").astype(float)))')
    pfmview -verbose -pam b.fits 2>&1 >out | sed -n 's/.*range \(.*\):\(.*\), clipped.*/\1 \2/p' | near 1e-5 "$wanted"
}

@test "the palettes are within 3 levels of matplotlib's" {
    needs_python matplotlib
    # shellcheck disable=SC2046
    row $(seq 0 255) >a.pfm
    for name in inferno viridis turbo; do
        pfmtopam -range=minmax -palette=$name a.pfm | levels | near 3 "$("$PYTHON" -c \
            "import matplotlib; print(*(255 * v for c in matplotlib.colormaps['$name'].colors for v in c))")"
    done
}

@test "ExifTool reads what pfmtofpf writes" {
    needs exiftool
    pfm Pf 3 2 1 2 3 4 5 6 | pfmtofpf >a.fpf
    exiftool -s3 -FileType -FPFVersion -ImageType -ImagePixelFormat -ImageSize a.fpf |
        is FPF 2 Temperature '4-byte float' 3x2
}

@test "tkimg reads what pfmtoraw and pamtoraw write" {
    needs wish xvfb-run
    pfm PF 1 2 0 51 102 153 204 255 >a.pfm
    pfmtoraw -endian=big a.pfm >float.raw
    pfmtoraw -type=short -bottomup a.pfm >short.raw
    pfmtopam -range=0:255 a.pfm | pamtoraw >byte.raw
    cat >read.tcl <<'END'
if {[catch {package require img::raw}]} { puts absent; exit }
foreach type {byte short float} {
    if {[catch {image create photo -file $type.raw -format {raw -useheader true -map minmax -min 0 -max 255}} p]} { puts $p; exit }
    puts [$p data]
}
exit
END
    xvfb-run -a wish read.tcl >out 3>&-
    [ "$(cat out)" != absent ] || skip 'tkimg is not installed'
    uniq -c out | has '^ *3 \{#99ccff\} \{?#003366\}?$'
}
