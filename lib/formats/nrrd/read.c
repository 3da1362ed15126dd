/* Finds the samples of a NRRD array, and gives its planes as images. */
#include "formats/nrrd/nrrd.h"

#include "codecs/inflate.h"
#include "formats/nrrd/array.h"
#include "formats/nrrd/text.h"
#include "raster/convert.h"
#include "raster/packed.h"
#include "text/number.h"

#include <inttypes.h>
#include <strings.h>

enum encoding { ENCODING_RAW, ENCODING_TEXT, ENCODING_GZIP };

struct walk {
    struct pool pool; /* lasts until the next array */
    struct nrrd_array array;
    const struct description *description; /* of the first plane, once it is needed */
    enum encoding encoding;
    struct source *samples; /* the reader's source, or a stream that is decoded from that */
    uint64_t start;         /* of the samples in it */
    uint64_t given;         /* planes */
};

static void release(void *walk)
{
    pool_clear(&((struct walk *)walk)->pool);
}

static struct walk *walk_of(struct reader *reader)
{
    return reader_state(reader, sizeof(struct walk), release);
}

static uint64_t array_size(const struct walk *walk)
{
    return size_mul(walk->array.planes, image_size(&walk->array.image));
}

static bool is_either(const char *text, const char *one, const char *other)
{
    return !strcasecmp(text, one) || !strcasecmp(text, other);
}

static bool read_encoding(struct walk *walk, struct report *report)
{
    const char *encoding = walk->array.header.fields[NRRD_ENCODING];
    if (!encoding)
        return FAIL(report, "bad header: it has no \"encoding\"");
    if (!strcasecmp(encoding, "raw"))
        walk->encoding = ENCODING_RAW;
    else if (is_either(encoding, "text", "txt") || !strcasecmp(encoding, "ascii"))
        walk->encoding = ENCODING_TEXT;
    else if (is_either(encoding, "gzip", "gz"))
        walk->encoding = ENCODING_GZIP;
    else
        return FAIL(report,
                    "the encoding is %.40s, but we read raw, text and gzip; convert it with unu "
                    "save -f nrrd -e raw -i in.nrrd -o out.nrrd",
                    !strcasecmp(encoding, "bz2") ? "bzip2" : encoding);
    return true;
}

static bool read_byte_order(struct walk *walk, struct report *report)
{
    struct image *image = &walk->array.image;
    const char *endian = walk->array.header.fields[NRRD_ENDIAN];
    if (endian && !is_either(endian, "little", "big"))
        return FAIL(report, "bad endian \"%.40s\": it must be little or big", endian);
    if (walk->encoding == ENCODING_TEXT)
        image->byte_order = host_order();
    else if (endian)
        image->byte_order = strcasecmp(endian, "big") ? BYTES_LITTLE : BYTES_BIG;
    else if (sample_traits[image->type].size == 1)
        image->byte_order = BYTES_LITTLE;
    else
        return FAIL(report, "bad header: it has no \"endian\"");
    return true;
}

static bool read_skip(const struct walk *walk, enum nrrd_field field, uint64_t *count)
{
    const char *text = walk->array.header.fields[field];
    *count = 0;
    return !text || parse_uint(text, count) ||
           FAIL(walk->pool.report, "bad %s \"%.40s\": it must be a whole number from 0%s",
                nrrd_field_names[field], text,
                field == NRRD_BYTE_SKIP ? ", or -1 for raw samples" : "");
}

static bool skip_lines(const struct walk *walk, struct source *source)
{
    uint64_t lines;
    if (!read_skip(walk, NRRD_LINE_SKIP, &lines))
        return false;
    while (lines) {
        const int c = source_get(source);
        if (c == END_OF_INPUT)
            return FAIL(source->report, "truncated: the input ends inside the lines to be skipped");
        lines -= c == '\n';
    }
    return true;
}

/* A skip of -1 says that the samples are the last bytes of the file. */
static bool skip_bytes(const struct walk *walk, struct source *source)
{
    const char *text = walk->array.header.fields[NRRD_BYTE_SKIP];
    uint64_t bytes;
    if (text && !strcmp(text, "-1") && walk->encoding == ENCODING_RAW) {
        if (!source_hold(source, ALL_THE_REST))
            return false;
        const uint64_t left = source->size - source_tell(source);
        bytes = left > array_size(walk) ? left - array_size(walk) : 0;
    } else if (!read_skip(walk, NRRD_BYTE_SKIP, &bytes)) {
        return false;
    }
    return !bytes || (source_claim(source, bytes, "the byte skip") &&
                      source_reach(source, size_add(source_tell(source), bytes)));
}

