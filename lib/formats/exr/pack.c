#include "formats/exr/pack.h"

#include "codecs/deflate.h"
#include "io/cpu.h"
#include "io/jobs.h"
#include "raster/convert.h"
#include "raster/order.h"

#include <inttypes.h>
#include <math.h>

struct exr_packer {
    const struct exr_layout *layout;
    struct jobs *jobs;
    struct cursor input;
    size_t taken; /* of the pixels at the cursor */
    size_t row_size;
    uint64_t rows_done;
    uint64_t overflowed, rounded; /* counts of samples: made infinite by -half, or else changed */
    const struct exr_column *first_rounded;
};

struct chunk {
    struct job job;
    struct buffer *bytes, *packed;
    struct deflater *deflater;
};

/* Where a type has no NaN, that is a change too. */
static size_t count_changes(const double *before, const void *after, enum sample_type type,
                            size_t count)
{
    double values[SAMPLE_RUN];
    size_t changes = 0;
    samples_to_double(values, after, type, count);
    for (size_t i = 0; i < count; i++)
        changes += values[i] != before[i] && !isnan(values[i]);
    return changes;
}

static void count_rounded(struct exr_packer *packer, const struct exr_column *column, size_t count)
{
    if (!packer->rounded)
        packer->first_rounded = column;
    packer->rounded += count;
}

/* A stream may call a channel half when its values no longer are. */
static void put_halves(struct exr_packer *packer, const struct exr_column *column, uint16_t *to,
                       const float *from, size_t count)
{
    const size_t overflowed = samples_to_half(to, from, count);
    if (packer->layout->halves) {
        packer->overflowed += overflowed;
        return;
    }
    float back[SAMPLE_RUN];
    uint32_t changes = 0;
    samples_to_float(back, to, F16, count);
    for (size_t i = 0; i < count; i++)
        changes += (uint32_t)(back[i] < from[i]) | (uint32_t)(back[i] > from[i]);
    count_rounded(packer, column, changes);
}

/* Up to SAMPLE_RUN samples of a column, from the pixels at `from`. `to` is aligned for halves. */
static void put_run(struct exr_packer *packer, const struct exr_column *column, void *to,
                    const uint8_t *from, size_t count)
{
    const struct image *image = &packer->input.raster->image;
    const ptrdiff_t step = (ptrdiff_t)image_pixel_size(image);
    union {
        float floats[SAMPLE_RUN];
        uint32_t integers[SAMPLE_RUN];
    } run;
    from += column->channel * sample_traits[image->type].size;
    if (image->type == F32 && column->type == F32 && (uintptr_t)to % sizeof(float) == 0) {
        copy_strided(to, 4, from, step, 4, count);
        return;
    }
    if (image->type == F32) {
        copy_strided(&run, 4, from, step, 4, count);
    } else {
        const enum sample_type via = column->type == U32 ? U32 : F32;
        double values[SAMPLE_RUN];
        copy_strided(values, 8, from, step, 8, count);
        samples_from_double(&run, via, values, count);
        if (via == U32 || !packer->layout->halves)
            count_rounded(packer, column, count_changes(values, &run, via, count));
    }
    if (column->type == F16)
        put_halves(packer, column, to, run.floats, count);
    else
        memcpy(to, &run, 4 * count);
}

/* A row has all of one channel, and then all of the next. */
static bool fill_row(struct exr_packer *packer, uint8_t *to)
{
    struct cursor *input = &packer->input;
    const struct image *image = &input->raster->image;
    const struct exr_column *columns = packer->layout->columns;
    for (size_t x = 0, count; x < image->width; x += count, packer->taken += count) {
        if (packer->taken == input->count) {
            packer->taken = 0;
            if (!cursor_next(input))
                return false;
        }
        count = at_most(at_most(image->width - x, SAMPLE_RUN), input->count - packer->taken);
        const uint8_t *from =
            (const uint8_t *)input->data + packer->taken * image_pixel_size(image);
        uint8_t *samples = to;
        for (size_t i = 0; i < image->channels; i++) {
            const size_t size = sample_traits[columns[i].type].size;
            put_run(packer, &columns[i], samples + x * size, from, count);
            for (size_t k = 0; host_is_big_endian() && k < count; k++) {
                uint8_t *sample = samples + (x + k) * size;
                store_uint(sample, size, false, load_uint(sample, size, true));
            }
            samples += image->width * size;
        }
    }
    return true;
}

static bool fill_chunk(struct job *job)
{
    struct chunk *chunk = (struct chunk *)job;
    struct exr_packer *packer = job->context;
    const uint64_t left = packer->input.raster->image.height - packer->rows_done;
    const size_t rows = at_most(left, exr_chunk_rows(packer->layout->compression));
    if (rows && !chunk->bytes)
        chunk->bytes = buffer_new(&job->pool);
    const size_t size = rows * packer->row_size;
    uint8_t *to = rows && chunk->bytes ? buffer_reuse(chunk->bytes, EXR_LEADER + size) : NULL;
    if (!to)
        return false;
    store_uint(to, 4, false, (uint32_t)packer->layout->top + packer->rows_done);
    store_uint(to + 4, 4, false, size);
    packer->rows_done += rows;
    for (size_t i = 0; i < rows; i++)
        if (!fill_row(packer, to + EXR_LEADER + i * packer->row_size))
            return false;
    return true;
}

