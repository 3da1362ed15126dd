#!/usr/bin/env bats
# Reading text matrices.
load common

# text FORMAT: the file in.csv, as printf writes it.
text() {
    # shellcheck disable=SC2059 # the format is the text
    printf -- "$1" >in.csv
}

# gives TEXT IMAGE NOTE OPTION...: the text is that one image, top row first, with that note or none.
gives() {
    text "$1"
    notes "$3" csvtopfm -topdown "${@:4}" in.csv | floats | is "Pf $2"
}

# all_give IMAGE TEXT...
all_give() {
    local each
    for each in "${@:2}"; do gives "$each" "$1" '' || fail "from $each"; done
}

# refused TEXT PATTERN OPTION...
refused() {
    text "$1"
    refuses "$2" csvtopfm "${@:3}" in.csv
}

# frames TEXT LINE...: as pfmtocsv prints them.
frames() {
    text "$1"
    silent csvtopfm in.csv | pfmtocsv | is "${@:2}"
}

@test "a number becomes the float that strtof gives" {
    "$PROGRAMS/test/unit/decimals"
    gives '.5,5.,+1E-3,-2e+2,1e-60,000012.50\n' '6 1: 0.5 5 0.001 -200 0 12.5' ''
    gives '1.5 -1e39 3' '3 1: 1.5 -inf 3' 'beyond 3.4e38'
    gives '#N/A,NaN,-nan,nan(ind),na,n/a,1.#QNAN,-1.#IND,,7' '10 1: nan nan nan nan nan nan nan nan nan 7' ''
    gives 'Inf;-INFINITY;+1.#INF;-1.#inf;1,5' '5 1: inf -inf inf -inf 1.5' ''
    for word in 0x10 12%% '20 C' 1e 1.2.3 + '(3)' 3- '####' '"4'; do
        refused "1,2,3\n4,$word,6\n7,8,9" "line 2, cell 2: .* is not a number"
    done
}

@test "separators, decimal marks, quotes and line endings make no difference" {
    all_give '3 2: 7.5 -2 3 4 9 6.25' '7.5,-2,3\n4,9,6.25' '7.5;-2;3\r\n4;9;6.25\r\n' \
        '7,5\t-2\t3\r4\t9\t6,25\r' '  7,5  -2\t3 \n4 9   6,25  \n\n\n' '7,5;-2;3;\r\r\n4;9;6,25;\r\r\n' \
        '"7,5","-2",3\n"4",9," 6,25 "\n' '7.5 , -2, 3\n4 ,9,\t6.25 \n' '\357\273\2777.5,-2,3,\n4,9,6.25\n' \
        '\n\nTemp\351rature\n7.5,-2,3\n4,9,6.25,\n'
    all_give '1 3: 7.5 2 nan' '7.5\n2\nnan\n' 'depth\n 7.5\n"2"\n"-"\n'
    gives '7.5|2\n' '2 1: 7.5 2' '' -separator='|'
    gives '7,5\n2,25\n' '1 2: 7.5 2.25' '' -decimal=,
    gives '7,5.2,25.10.11.19\n' '5 1: 7.5 2.25 10 11 19' '' -decimal=, -separator=.
    refused '7|5\n' 'not a text matrix: it starts with "7.5"; -separator'
    refused 'a,b,c\n7,2,ok\n4,9,ok\n' 'not a text matrix: line 2 has "ok" in cell 3'
    refused 'a,7.5\nb,2\n' 'not a text matrix.*-skipcolumns'
    gives 'a,7.5\nb,2\n' '1 2: 7.5 2' '' -skipcolumns=1
    refused '7,2\n' 'nothing is left after -skiprows' -skiprows=1
    refused '1,5;2\n3;4.5\n' 'line 1 has a decimal comma, and line 2 a decimal point'
    refused '1;2\n3;4,5\n' 'line 2 has a decimal comma, against -decimal=\.' -decimal=.
    refused '1;2.5\n' 'line 1 has a decimal point' -decimal=,
    misused 'bad -decimal' csvtopfm -decimal=x
    misused 'part of a number' csvtopfm -separator=.
}

