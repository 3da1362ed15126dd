/*
 * A file has its headers, then a table of where each chunk is, then the chunks. So chunks wait in
 * a spool unless their sizes are known, or the output lets the table be filled in afterwards. They
 * also wait if further parts may follow, whose headers must come first.
 */
#include "formats/exr/exr.h"

#include "formats/exr/pack.h"
#include "formats/exr/parts.h"
#include "io/spool.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "writing/storage.h"

#include <errno.h>
#include <inttypes.h>

struct wishes {
    bool half;
    enum { PACKING_ZIP = 1, PACKING_NONE } packing;
};

static const struct option rows[] = {
    {"half", NULL, "write 16-bit floats", option_flag, .at = offsetof(struct wishes, half)},
    {"compression", "zip|none", "how to pack the pixels (zip)", option_choice,
     .at = offsetof(struct wishes, packing)},
};
static const struct option_group options = {OPTIONS(rows, struct wishes, false, PACKING_ZIP)};

enum { OFFSET_SIZE = 8, PART_NUMBER_SIZE = 4 };

/* Parts that have been packed but not written. */
struct held {
    struct pool *pool;
    struct buffer *parts; /* of struct exr_outgoing_part */
    struct buffer *sizes; /* a uint32_t for each chunk of each part */
    struct spool *spool;
    bool is_whole; /* no part has failed */
};

/* The output's state, while more parts may come. */
struct waiting {
    struct held held;
    struct pool pool;
    struct report report; /* passes notes on, and outlives the input */
};

static void write_offset(struct sink *sink, uint64_t offset)
{
    uint8_t bytes[OFFSET_SIZE];
    store64(bytes, false, offset);
    sink_write(sink, bytes, sizeof bytes);
}

static bool open_held(struct held *held, struct pool *pool, uint64_t expected)
{
    *held =
        (struct held){pool, buffer_new(pool), buffer_new(pool), spool_new(pool, expected), false};
    return !pool->report->failed;
}

static bool hold_part(struct held *held, struct exr_outgoing_part part, struct exr_packer *packer)
{
    const struct buffer *header = part.header, *chunk;
    part.header = buffer_new(held->pool);
    if (!part.header || !buffer_append(part.header, header->data, header->size) ||
        !buffer_append(held->parts, &part, sizeof part))
        return false;
    for (uint32_t i = 0; i < part.chunk_count; i++) {
        if (!(chunk = exr_next_chunk(packer)))
            return false;
        const uint32_t size = (uint32_t)chunk->size;
        if (!buffer_append(held->sizes, &size, sizeof size) ||
            !spool_append(held->spool, chunk->data, chunk->size))
            return false;
    }
    return true;
}

/* Where there are several parts, each chunk is led by its part's number. */
static bool write_held(struct sink *sink, const struct held *held)
{
    const struct exr_outgoing_part *parts = (void *)held->parts->data;
    const uint32_t *sizes = (void *)held->sizes->data;
    const size_t count = held->parts->size / sizeof *parts;
    const size_t chunk_count = held->sizes->size / sizeof *sizes;
    const size_t number_size = count > 1 ? PART_NUMBER_SIZE : 0;
    const struct buffer *start = exr_start_of_file(parts, count, held->pool);
    if (!start)
        return false;
    sink_write(sink, start->data, start->size);
    uint64_t offset = start->size + (uint64_t)chunk_count * OFFSET_SIZE, at = 0;
    for (size_t i = 0; i < chunk_count; offset += number_size + sizes[i++])
        write_offset(sink, offset);
    for (size_t i = 0; i < count; i++) {
        uint8_t number[PART_NUMBER_SIZE];
        store_uint(number, sizeof number, false, i);
        for (uint32_t k = 0; k < parts[i].chunk_count; k++, at += *sizes++) {
            sink_write(sink, number, number_size);
            if (!spool_write(held->spool, at, *sizes, sink))
                return false;
        }
    }
    return true;
}

/* The sink is the only one left to tell of a failure. */
static void finish_file(struct output *output)
{
    struct waiting *waiting = output->state;
    if (waiting->held.is_whole && !write_held(output->sink, &waiting->held) && !output->sink->error)
        output->sink->error = errno ? errno : EIO;
    pool_clear(&waiting->pool);
}

