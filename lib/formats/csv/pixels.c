/* The values of a matrix that has been surveyed. */
#include "formats/csv/matrix.h"

struct pixels {
    struct raster raster;
    struct lines *lines;
    const struct dialect *dialect;
    const struct matrix *matrix;
    uint64_t next_row; /* of the matrix: the one that `lines` is at */
    float *row;        /* the one before that, if only a part of it was wanted */
    bool has_row;
};

static struct milestone milestone_before(const struct matrix *matrix, uint64_t row)
{
    const struct milestone *low = (const void *)matrix->milestones->data;
    for (size_t count = matrix->milestones->size / sizeof *low; count > 1; count -= count / 2)
        low += low[count / 2].row <= row ? count / 2 : 0;
    return *low;
}

static bool parse_row(struct pixels *pixels, uint64_t row, float *to)
{
    struct lines *lines = pixels->lines;
    if (row != pixels->next_row) {
        const struct milestone milestone = milestone_before(pixels->matrix, row);
        pixels->next_row = milestone.row;
        lines->next.at = milestone.at;
    }
    while (pixels->next_row <= row && lines_next(lines))
        pixels->next_row++;
    const size_t width = pixels->raster.image.width;
    if (pixels->next_row > row) {
        struct cells cells = cells_start(lines, pixels->dialect);
        if (pixels->matrix->label_column)
            cells_next(&cells, &(struct cell){0});
        const unsigned marks = pixels->matrix->comma_line ? MARK_COMMA : MARK_POINT;
        const size_t count = cells_convert(&cells, marks, to, width);
        if (cells.overflows)
            report_note(lines->report, "precision lost: 32-bit floats cannot hold values beyond "
                                       "3.4e38, which overflow to infinity");
        if (count == width)
            return true;
    }
    return FAIL(lines->report, "the file changed while it was being read");
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct pixels *pixels = (struct pixels *)raster;
    const uint64_t row = y + pixels->matrix->label_row;
    if (!pixels->has_row || row + 1 != pixels->next_row) {
        pixels->has_row = count < raster->image.width;
        if (!parse_row(pixels, row, pixels->has_row ? pixels->row : to))
            return false;
    }
    if (pixels->has_row)
        memcpy(to, pixels->row + x, count * sizeof *pixels->row);
    return true;
}

static bool read_pixels(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_piece);
}

struct raster *matrix_raster(struct document *document, const struct matrix *matrix,
                             struct pool *pool, const struct image *image)
{
    struct pixels *pixels = raster_new(pool, sizeof *pixels, image, read_pixels, true);
    if (!pixels)
        return NULL;
    pixels->lines = &document->lines;
    pixels->dialect = &document->dialect;
    pixels->matrix = matrix;
    pixels->next_row = UINT64_MAX;
    pixels->row = pool_bytes(pool, image->width * sizeof *pixels->row);
    return pixels->row ? &pixels->raster : NULL;
}