@test "UTF-16 is read in both orders, and other input with a NUL is no text" {
    for form in u16le u16be; do
        { printf 'Unit:\t' | utf16 $form && pack $form 2604 176 13 10 55 9 50 13 10 51 9 53; } >in.csv
        silent anytopfm -topdown in.csv | floats | is 'Pf 2 2: 7 2 3 5'
    done
    { cat in.csv && printf 1; } | refuses 'truncated.*UTF-16' csvtopfm
    refused '1,2\n3,\0004\n' 'not a text file'
    { seq 30000 && zeros 1 && seq 30000; } | refuses 'not a text file' csvtopfm
    refuses 'not a text file' csvtopfm /dev/zero
}

@test "integers that may be halves of numbers get a note or are refused" {
    refused '23,5,24,50\n23,05,-0,7\n' 'line 2 has a leading zero.*-separator=, -decimal=, .*-decimal=\.'
    gives '23,5,24,50\n23,05,-0,7\n' '2 2: 23.5 24.5 23.05 -0.7' '' -separator=, -decimal=,
    gives '23,05\n' '2 1: 23 5' '' -decimal=.
    gives '7,50\n9,3\n' '2 2: 7 50 9 3' 'decimal mark.*-decimal=\.'
    gives '23,5,24,1\n' '4 1: 23 5 24 1' 'decimal mark'
    all_give '4 1: 23 5 4 1' '23,5,4,1' '23,05,04,01' '23,+5,4,01' '23.,05,4,1'
    refused '23,5,24\n' 'line 1 has a whole part with no fraction' -separator=, -decimal=,
}

@test "titles are passed over, and a damaged row is not" {
    all_give '3 2: 7 2 5 4 9 6' '# made today\n# 1 2\n7,2,5\n4,9,6\n\nEnd, of data\n' \
        'File:,a.jpg\n\nParameters:,Emissivity:,0.95\n\nFrame 1,7,2,5\n,4,9,6\n' \
        'Path:,x,\n,,\nEmissivity:,0.95,\n,,\n,,\n7,2,5\n4,9,6\n,,\nNotes,,\n' \
        '[Settings]\nShotRange=290,000;310,000\n[Data]\n7;2;5;\n4;9;6;\n' ',,\nV1,V2,V3\n7,2,5\n4,9,6\n'
    gives 'Max:,1,2,,,,\n7,2,5,4,9,6,1\n' '7 1: 7 2 5 4 9 6 1' ''
    gives '1;2;3\n7.5 2\n' '2 1: 7.5 2' "line 1 as a title.*-separator=';'"
    gives '1,23.5;2\n7;4\n' '2 1: 7 4' 'left out line 1 as a title, since "1,23.5"'
    gives '400nm;500nm\n7;4\n' '2 1: 7 4' ''
    refused '7,x,5\n4,9,6\n' 'line 1, cell 2: "x" is not a number.*-skiprows=1'
    refused 'A =\n\n   1.0e+03 *\n\n 1.2 3.4\n' 'line 3 is a factor'
    refused '7,2,5\n#\n4,9,6\n' 'line 2, cell 1: "#"'
    refused '7,2,5\n,,\n4,x,6\n' 'line 3, cell 2'
    refused '7,2,5\n,3,1\nx,9,6\n' 'line 3, cell 1: "x".*-skiprows and -skipcolumns'
}

