#include "formats/flir/frame.h"

#include "formats/png/pixels.h"
#include "raster/packed.h"
#include "reading/format.h"

#include <inttypes.h>

enum { HEADER_SIZE = 32, VERSION_AT = 20, ENTRY_SIZE = 32, RAW_HEADER_SIZE = 32 };
enum { TYPE_UNUSED, TYPE_RAW, TYPE_CAMERA = 0x20 };
enum { RAW_BIG = 1, RAW_LITTLE, RAW_PNG, RAW_JPEG_LS };

struct record {
    bool found;
    uint64_t subtype, at, size;
};

struct directory {
    struct record raw, camera;
    uint64_t end;
};

static bool has_version(const uint8_t *header, bool big_endian)
{
    return load_uint(header + VERSION_AT, 4, big_endian) / 100 == 1;
}

bool frame_is_next(struct source *source)
{
    return source_peek(source, 0) == 'F' && source_fill(source, HEADER_SIZE) >= HEADER_SIZE &&
           !memcmp(source->next, "FFF", 4) &&
           (has_version(source->next, true) || has_version(source->next, false));
}

/* The frame's first `size` bytes can then be read in any order. */
static bool hold(struct source *source, uint64_t start, uint64_t size, const char *what)
{
    source_seek(source, start);
    return source_claim(source, size, what) && source_hold(source, size);
}

static void take_entry(struct directory *directory, const uint8_t *entry, uint64_t start,
                       bool big_endian)
{
    const uint64_t type = load_uint(entry, 2, big_endian);
    const struct record record = {true, load_uint(entry + 2, 2, big_endian),
                                  start + load_uint(entry + 12, 4, big_endian),
                                  load_uint(entry + 16, 4, big_endian)};
    if (type != TYPE_UNUSED && record.at + record.size > directory->end)
        directory->end = record.at + record.size;
    if (type == TYPE_RAW && !directory->raw.found)
        directory->raw = record;
    if (type == TYPE_CAMERA && !directory->camera.found)
        directory->camera = record;
}

static bool read_directory(struct source *source, struct directory *directory)
{
    const uint64_t start = source_tell(source);
    if (!source_claim(source, HEADER_SIZE, "the frame's header") ||
        source_fill(source, HEADER_SIZE) < HEADER_SIZE)
        return source_truncated(source);
    if (!frame_is_next(source))
        return FAIL(source->report, "bad frame header: it is not FFF of a version from 100 to 199");
    const bool big_endian = has_version(source->next, true);
    const uint64_t offset = load_uint(source->next + 24, 4, big_endian);
    const uint64_t count = load_uint(source->next + 28, 4, big_endian);
    if (offset < HEADER_SIZE)
        return FAIL(source->report, "bad frame header: the directory is at byte %" PRIu64, offset);
    directory->end = start + offset + count * ENTRY_SIZE;
    if (!hold(source, start, directory->end - start, "the frame's directory"))
        return false;
    for (uint64_t i = 0; i < count; i++) {
        uint8_t entry[ENTRY_SIZE];
        if (!source_read_at(source, start + offset + i * ENTRY_SIZE, entry, sizeof entry))
            return false;
        take_entry(directory, entry, start, big_endian);
    }
    return hold(source, start, directory->end - start, "the frame");
}

static bool open_png(struct pool *pool, struct frame *frame, uint64_t limit)
{
    const struct png *png = frame->png = png_open(pool, frame->source, limit);
    if (!png)
        return false;
    const bool fits =
        png->image.width == frame->counts.width && png->image.height == frame->counts.height;
    if (!fits || png->depth != 16 || png->image.channels != 1 || png->interlaced)
        return FAIL(pool->report, "the raw record's PNG is not 16-bit grey of the record's size, "
                                  "without interlacing");
    return true;
}

static bool read_raw(struct pool *pool, struct frame *frame, struct record raw)
{
    struct report *report = pool->report;
    if (raw.subtype == RAW_JPEG_LS)
        return FAIL(report, "this is CSQ, whose JPEG-LS we do not decode; only FLIR's software "
                            "gives its temperatures; for the first frame's counts: "
                            "exiftool -b -RawThermalImage x.csq | ffmpeg -f jpegls_pipe -i - -f "
                            "image2pipe -c:v pgm - | " TOOL("pamtopfm") " -factor=1");
    if (raw.subtype < RAW_BIG || raw.subtype > RAW_PNG)
        return FAIL(report, "the raw record's subtype, %" PRIu64 ", is unknown", raw.subtype);
    uint8_t header[RAW_HEADER_SIZE];
    bool big_endian;
    if (raw.size < sizeof header || !source_read_at(frame->source, raw.at, header, sizeof header) ||
        !record_order(header, &big_endian))
        return FAIL(report, "the raw record has no valid header");
    /* Whatever PNG demands, the samples in one are in the record's order. */
    const bool counts_big = raw.subtype == RAW_PNG ? big_endian : raw.subtype == RAW_BIG;
    struct image *image = &frame->counts;
    *image = (struct image){.format = "flir",
                            .type = U16,
                            .byte_order = counts_big ? BYTES_BIG : BYTES_LITTLE,
                            .row_order = ROWS_TOP_DOWN};
    if (!image_set_size(image, load_uint(header + 2, 2, big_endian),
                        load_uint(header + 4, 2, big_endian), 1, report))
        return false;
    if (raw.subtype == RAW_PNG)
        return open_png(pool, frame, raw.at + raw.size);
    return image_size(image) <= raw.size - sizeof header ||
           FAIL(report, "the raw record needs %" PRIu64 " bytes of counts, and has %" PRIu64,
                image_size(image), raw.size - sizeof header);
}

struct frame *frame_read(struct pool *pool, struct source *source)
{
    struct frame *frame = pool_object(pool, sizeof *frame, NULL);
    struct directory directory = {0};
    if (!frame || !read_directory(source, &directory))
        return NULL;
    frame->source = source;
    frame->end = directory.end;
    const size_t size = at_most(directory.camera.size, CAMERA_SIZE);
    if (size && !source_read_at(source, directory.camera.at, frame->camera.record, size))
        return NULL;
    camera_parse(&frame->camera, size);
    return !directory.raw.found || read_raw(pool, frame, directory.raw) ? frame : NULL;
}

struct raster *frame_counts(struct pool *pool, const struct frame *frame)
{
    struct raster *raster = frame->png ? png_raster(pool, frame->png)
                                       : raster_packed(pool, &frame->counts, frame->source, 0);
    if (raster)
        raster->image = frame->counts;
    return raster;
}
