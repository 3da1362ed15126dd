# shellcheck shell=bash
# Text matrices in the shared tests. See ../inputs.bash.

# UTF-16 from ASCII, for u16le or u16be.
utf16() {
    local codes
    read -ra codes < <(unpack u8)
    pack "$1" 0xfeff "${codes[@]}"
}

samples_csv() {
    printf 'a;b;c\n1,5;nan;3\n4;5;6\n' >sample.csv
}

# Text has no mark at its end, so most cuts leave a smaller matrix.
whole_at_sample_csv() { seq 7 11 && seq 13 16 && seq 20 21; }

examples_csv() {
    printf 'Camera;A35\r\nUnit;C\r\n\r\n21,5;22,25;\r\n23;24,75;\r\n' >export.csv
    printf ',0,1,2\n0,1.5,,3\n1,4,5,6\n' >frame.csv
    scene u8 96 48 1 0 255 >pi.raw
}
