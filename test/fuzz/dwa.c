/* The DWA decoder. The last three bytes give a chunk's shape, and which channels are wanted. */
#include "harness.h"

#include "codecs/bits.h"
#include "codecs/dwa.h"

static struct dwa_channel channels[] = {{"A", .type = DWA_HALF},  {"B", .type = DWA_HALF},
                                        {"G", .type = DWA_HALF},  {"R", .type = DWA_HALF},
                                        {"Y", .type = DWA_FLOAT}, {"Z", .type = DWA_FLOAT}};

/* Every byte of every row is read, so that a sanitizer sees where they lie. */
static void read_rows(struct dwa *dwa, size_t width, size_t height)
{
    static volatile uint8_t last;
    uint8_t room[4 * 256];
    for (size_t y = 0; y < height; y++) {
        for (size_t i = 0; i < COUNT_OF(channels); i++) {
            if (!channels[i].is_wanted)
                continue;
            const uint8_t *row = dwa_row(dwa, i, y, room);
            if (!row)
                return;
            for (size_t x = 0; x < width * (channels[i].type == DWA_HALF ? 2 : 4); x++)
                last = last ^ row[x];
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct report lasting_report;
    static struct pool lasting = {.report = &lasting_report};
    static const struct dwa_part *part;
    if (size < 3)
        return 0;
    if (!part)
        part = dwa_part_new(&lasting, channels, COUNT_OF(channels));
    size -= 3;
    const size_t width = data[size] + 1U, height = data[size + 1] + 1U;
    for (size_t i = 0; i < COUNT_OF(channels); i++)
        channels[i].is_wanted = data[size + 2] >> i & 1;
    struct report report = {0};
    struct pool pool = {.report = &report};
    uint8_t *chunk = pool_object(&pool, size + BITS_PADDING, NULL);
    struct dwa *dwa = dwa_new(&pool, part, &report);
    if (chunk && dwa && dwa_start(dwa, width, height, memcpy(chunk, data, size), size))
        read_rows(dwa, width, height);
    pool_clear(&pool);
    return 0;
}