@test "empty cells and rows are NaN, and a ragged row is refused" {
    for each in ',,\n7,2,\n4,9,6\n' 'a,b,c\n,,\n7,2,\n4,9,6\n' '\t\t\n7\t2\t\n4\t9\t6'; do
        gives "$each" '3 3: nan nan nan 7 2 nan 4 9 6' 'pfmcut -left=0 -top=1 -right=2 -bottom=2 '
    done
    for each in '7,2,\n,,\n4,9,6\n' '7,2,,\n,,,\n4,9,6,\n'; do
        gives "$each" '3 3: 7 2 nan nan nan nan 4 9 6' 'line 2 has only empty cells'
    done
    all_give '3 2: nan 2 nan 4 nan 6' ',2,\n4,,6\n'
    for each in '7,2,5\n4,9,6\n,,\n,,\n' '7,2,5,,\n4,9,6,,\n' ',,,\n,,,\n,7,2,5\n,4,9,6\n' \
        ',0,1,2,3\n0,7,2,5,\n1,4,9,6,\n2,,,,\n'; do
        text "$each"
        read -ra box < <(csvtopfm in.csv 2>&1 >a.pfm | sed -n 's/.*only empty.*pfmcut \(.*\) leaves.*/\1/p')
        pfmcut "${box[@]}" a.pfm | pfmtocsv | is 7,2,5 4,9,6
    done
    gives 'a,b,c\n7.5,2,\n4,9,\n' '2 2: 7.5 2 4 9' 'left out column 3, which has a name'
    refused 'T\n1,2,3\n4,5,6\n7,8\n' 'line 4 has 2 values, but line 3 has 3$'
    refused '1,2,\n4,5,\n7,8,9,\n' 'line 3 has 3 values, but line 2 has 2$'
    refused '7,2,3\r\r4\r5,6,7\r' 'line 4 has 3 values, but line 3 has 1; .*-skiprows=3'
}

@test "a first line that gives the size is left out" {
    for size in 3,2 2,3 '3,2,,'; do gives "$size\n7,2,5\n4,9,6\n" '3 2: 7 2 5 4 9 6' 'left out the size in line 1'; done
    gives '2,2\n7.5,2\n4,9\n' '2 3: 2 2 7.5 2 4 9' ''
    refused '3,3\n7,2,5\n4,9,6\n' 'line 2 has 3 values, but line 1 has 2; .*-skiprows=1'
    gives '3,3\n7,2,5\n4,9,6\n' '3 2: 7 2 5 4 9 6' '' -skiprows=1
    refused '3,2\n7,2,5\n4,9,6\n' 'line 2 has 3' -skiprows=0
}

@test "labels are left out on evidence" {
    image='3 2: 7 2 5 4 9 6'
    for each in ',0,1,2\n0,7,2,5\n1,4,9,6\n' 'C\n\n,1,2,3,\n1,7,2,5,\n2,4,9,6,\n' '\t0\t1\t2\na\t7\t2\t5\nb\t4\t9\t6' \
        'y/x,500000.1,500000.2,500000.3\n0,7,2,5\n1,4,9,6\n'; do
        gives "$each" "$image" 'left out the column labels in line . and the row labels in column 1'
    done
    for each in '"","a","b","c"\n"8",7,2,5\n"3",4,9,6\n' '"V1" "V2" "V3"\n"1" 7 2 5\n"2" 4 9 6\n'; do
        gives "$each" "$image" 'left out the row labels in column 1;'
    done
    all_give "$image" '"","a","b","c"\n"x, y",7,2,5\n"z",4,9,6\n' ' \tX0\tX1\tX2\nY0\t7\t2\t5\nY1\t4\t9\t6\n'
    gives 'a b,c,7,2,5\nd,8,4,9,6\n' "$image" '' -skipcolumns=2
    refused 'a,7,2,5\nb,4,9,6\n' 'line 1, cell 1: "a"' -skipcolumns=0
    refused 'a,7,2,5\nb\n' 'line 2 has nothing after -skipcolumns' -skipcolumns=1
}

@test "numbers that only look like labels stay, with a note" {
    gives '0,1,2\n7,2,5\n' '3 2: 0 1 2 7 2 5' 'line 1 looks like .*-skiprows=1 leaves it out, -skiprows=0 says it is data'
    gives '0,1,2\n7,2,5\n' '3 2: 0 1 2 7 2 5' '' -skiprows=0
    gives '0,7.5\n1,2\n' '2 2: 0 7.5 1 2' 'column 1 looks like .*-skipcolumns=1'
    gives '0,7.5\n1,2\n' '2 2: 0 7.5 1 2' '' -skipcolumns=0
    gives '9 10 20 30.05' '4 1: 9 10 20 30.05' 'line 1 looks like'
    gives '5 8 7\n7 8 2\n5 6 4\n7 6 9\n' '3 4: 5 8 7 7 8 2 5 6 4 7 6 9' 'x, y and z.*gdal_translate'
    gives '9 10 20 30.2' '4 1: 9 10 20 30.2' ''
    echo 0 {9..1}00 {9..3} | notes 'line 1 looks like' csvtopfm >out
    echo 0 {9..1}00 {9..4} | silent csvtopfm >out
    gives ',7,2\n5,4,9\n' '3 2: nan 7 2 5 4 9' 'empty corner.*-skiprows=1 -skipcolumns=1'
    gives ',0,1\n0,4,9\n' '3 2: nan 0 1 0 4 9' '' -skiprows=0 -skipcolumns=0
}

