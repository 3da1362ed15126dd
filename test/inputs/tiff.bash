# shellcheck shell=bash disable=SC2046
# TIFF. See ../inputs.bash.

# tiff [MM] [big] WORD...: a TIFF file. A word is TAG=[TYPE:]VALUE,... (SHORT unless a type is given),
# or a file that holds a strip or tile, or - for a sparse one, or + to start another directory.
# next=N gives the last directory a successor. The blocks come first, from the header's end.
tiff() {
    pack u8 $(awk '
        function put(v, size,   i, byte) {
            for (i = 0; i < size; i++) { byte[mm ? size - 1 - i : i] = v % 256; v = int(v / 256) }
            for (i = 0; i < size; i++) out[n++] = byte[i]
        }
        function put_at(at, v, size,   end) { end = n; n = at; put(v, size); n = end }
        function put_double(v,   top, power, high, low) {
            if (v < 0) { top = 2048; v = -v }
            if (v) {
                for (power = 1023; v >= 2; v /= 2) power++
                for (; v < 1; v *= 2) power--
                high = (top + power) * 2 ^ 20 + int((v - 1) * 2 ^ 20); low = (v * 2 ^ 52) % 2 ^ 32
            }
            put(mm ? high : low, 4); put(mm ? low : high, 4)
        }
        function put_values(type, text,   count, value, i) {
            if (type == 2) {
                for (i = 1; i <= length(text); i++) put(code[substr(text, i, 1)], 1)
                put(0, 1)
                return i
            }
            count = split(text, value, ",")
            for (i = 1; i <= count; i++)
                if (type == 12) put_double(value[i] + 0); else put(value[i], type == 16 ? 8 : type == 3 ? 2 : type == 1 ? 1 : 4)
            return count
        }
        function entry(tag, text) { if (!(tag in values)) { tags[++tag_count] = tag; values[tag] = text } }
        function directory(   i, j, text, type, count, start, size) {
            entry(322 in values && !old ? 324 : 273, (word == 8 ? 16 : 4) ":" substr(offsets, 2))
            entry(322 in values && !old ? 325 : 279, "4:" substr(sizes, 2))
            for (i = 1; i <= tag_count; i++) {
                text = values[tags[i]]; type[i] = match(text, /^[0-9]+:/) ? text + 0 : 3
                start[i] = n; count[i] = put_values(type[i], substr(text, RLENGTH > 0 ? RLENGTH + 1 : 1))
                size[i] = n - start[i]
            }
            put_at(link, n, word); put(tag_count, word == 8 ? 8 : 2)
            for (i = 1; i <= tag_count; i++) {
                put(tags[i], 2); put(type[i], 2); put(count[i], word)
                if (size[i] > word) put(start[i], word)
                else for (j = 0; j < word; j++) put(j < size[i] ? out[start[i] + j] : 0, 1)
            }
            link = n; put(following, word)
            split("", values); tag_count = 0; offsets = sizes = ""
        }
        function block(file,   command, line, start) {
            start = n; command = "unpack u8 <" file
            if (file != "-") { command | getline line; close(command); gsub(/ /, ",", line); put_values(1, line) }
            offsets = offsets "," (file == "-" ? 0 : start); sizes = sizes "," n - start
        }
        BEGIN {
            for (i = 1; i < 128; i++) code[sprintf("%c", i)] = i
            a = 1; mm = ARGV[a] == "MM"; a += mm; word = ARGV[a] == "big" ? 8 : 4; a += word == 8
            put(mm ? 19789 : 18761, 2); put(word == 8 ? 43 : 42, 2)
            if (word == 8) { put(8, 2); put(0, 2) }
            link = n; put(0, word)
            for (; a < ARGC; a++) {
                at = index(ARGV[a], "=")
                if (ARGV[a] == "+") directory()
                else if (ARGV[a] == "old") old = 1
                else if (ARGV[a] ~ /^next=/) following = substr(ARGV[a], 6)
                else if (at) entry(ARGV[a] + 0, substr(ARGV[a], at + 1))
                else block(ARGV[a])
            }
            directory()
            for (i = 0; i < n; i++) printf "%d ", out[i]
        }' "$@")
}

# lzw [CLEAR_AT]: compresses standard input, clearing the table when it has that many codes.
lzw() {
    pack u8 $(unpack u8 | awk -v clear_at="${1:-4094}" '
        function put(code,   width) {
            width = free >= 2048 ? 12 : free >= 1024 ? 11 : free >= 512 ? 10 : 9
            held = held * 2 ^ width + code
            for (bits += width; bits >= 8; held %= 2 ^ bits) printf "%d ", held / 2 ^ (bits -= 8)
        }
        function clear() { put(256); split("", table); free = 258 }
        {
            clear()
            for (i = 2; i <= NF + 1; i++) {
                if (i == 2) string = $1
                if ((string, $i) in table) { string = table[string, $i]; continue }
                put(string)
                if (free < 4096) table[string, $i] = free++
                if (free == clear_at) clear()
                string = $i
            }
            put(257); printf "%d", held * 2 ^ (8 - bits)
        }')
}

# deflated: standard input as a zlib stream. gzip makes the middle of it.
deflated() {
    local bytes
    bytes=$(unpack u8)
    pack u8 120 156
    # shellcheck disable=SC2086
    pack u8 $(pack u8 $bytes | gzip | unpack u8 | awk '{ for (i = 11; i <= NF - 8; i++) print $i }')
    pack u16be $(awk '{ a = 1; for (i = 1; i <= NF; i++) b = (b + (a = (a + $i) % 65521)) % 65521; print b, a }' <<<"$bytes")
}

# A grid of 30 m in UTM zone 33 north.
tiff_place=('33550=12:30,30,0' '33922=12:0,0,0,500000,4100000,0'
    '34735=1,1,0,3,1024,0,1,1,1025,0,1,1,3072,0,1,32633')

samples_tiff() {
    noise f32le 10 1 >a
    noise f32le 10 2 >b
    tiff 256=5 257=4 258=32 278=2 339=3 42113=2:-9999 a b >sample.tiff
    noise u8 16 3 | lzw >a
    tiff MM 256=3 257=2 258=16 259=5 317=2 322=4 323=2 277=3 284=2 42113=2:0 a - a >sample.lzw.tiff
    noise f32be 4 4 | deflated >a
    tiff big 256=2 257=2 258=32 259=8 317=3 339=3 a >sample.deflate.tiff
    rm a b
}

examples_tiff() {
    scene f32le 16 12 1 310 340 >a
    tiff 256=16 257=12 258=32 262=1 339=3 "${tiff_place[@]}" 42113=2:-9999 a >surface.tif
    scene f32le 16 12 1 300 310 >a
    tiff 256=16 257=12 258=32 262=1 339=3 "${tiff_place[@]}" 42113=2:-9999 a >ground.tif
    cp ground.tif red.tif
    cp surface.tif nir.tif
    scene u8 16 12 1 0 255 >a
    tiff 256=16 257=12 258=8 a + 256=16 257=12 258=8 a + 256=16 257=12 258=8 a >stack.tif
    rm a
}

seeds_tiff() { left_by_tests II && left_by_tests MM; }

seeds_tiff_writer() {
    local file
    seeds_tiff
    for file in *; do
        if tifftopfm -quiet -keep "$file" 2>/dev/null | head -c 20000 >"$file.nrrd"; then
            pfmflip -quiet -r90 "$file.nrrd" 2>/dev/null | head -c 20000 >"$file.turned" || true
        fi
        rm "$file"
    done
}

seeds_lzw() {
    noise u8 6000 1 | lzw >cleared
    noise u8 6000 2 | lzw 0 >full
    zeros 3000 | lzw >runs
    noise u8 2000 3 0 3 | lzw >few
}
