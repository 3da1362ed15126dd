#include "formats/pnm/plain.h"

#include "formats/pnm/pnm.h"
#include "text/number.h"

#include <inttypes.h>

/*
 * Text can only be parsed forward. So that a file need not be held in memory to be read backward,
 * the offset of every `stride`th sample is noted on the way.
 */
struct plain {
    struct raster raster;
    struct source *source;
    bool bitmap;
    uint64_t total, at, stride; /* in samples */
    struct buffer *marks;
};

static int skip_to_sample(struct source *source)
{
    for (bool in_comment = false;; source->next++) {
        const int c = source_peek(source, 0);
        in_comment = c == '#' || (in_comment && c != '\n' && c != '\r');
        if (c == END_OF_INPUT || !(in_comment || is_space(c)))
            return c;
    }
}

static bool parse_one(struct plain *plain, uint64_t *sample)
{
    struct source *source = plain->source;
    int c = skip_to_sample(source);
    if (c == END_OF_INPUT)
        return FAIL(source->report, "truncated: raster needs %" PRIu64 " sample%s, found %" PRIu64,
                    plain->total, plural(plain->total), plain->at);
    if (plain->bitmap && (c == '0' || c == '1')) {
        *sample = *source->next++ == '0';
        return true;
    }
    const bool numeric = !plain->bitmap && is_digit(c);
    uint64_t value = 0;
    for (; numeric && is_digit(c); c = source_peek(source, 0))
        value = size_add(size_mul(value, 10), (uint64_t)(*source->next++ - '0'));
    /* In a stream, the next image's P may touch the last number. */
    const bool next_image = c == 'P' && numeric && plain->at + 1 == plain->total;
    if (!is_space(c) && c != '#' && c != END_OF_INPUT && !next_image)
        return FAIL(source->report,
                    "bad character \"%c\" (0x%02x) in sample %" PRIu64 " of the raster",
                    c ? c : ' ', (unsigned)c, plain->at + 1);
    *sample = value;
    return true;
}

/* A bit for each of 64 bytes that is a digit; none if any is neither that nor white space. */
static inline uint64_t find_digits(const uint8_t *text)
{
    uint8_t known = 0;
    for (size_t i = 0; i < 64; i++)
        known = (uint8_t)(known + ((uint8_t)(text[i] - '0') < 10) + (text[i] == ' ') +
                          ((uint8_t)(text[i] - '\t') < 5));
    /* Of those, only digits have bit 4 set. The product gathers it from eight bytes. */
    uint64_t digits = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < 64; i += 8)
        digits |= ((load64(text + i, false) & 16 * EACH_BYTE) * UINT64_C(0x0010204081020408) >> 56)
                  << i;
    return known == 64 ? digits : 0;
}