@test "each matrix is an image" {
    frames '7.5,2\n\n \n4\n9\n' 7.5,2 '' 4 9
    frames 'Frame 1\n7;2\nIMAGE #2:;\n;\n4;9\n' 7,2 '' 4,9
    frames 'Frame 1,7,2,5\n,4,9,6\nFrame 2,5,2,7\n,6,9,4\n' 7,2,5 4,9,6 '' 5,2,7 6,9,4
    frames '7,5;2\n3;8\n\n4.5;9\n2;6\n\n1;2\n3;4\n' 7.5,2 3,8 '' 4.5,9 2,6 '' 1,2 3,4
    csvtopfm -image=2 in.csv | floats | is 'Pf 2 2: 2 6 4.5 9'
    for each in '7,2,5\n \n4,9,6\n3,8,1\n' '7,2,5\n\n4,9,6\n\n3,8,1\n' 'a,b,c\n7,2,5\n3,8,1\n\n4,9,6\n3,8,1\n' \
        '# top\n7,2,5\n# half way\n4,9,6\n3,8,1\n' '7,2,5\n3,8,1\n\n4,9,6\n3,8,1\n\nEnd\n'; do
        text "$each"
        notes 'line . splits the rows into images of' csvtopfm in.csv >out
        silent csvtopfm -image=2 in.csv >out
    done
    text 'Columns 1 through 2\n\n7 2\n\nColumn 3\n\n5\n'
    notes 'line 1 heads some of a matrix.s columns' csvtopfm in.csv >out
    refused '7;2\n\n4;9\n5\n' 'image 2: line 4 has 1 value,'
}

@test "files that cat has joined stay apart, or get a note or an error" {
    for each in 'a,b,c\n7,2,5\n4,9,6\n' '\357\273\2777,2,5\n4,9,6\n' ',0,1,2\n0,7,2,5\n1,4,9,6\n' '3,2\n7,2,5\n4,9,6\n' \
        '# numpy\n7 2 5\n4 9 6\n' 'File:,a.jpg\n\nFrame 1,7,2,5\n,4,9,6\n' '"","a","b","c"\n"1",7,2,5\n"2",4,9,6\n' \
        'ncols 3\nnrows 2\n7 2 5\n4 9 6\n' ',0,1,2\nx,7,2,5\ny,4,9,6\n' 'Title\n7,2,5\n4,9,6\nThe end\n'; do
        text "$each$each$each"
        csvtopfm -quiet in.csv | pfmtocsv | is 7,2,5 4,9,6 '' 7,2,5 4,9,6 '' 7,2,5 4,9,6 || fail "from $each"
    done
    printf '7\t2\n4\t9\n' | utf16 u16le >wide.csv
    cat wide.csv wide.csv | silent csvtopfm | pfmtocsv | is 7,2 4,9 '' 7,2 4,9
    gives '0,1,2\n7,2,5\n4,9,6\n0,1,2\n7,2,5\n' '3 4: 7 2 5 4 9 6 0 1 2 7 2 5' 'line 4 .* another file' -skiprows=1
    gives '7C,2C\n4C,9C\n70F,20F\n40F,90F\n' '2 2: 70 20 40 90' 'left out line 1 as a title'
    refused 'a,b,c\n7,2,5\n4,9,6a,b,c\n7,2,5\n' 'line 3, cell 3: "6a"'
    refused '7,2,5\n4,9,67,2,5\n4,9,6' 'line 2 has 5 values'
}

