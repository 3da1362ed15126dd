/* RAW frames with no header. The first bytes say how they are packed and spaced out. */
#include "harness.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const layouts[] = {"-packing=mipi -bits=10",
                                          "-packing=mipi -bits=12",
                                          "-packing=mipi -bits=14",
                                          "-packing=lsb -bits=10",
                                          "-packing=lsb -bits=12",
                                          "-packing=lsb -bits=14",
                                          "-packing=msb -bits=10",
                                          "-packing=msb -bits=12",
                                          "-packing=msb -bits=14",
                                          "-packing=gige -bits=10",
                                          "-packing=gige -bits=12",
                                          "-planar -numchan=2 -type=f64",
                                          "-planar -numchan=3",
                                          "-planar -numchan=4 -type=short -bits=15",
                                          "-bits=7",
                                          "-numchan=3 -type=f16 -endian=big"};
    char options[160];
    if (size < 4)
        return 0;
    const int width = 1 + data[1] % 70, height = 1 + data[2] % 5;
    snprintf(options, sizeof options, "%s -width=%d -height=%d -skip=%d -rowskip=%d -frameskip=%d",
             layouts[data[0] % COUNT_OF(layouts)], width, height, data[3] % 4, data[3] / 4 % 4,
             data[3] / 16);
    /* The time goes by the number of frames, and a few do all that many would. */
    const size_t most = 4 * (size_t)(width * height) + 40;
    return fuzz_read(FORMATS(&raw_format), options, data + 4, at_most(size - 4, most));
}
