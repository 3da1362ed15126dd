#include "formats/gzip/gzip.h"

#include "codecs/inflate.h"
#include "reading/reader.h"

static bool read_gzip(struct reader *reader)
{
    if (reader->compressed)
        return FAIL(&reader->report, "this is gzip data inside gzip data; use gzip -dc first");
    struct inflater *inflater = inflater_new(&reader->pool);
    struct source *unpacked =
        inflater ? source_from_stream(&reader->pool, inflater_pull, inflater) : NULL;
    if (unpacked) {
        inflater_start(inflater, reader->source);
        reader->compressed = reader->source;
        reader->source = unpacked;
    }
    return false;
}

const struct format gzip_format = {.label = &gzip_label, .read = read_gzip};
