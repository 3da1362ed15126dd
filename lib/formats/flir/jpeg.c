#include "formats/flir/jpeg.h"

enum { RESTART = 0xd0, START = 0xd8, END = 0xd9, SCAN = 0xda };
enum { APP0 = 0xe0, APP1 = 0xe1, APP3 = 0xe3 };
enum { PART_HEADER = 8, EXIF_HEADER = 6, MAKE_WITHIN = 2000 };

/* Stops before the next marker, past any fill bytes or coded data, and gives its second byte. */
static int find_marker(struct jpeg *jpeg)
{
    struct source *source = jpeg->source;
    source_skip(source, jpeg->left);
    jpeg->left = 0;
    int marker;
    for (; (marker = source_peek(source, 1)) != END_OF_INPUT; source->next++)
        if (source->next[0] == 0xff && marker > 1 && marker < 0xff && (marker & ~7) != RESTART)
            return marker;
    source_skip(source, 1);
    jpeg->cut_short = true;
    return marker;
}

static void enter_segment(struct jpeg *jpeg)
{
    struct source *source = jpeg->source;
    const size_t length =
        source_fill(source, 4) < 4 ? 0 : (size_t)load_uint(source->next + 2, 2, true);
    source_skip(source, 4);
    jpeg->left = length < 2 ? 0 : length - 2;
}

/* Whether the text, with its terminator, is in the segment and starts by `latest`. */
static bool segment_has(const struct jpeg *jpeg, const char *text, size_t latest)
{
    const size_t size = strlen(text) + 1, wanted = at_most(jpeg->left, latest + size);
    const size_t have = at_most(source_fill(jpeg->source, wanted), wanted);
    for (size_t at = 0; at + size <= have; at++)
        if (!memcmp(jpeg->source->next + at, text, size))
            return true;
    return false;
}

static bool enter_part(struct jpeg *jpeg)
{
    uint8_t header[PART_HEADER];
    if (!source_claim(jpeg->source, jpeg->left, "a FLIR segment") ||
        !source_read(jpeg->source, header, sizeof header))
        return false;
    jpeg->left -= sizeof header;
    if (header[6] != jpeg->parts)
        return FAIL(jpeg->source->report, "part %u of the thermal data is missing: the next is %d",
                    jpeg->parts, header[6]);
    jpeg->parts++;
    jpeg->last = header[7];
    return true;
}

static void take_exif(struct jpeg *jpeg)
{
    jpeg->made_by_dji |= segment_has(jpeg, "DJI", MAKE_WITHIN);
    const size_t size = at_most(source_fill(jpeg->source, jpeg->left), jpeg->left);
    if (jpeg->exif && !jpeg->exif->size && size > EXIF_HEADER)
        buffer_append(jpeg->exif, jpeg->source->next + EXIF_HEADER, size - EXIF_HEADER);
}

static bool next_part(struct jpeg *jpeg)
{
    for (;;) {
        const int marker = find_marker(jpeg);
        if (marker == END_OF_INPUT || marker == START || marker == END || marker == SCAN)
            return false;
        enter_segment(jpeg);
        if (marker == APP1 && jpeg->left >= PART_HEADER && segment_has(jpeg, "FLIR", 0))
            return enter_part(jpeg);
        if (marker == APP1 && segment_has(jpeg, "Exif", 0))
            take_exif(jpeg);
        jpeg->has_app3 |= marker == APP3;
    }
}

bool jpeg_is_next(struct source *source)
{
    return source_peek(source, 0) == 0xff && source_peek(source, 1) == START &&
           source_peek(source, 2) == 0xff && source_peek(source, 3) >= APP0;
}

bool jpeg_find_frame(struct jpeg *jpeg, struct source *source, struct buffer *exif)
{
    *jpeg = (struct jpeg){.source = source, .left = 2, .exif = exif}; /* the START marker */
    return next_part(jpeg);
}

size_t jpeg_pull_frame(void *context, uint8_t *to, size_t size)
{
    struct jpeg *jpeg = context;
    while (!jpeg->left && jpeg->parts <= jpeg->last) {
        if (!next_part(jpeg)) {
            report_error(jpeg->source->report, "%spart %u of the thermal data is missing",
                         jpeg->cut_short ? "truncated: " : "", jpeg->parts);
            return 0;
        }
    }
    size = at_most(jpeg->left, size);
    jpeg->left -= size;
    return source_read(jpeg->source, to, size) ? size : 0;
}

bool jpeg_skip_rest(struct jpeg *jpeg)
{
    int marker;
    while ((marker = find_marker(jpeg)) != END_OF_INPUT && marker != START && marker != END)
        enter_segment(jpeg);
    return marker == END && source_skip(jpeg->source, 2);
}
