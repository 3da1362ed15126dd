#include "compute/cut.h"

#include "image/description.h"
#include "raster/convert.h"

#include <inttypes.h>

/* Inclusive. Either end may lie outside the image. */
struct span {
    int64_t first, last;
};

struct cut {
    struct raster raster;
    struct raster *whole;
    struct span columns, rows; /* the rows count in the raster's order, within a plane */
    int64_t plane_height;
    uint64_t next; /* the pixel that an input that is not random has got to */
};

static int64_t span_size(struct span span)
{
    return span.last - span.first + 1;
}

static int64_t place_of(struct edge edge, int64_t side, int64_t otherwise)
{
    return !edge.given ? otherwise : edge.at < 0 ? side + edge.at : edge.at;
}

static struct span resolve(const struct extent *extent, int64_t side)
{
    struct span span = {place_of(extent->first, side, 0), place_of(extent->last, side, side - 1)};
    if (extent->size && extent->last.given)
        span.first = span.last - extent->size + 1;
    else if (extent->size)
        span.last = span.first + extent->size - 1;
    return span;
}

static bool read_run(struct cut *cut, uint64_t first, size_t count, void *to)
{
    struct raster *whole = cut->whole;
    for (size_t part; !whole->random && cut->next < first; cut->next += part) {
        void *unwanted = raster_block(whole);
        part = at_most(first - cut->next, raster_block_pixels(whole));
        if (!unwanted || !whole->read(whole, cut->next, part, unwanted))
            return false;
    }
    cut->next = first + count;
    return whole->read(whole, first, count, to);
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct cut *cut = (struct cut *)raster;
    const int64_t width = cut->whole->image.width, height = span_size(cut->rows);
    const int64_t plane = (int64_t)y / height, row = cut->rows.first + (int64_t)y % height;
    const int64_t left = cut->columns.first + x, right = left + (int64_t)count;
    const int64_t from = left > 0 ? left : 0, until = right < width ? right : width;
    const bool overlaps = row >= 0 && row < cut->plane_height && from < until;
    if (!overlaps || from > left || until < right)
        fill_with_holes(to, &raster->image, count);
    if (!overlaps)
        return true;
    const int64_t first = (plane * cut->plane_height + row) * width + from;
    const size_t margin = (size_t)(from - left) * image_pixel_size(&raster->image);
    return read_run(cut, (uint64_t)first, (size_t)(until - from), (uint8_t *)to + margin);
}

static bool read_cut(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster->random ? raster_read_banded(raster, first, count, to, read_piece)
                          : raster_read_pieces(raster, first, count, to, read_piece);
}

static bool lies_within(struct span span, int64_t side)
{
    return span.first >= 0 && span.first < side && span.last >= 0 && span.last < side;
}

/* What is wrong with the box, or NULL. */
static const char *fault_of(struct span columns, struct span rows, int64_t width, int64_t height,
                            bool pad)
{
    if (!pad && !(lies_within(columns, width) && lies_within(rows, height)))
        return "leaves";
    return span_size(columns) < 1 || span_size(rows) < 1 ? "is empty in" : NULL;
}

struct raster *raster_cut(struct raster *whole, const struct box *box, uint64_t planes)
{
    if (!whole)
        return NULL;
    const int64_t width = whole->image.width, height = (int64_t)(whole->image.height / planes);
    const struct span columns = resolve(&box->across, width), rows = resolve(&box->down, height);
    const char *fault = fault_of(columns, rows, width, height, box->pad);
    if (fault) {
        report_error(raster_report(whole),
                     "the box of columns %" PRId64 " to %" PRId64 " and rows %" PRId64
                     " to %" PRId64 " %s the image, which is %" PRId64 "x%" PRId64
                     "; pixels count from 0",
                     columns.first, columns.last, rows.first, rows.last, fault, width, height);
        return NULL;
    }
    if (!lies_within(columns, width) || !lies_within(rows, height))
        whole = raster_with_room_for_holes(whole);
    if (!whole)
        return NULL;
    struct cut *cut = raster_new(whole->pool, sizeof *cut, &whole->image, read_cut, whole->random);
    if (!cut)
        return NULL;
    struct image *image = &cut->raster.image;
    if (!image_set_size(image, (uint64_t)span_size(columns), (uint64_t)span_size(rows),
                        image->channels, raster_report(whole)))
        return NULL;
    image->height *= planes;
    cut->whole = whole;
    cut->plane_height = height;
    cut->columns = columns;
    cut->rows = rows;
    if (image->row_order == ROWS_BOTTOM_UP)
        cut->rows = (struct span){height - 1 - rows.last, height - 1 - rows.first};
    const struct pixel_map move = map_shift((double)columns.first, (double)rows.first);
    return image_note_move(image, &move, whole->pool) ? &cut->raster : NULL;
}
