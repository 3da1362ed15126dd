#include "formats/csv/pixels.h"

#include "io/jobs.h"

#include <math.h>

/* The rows from one milestone to the next. */
struct band {
    struct job job;
    size_t index;
    uint64_t first, rows;
    struct buffer *text, *samples;
    bool overflows, rounds_integers;
};

struct pixels {
    struct raster raster;
    struct lines *lines;
    const struct matrix *matrix;
    struct dialect dialect;
    const struct milestone *milestones;
    size_t bands;

    struct jobs *jobs;
    const struct band *band; /* the one in hand */
    size_t next;             /* the one to prepare; it wraps round to none before the first */
    bool backwards;
};

#define CHANGED "the file changed while it was being read"

static bool fetch_band(struct job *job)
{
    struct band *band = (struct band *)job;
    struct pixels *pixels = job->context;
    struct lines *lines = pixels->lines;
    if (pixels->next >= pixels->bands)
        return false;
    band->index = pixels->next;
    pixels->next = pixels->backwards ? pixels->next - 1 : pixels->next + 1;
    const struct milestone *start = &pixels->milestones[band->index];
    band->first = start->row;
    band->rows =
        (band->index + 1 < pixels->bands ? start[1].row : pixels->matrix->height) - start->row;
    band->text = band->text ? band->text : buffer_new(&job->pool);
    band->samples = band->samples ? band->samples : buffer_new(&job->pool);
    if (!band->text || !band->samples)
        return false;
    band->text->size = 0;
    lines->next.at = start->at;
    for (uint64_t y = 0; y < band->rows; y++) {
        if (!lines_next(lines))
            return FAIL(lines->report, CHANGED);
        if (!buffer_append(band->text, lines->text, (size_t)(lines->end - lines->text)) ||
            !buffer_append(band->text, "\n", 1))
            return false;
    }
    static const char padding[LINE_PADDING];
    return buffer_append(band->text, padding, sizeof padding);
}

static bool next_value(struct cells *cells, struct cell *cell)
{
    return cells_next(cells, cell) && cell->kind != CELL_TEXT;
}

static float to_float(struct band *band, const struct decimal *number)
{
    const float value = decimal_to_float(number);
    const struct pixels *pixels = band->job.context;
    const struct image *image = &pixels->raster.image;
    if (image->holes == HOLES_MARKED && value == image->nodata)
        return value;
    if (isinf(value))
        band->overflows = true;
    else if (fabsf(value) >= 1 << 24 && number->exponent == 0)
        band->rounds_integers |= decimal_exceeds_float(number);
    return value;
}

static bool parse_floats(struct band *band, struct cells *cells, float *to, size_t count)
{
    struct cell cell;
    for (size_t x = 0; (x += cells_convert_plain(cells, to + x, count - x)) < count; x++) {
        if (!next_value(cells, &cell))
            return false;
        to[x] = cell.kind == CELL_NUMBER ? to_float(band, &cell.number) : cell.word;
    }
    return true;
}

static bool parse_doubles(struct cells *cells, double *to, size_t count)
{
    struct cell cell;
    for (size_t x = 0; x < count; x++) {
        if (!next_value(cells, &cell))
            return false;
        to[x] = cell.kind == CELL_NUMBER ? decimal_to_double(&cell.number) : cell.word;
    }
    return true;
}

static size_t row_size(const struct image *image)
{
    return image->width * image_pixel_size(image);
}

static void parse_band(struct job *job)
{
    struct band *band = (struct band *)job;
    const struct pixels *pixels = job->context;
    const struct image *image = &pixels->raster.image;
    uint8_t *samples = buffer_reuse(band->samples, band->rows * row_size(image));
    const char *text = (const char *)band->text->data;
    band->overflows = band->rounds_integers = false;
    for (uint64_t y = 0; samples && y < band->rows; y++) {
        const char *end = strchr(text, '\n');
        struct cells cells = cells_start(text, end, &pixels->dialect);
        void *to = samples + y * row_size(image);
        const bool is_labels = band->first + y < pixels->matrix->label_row;
        if (!is_labels && !(image->type == F32 ? parse_floats(band, &cells, to, image->width)
                                               : parse_doubles(&cells, to, image->width)))
            report_error(&job->report, CHANGED);
        text = end + 1;
    }
}

static size_t band_of_row(const struct pixels *pixels, uint64_t row)
{
    size_t low = 0;
    for (size_t count = pixels->bands; count > 1; count -= count / 2)
        low += pixels->milestones[low + count / 2].row <= row ? count / 2 : 0;
    return low;
}

/* The bands after this one, in the direction that the reader is taking, are parsed meanwhile. */
static bool take_band(struct pixels *pixels, size_t index)
{
    const struct band *last = pixels->band;
    if (!last || index != (pixels->backwards ? last->index - 1 : last->index + 1)) {
        pixels->backwards = last ? index < last->index : index > 0;
        pixels->next = index;
        jobs_cancel(pixels->jobs);
    }
    const struct band *band = pixels->band = jobs_next(pixels->jobs);
    struct report *report = raster_report(&pixels->raster);
    if (band && band->overflows)
        report_note(report, "precision lost: 32-bit floats cannot hold values beyond 3.4e38, "
                            "which overflow to infinity");
    if (band && band->rounds_integers)
        report_note(report, "precision lost: 32-bit floats cannot hold every integer beyond "
                            "16777216, so some were rounded; -keep keeps them");
    return band != NULL;
}

static bool read_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    struct pixels *pixels = (struct pixels *)raster;
    const uint64_t row = y + pixels->matrix->label_row;
    const bool in_hand = pixels->band && row - pixels->band->first < pixels->band->rows;
    if (!in_hand && !take_band(pixels, band_of_row(pixels, row)))
        return false;
    const size_t size = image_pixel_size(&raster->image);
    const uint8_t *samples = pixels->band->samples->data;
    memcpy(to, samples + (row - pixels->band->first) * row_size(&raster->image) + x * size,
           count * size);
    return true;
}

static bool read_pixels(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_banded(raster, first, count, to, read_piece);
}

struct raster *matrix_raster(struct document *document, const struct matrix *matrix,
                             struct pool *pool, const struct image *image)
{
    struct pixels *pixels = raster_new(pool, sizeof *pixels, image, read_pixels, true);
    if (!pixels)
        return NULL;
    pixels->lines = &document->lines;
    pixels->matrix = matrix;
    pixels->dialect = matrix_dialect(document, matrix);
    pixels->milestones = (const void *)matrix->milestones->data;
    pixels->bands = matrix->milestones->size / sizeof *pixels->milestones;
    const struct job_plan plan = {.job_size = sizeof(struct band),
                                  .prepare = fetch_band,
                                  .run = parse_band,
                                  .context = pixels,
                                  .bytes = image_size(image)};
    pixels->jobs = jobs_new(pool, &plan);
    return pixels->jobs ? &pixels->raster : NULL;
}
