# shellcheck shell=bash
# Text matrices in the shared tests. See ../inputs.bash.

# From ASCII, as u16le or u16be.
utf16() {
    local codes
    read -ra codes < <(unpack u8)
    pack "$1" 65279 "${codes[@]}"
}

samples_csv() {
    printf '1.5,2,4\n\n3,9,5\n' >sample.csv
    printf 'Title\n,0,1,2\n0,1.5,nan,3\n1,4,,6\n\n7,8,9\n' | gzip >sample.csv.gz
}

# Nothing marks the end of text, so a matrix of one row can be cut anywhere.
whole_at_sample_csv() { seq 14; }

examples_csv() {
    printf 'Camera;A35\r\nUnit;C\r\n\r\n21,5;22,25;\r\n23;24,75;\r\n' >export.csv
    printf ',0,1,2\n0,1.5,,3\n1,4,5,6\n' >frame.csv
}

seeds_csv() { left_by_tests ''; }
