#include "formats/tiff/compress.h"

#include "codecs/deflate.h"
#include "codecs/predictor.h"
#include "io/jobs.h"
#include "raster/kernels.h"

struct compression {
    struct raster *raster;
    struct blocking blocking;
    struct buffer *band; /* the rows of the blocks that are being handed out */
    uint64_t x, y;       /* of the next block */
};

struct block_job {
    struct job job;
    struct buffer *pixels, *spare, *packed;
    struct deflater *deflater;
    size_t rows;
};

/* The buffer grows only as pixels come, since the size of the image may be a lie. */
static bool read_band(struct compression *c, size_t rows)
{
    struct raster *raster = c->raster;
    const uint64_t first = c->y * raster->image.width;
    const uint64_t count = (uint64_t)rows * raster->image.width;
    c->band->size = 0;
    for (uint64_t done = 0, part; done < count; done += part) {
        part = at_most(count - done, raster_block_pixels(raster));
        void *to = buffer_extend(c->band, part * image_pixel_size(&raster->image));
        if (!to || !raster->read(raster, first + done, (size_t)part, to))
            return false;
    }
    return true;
}

static void emit(void *context, const uint8_t *bytes, size_t size)
{
    buffer_append(context, bytes, size);
}

static bool equip(struct block_job *job, unsigned predictor)
{
    struct pool *pool = &job->job.pool;
    if (job->deflater)
        return true;
    job->pixels = buffer_new(pool);
    job->spare = buffer_new(pool);
    job->packed = buffer_new(pool);
    job->deflater = pool->report->failed ? NULL : deflater_new(pool, emit, job->packed);
    if (job->deflater && predictor == PREDICT_FLOATS)
        deflater_seek_short_matches(job->deflater);
    return job->deflater != NULL;
}

static bool prepare(struct job *base)
{
    struct block_job *job = (struct block_job *)base;
    struct compression *c = base->context;
    const struct image *image = &c->raster->image;
    if (c->y >= image->height)
        return false;
    const size_t rows = at_most(image->height - c->y, c->blocking.rows);
    if ((!c->x && !read_band(c, rows)) || !equip(job, c->blocking.predictor))
        return false;
    const size_t pixel = image_pixel_size(image), length = c->blocking.width * pixel;
    const size_t used = at_most(image->width - c->x, c->blocking.width) * pixel;
    job->rows = c->blocking.tiled ? c->blocking.rows : rows;
    uint8_t *to = buffer_reuse(job->pixels, (uint64_t)job->rows * length);
    if (!to)
        return false;
    if (used < length || rows < job->rows)
        memset(to, 0, job->pixels->size);
    for (size_t y = 0; y < rows; y++)
        memcpy(to + y * length, c->band->data + (y * image->width + c->x) * pixel, used);
    c->x += c->blocking.width;
    if (c->x >= image->width) {
        c->x = 0;
        c->y += rows;
    }
    return true;
}

/* Gives a row as it is to be compressed, in the row itself or in `spare`. */
static const uint8_t *predict_row(const struct compression *c, uint8_t *row, uint8_t *spare)
{
    const struct image *image = &c->raster->image;
    const size_t size = sample_traits[image->type].size;
    const size_t count = (size_t)c->blocking.width * image->channels;
    if (c->blocking.predictor == PREDICT_FLOATS) {
        predictor_split(spare, row, size, count, !host_is_big_endian());
        predictor_difference(row, spare, 1, size * count, image->channels);
        return row;
    }
    if (c->blocking.predictor == PREDICT_INTEGERS) {
        predictor_difference(spare, row, size, count, image->channels);
        row = spare;
    }
    if (size > 1 && host_is_big_endian())
        kernels()->swap(row, size, count);
    return row;
}

static void run(struct job *base)
{
    struct block_job *job = (struct block_job *)base;
    const size_t length = job->pixels->size / job->rows;
    uint8_t *spare = buffer_reuse(job->spare, length);
    job->packed->size = 0;
    for (size_t y = 0; spare && y < job->rows; y++) {
        const uint8_t *row = predict_row(base->context, job->pixels->data + y * length, spare);
        deflater_add(job->deflater, row, length);
    }
    deflater_finish(job->deflater);
}

bool tiff_compress(struct raster *raster, const struct blocking *blocking, block_take_fn *take,
                   void *context)
{
    struct pool pool = {.report = raster_report(raster)};
    struct compression c = {raster, *blocking, .band = buffer_new(&pool)};
    const struct job_plan plan = {sizeof(struct block_job), prepare, run, &c,
                                  image_size(&raster->image)};
    struct jobs *jobs = c.band ? jobs_new(&pool, &plan) : NULL;
    bool taken = true;
    for (const struct block_job *job; taken && (job = jobs_next(jobs));)
        taken = take(context, job->packed->data, job->packed->size);
    pool_clear(&pool);
    return taken && !pool.report->failed;
}