@test "what people and spreadsheets write for a missing value is NaN" {
    all_give '3 2: nan nan nan 7 2 5' '-,-,-\n7,2,5\n' '- -- -\n7 2 5\n' '#DIV/0!;#WERT!;#NV\n7;2;5\n' \
        'null,None,<NA>\n7,2,5\n' '\342\200\223,\342\200\224," - "\n7,2,5\n' '. * ?\n7 2 5\n' '#NAME?,Err:502,N.A.\n7,2,5\n'
    gives 'a,b,c\n-,-,-\n7,2,5\n' '3 2: nan nan nan 7 2 5' 'units, -skiprows=2'
    all_give '3 2: 7 2 5 4 nan 6' 'a b c\n--- --- ---\n7 2 5\n4 --- 6\n' '--\nTitle\n--\n7,2,5\n4,-,6\n' \
        '* * *\n7 2 5\n4 - 6\n\n10 s, 20 s\n' 'Range - 9\n7 2 5\n4 - 6\nThe page - 1\n'
}

@test "a dash or a word such as none is text in a title or among labels" {
    all_give '3 2: 7 2 5 4 9 6' 'Filter:\nnone\n7,2,5\n4,9,6\n\nNotes:\nnone\n' 'Lens,none,none,none\n7,2,5\n4,9,6\n' \
        '-,-,-\n\n7,2,5\n4,9,6\n\n- - -\n' 'none,missing,x\n7,2,5\n4,9,6\n' 'low,7,2,5\nnone,4,9,6\n' \
        ',a,b,c\nNone,7,2,5\nmax,4,9,6\n'
    gives '-,1,2,3\n1,7,2,5\n2,4,9,6\n' '3 2: 7 2 5 4 9 6' 'left out the column labels'
    all_give '1 3: 7 nan 2' 'T\n---\n7\n-\n2\n' '7\n""\n2\n'
    all_give '2 2: nan nan 7 2' '-;-\n7;2;\n'
}

@test "minus signs, Fortran's exponents and units" {
    all_give '2 2: 22.5 -3 7 1500' '22.5,\342\210\2223\n7,1.5D+03\n' '22,5;\2263\n7\302\240;1500\n' \
        '22.5\302\260C,-3\302\260C\n7\302\260C,1500\302\260C\n' 'T\n22,5 \260C;-3 \260C;\n7 \260C;1.500,0 \260C;\n' \
        '22.5 m/s2 -3 m/s2\n7 m/s2 1500 m/s2\n' 'a,b\n"22.5 deg C","-3 deg C"\n"7 deg C","1500 deg C"\n'
    pack u16le 65279 8722 51 176 67 9 55 176 67 10 | silent csvtopfm | floats | is 'Pf 2 1: -3 7'
    all_give '1 3: 22.5 nan -3' '22.5C\n-\n-3C\n' 'T\n22,5 \260C\nnan\n-3 \260C\n' '10 Hz\n22.5\nnan\n-3\n'
    all_give '3 2: 7.25 2.25 5 4 9 6' '7.25,2.25,5\n4,9,6\n\nScale\n1 m 2 m\n'
    refused '6 rows\n' 'not a text matrix'
    refused '1.5k\n300\n2.5k\n' 'line 2 has 300, without the "k"'
    gives '50%%,7%%\n' '2 1: 50 7' '50% is 50'
    refused '1.5k,300,2k\n2k,1k,7k\n' 'line 1 has 300, without the "k"'
    refused '7C,2C,5C\n4C,9F,6C\n3C,8C,1C\n' 'line 2, cell 2: "9F"'
    refused '0x1f,0x1f\n' 'not a text matrix'
}

