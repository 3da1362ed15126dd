/* NRRD as a file to keep, in any type, and compressed if that is asked for. */
#include "formats/nrrd/nrrd.h"

#include "codecs/deflate.h"
#include "formats/nrrd/emit.h"
#include "writing/storage.h"

enum compression { COMPRESSION_NONE = 1, COMPRESSION_GZIP };

static const struct option rows[] = {
    {"compression", "none|gzip", "of the samples (none)", .take = option_choice},
};
static const struct option_group options = {OPTIONS(rows, enum compression, COMPRESSION_NONE)};

static const struct storage storage = {.name = "NRRD",
                                       .types = ALL_TYPES_BUT_HALF,
                                       .marked_types = ALL_TYPES_BUT_HALF,
                                       .has_gain = true};

static void emit(void *sink, const uint8_t *bytes, size_t size)
{
    sink_write(sink, bytes, size);
}

/* All the planes of an array are one gzip member. */
static bool write_gzip(struct output *output, struct raster *raster)
{
    struct report *report = raster_report(raster);
    if (!output->state) {
        output->state = deflater_new(&output->settings->pool, emit, output->sink);
        if (!output->state)
            return FAIL(report, "%s", output->settings->report.error);
        deflater_use_gzip(output->state);
    }
    raster = nrrd_start_plane(output, raster, "gzip");
    for (struct cursor c = {.raster = raster}; !output->sink->error && cursor_next(&c);)
        deflater_add(output->state, c.data, c.count * image_pixel_size(&raster->image));
    if (!report->failed && !output->planes_left)
        deflater_finish(output->state);
    return !report->failed && !output->sink->error;
}

static bool write_file(struct output *output, struct raster *raster)
{
    const enum compression *compression = settings_of(output->settings, &options);
    raster = output_stored(output, raster, &storage);
    if (!raster)
        return false;
    output_starts_array(output, raster, "other programs read");
    return *compression == COMPRESSION_GZIP ? write_gzip(output, raster)
                                            : nrrd_write(output, raster);
}

const struct writer nrrd_writer = {.write = write_file, .options = {&storage_options, &options}};
