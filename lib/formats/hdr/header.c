#include "formats/hdr/header.h"

#include "text/number.h"

#include <stdio.h>
#include <stdlib.h>

/* An indented line has no key: it tells of a picture that this one was made from. */
const char *hdr_value(const char *line, const char *key)
{
    const size_t length = strlen(key);
    if (strncmp(line, key, length) != 0 || line[length] != '=')
        return NULL;
    return line + length + 1 + strspn(line + length + 1, " \t");
}

static bool parse_size(struct hdr_header *header)
{
    struct hdr_extent *outer = &header->outer, *inner = &header->inner;
    char count[21], length[21], more;
    return sscanf(header->size_line, " %c%c %20[0-9] %c%c %20[0-9] %c", &outer->sign, &outer->axis,
                  count, &inner->sign, &inner->axis, length, &more) == 6 &&
           strchr("+-", outer->sign) && strchr("+-", inner->sign) && strchr("XY", outer->axis) &&
           inner->axis == (outer->axis == 'X' ? 'Y' : 'X') && parse_uint(count, &outer->length) &&
           parse_uint(length, &inner->length);
}

bool hdr_header_parse(struct hdr_header *header, const struct stored_header *stored,
                      struct pool *pool)
{
    /* The zeros after it end the last line, the lines and the size, if the bytes do not. */
    char *text = pool_object(pool, stored->size + 3, NULL);
    if (!text)
        return false;
    for (size_t i = 0; i < stored->size; i++)
        text[i] = (char)(stored->bytes[i] == '\n' ? 0 : stored->bytes[i]);
    *header = (struct hdr_header){.lines = text, .format = HDR_RGBE, .exposure = 1};
    const char *line = text;
    for (; *line; line = hdr_next_line(line)) {
        const char *format = hdr_value(line, "FORMAT"), *exposure = hdr_value(line, "EXPOSURE");
        const double factor = exposure ? strtod(exposure, NULL) : 1;
        header->format = format ? format : header->format;
        header->exposure *= factor > 0 ? factor : 1;
        header->is_corrected |= hdr_value(line, "COLORCORR") != NULL;
    }
    header->size_line = line + 1;
    header->has_size = parse_size(header);
    return true;
}