@test "thousands are read where they are plain, and get a note where they are not" {
    all_give '2 2: 1234.5 987 5 -2500000' '"1,234.5",987\n5,"-2,500,000"\n' '1.234,5;987\n5;-2.500.000\n' \
        '1 234,5;987\n5;-2\302\240500\302\240000\n' "1'234.5\t987\n5\t-2'500'000\n"
    gives '"1,234",987\n' '2 1: 1.234 987' 'line 1 has 1,234.*-decimal=\. reads it as thousands'
    gives '"1,234",987\n' '2 1: 1234 987' '' -decimal=.
    gives '"1,234",987\n' '2 1: 1.234 987' '' -decimal=,
    gives '1.234;987\n' '2 1: 1.234 987' '-decimal=, reads it as thousands'
    gives '1.234;987\n' '2 1: 1234 987' '' -decimal=,
    gives '"1,234",9.5\n' '2 1: 1234 9.5' 'read as thousands, since line 1 has a decimal point'
    all_give '2 1: 22.125 7.375' '22,125;7,375' '22.125\t7.375'
    all_give '3 1: 22.125 7 0.375' '"22,125",7,"0,375"'
    refused '1,234;5.678\n' 'if one parts thousands, -decimal'
}

@test "a footer may be right under the rows" {
    all_give '3 2: 7 2 5 4 9 6' '7,2,5\r\n4,9,6\r\nThe end\r\n' '7,2,5\n4,9,6\nMax:,9,\nEmissivity:,0.95\n' \
        '7 2 5\n4 9 6\n(2 rows)\n' '7;2;5\n4;9;6\n2 rows exported;;\n' '~~~\n7,2,5\n4,9,6\n~~~\n' '7,2,5\n4,9,6\n\032' \
        '7\t2\t5\n4\t9\t6\n2024-05-01\n'
    gives '7,2,5\n4,9,6\nTotal,11,11\nMean,5.5,5.5\n' '3 2: 7 2 5 4 9 6' 'left out line 3, "Total", as a summary'
    gives 'a,b,c\n7,2,5\nERR,ERR,ERR\n' '3 1: 7 2 5' 'left out line 3 as a title, since "ERR"'
    refused '7,2,5\nERR,ERR,ERR\n4,9,6\n' 'line 2, cell 2: "ERR"'
    refused '7,2,5\nab\001c' 'line 2, cell 1'
    refused '7,2,5\n4,x,y\n' 'line 2, cell 2: "x"'
}

@test "an ESRI grid's header gives its size and its holes" {
    all_give '3 2: 1 2 3 4 nan 6' 'ncols 3\nnrows 2\ncellsize 1\nNODATA_value  -9999\n 1 2 3\n 4 -9999.0 6\n' \
        'NCOLS 3\r\nNROWS 2\r\nnodata_value -3.40282e+38\r\n1 2 3\r\n4 -3.4028234663852886e+38 6\r\n'
    refused 'ncols 3\nnrows 3\n1 2 3\n4 5 6\n' 'header says 3x3, but its lines make 3x2'
}

@test "an ESRI grid's rows may be wrapped in any way" {
    head='ncols 3\nnrows 2\n'
    all_give '3 2: 1 2 3 4 5 6' "${head}1 2\n3\n\n4 5\n6\n\n" "${head}1 2 3 4 5 6" "${head}1\r\n2\r\n3\r\n4\r\n5\r\n6\r\n" \
        "${head} 1 2 3 4\n 5 6\n"
    refused "${head}1 2\n3 4\n5\n" 'has 2 values'
    refused "${head}1 2\n3 4\n5 6\n7 8\n9\n" 'header says 3x2, but its lines make 3x3'
    { printf 'ncols 300\nnrows 700\n' && seq 210000 | xargs -n 997; } | silent csvtopfm | pfmtocsv | tr , '\n' |
        cmp - <(seq 210000)
}

@test "what pfmtocsv wrote comes back exactly, from a file, a pipe and a spill" {
    { noisy_pfm Pf 40000 2 1 && noisy_pfm Pf 1 9000 2 -9 9 && noisy_pfm Pf 97 400 3 0 1 && row nan inf -inf -0; } |
        pfmtoraw | rawtopfm >a.pfm
    pfmtocsv a.pfm >a.csv
    csvtopfm a.csv | pfmdiff - a.pfm
    csvtopfm a.csv >wanted
    pfmtocsv -separator=' ' -decimal=, a.pfm | PFMUTILS_MEMORY=0 csvtopfm | cmp - wanted
    tr ',\n' '\t\r' <a.csv | anytopfm | cmp - wanted
}

