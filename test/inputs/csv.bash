# shellcheck shell=bash
# Text matrices in the shared tests. See ../inputs.bash.

# From ASCII, as u16le or u16be.
utf16() {
    local codes
    read -ra codes < <(unpack u8)
    pack "$1" 65279 "${codes[@]}"
}

samples_csv() {
    printf '1.5,2,4\n\n3.5,9\n' >sample.csv
    printf 'Title\n,0,1,2\n0,1.5,nan,3\n1,4,,6\n\n7,8,9\n' | gzip >sample.csv.gz
}

# Nothing marks the end of text, so a matrix of one row can be cut anywhere.
whole_at_sample_csv() { seq 14; }

examples_csv() {
    printf 'Camera;A35\r\nUnit;C\r\n\r\n21,5;22,25;\r\n23;24,75;\r\n' >export.csv
    printf ',0,1,2\n0,1.5,,3\n1,4,5,6\n' >frame.csv
}

# Short ones, since the time of a run goes by the lines in it.
seeds_csv() {
    local text count=0
    for text in '7.5,-2,3e1\n4,nan,\n\n1\n' 'T\r\n;;\r\n7,5;2;\r\n"4";9;\r\n' ',0,1,2\n0,7,2,5\n1,4,9,6\n' \
        '3,2\n7,2,5\n4,9,6\n' '"a" "b"\r"1" 7 2\r"2" 4 9\r' '23,5,24,50\n23,05,-0,7\n' \
        'E:,0.95,,,\n\nFrame 1,7,2,5\n,4,9,6\nFrame 2,5,2,7\n,6,9,4\n' '# x\nImage 1\n0\t1\t2\n\t\t\n-inf\t1e39\tNA\n' \
        '22.5 C;-3 C\n-;1.234,5 C\nTotal;9 C;\nEnd\n' '"1,234",987\n#DIV/0!,\0342\0210\02223\n' \
        'ncols 2\nnrows 1\nxllcorner 0\nyllcenter 0\ncellsize 2\nNODATA_value -9\n-9 16777217\n' \
        'ncols 3\nnrows 2\n7 2\n5 4\n\n9 6\n' 'T\n22.5C\n-\n3C\n' \
        '12.125,-3.5,1234567,16777217.000000000000000000001,0.25,12345678,9\n'; do
        count=$((count + 1))
        printf '%b' "$text" >"read$count"
        printf '%b\372' "$text" >"guessed$count"
    done
    printf '7\t2\n4\t9\n' | utf16 u16be >unicode
}

seeds_csv_write() { left_by_tests NRRD; }
