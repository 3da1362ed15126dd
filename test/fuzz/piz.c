/* The PIZ decoder, in a file of one chunk. The last three bytes give its shape and channels. */
#include "harness.h"

#include "formats/exr/exr.h"

enum { INPUT_MAX = 60000 };

static uint8_t *put_numbers(uint8_t *to, const uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        store_uint(to + 4 * i, 4, false, numbers[i]);
    return to + 4 * count;
}

static uint8_t *put_bytes(uint8_t *to, const void *from, size_t size)
{
    return (uint8_t *)memcpy(to, from, size) + size;
}

#define PUT_NUMBERS(to, ...) \
    put_numbers(to, (uint32_t[]){__VA_ARGS__}, COUNT_OF(((uint32_t[]){__VA_ARGS__})))
#define PUT_TEXT(to, text) put_bytes(to, text, sizeof(text))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t file[INPUT_MAX + KIB];
    if (size < 3 || size > INPUT_MAX)
        return 0;
    size -= 3;
    const uint32_t right = data[size], bottom = data[size + 1] % 32, types = data[size + 2];
    uint8_t *to =
        PUT_TEXT(file, "v/1\1\2\0\0\0compression\0compression\0\1\0\0\0\4dataWindow\0box2i");
    to = PUT_NUMBERS(to, 16, 0, 0, right, bottom);
    to = PUT_TEXT(to, "channels\0chlist");
    to = PUT_NUMBERS(to, types & 2 ? 37 : 19);
    to = PUT_NUMBERS(PUT_TEXT(to, "A"), 1 + types % 2, 0, 1, 1);
    if (types & 2)
        to = PUT_NUMBERS(PUT_TEXT(to, "B"), 1, 0, 1, 1);
    to = PUT_TEXT(to, "\0");
    to = PUT_NUMBERS(to, (uint32_t)(to - file) + 8, 0, 0, (uint32_t)size);
    to = put_bytes(to, data, size);
    return fuzz_read(FORMATS(&exr_format), "", file, (size_t)(to - file));
}