/* From 1 to 8 digits. Each step joins neighbours: into pairs, fours, and the whole. */
static inline uint64_t value_of_digits(const uint8_t *text, unsigned length)
{
    uint64_t v = (load64(text, false) & 15 * EACH_BYTE) << (8 * (8 - length) & 63);
    v = (v * 2561 >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    v = (v * 6553601 >> 16) & UINT64_C(0x0000ffff0000ffff);
    return v * UINT64_C(42949672960001) >> 32;
}

/*
 * Takes short numbers between white space, and stops at anything else. Finding every number's start
 * in 64 bytes first lets the CPU convert several of them at once.
 */
static size_t parse_quickly(struct source *source, uint16_t *to, size_t count, uint32_t maxval)
{
    const uint8_t *next = source->next;
    size_t done = 0;
    while (done < count && source->end - next >= 72) {
        const uint8_t *text = next;
        const uint64_t digits = find_digits(text);
        uint64_t starts = digits & ~(digits << 1), ends = ~digits & digits << 1;
        for (; ends && done < count; starts &= starts - 1, ends &= ends - 1) {
            const unsigned start = trailing_zeros(starts), end = trailing_zeros(ends);
            const uint64_t value = value_of_digits(text + start, end - start);
            if (end - start > 8 || value > maxval)
                break;
            to[done++] = (uint16_t)value;
            next = text + end;
        }
        if (next == text)
            break;
    }
    source->next = next;
    return done;
}

/* Gets past numbers between white space, 64 bytes at a time, but no more than `count`. */
static size_t skip_quickly(struct source *source, size_t count)
{
    size_t done = 0;
    while (source->end - source->next >= 64) {
        const uint64_t digits = find_digits(source->next), ends = ~digits & digits << 1;
        if (!ends || count_ones(ends) > count - done)
            break;
        done += count_ones(ends);
        source->next += 63 - leading_zeros(ends);
    }
    return done;
}

/* At most SAMPLE_RUN samples, within one stride. With no `to`, they are only counted. */
static bool parse_run(struct plain *plain, uint16_t *to, size_t count)
{
    struct source *source = plain->source;
    const uint32_t maxval = plain->raster.image.maxval;
    if (source->seekable && plain->at == plain->marks->size / sizeof(uint64_t) * plain->stride &&
        !buffer_append(plain->marks, &(uint64_t){source_tell(source)}, sizeof(uint64_t)))
        return false;
    for (size_t done = 0, got; done < count; done += got, plain->at += got) {
        got = plain->bitmap ? 0
              : to          ? parse_quickly(source, to + done, count - done, maxval)
                            : skip_quickly(source, count - done);
        if (got)
            continue;
        uint64_t sample = 0;
        if (!parse_one(plain, &sample))
            return false;
        if (to && sample > maxval)
            return FAIL(source->report, "sample %" PRIu64 " is above maxval %" PRIu32, sample,
                        maxval);
        if (to)
            to[done] = (uint16_t)sample;
        got = 1;
    }
    return true;
}

static bool parse_until(struct plain *plain, uint64_t end, void *to)
{
    uint16_t run[SAMPLE_RUN];
    for (size_t done = 0, count; plain->at < end; done += count) {
        count = at_most(end - plain->at, SAMPLE_RUN - (size_t)(plain->at % SAMPLE_RUN));
        if (!parse_run(plain, to ? run : NULL, count))
            return false;
        if (to && plain->raster.image.type == U16)
            memcpy((uint16_t *)to + done, run, count * sizeof *run);
        else if (to)
            for (size_t i = 0; i < count; i++)
                ((uint8_t *)to)[done + i] = (uint8_t)run[i];
    }
    return true;
}

static bool move_to(struct plain *plain, uint64_t sample)
{
    const size_t known = plain->marks->size / sizeof(uint64_t);
    const size_t mark = known ? at_most(sample / plain->stride, known - 1) : 0;
    if (known && (sample < plain->at || mark * plain->stride > plain->at)) {
        source_seek(plain->source, ((const uint64_t *)plain->marks->data)[mark]);
        plain->at = mark * plain->stride;
    }
    return parse_until(plain, sample, NULL);
}

static bool read_plain(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct plain *plain = (struct plain *)raster;
    return move_to(plain, first * raster->image.channels) &&
           parse_until(plain, (first + count) * raster->image.channels, to);
}

static struct raster *open_plain(struct reader *reader)
{
    struct plain *plain = reader->entry.state;
    plain->raster.image = reader->entry.image;
    plain->raster.image.byte_order = host_order();
    return &plain->raster;
}

static bool skip_comments(struct reader *reader)
{
    skip_to_sample(reader->source);
    reader->resume = NULL;
    return false;
}

static bool finish_plain(struct reader *reader)
{
    struct plain *plain = reader->entry.state;
    if (!move_to(plain, plain->total))
        return false;
    /* Comments may follow the last sample. Looking for them waits, so it is left till later. */
    reader->resume = skip_comments;
    return true;
}

bool pnm_start_plain(struct reader *reader)
{
    const struct image *image = &reader->entry.image;
    struct plain *plain =
        raster_new(&reader->image_pool, sizeof *plain, image, read_plain, reader->source->seekable);
    if (!plain || !(plain->marks = buffer_new(&reader->image_pool)))
        return false;
    plain->source = reader->source;
    plain->bitmap = pnm_is_bitmap(image);
    plain->total = image_pixels(image) * image->channels;
    plain->stride = SAMPLE_RUN * divide_up(plain->total, (uint64_t)SAMPLE_RUN << 16);
    reader->entry.state = plain;
    reader->entry.open = open_plain;
    reader->entry.finish = finish_plain;
    return true;
}

bool pnm_write_plain(struct sink *sink, struct raster *raster, bool bitmap)
{
    enum { LINE_LENGTH = 70 };
    const struct image *image = &raster->image;
    const size_t row = (size_t)image->width * image->channels;
    size_t column = 0, in_row = 0;
    for (struct cursor c = {.raster = raster}; !sink->error && cursor_next(&c);) {
        for (size_t i = 0; i < c.count * image->channels; i++) {
            const unsigned level = level_at(c.data, image->type, i);
            char *to = sink_room(sink, NUMBER_TEXT_MAX), *digits = to + (column && !bitmap);
            char *end = format_uint(digits, bitmap ? !level : level);
            column += (size_t)(end - to);
            if (digits > to) {
                *to = column > LINE_LENGTH ? '\n' : ' ';
                column = column > LINE_LENGTH ? (size_t)(end - digits) : column;
            }
            in_row = in_row + 1 == row ? 0 : in_row + 1;
            if (!in_row || column == LINE_LENGTH) {
                *end++ = '\n';
                column = 0;
            }
            sink_commit(sink, end);
        }
    }
    return !sink->error && !raster_report(raster)->failed;
}