@test "the tools that take any format take a matrix, but no prose" {
    for each in '5' 'a,b,c\n1.5,2,3\n' 'T [C]\n7.125\n2.125\n\nEnd\n' '# set {\n7,2\n4,9\n' 'A long title, with many words in it\n7\t2\n4\t9\n' '\t0\t1\n0\t4\t9\n'; do
        text "$each"
        pfminfo -quiet -get=format in.csv | is csv
    done
    for each in 'The answer is\n42\n' 'Dear all,\n\n1,000\n\nof you came.\n' 'line 1\nline 2\n' '1,2\0\n' \
        'The votes were\n\n7 2\n4 9\n\nas we had hoped.\n' '{"a": [\n  7.125,\n  2.125,\n  4.125,\n  9.125\n' \
        'int t[] = {\n    7, 2, 5,\n    4, 9, 6\n\n};\n' '[7, 2, 5,\n 4, 9, 6]\n' 'cat <<E\n70000\n20000\n40000\nE\n'; do
        text "$each"
        refuses 'not in any known format' pfminfo in.csv
    done
    refuses 'not in any known format' pfminfo <(yes)
    { seq -f 'step %g done' 200 && printf '7 2\n4 9\n'; } | refuses 'not in any known format' pfminfo
    printf '7,2,5\n4,broken,6\n' | refuses 'line 2, cell 2' pfminfo
    printf '7.5\n2.5\nx\n4.5\n' | refuses 'line 3, cell 1' pfminfo
    seq 99999 | sed 's/.*/7,25;-2,5/' | pfminfo -get=width,height | is '2 99999'
    printf '7|2\n' | pfminfo -separator='|' -get=width | is 2
    refuses 'this is a PFM' csvtopfm <(row 1)
    gives 'P1 P2\n7 2\n' '2 1: 7 2' '' -skiprows=1
}

@test "time and memory do not grow with frames, titles or runs of empty lines" {
    count=30000
    [ -z "$EMULATOR" ] || count=3000
    seq $count | sed 's/.*/Frame &,7,2,5\n,4,9,6/' >frames.csv
    capped csvtopfm -image=$count frames.csv | floats | is 'Pf 3 2: 4 9 6 7 2 5'
    { seq $((2 * count)) | sed 's/.*/Distance:,&,1,,,,\n,,/' && echo 7,2,5,4,9,6,1; } >titles.csv
    capped csvtopfm titles.csv | floats | is 'Pf 7 1: 7 2 5 4 9 6 1'
    { echo 7 && zeros 500000 | tr '\0' '\r' && echo 2; } >returns.csv
    capped csvtopfm -image=2 returns.csv | floats | is 'Pf 1 1: 2'
}

@test "-keep keeps a matrix's digits and unit, and a grid's no-data value and place" {
    for each in '16777217,0.1:double' '0.123456789012,3:double' '1e+39,3:double' '0.1,296.19003,1234568000:float'; do
        text "${each%:*}"
        silent csvtopfm -keep -decimal=. in.csv >a.nrrd
        grep -aqx "type: ${each#*:}" a.nrrd
        silent pfmtocsv a.nrrd | is "${each%:*}"
    done
    echo 16777217 3 | notes 'every integer.*-keep' csvtopfm | pfmtocsv | is 16777216,3
    for each in '22.5 \260C;3 \260C' '22.5\302\240\302\260C,3\302\240\302\260C'; do
        text "$each"
        csvtopfm -keep in.csv | grep -a '^sample units' | tr -d '"' | is $'sample units: \302\260C'
    done
    text 'ncols 2\nnrows 2\nxllcorner 100\nyllcorner 50\ncellsize 10\nNODATA_value 2147483647\n7 2147483647\n4 9\n'
    silent csvtopfm in.csv | pfmtocsv | is 7,nan 4,9
    silent csvtopfm -keep in.csv >a.nrrd
    pfmtocsv a.nrrd | is 7,nan 4,9
    grep -aqx 'space origin: (105,65)' a.nrrd
}
