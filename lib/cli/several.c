#include "cli/several.h"

#include <inttypes.h>
#include <stdio.h>

void check_operands(char *const *operands, size_t count)
{
    size_t standard = 0;
    for (size_t i = 0; i < count; i++)
        standard += !strcmp(operands[i], "-");
    if (standard > 1)
        usage_error("only one file may be -, which is standard input");
}

bool replay_first(struct reader *reader)
{
    if (reader_rewind(reader) && reader_next(reader))
        return true;
    return FAIL(&reader->report, "the file changed while it was being read");
}

bool has_one_image(struct reader *reader)
{
    const bool more = reader_next(reader);
    return !reader->report.failed && replay_first(reader) && !more;
}

enum { SIZE_TEXT_MAX = 64 };

static void format_size(char to[SIZE_TEXT_MAX], const struct image *image, bool with_channels)
{
    const char *kind = !with_channels ? "" : image->channels == 1 ? " grey" : " colour";
    snprintf(to, SIZE_TEXT_MAX, "%" PRIu32 "x%" PRIu64 "%s", image->width, image->height, kind);
}

bool check_size(struct reader *reader, const struct image *image, const char *other,
                const struct image *others, bool with_channels)
{
    const bool channels_differ = with_channels && image->channels != others->channels;
    if (image->width == others->width && image->height == others->height && !channels_differ)
        return true;
    char size[SIZE_TEXT_MAX], other_size[SIZE_TEXT_MAX];
    format_size(size, image, channels_differ);
    format_size(other_size, others, channels_differ);
    return FAIL(&reader->report, "the sizes differ: this is %s, and %.800s is %s", size, other,
                other_size);
}
