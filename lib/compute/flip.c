#include "compute/flip.h"

#include "image/description.h"
#include "raster/transpose.h"

struct flip flip_compose(struct flip first, struct flip second)
{
    const bool across = second.transposes ? first.top_bottom : first.left_right;
    const bool down = second.transposes ? first.left_right : first.top_bottom;
    return (struct flip){first.transposes != second.transposes, across != second.left_right,
                         down != second.top_bottom};
}

struct mirror {
    struct raster raster;
    struct raster *upright;
    bool left_right;
    uint8_t *row; /* the last that was read whole for the sake of a piece of it */
    uint64_t row_number;
};

static void reverse_words(uint32_t *restrict to, const uint32_t *restrict last, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = *(last - i);
}

/* `last` is the pixel that goes first. */
static void reverse(void *to, const uint8_t *last, const struct image *image, size_t count)
{
    const size_t size = image_pixel_size(image);
    if (image->type == F32 && image->channels == 1)
        reverse_words(to, (const void *)last, count);
    else
        copy_strided(to, (ptrdiff_t)size, last, -(ptrdiff_t)size, size, count);
}

static bool read_mirrored_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count,
                                void *to)
{
    struct mirror *mirror = (struct mirror *)raster;
    const size_t width = raster->image.width, size = image_pixel_size(&raster->image);
    const bool has_row = mirror->row && mirror->row_number == y;
    if (!mirror->row)
        mirror->row = pool_bytes(raster->pool, width * size);
    if (!mirror->row ||
        (!has_row && !mirror->upright->read(mirror->upright, y * width, width, mirror->row)))
        return false;
    mirror->row_number = y;
    reverse(to, mirror->row + (width - 1 - x) * size, &raster->image, count);
    return true;
}

static bool read_mirror(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct mirror *mirror = (struct mirror *)raster;
    struct raster *upright = mirror->upright;
    if (!mirror->left_right)
        return upright->read(upright, first, count, to);
    const size_t width = raster->image.width, size = image_pixel_size(&raster->image);
    if (first % width || count % width || count > raster_block_pixels(upright))
        return raster_read_pieces(raster, first, count, to, read_mirrored_piece);
    uint8_t *rows = raster_block(upright);
    if (!rows || !upright->read(upright, first, count, rows))
        return false;
    for (size_t done = 0; done < count; done += width)
        reverse((uint8_t *)to + done * size, rows + (done + width - 1) * size, &raster->image,
                width);
    return true;
}

static uint64_t send_unmirrored(struct raster *raster, bool backwards, struct sink *sink)
{
    struct raster *upright = ((struct mirror *)raster)->upright;
    return upright->send(upright, backwards, sink);
}

/* No row moves for top_bottom: the rows are only said to be in the other order. */
static struct raster *mirror_of(struct raster *upright, bool left_right, bool top_bottom)
{
    struct mirror *mirror =
        raster_new(upright->pool, sizeof *mirror, &upright->image, read_mirror, upright->random);
    if (!mirror)
        return NULL;
    mirror->upright = upright;
    mirror->left_right = left_right;
    if (upright->send && !left_right)
        mirror->raster.send = send_unmirrored;
    if (top_bottom)
        mirror->raster.image.row_order =
            upright->image.row_order == ROWS_TOP_DOWN ? ROWS_BOTTOM_UP : ROWS_TOP_DOWN;
    return &mirror->raster;
}

/* A raster's pixels as a stream of bytes. */
struct stream {
    struct cursor cursor;
    size_t given, size; /* of the cursor's block */
};

static size_t pull_pixels(void *context, uint8_t *to, size_t size)
{
    struct stream *stream = context;
    if (stream->given == stream->size) {
        stream->given = stream->size = 0;
        if (!cursor_next(&stream->cursor)) {
            stream->cursor.count = 0;
            return 0;
        }
        stream->size = stream->cursor.count * image_pixel_size(&stream->cursor.raster->image);
    }
    size = at_most(stream->size - stream->given, size);
    memcpy(to, (const uint8_t *)stream->cursor.data + stream->given, size);
    stream->given += size;
    return size;
}

/* The stored rows become the columns, from the left, of an image that has its top row first. */
static struct raster *rows_as_columns(struct raster *raster)
{
    struct pool *pool = raster->pool;
    struct image image = raster->image;
    const uint64_t width = image.height, height = image.width, channels = image.channels;
    struct stream *stream = pool_object(pool, sizeof *stream, NULL);
    struct source *source = stream ? source_from_stream(pool, pull_pixels, stream) : NULL;
    if (!source || !image_set_size(&image, width, height, channels, pool->report) ||
        !source_claim(source, image_size(&image), "raster"))
        return NULL;
    stream->cursor.raster = raster;
    image.row_order = ROWS_TOP_DOWN;
    const struct layout layout = {
        .lengths = {[AXIS_IMAGE] = 1,
                    [AXIS_ROW] = height,
                    [AXIS_COLUMN] = width,
                    [AXIS_CHANNEL] = channels},
        .steps = {[AXIS_ROW] = channels, [AXIS_COLUMN] = height * channels, [AXIS_CHANNEL] = 1}};
    return raster_transposed(pool, &image, transposer_new(pool, &layout, image.type, source), 0);
}

/* From the pixels of the flipped image to those that they were. */
static struct pixel_map map_of(struct flip flip, const struct image *flipped)
{
    const struct pixel_map mirrors = {
        {flip.left_right ? -1 : 1, 0},
        {0, flip.top_bottom ? -1 : 1},
        {flip.left_right ? flipped->width : 0, flip.top_bottom ? (double)flipped->height : 0}};
    const struct pixel_map exchange = {{0, 1}, {1, 0}, {0, 0}};
    return flip.transposes ? map_compose(&exchange, &mirrors) : mirrors;
}

struct raster *raster_flip(struct raster *raster, struct flip flip)
{
    if (!raster)
        return NULL;
    const bool comes_mirrored = flip.transposes && raster->image.row_order == ROWS_BOTTOM_UP;
    if (flip.transposes)
        raster = rows_as_columns(raster);
    if (raster)
        raster = mirror_of(raster, flip.left_right != comes_mirrored, flip.top_bottom);
    if (!raster)
        return NULL;
    const struct pixel_map move = map_of(flip, &raster->image);
    return image_note_move(&raster->image, &move, raster->pool) ? raster : NULL;
}