static void take_packed(void *buffer, const uint8_t *bytes, size_t size)
{
    buffer_append(buffer, bytes, size);
}

/* Of every second byte, each less the one before it and plus 128. */
static void take_differences(uint8_t *restrict to, const uint8_t *restrict before, size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = (uint8_t)(before[2 * i + 2] - before[2 * i] + 128);
}
AVX2_TWIN(void, take_differences,
          (uint8_t *restrict to, const uint8_t *restrict before, size_t count),
          take_differences(to, before, count))

/* ZIP has the differences of the even bytes, and then those of the odd ones. */
static void deflate_differences(struct deflater *deflater, const uint8_t *plain, size_t size)
{
    uint8_t run[16 * KIB];
    for (size_t odd = 0; odd < 2; odd++) {
        const uint8_t first = (uint8_t)(odd ? plain[1] - plain[size - 2] + 128 : plain[0]);
        deflater_add(deflater, &first, 1);
        for (size_t done = 1; done < size / 2; done += sizeof run) {
            const size_t count = at_most(size / 2 - done, sizeof run);
            FASTEST(take_differences)(run, plain + 2 * (done - 1) + odd, count);
            deflater_add(deflater, run, count);
        }
    }
    deflater_finish(deflater);
}

/* No reader takes a chunk that packing has not made smaller, so that stays plain. */
static void compress_chunk(struct job *job)
{
    struct chunk *chunk = (struct chunk *)job;
    const struct exr_packer *packer = job->context;
    if (packer->layout->compression == EXR_NONE)
        return;
    if (!chunk->deflater) {
        chunk->packed = buffer_new(&job->pool);
        chunk->deflater = deflater_new(&job->pool, take_packed, chunk->packed);
    }
    if (job->report.failed)
        return;
    struct buffer *bytes = chunk->bytes, *packed = chunk->packed;
    packed->size = 0;
    deflate_differences(chunk->deflater, bytes->data + EXR_LEADER, bytes->size - EXR_LEADER);
    if (job->report.failed || EXR_LEADER + packed->size >= bytes->size)
        return;
    store_uint(bytes->data + 4, 4, false, packed->size);
    memcpy(bytes->data + EXR_LEADER, packed->data, packed->size);
    bytes->size = EXR_LEADER + packed->size;
}

struct exr_packer *exr_packer_new(struct raster *raster, const struct exr_layout *layout)
{
    const struct image image = raster->image;
    const uint64_t row_size = (uint64_t)image.width * layout->pixel_size;
    const uint64_t chunk_size =
        at_most(image.height, exr_chunk_rows(layout->compression)) * row_size;
    if (chunk_size > INT32_MAX) {
        report_error(raster_report(raster), "rows of %" PRIu64 " bytes are too long for %s",
                     row_size, row_size > INT32_MAX ? "EXR" : "ZIP; use -compression=none");
        return NULL;
    }
    raster = raster_as(raster, image.type, host_order(), ROWS_TOP_DOWN);
    /* A large chunk gets its memory only once a pipe has given the pixels. */
    if (chunk_size > 4 * MIB)
        raster = raster_rewindable(raster);
    struct exr_packer *packer = raster ? pool_bytes(raster->pool, sizeof *packer) : NULL;
    if (!packer)
        return NULL;
    *packer = (struct exr_packer){layout, .input.raster = raster, .row_size = (size_t)row_size};
    const bool uses_threads = layout->compression != EXR_NONE && chunk_size <= 16 * MIB;
    const struct job_plan plan = {sizeof(struct chunk), fill_chunk, compress_chunk, packer,
                                  uses_threads ? image.height * row_size : 0};
    packer->jobs = jobs_new(raster->pool, &plan);
    return packer->jobs ? packer : NULL;
}

uint64_t exr_packed_size_max(const struct exr_packer *packer)
{
    return packer->input.raster->image.height * (EXR_LEADER + packer->row_size);
}

const struct buffer *exr_next_chunk(struct exr_packer *packer)
{
    const struct chunk *chunk = jobs_next(packer->jobs);
    return chunk ? chunk->bytes : NULL;
}

void exr_note_misfits(const struct exr_packer *packer)
{
    struct report *report = raster_report(packer->input.raster);
    if (packer->overflowed)
        report_note(report,
                    "%" PRIu64 " sample%s overflowed to infinity, since half floats end at 65504; "
                    "without -half all are kept",
                    packer->overflowed, plural(packer->overflowed));
    if (packer->rounded)
        report_note(report,
                    "rounded %" PRIu64 " sample%s to fit, first in the channel %s, which is %s",
                    packer->rounded, plural(packer->rounded), packer->first_rounded->name,
                    sample_traits[packer->first_rounded->type].name);
}
