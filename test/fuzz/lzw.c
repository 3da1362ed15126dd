/* The LZW decoder, on the one strip of a TIFF file. */
#include "formats/tiff/tiff.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { STRIP_AT = 100 };
    static uint8_t file[60000] = "II*\0\10\0\0\0\6";
    if (size > sizeof file - STRIP_AT)
        return 0;
    const size_t tags[6][2] = {{256, 1 + size % 300},
                               {257, 1 + size % 257 * 4},
                               {258, 8},
                               {259, 5},
                               {273, STRIP_AT},
                               {279, size}};
    for (size_t i = 0; i < COUNT_OF(tags); i++) {
        uint8_t *entry = file + 10 + 12 * i;
        store_uint(entry, 2, false, tags[i][0]);
        store_uint(entry + 2, 2, false, 4);
        store_uint(entry + 4, 4, false, 1);
        store_uint(entry + 8, 4, false, tags[i][1]);
    }
    memcpy(file + STRIP_AT, data, size);
    return fuzz_read(FORMATS(&tiff_format), "", file, STRIP_AT + size);
}