static struct source *gzip_source(struct pool *pool, struct source *packed)
{
    struct inflater *inflater = inflater_new(pool);
    if (!inflater)
        return NULL;
    inflater_start(inflater, packed);
    return source_from_stream(pool, inflater_pull, inflater);
}

static bool find_samples(struct walk *walk, const struct header *text)
{
    const struct image *image = &walk->array.image;
    struct source *source = text->reader->source;
    if (!skip_lines(walk, source))
        return false;
    if (walk->encoding == ENCODING_GZIP)
        source = gzip_source(&walk->pool, source);
    if (!source || !skip_bytes(walk, source))
        return false;
    if (walk->encoding == ENCODING_TEXT)
        source = nrrd_text_source(&walk->pool, source, image->type,
                                  array_size(walk) / sample_traits[image->type].size);
    if (!source)
        return false;
    walk->samples = source;
    walk->start = source_tell(source);
    return walk->encoding == ENCODING_RAW ? header_claim(text, array_size(walk))
                                          : source_claim(source, array_size(walk), "raster");
}

static struct raster *open_plane(struct reader *reader)
{
    const struct image *image = &reader->entry.image;
    struct raster *raster = raster_packed(&reader->image_pool, image, walk_of(reader)->samples, 0);
    const bool has_levels = image->maxval && !sample_traits[image->type].is_float;
    return has_levels ? raster_check_maxval(raster, "the maxval") : raster;
}

/* A checksum comes after all the planes, so it is read even if -image wants no more of them. */
static bool finish_decoded(struct reader *reader)
{
    const struct walk *walk = walk_of(reader);
    const bool is_last = walk->given == walk->array.planes || reader->number >= reader->last_image;
    const uint64_t passed = is_last ? walk->array.planes : walk->given;
    const uint64_t end = size_add(walk->start, size_mul(passed, image_size(&walk->array.image)));
    if (!source_reach(walk->samples, end))
        return false;
    if (is_last && source_peek(walk->samples, 0) != END_OF_INPUT)
        return FAIL(&reader->report,
                    "the gzip data holds more than the %" PRIu64 " bytes that the header declares",
                    array_size(walk));
    return !reader->report.failed;
}

static bool give_plane(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    const struct image *image = &walk->array.image;
    walk->given++;
    reader->entry =
        (struct entry){.image = *image,
                       .end = size_add(walk->start, size_mul(walk->given, image_size(image))),
                       .open = open_plane,
                       .finish = walk->encoding == ENCODING_RAW ? NULL : finish_decoded};
    reader->resume = walk->given < walk->array.planes ? give_plane : NULL;
    return true;
}

static bool read_nrrd(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    if (!walk)
        return false;
    release(walk);
    *walk = (struct walk){.pool.report = &reader->report, .array.pool = &walk->pool};
    struct header text = header_start(reader);
    return nrrd_read_header(&walk->array.header, &text, &walk->pool) &&
           nrrd_read_array(&walk->array) && read_encoding(walk, &reader->report) &&
           read_byte_order(walk, &reader->report) && find_samples(walk, &text) &&
           give_plane(reader);
}

static const struct description *describe_array(struct reader *reader, struct walk *walk)
{
    struct description *description = description_edit(&(struct image){0}, &walk->pool);
    if (!description)
        return NULL;
    const char *unfit_keys = nrrd_read_keys(&walk->array, description);
    const char *unfit_space = nrrd_read_space(&walk->array, description);
    if (unfit_keys && reader_keeps(reader))
        report_note(&reader->report, "dropped %.80s, which does not fit this array", unfit_keys);
    if (unfit_space && reader_keeps(reader))
        report_note(&reader->report, "dropped %s, since the space in the header does not fit them",
                    unfit_space);
    return description;
}

static void describe(struct reader *reader, struct description *description)
{
    struct walk *walk = walk_of(reader);
    if (!walk->description && !(walk->description = describe_array(reader, walk)))
        return;
    struct listing *listing = description->listing;
    *description = *walk->description;
    description->cube.plane = walk->given - 1;
    description->listing = listing;
    if (listing)
        nrrd_list_header(&walk->array.header, &listing->header);
}

const struct format nrrd_format = {
    .label = &nrrd_label, .read = read_nrrd, .describe = describe, .is_kept_stream = true};
