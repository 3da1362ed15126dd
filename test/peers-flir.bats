#!/usr/bin/env bats
load common

@test "a drone's position, time and camera reach TIFF's own tags" {
    needs exiftool
    pack u16le 15000 16000 | flir_frame 2 1 >a.fff
    flir_jpeg a.fff >a.jpg
    exiftool -q -n -overwrite_original -Make=DJI -Model=XT2 '-DateTimeOriginal=2021:06:07 08:09:10' \
        -GPSLatitude=47.25 -GPSLatitudeRef=S -GPSLongitude=8.5 -GPSLongitudeRef=E -GPSAltitude=120.5 a.jpg
    tags() { exiftool -n -s3 -EXIF:Make -EXIF:Model "$@"; }
    silent flirtopfm -keep -unit=C a.jpg | pfmcut -left=1 | silent pfmtotiff >a.tif
    tags -EXIF:DateTimeOriginal -Composite:GPSPosition -GPSAltitude a.tif | is DJI XT2 '2021:06:07 08:09:10' '-47.25 8.5' 120.5
    pfminfo -get=max a.tif | is "$(pfminfo -unit=C -at=1,0 a.jpg)"
    flirtopfm -keep a.fff | pfmtotiff >b.tif
    tags -EXIF:ModifyDate b.tif | is Model_T_________________________ '2020:02:29 14:04:05'
}
