#include "raster/order.h"

#include "raster/spooled.h"

static struct raster *hold(struct raster *input)
{
    return input->random ? input : raster_copy(input);
}

/* A long row is read straight into its place. Short ones come in batches, and are then copied. */
#define LONG_ROW (8 * KIB)
#define BATCH (32 * KIB)

struct flipped {
    struct raster raster;
    struct raster *upright;
};

static bool read_flipped(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct raster *input = ((struct flipped *)raster)->upright;
    const size_t width = raster->image.width, size = image_pixel_size(&raster->image);
    const size_t row = width * size;
    const size_t most = row < LONG_ROW ? at_most(BATCH / size, raster_block_pixels(input)) : 0;
    for (size_t done = 0, part; done < count; done += part) {
        const uint64_t y = raster->image.height - 1 - (first + done) / width;
        const size_t x = (size_t)((first + done) % width);
        const size_t rows = x ? 0 : at_most(count - done, most) / width;
        uint8_t *out = (uint8_t *)to + done * size;
        if (rows < 2) {
            part = at_most(count - done, width - x);
            if (!input->read(input, y * width + x, part, out))
                return false;
        } else {
            part = rows * width;
            uint8_t *in = raster_block(input);
            if (!in || !input->read(input, (y + 1 - rows) * width, part, in))
                return false;
            copy_strided(out, (ptrdiff_t)row, in + (rows - 1) * row, -(ptrdiff_t)row, row, rows);
        }
    }
    return true;
}

static uint64_t send_flipped(struct raster *raster, bool backwards, struct sink *sink)
{
    struct raster *input = ((struct flipped *)raster)->upright;
    return input->send(input, !backwards, sink);
}

static struct raster *flip(struct raster *input)
{
    input = hold(input);
    struct flipped *flipped =
        input ? raster_new(input->pool, sizeof *flipped, &input->image, read_flipped, true) : NULL;
    if (!flipped)
        return NULL;
    flipped->upright = input;
    if (input->send && input->image.width * image_pixel_size(&input->image) >= LONG_ROW)
        flipped->raster.send = send_flipped;
    flipped->raster.image.row_order =
        input->image.row_order == ROWS_TOP_DOWN ? ROWS_BOTTOM_UP : ROWS_TOP_DOWN;
    return &flipped->raster;
}

/*
 * Pointwise stages do not care about order, so a stage that does can go anywhere among them. It
 * goes where the pixels are smallest, which makes the least to hold and to move.
 */
static struct raster *wrap_narrowest(struct raster *top, struct raster *(*wrap)(struct raster *))
{
    struct raster **narrowest = &top;
    for (struct raster *stage = top; stage->input; stage = stage->input)
        if (image_pixel_size(&stage->input->image) < image_pixel_size(&(*narrowest)->image))
            narrowest = &stage->input;
    struct raster *wrapped = wrap(*narrowest);
    if (!wrapped)
        return NULL;
    *narrowest = wrapped;
    for (struct raster *stage = top; stage != wrapped; stage = stage->input) {
        stage->random = true;
        stage->image.row_order = wrapped->image.row_order;
    }
    return top;
}

struct raster *raster_rewindable(struct raster *raster)
{
    return raster ? wrap_narrowest(raster, hold) : NULL;
}

struct raster *raster_orient(struct raster *raster, enum row_order order)
{
    if (raster && raster->image.height == 1)
        raster->image.row_order = order;
    return raster && raster->image.row_order != order ? wrap_narrowest(raster, flip) : raster;
}
