/*
 * A transfer or a program in text mode puts a CR before every LF, in the raster too, which shifts
 * the samples. It cannot always be undone, since some converters leave a CR LF as it is. A header
 * with CR LF may also stand over an intact raster, so it takes more than that to tell.
 */
#include "reading/header.h"

#include "reading/recognise.h"

/* How much white space after the raster is looked through. */
enum { LOOK_PAST = 256 };

struct scan {
    int previous;
    uint64_t pairs; /* of CR and LF */
    bool bare;      /* an LF came with no CR */
};

static void scan_bytes(struct scan *scan, const uint8_t *bytes, size_t size)
{
    const uint8_t *end = bytes + size;
    for (const uint8_t *at = bytes; !scan->bare && (at = memchr(at, '\n', (size_t)(end - at)));
         at++) {
        scan->bare = (at > bytes ? at[-1] : scan->previous) != '\r';
        scan->pairs++;
    }
    scan->previous = size ? end[-1] : scan->previous;
}

static bool scan_raster(struct scan *scan, struct source *source, uint64_t size)
{
    for (size_t part; size && !scan->bare; size -= part, source->next += part) {
        part = at_most(size, source_fill(source, 1));
        if (!part)
            return source_truncated(source);
        scan_bytes(scan, source->next, part);
    }
    return true;
}

/* At the raster's declared end: whether the `missing` samples, or anything unexplained, follow. */
static bool has_surplus(const struct reader *reader, struct scan scan)
{
    struct source *source = reader->source;
    uint64_t missing = scan.pairs;
    for (size_t at = 0; at < LOOK_PAST; at++) {
        const int byte = source_peek(source, at);
        const bool ends_pair = byte == '\n' && scan.previous == '\r';
        if (!missing)
            return at || ends_pair;
        if (byte == END_OF_INPUT || (byte == '\n' && !ends_pair))
            return false;
        if (!is_space(byte))
            return recognise(reader, at).label == NULL;
        missing -= !ends_pair;
        scan.previous = byte;
    }
    return true;
}

static bool check_raster(const struct header *header, uint64_t size)
{
    struct source *source = header->reader->source;
    const uint64_t start = source_tell(source);
    /* Most rasters soon have a bare LF, and then a pipe need not be held. */
    struct scan scan = {.previous = header->previous};
    const size_t buffered = source_fill(source, at_most(size, SOURCE_BUFFER));
    scan_bytes(&scan, source->next, at_most(size, buffered));
    if (scan.bare)
        return true;
    scan = (struct scan){.previous = header->previous};
    if (!source_hold(source, size) || !scan_raster(&scan, source, size))
        return false;
    source_seek(source, start);
    if (scan.bare || (!scan.pairs && scan.previous != '\r'))
        return true;
    /* Only now must we wait for what comes next. */
    if (!source_hold(source, size + 2 * (uint64_t)LOOK_PAST))
        return false;
    source_seek(source, start + size);
    const bool damaged = has_surplus(header->reader, scan);
    source_seek(source, start);
    return !damaged || FAIL(source->report, TEXT_MODE_DAMAGE);
}

bool header_claim(const struct header *header, uint64_t size)
{
    struct reader *reader = header->reader;
    if (!reader_claim(reader, size))
        return false;
    /* A header of one line ends at its CR, which makes the LF the first byte of the raster. */
    const bool has_pair =
        header->line_feeds || (header->previous == '\r' && source_peek(reader->source, 0) == '\n');
    return header->has_bare_line_feed || !has_pair || check_raster(header, size);
}
