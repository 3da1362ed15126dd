/* gzip is not an image format: it swaps the reader's source for one that unpacks it. */
#include "codecs/inflate.h"
#include "formats/reader.h"

bool gzip_read(struct reader *reader)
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
