#include "formats/pnm/pnm.h"

#include "formats/pnm/plain.h"
#include "raster/convert.h"
#include "reading/header.h"

#include <inttypes.h>

static bool set_layout(struct reader *reader, uint64_t width, uint64_t height, uint64_t depth,
                       uint64_t maxval)
{
    struct image *image = &reader->entry.image;
    if (maxval < 1 || maxval > IMAGE_MAXVAL_MAX)
        return FAIL(&reader->report, "maxval %" PRIu64 " is outside the limits of 1 to 65535",
                    maxval);
    image->maxval = (uint32_t)maxval;
    image->type = level_type(image->maxval);
    image->byte_order = BYTES_BIG;
    image->row_order = ROWS_TOP_DOWN;
    return image_set_size(image, width, height, depth, &reader->report);
}

static struct raster *open_samples(struct reader *reader)
{
    return raster_check_maxval(reader_packed(reader), "maxval");
}

struct bitmap {
    struct raster raster;
    struct source *source;
    uint64_t start;
};

/* Through the source's buffer, as the next piece may need the last byte of this one again. */
static bool read_bit_piece(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct bitmap *bitmap = (struct bitmap *)raster;
    struct source *source = bitmap->source;
    source_seek(source, bitmap->start + y * divide_up(raster->image.width, 8) + x / 8);
    uint8_t *out = to;
    for (unsigned bit = x % 8; count; bit = 0) {
        const int byte = source_get(source);
        if (byte == END_OF_INPUT)
            return source_truncated(source);
        uint8_t levels[8];
        store64(levels, false, ((uint8_t)~byte * BITS_AND_BYTES >> 7) & EACH_BYTE);
        const size_t part = at_most(count, 8 - bit);
        part == 8 ? memcpy(out, levels, 8) : memcpy(out, levels + bit, part);
        out += part;
        count -= part;
    }
    return true;
}

static bool read_bits(struct raster *raster, uint64_t first, size_t count, void *to)
{
    return raster_read_pieces(raster, first, count, to, read_bit_piece);
}

static struct raster *open_bits(struct reader *reader)
{
    struct bitmap *bitmap = raster_new(&reader->image_pool, sizeof *bitmap, &reader->entry.image,
                                       read_bits, reader->source->seekable);
    if (bitmap) {
        bitmap->source = reader->source;
        bitmap->start = source_tell(reader->source);
    }
    return (struct raster *)bitmap;
}

static bool read_pnm(struct reader *reader)
{
    static const struct {
        const char *format, *tupltype;
        unsigned depth;
    } kinds[] = {{"pbm", "BLACKANDWHITE", 1}, {"pgm", "GRAYSCALE", 1}, {"ppm", "RGB", 3}};
    struct image *image = &reader->entry.image;
    struct header header = header_start(reader);
    char magic[TOKEN_MAX];
    if (!header_token(&header, "magic number", magic))
        return false;
    const size_t kind = (size_t)(magic[1] - '1') % 3;
    image->format = kinds[kind].format;
    image->tupltype = kinds[kind].tupltype;
    uint64_t width, height, maxval = 1;
    if (!header_count(&header, "width", &width) || !header_count(&header, "height", &height) ||
        (kind && !header_count(&header, "maxval", &maxval)) ||
        !set_layout(reader, width, height, kinds[kind].depth, maxval) || !header_end(&header))
        return false;
    if (magic[1] <= '3')
        return pnm_start_plain(reader);
    reader->entry.open = kind ? open_samples : open_bits;
    return header_claim(&header, kind ? image_size(image) : divide_up(width, 8) * height);
}

enum { WIDTH, HEIGHT, DEPTH, MAXVAL, PAM_NUMBERS };
static const char *const pam_keys[] = {"WIDTH", "HEIGHT", "DEPTH", "MAXVAL"};

struct pam_header {
    struct header header;
    uint64_t numbers[PAM_NUMBERS];
    bool seen[PAM_NUMBERS];
    struct buffer *tupltype; /* each part is followed by a blank */
};

static bool take_pam_line(struct pam_header *pam, const char *key, char *value)
{
    struct report *report = &pam->header.reader->report;
    if (!strcmp(key, "TUPLTYPE") || !strcmp(key, "TUPLETYPE"))
        return !*value || (buffer_append(pam->tupltype, value, strlen(value)) &&
                           buffer_append(pam->tupltype, " ", 1));
    for (size_t i = 0; i < PAM_NUMBERS; i++) {
        if (strcmp(key, pam_keys[i]) != 0)
            continue;
        if (pam->seen[i])
            return FAIL(report, "bad header: %s is repeated", key);
        pam->seen[i] = true;
        value[strcspn(value, "#")] = '\0';
        return header_parse_count(&pam->header, key, trim(value), &pam->numbers[i]);
    }
    return FAIL(report, "bad header: \"%.40s\" is no PAM key; is ENDHDR missing?", key);
}

static bool read_pam_lines(struct pam_header *pam)
{
    for (char *key; (key = header_line(&pam->header));) {
        char *value = key + strcspn(key, " \t\r\v\f");
        if (*value)
            *value++ = '\0';
        if (!strcmp(key, "ENDHDR"))
            return !*value || *trim(value) == '#' ||
                   FAIL(&pam->header.reader->report, "bad header: no line feed after ENDHDR");
        if (!take_pam_line(pam, key, trim(value)))
            break;
    }
    return false;
}

static bool read_pam(struct reader *reader)
{
    struct image *image = &reader->entry.image;
    struct pam_header pam = {.header = header_start(reader),
                             .tupltype = buffer_new(&reader->image_pool)};
    char magic[TOKEN_MAX];
    if (!pam.tupltype || !header_token(&pam.header, "magic number", magic) || !read_pam_lines(&pam))
        return false;
    for (size_t i = 0; i < PAM_NUMBERS; i++)
        if (!pam.seen[i])
            return FAIL(&reader->report, "bad header: %s is missing", pam_keys[i]);
    if (!set_layout(reader, pam.numbers[WIDTH], pam.numbers[HEIGHT], pam.numbers[DEPTH],
                    pam.numbers[MAXVAL]))
        return false;
    char *tupltype = (char *)pam.tupltype->data;
    const size_t size = pam.tupltype->size;
    if (size)
        tupltype[size - 1] = '\0';
    image->format = "pam";
    image->tupltype = tupltype;
    image->alpha = (image->channels == 2 || image->channels == 4) &&
                   (!size || (size >= 7 && !strcmp(tupltype + size - 7, "_ALPHA")));
    reader->entry.open = open_samples;
    return header_claim(&pam.header, image_size(image));
}

static bool read_any(struct reader *reader)
{
    return source_peek(reader->source, 1) == '7' ? read_pam(reader) : read_pnm(reader);
}

const struct format pnm_format = {.label = &pnm_label, .read = read_any};