static bool write_later(struct output *output, struct exr_outgoing_part part,
                        struct exr_packer *packer, struct report *report)
{
    struct waiting *waiting = output_state(output, sizeof *waiting, report);
    if (!waiting)
        return false;
    if (!output->finish) {
        output->finish = finish_file;
        waiting->report = (struct report){.subject = report->subject, .show = report->show};
        waiting->pool.report = &waiting->report;
        open_held(&waiting->held, &waiting->pool, SIZE_HUGE);
    }
    waiting->held.is_whole = !waiting->report.failed && hold_part(&waiting->held, part, packer);
    if (waiting->report.failed)
        report_error(report, "%s", waiting->report.error);
    return waiting->held.is_whole;
}

/* `plain_size` is that of every chunk with its leader, or 0 if they are compressed. */
static bool write_now(struct sink *sink, struct exr_outgoing_part part, struct exr_packer *packer,
                      uint64_t plain_size, struct pool *pool)
{
    const struct buffer *start = exr_start_of_file(&part, 1, pool), *chunk;
    struct buffer *table = buffer_new(pool);
    if (!start || !table)
        return false;
    uint64_t offset = start->size + (uint64_t)part.chunk_count * OFFSET_SIZE, start_at = 0;
    if (plain_size) {
        sink_write(sink, start->data, start->size);
        for (uint64_t i = 0; i < part.chunk_count; i++)
            write_offset(sink, offset + i * plain_size);
    } else if (!sink_reserve(sink, offset, &start_at)) {
        struct held held;
        const uint64_t expected = exr_packed_size_max(packer);
        return open_held(&held, pool, expected) && hold_part(&held, part, packer) &&
               write_held(sink, &held);
    }
    for (; !sink->error && (chunk = exr_next_chunk(packer)); offset += chunk->size) {
        uint8_t *entry = plain_size ? NULL : buffer_extend(table, OFFSET_SIZE);
        if (entry)
            store64(entry, false, offset);
        sink_write(sink, chunk->data, chunk->size);
    }
    if (!plain_size && !pool->report->failed) {
        sink_write_at(sink, start_at, start->data, start->size);
        sink_write_at(sink, start_at + start->size, table->data, table->size);
    }
    return !pool->report->failed;
}

/* The samples as F32 or F64, whichever holds them, and in `image` what they were. */
static struct raster *take_samples(struct output *output, struct raster *raster,
                                   struct image *image)
{
    static const struct storage storage = {"EXR", TYPE_BIT(F32) | TYPE_BIT(F64),
                                           .place_format = "exr"};
    if (!output_keeps(output)) {
        raster = raster_opaque_picture(raster, "an RGB file");
        if (raster && raster->image.type != F32)
            raster = raster_cast(raster, F32);
        if (raster) {
            *image = raster->image;
            image->description = NULL;
        }
        return raster;
    }
    *image = raster->image;
    if (image->maxval > 1)
        report_note(raster_report(raster),
                    "the levels are written as they are, though white is 1 in EXR; " TOOL(
                        "pfmcalc") " a/%" PRIu32 " scales them",
                    image->maxval);
    return output_stored(output, raster, &storage);
}

static bool write_image(struct output *output, struct raster *raster)
{
    const struct wishes *wishes = settings_of(output->settings, &options);
    if (!raster)
        return false;
    struct pool *pool = raster->pool;
    if (output->written && !output->finish)
        return FAIL(pool->report, "an EXR file holds one image; pick one with -image=N");
    struct image image;
    struct exr_layout *layout = pool_object(pool, sizeof *layout, NULL);
    raster = layout ? take_samples(output, raster, &image) : NULL;
    if (!raster)
        return false;
    layout->compression = wishes->packing == PACKING_ZIP ? EXR_ZIP : EXR_NONE;
    layout->halves = wishes->half;
    struct exr_packer *packer =
        exr_lay_out(layout, &image, pool) ? exr_packer_new(raster, layout) : NULL;
    if (!packer)
        return false;
    const uint64_t chunk_count = divide_up(image.height, exr_chunk_rows(layout->compression));
    const struct exr_outgoing_part part = {layout->header, layout->has_long_name,
                                           (uint32_t)chunk_count};
    const uint64_t planes = cube_planes(&description_of(&image)->cube);
    if (planes > 1)
        report_note(pool->report, "EXR has no cubes, so the %" PRIu64 " planes become parts",
                    planes);
    const uint64_t plain_size = layout->compression == EXR_NONE
                                    ? EXR_LEADER + (uint64_t)image.width * layout->pixel_size
                                    : 0;
    const bool waits = output->finish || layout->had_siblings || planes > 1;
    if (waits ? !write_later(output, part, packer, pool->report)
              : !write_now(output->sink, part, packer, plain_size, pool))
        return false;
    exr_note_misfits(packer);
    return !output->sink->error;
}

const struct writer exr_writer = {.write = write_image, .options = {&options}};
