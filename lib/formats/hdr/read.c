#include "formats/hdr/hdr.h"

#include "compute/flip.h"
#include "formats/hdr/header.h"
#include "formats/hdr/scanlines.h"
#include "io/cpu.h"
#include "reading/header.h"

struct picture {
    struct stored_header stored;
    struct hdr_header header;
    struct raster *scanlines;
    struct flip flip; /* lays the scanlines down as the header says */
};

/* A mantissa counts in 2^(exponent - 136), applied in two halves so that each is a normal float. */
static void expand(float *restrict to, const uint32_t *restrict from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t exponent = from[i] >> 24, half = exponent / 2;
        const float first = float_from_bits((half + 59) << 23);
        const float second =
            float_from_bits((exponent - half + 59) << 23 & -(uint32_t)(exponent > 0));
        to[3 * i] = (float)(int32_t)(from[i] & 0xff) * first * second;
        to[3 * i + 1] = (float)(int32_t)(from[i] >> 8 & 0xff) * first * second;
        to[3 * i + 2] = (float)(int32_t)(from[i] >> 16 & 0xff) * first * second;
    }
}

AVX2_TWIN(void, expand, (float *restrict to, const uint32_t *restrict from, size_t count),
          expand(to, from, count))

static bool apply_expansion(struct raster *raster, void *to, const void *from, size_t count)
{
    (void)raster;
    FASTEST(expand)(to, from, count);
    return true;
}

/* What the header says of the values is lost unless it is kept or listed. */
static void note_meaning(struct report *report, const struct hdr_header *header)
{
    if (header->exposure != 1)
        report_note(report, "the values are as stored, with EXPOSURE=%.9g; %s 'a/%.9g' undoes that",
                    header->exposure, TOOL("pfmcalc"), header->exposure);
    if (header->is_corrected)
        report_note(report, "the values are as stored, with COLORCORR's factors in them");
    if (hdr_is_format(header, HDR_XYZE))
        report_note(report, "the channels are CIE X, Y and Z, not red, green and blue");
}

static struct raster *open_hdr(struct reader *reader)
{
    const struct picture *picture = reader->entry.state;
    const struct image *image = &reader->entry.image;
    if (!reader_keeps(reader) && !reader->listing)
        note_meaning(&reader->report, &picture->header);
    struct raster *raster = raster_flip(picture->scanlines, picture->flip);
    raster = raster_pointwise(raster, sizeof *raster, apply_expansion);
    if (raster)
        raster->image = *image;
    return raster;
}

static bool finish_hdr(struct reader *reader)
{
    const struct picture *picture = reader->entry.state;
    return scanlines_finish(picture->scanlines);
}

/* Adds the next line to the text. Returns its length with the LF, or 0 on failure. */
static size_t read_line(struct reader *reader, struct buffer *text)
{
    const size_t start = text->size;
    int c;
    while ((c = source_get(reader->source)) > 0 && text->size < HEADER_MAX) {
        if (!buffer_append(text, &(char){(char)c}, 1))
            return 0;
        if (c != '\n')
            continue;
        if (text->size - start == 2 && text->data[start] == '\r')
            return FAIL(&reader->report, TEXT_MODE_DAMAGE);
        return text->size - start;
    }
    return FAIL(&reader->report, "%s",
                c == END_OF_INPUT ? "truncated: the input ends in the header"
                : c               ? "bad header: it is over the limit of 1 MiB"
                                  : "bad header: a line holds a zero byte");
}

static bool read_header(struct reader *reader, struct picture *picture)
{
    struct buffer *text = buffer_new(&reader->image_pool);
    if (!text || !read_line(reader, text))
        return false;
    text->size = 0;
    while (read_line(reader, text) > 1)
        continue;
    if (reader->report.failed || !read_line(reader, text))
        return false;
    picture->stored = (struct stored_header){"hdr", text->data, text->size - 1};
    struct hdr_header *header = &picture->header;
    if (!hdr_header_parse(header, &picture->stored, &reader->image_pool))
        return false;
    if (!hdr_is_format(header, HDR_RGBE) && !hdr_is_format(header, HDR_XYZE))
        return FAIL(&reader->report, "FORMAT=%.50s is unknown; we read " HDR_RGBE " and " HDR_XYZE,
                    header->format);
    return header->has_size ||
           FAIL(&reader->report, "bad size \"%.50s\": it must be such as -Y 480 +X 640",
                header->size_line);
}

static bool read_hdr(struct reader *reader)
{
    struct picture *picture = pool_object(&reader->image_pool, sizeof *picture, NULL);
    if (!picture || !read_header(reader, picture))
        return false;
    const struct hdr_extent outer = picture->header.outer, inner = picture->header.inner;
    const bool by_columns = outer.axis == 'X';
    const struct hdr_extent x = by_columns ? outer : inner, y = by_columns ? inner : outer;
    struct image *image = &reader->entry.image;
    *image = (struct image){.format = "hdr", .type = F32, .byte_order = host_order()};
    image->row_order = y.sign == '-' ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP;
    if (!image_set_size(image, x.length, y.length, 3, &reader->report))
        return false;
    struct image coded = *image;
    coded.width = (uint32_t)inner.length;
    coded.height = outer.length;
    coded.channels = 1;
    coded.type = U32;
    coded.row_order = ROWS_TOP_DOWN;
    picture->scanlines = scanlines_open(&reader->image_pool, &coded, reader->source);
    picture->flip = (struct flip){
        .transposes = by_columns, .left_right = x.sign == '-', .top_bottom = y.sign == '+'};
    reader->entry.state = picture;
    reader->entry.open = open_hdr;
    reader->entry.finish = finish_hdr;
    return picture->scanlines != NULL;
}

/* Lines of NAME=value are listed by that name, and the rest, such as commands, as history. */
static void list_header(const struct stored_header *stored, struct fields *fields)
{
    struct hdr_header header;
    if (!header_is_of(stored, "hdr") || !hdr_header_parse(&header, stored, fields->pool))
        return;
    fields_add_real(fields, "EXPOSURE", header.exposure, false, "");
    for (const char *line = header.lines; *line; line = hdr_next_line(line)) {
        char key[32] = "";
        memcpy(key, line, at_most(strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_"), sizeof key - 1));
        const char *value = *key ? hdr_value(line, key) : NULL;
        if (!value)
            fields_add(fields, FIELD_LINE, "history", line + strspn(line, " \t"), "");
        else if (strcmp(key, "EXPOSURE") != 0)
            fields_add_string(fields, key, value);
    }
}

static void describe_hdr(struct reader *reader, struct description *description)
{
    static const char *const names[2][3] = {{"R", "G", "B"}, {"X", "Y", "Z"}};
    const struct picture *picture = reader->entry.state;
    description->header = picture->stored;
    struct channel *channels =
        description_edit_channels(description, &reader->entry.image, 3, &reader->image_pool);
    for (size_t i = 0; channels && i < 3; i++)
        channels[i].name = names[hdr_is_format(&picture->header, HDR_XYZE)][i];
    if (description->listing)
        list_header(&picture->stored, &description->listing->header);
}

const struct format hdr_format = {
    .label = &hdr_label, .read = read_hdr, .describe = describe_hdr, .list_stored = list_header};
