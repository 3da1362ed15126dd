/* How many bytes a frame takes, and which options would fit an input that ends inside one. */
#include "formats/raw/frame.h"

#include <inttypes.h>
#include <stdio.h>

static uint64_t rows_in_frame(const struct raw_options *raw)
{
    return (uint64_t)raw->height * (raw->planar ? raw->channels : 1);
}

static uint64_t size_of_pixels(const struct raw_options *raw, uint64_t count)
{
    if (raw->packing)
        return packed_size(raw->packing, raw->bits, count);
    return count * sample_traits[raw->type].size * (raw->planar ? 1 : raw->channels);
}

uint64_t row_stride(const struct raw_options *raw)
{
    return size_add(size_of_pixels(raw, raw->width), raw->rowskip);
}

uint64_t frame_size(const struct raw_options *raw)
{
    return rows_run_on(raw) ? size_of_pixels(raw, (uint64_t)raw->width * raw->height)
                            : size_mul(row_stride(raw), rows_in_frame(raw));
}

struct adviser {
    const struct raw_options *raw;
    char fits[100], text[240];
};

static void suggest(struct adviser *adviser, const char *option, uint64_t value)
{
    const size_t used = strlen(adviser->fits);
    snprintf(adviser->fits + used, sizeof adviser->fits - used, "%s-%s=%" PRIu64,
             used ? " or " : "", option, value);
}

/* How long a side can be in `room` bytes, if PACKING_PERIOD of its steps take `period`. */
static uint32_t side_within(uint64_t room, uint64_t period)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the options allow no empty row */
    return (uint32_t)at_most(size_mul(room, PACKING_PERIOD) / period, IMAGE_SIDE_MAX);
}

/* Suggests each option that would by itself give a frame that size. */
static void suggest_for_size(struct adviser *adviser, uint64_t size)
{
    const struct raw_options *raw = adviser->raw;
    const uint64_t rows = rows_in_frame(raw), stride = size / rows;
    const uint64_t row = size_of_pixels(raw, raw->width);
    struct raw_options other = *raw;
    other.rowskip = stride > row ? stride - row : 0;
    if (frame_size(&other) == size)
        suggest(adviser, "rowskip", other.rowskip);

    const uint64_t room = stride > raw->rowskip ? size - rows * raw->rowskip : 0;
    other = *raw;
    other.width = side_within(room, rows * size_of_pixels(raw, PACKING_PERIOD));
    if (other.width && frame_size(&other) == size)
        suggest(adviser, "width", other.width);

    other = *raw;
    other.height = PACKING_PERIOD;
    other.height = side_within(size, frame_size(&other));
    if (frame_size(&other) == size)
        suggest(adviser, "height", other.height);
}

/* The input is most likely as many frames as it has room for, or one more, or a few less. */
static void suggest_for_input(struct adviser *adviser, uint64_t end)
{
    static const int more_frames[] = {0, 1, -1, -2, -3};
    const struct raw_options *raw = adviser->raw;
    const uint64_t frame = frame_size(raw), span = end - raw->skip + raw->frameskip;
    const int64_t whole = (int64_t)(span / (frame + raw->frameskip));
    /* Files that were joined each bring the bytes that -skip passes over. */
    if (raw->skip && !raw->frameskip && end % size_add(raw->skip, frame) == 0)
        suggest(adviser, "frameskip", raw->skip);
    for (size_t i = 0; i < COUNT_OF(more_frames) && !*adviser->fits; i++) {
        const int64_t frames = whole + more_frames[i];
        const uint64_t each = frames > 0 ? span / (uint64_t)frames : 0;
        if (each > raw->frameskip && span % (uint64_t)frames == 0)
            suggest_for_size(adviser, each - raw->frameskip);
    }
    if (!*adviser->fits && whole == 1)
        suggest(adviser, "skip", end - frame);
}

static const char *advise(void *context, uint64_t end)
{
    struct adviser *adviser = context;
    const struct raw_options *raw = adviser->raw;
    char row[48] = "";
    *adviser->fits = '\0';
    suggest_for_input(adviser, end);
    if (frame_size(raw) == size_mul(row_stride(raw), rows_in_frame(raw)))
        snprintf(row, sizeof row, "a row takes %" PRIu64 "; ", row_stride(raw));
    snprintf(adviser->text, sizeof adviser->text, "; %sthe input's size, %" PRIu64 ", %s%s", row,
             end, *adviser->fits ? "would fit " : "is no whole number of frames", adviser->fits);
    return adviser->text;
}

bool advise_on_misfit(struct pool *pool, struct source *source, const struct raw_options *raw)
{
    struct adviser *adviser = pool_object(pool, sizeof *adviser, NULL);
    if (!adviser)
        return false;
    adviser->raw = raw;
    source->advise = advise;
    source->adviser = adviser;
    return true;
}
