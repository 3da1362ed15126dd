#include "formats/tiff/directory.h"

#include <inttypes.h>
#include <stdio.h>

enum { REDUCED = 1, MASK = 4 };

bool tiff_holds(const struct tiff_file *file, uint64_t at, uint64_t size, const char *what)
{
    return size_add(at, size) <= file->size ||
           FAIL(file->report,
                "truncated: %s needs %" PRIu64 " byte%s at offset %" PRIu64
                ", but the file has %" PRIu64,
                what, size, plural(size), at, file->size);
}

bool tiff_claim(struct tiff_file *file, uint64_t size)
{
    if (size > file->spare)
        return FAIL(file->report,
                    "parts of the file overlap: they add up to over its %" PRIu64 " bytes",
                    file->size);
    file->spare -= size;
    return true;
}

bool tiff_read(struct tiff_file *file, uint64_t at, void *to, size_t size)
{
    return cache_read(file->cache, file->origin + at, to, size);
}

static uint64_t number_at(struct tiff_file *file, uint64_t at, size_t size)
{
    uint8_t bytes[8];
    const bool got = !file->report->failed && tiff_read(file, at, bytes, size);
    return got ? load_uint(bytes, size, file->big_endian) : 0;
}

static size_t count_size(const struct tiff_file *file)
{
    return file->word == 8 ? 8 : 2;
}

static size_t entry_size(const struct tiff_file *file)
{
    return 4 + 2 * file->word;
}

static bool enter_next(struct tiff_file *file)
{
    const uint64_t at = file->directory = file->next;
    if (!tiff_holds(file, at, count_size(file), "a directory"))
        return false;
    const uint64_t count = number_at(file, at, count_size(file));
    const uint64_t entries = size_mul(count, entry_size(file));
    if (!tiff_holds(file, at, count_size(file) + entries + file->word, "a directory"))
        return false;
    file->directory_end = at + count_size(file) + entries;
    file->next = number_at(file, file->directory_end, file->word);
    return !file->report->failed;
}

/* A loop comes back to the mark, which moves up at each power of two (Brent's method). */
static bool check_chain(struct tiff_file *file)
{
    const uint64_t first = file->next;
    for (uint64_t mark = 0; file->next;) {
        const uint64_t count = ++file->directories;
        mark = count & (count - 1) ? mark : file->next;
        if (!enter_next(file))
            return false;
        if (file->next == mark)
            return FAIL(file->report, "the directories form a loop at offset %" PRIu64, mark);
        /* A short loop is to be named as one before it has used up the file. */
        if (count > 64 && !tiff_claim(file, file->directory_end - file->directory))
            return false;
    }
    file->next = first;
    return !file->report->failed;
}

bool tiff_open(struct tiff_file *file, struct pool *pool, struct source *source)
{
    *file = (struct tiff_file){pool->report, source, .origin = source_tell(source)};
    source_fill(source, SOURCE_BUFFER); /* a stream that is seen to end takes less to hold */
    if (!source_hold_rest(source))
        return false;
    file->size = file->spare = source->size - file->origin;
    file->cache = cache_new(pool, source, file->origin, source->size);
    if (!file->cache || !tiff_holds(file, 0, 8, "the header"))
        return false;
    file->big_endian = number_at(file, 0, 1) == 'M';
    file->word = number_at(file, 2, 2) == TIFF_BIG ? 8 : 4;
    if (!tiff_holds(file, 0, 2 * file->word, "the header"))
        return false;
    if (file->word == 8 && (number_at(file, 4, 2) != 8 || number_at(file, 6, 2)))
        return FAIL(file->report, "bad BigTIFF header: 8 and 0 must follow the 43");
    file->next = number_at(file, file->word, file->word);
    return (check_chain(file) && tiff_next_image(file)) ||
           FAIL(file->report, "the file has no image that is not an overview or a mask");
}

bool tiff_next_image(struct tiff_file *file)
{
    while (file->next && enter_next(file))
        if (!(tiff_integer(file, TAG_SUBFILE, 0) & (REDUCED | MASK)))
            return !file->report->failed;
    return false;
}

size_t tiff_type_size(unsigned type)
{
    static const uint8_t sizes[] = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
    return type < COUNT_OF(sizes) ? sizes[type] : 0;
}

struct tiff_values tiff_find(struct tiff_file *file, enum tiff_tag tag)
{
    struct tiff_values values = {.tag = tag};
    uint64_t at = file->directory + count_size(file);
    while (at < file->directory_end && number_at(file, at, 2) != tag)
        at += entry_size(file);
    if (at >= file->directory_end)
        return values;
    values.type = (unsigned)number_at(file, at + 2, 2);
    values.count = number_at(file, at + 4, file->word);
    values.at = at + 4 + file->word;
    if (size_mul(values.count, tiff_type_size(values.type)) > file->word)
        values.at = number_at(file, values.at, file->word);
    return values;
}

bool tiff_holds_values(const struct tiff_file *file, const struct tiff_values *values)
{
    char what[16];
    snprintf(what, sizeof what, "tag %u", values->tag);
    return tiff_holds(file, values->at, size_mul(values->count, tiff_type_size(values->type)),
                      what);
}

uint64_t tiff_value(struct tiff_file *file, const struct tiff_values *values, uint64_t index)
{
    const size_t size = tiff_type_size(values->type);
    return number_at(file, values->at + index * size, size);
}

struct tiff_values tiff_integers(struct tiff_file *file, enum tiff_tag tag)
{
    struct tiff_values values = tiff_find(file, tag);
    const unsigned type = values.type;
    if (!values.count)
        return values;
    if (type != TYPE_BYTE && type != TYPE_SHORT && type != TYPE_LONG && type != TYPE_LONG8)
        report_error(file->report, "tag %u has type %u, not an unsigned integer", values.tag, type);
    if (!tiff_holds_values(file, &values) || file->report->failed)
        values.count = 0;
    return values;
}

uint64_t tiff_integer(struct tiff_file *file, enum tiff_tag tag, uint64_t otherwise)
{
    const struct tiff_values values = tiff_integers(file, tag);
    return values.count ? tiff_value(file, &values, 0) : otherwise;
}

char *tiff_text(struct tiff_file *file, enum tiff_tag tag, struct pool *pool)
{
    const struct tiff_values values = tiff_find(file, tag);
    if (!values.count || values.type != TYPE_ASCII || !tiff_holds_values(file, &values))
        return NULL;
    const size_t length = at_most(values.count, MIB);
    char *text = pool_object(pool, length + 1, NULL);
    return text && tiff_read(file, values.at, text, length) ? text : NULL;
}
