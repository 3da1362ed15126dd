/* The PNG reader. CRCs are put right; the Adler-32 is met only once the rows have been made. */
#include "harness.h"

#include "codecs/checksum.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t mended[1 << 16];
    if (size > sizeof mended)
        return 0;
    memcpy(mended, data, size);
    for (size_t at = 8; at + 12 <= size;) {
        const size_t length = at_most(load_uint(mended + at, 4, true), size - at - 12);
        store_uint(mended + at + 8 + length, 4, true,
                   crc32_add(CRC32_START, mended + at + 4, 4 + length));
        at += 12 + length;
    }
    return fuzz_read(FORMATS(&png_format), "", mended, size);
}
