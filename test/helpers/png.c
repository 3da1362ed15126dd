/*
 * The steps of writing any PNG, each from standard input to standard output:
 *
 *     png rows WIDTH HEIGHT CHANNELS DEPTH INTERLACED   filters big-endian 16-bit levels, taking
 *                                                       the five filters in turn
 *     png zlib FILE                                     rewraps what gzip -n made of the file
 *     png chunks NAME [SIZE]                            makes chunks of at most that size
 */
#include "form.h"

enum { INPUT_MAX = 1 << 24, ROW_MAX = 1 << 20, MARGIN = 8 };

static uint8_t input[INPUT_MAX];

static void put_number(uint64_t value)
{
    form_put_bits((struct form){'u', 4, true}, value);
}

static int predict(size_t filter, int a, int b, int c)
{
    const int p = a + b - c;
    const int nearest = abs(p - a) <= abs(p - b) && abs(p - a) <= abs(p - c) ? a
                        : abs(p - b) <= abs(p - c)                           ? b
                                                                             : c;
    return (const int[]){0, a, b, (a + b) / 2, nearest}[filter];
}

struct shape {
    size_t width, height, channels, depth;
};

/* Packs the row's pixels that are in this pass, and returns how many bytes they take. */
static size_t pack_row(uint8_t *row, struct shape shape, size_t y, int pass, bool interlaced)
{
    static const char *const adam7[] = {"16462646", "77777777", "56565656", "77777777",
                                        "36463646", "77777777", "56565656", "77777777"};
    size_t at = 0;
    memset(row, 0, shape.width * shape.channels * 2);
    for (size_t i = 0; i < shape.width * shape.channels; i++) {
        if ((interlaced ? adam7[y % 8][i / shape.channels % 8] : '1') != pass)
            continue;
        const uint64_t level =
            load_uint(input + 2 * (y * shape.width * shape.channels + i), 2, true);
        for (size_t bit = shape.depth; bit--; at++)
            row[at / 8] |= (uint8_t)((level >> bit & 1) << (7 - at % 8));
    }
    return (at + 7) / 8;
}

static void put_rows(struct shape shape, bool interlaced)
{
    static uint8_t rows[2][MARGIN + ROW_MAX];
    uint8_t *row = rows[0] + MARGIN, *above = rows[1] + MARGIN;
    const size_t step = (shape.channels * shape.depth + 7) / 8;
    size_t filter = shape.width;
    for (int pass = '1'; pass <= '7'; pass++) {
        memset(above, 0, shape.width * shape.channels * 2);
        for (size_t y = 0; y < shape.height; y++) {
            const size_t size = pack_row(row, shape, y, pass, interlaced);
            if (size)
                putchar((int)(++filter % 5));
            for (size_t i = 0; i < size; i++)
                putchar(row[i] - predict(filter % 5, (row - step)[i], above[i], (above - step)[i]));
            memcpy(above, row, size);
        }
    }
}

static void put_zlib(size_t size, const char *path)
{
    FILE *plain = fopen(path, "rb");
    if (!plain || size < 18)
        abort();
    uint32_t a = 1, b = 0;
    for (int byte; (byte = getc(plain)) != EOF; b = (b + a) % 65521)
        a = (a + (uint32_t)byte) % 65521;
    fclose(plain);
    fputs("\x78\x01", stdout);
    fwrite(input + 10, 1, size - 18, stdout);
    put_number(b << 16 | a);
}

static void put_chunk(const char *name, const uint8_t *data, size_t size)
{
    uint32_t crc = UINT32_MAX;
    put_number(size);
    for (size_t i = 0; i < 4 + size; i++) {
        crc ^= (uint32_t)putchar(i < 4 ? (uint8_t)name[i] : data[i - 4]);
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1) * 0xedb88320;
    }
    put_number(~crc);
}

int main(int argc, char **argv)
{
    size_t n[7] = {0};
    for (int i = 2; i < argc && i < 7; i++)
        n[i] = strtoul(argv[i], NULL, 10);
    const size_t size = fread(input, 1, sizeof input, stdin), most = n[3] ? n[3] : INPUT_MAX;
    if (argc < 3)
        return 2;
    if (!strcmp(argv[1], "rows"))
        put_rows((struct shape){n[2], n[3], n[4], n[5]}, n[6]);
    else if (!strcmp(argv[1], "zlib"))
        put_zlib(size, argv[2]);
    else
        for (size_t at = 0; at < size || !at; at += most)
            put_chunk(argv[2], input + at, at_most(size - at, most));
    return fclose(stdout) != 0;
}
