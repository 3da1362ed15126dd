#include "formats/tiff/directory.h"

#include <inttypes.h>
#include <stdio.h>

bool tiff_holds(const struct tiff_file *file, uint64_t at, uint64_t size, const char *what)
{
    return tiff_has_room(file, at, size) ||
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
    if (!file->memory)
        return cache_read(file->cache, file->origin + at, to, size);
    memcpy(to, file->memory + at, size);
    return true;
}

static uint64_t number_at(struct tiff_file *file, uint64_t at, size_t size)
{
    uint8_t bytes[8];
    const bool got = !file->report->failed && tiff_read(file, at, bytes, size);
    return got ? load_uint(bytes, size, file->big_endian) : 0;
}

static uint64_t entry_at(const struct tiff_file *file, uint64_t index)
{
    const uint64_t first = file->directory + tiff_count_size(file->word);
    return size_add(first, size_mul(index, tiff_entry_size(file->word)));
}

uint64_t tiff_directory_end(const struct tiff_file *file)
{
    return entry_at(file, file->entries) + file->word;
}

bool tiff_enter(struct tiff_file *file, uint64_t at)
{
    const size_t count_size = tiff_count_size(file->word);
    file->directory = at;
    file->entries = file->next = 0;
    if (!at || !tiff_has_room(file, at, count_size))
        return false;
    file->entries = number_at(file, at, count_size);
    if (tiff_directory_end(file) > file->size)
        return false;
    file->next = number_at(file, entry_at(file, file->entries), file->word);
    return !file->report->failed;
}

/* A loop comes back to the mark, which moves up at each power of two (Brent's method). */
static bool check_chain(struct tiff_file *file)
{
    for (uint64_t at = file->first, mark = 0; at; at = file->next) {
        if (file->directories && at >= file->size) {
            report_note(file->report,
                        "directory %" PRIu64 " points to another past the end of the file; if "
                        "the file was cut short, images are missing",
                        file->directories);
            break;
        }
        const uint64_t count = ++file->directories;
        mark = count & (count - 1) ? mark : at;
        if (!tiff_enter(file, at)) {
            tiff_holds(file, at, tiff_directory_end(file) - at, "a directory");
            return false;
        }
        if (file->next == mark)
            return FAIL(file->report, "the directories form a loop at offset %" PRIu64, mark);
        /* A short loop is to be named as one before it has used up the file. */
        if (count > 64 && !tiff_claim(file, tiff_directory_end(file) - at))
            return false;
    }
    return true;
}

/* The file must have 8 bytes. False if they start no header, or it is cut short. */
static bool read_header(struct tiff_file *file)
{
    const uint64_t order = number_at(file, 0, 2);
    file->big_endian = order == ('M' << 8 | 'M');
    const uint64_t version = number_at(file, 2, 2);
    file->word = version == TIFF_BIG ? 8 : 4;
    if ((order != ('I' << 8 | 'I') && !file->big_endian) || file->size < 2 * file->word)
        return false;
    file->first = number_at(file, file->word, file->word);
    if (version == TIFF_BIG)
        return number_at(file, 4, 2) == 8 && !number_at(file, 6, 2);
    return version == TIFF_CLASSIC;
}

/* A DNG's chain has only a preview. Its raw samples are in a SubIFD. */
static bool refuse_imageless(struct tiff_file *file)
{
    if (tiff_enter(file, file->first) && tiff_find(file, TAG_DNG_VERSION).count)
        return FAIL(file->report, "this is a DNG camera file; LibRaw's unprocessed_raw -T in.dng "
                                  "makes a TIFF of its samples");
    return FAIL(file->report, "the file has no image that is not an overview or a mask");
}

bool tiff_open(struct tiff_file *file, struct pool *pool, struct source *source)
{
    *file = (struct tiff_file){pool->report, source, .origin = source_tell(source)};
    source_fill(source, SOURCE_BUFFER); /* a stream that is seen to end takes less to hold */
    if (!source_hold(source, ALL_THE_REST))
        return false;
    file->size = file->spare = source->size - file->origin;
    file->cache = cache_new(pool, source, file->origin, source->size);
    if (!file->cache || !tiff_holds(file, 0, 8, "the header"))
        return false;
    if (!read_header(file))
        return tiff_holds(file, 0, 2 * file->word, "the header") &&
               FAIL(file->report, "bad BigTIFF header: 8 and 0 must follow the 43");
    if (!check_chain(file))
        return false;
    file->next = file->first;
    return tiff_next_image(file) || refuse_imageless(file);
}

static bool enter_first(struct tiff_file *file)
{
    return file->size >= 8 && read_header(file) && tiff_enter(file, file->first);
}

bool tiff_open_memory(struct tiff_file *file, struct report *report, const uint8_t *bytes,
                      size_t size)
{
    *file = (struct tiff_file){report, .memory = bytes, .size = size, .spare = size};
    return enter_first(file);
}

bool tiff_open_within(struct tiff_file *file, const struct tiff_file *outer, uint64_t at)
{
    *file = (struct tiff_file){outer->report, outer->source, outer->cache,
                               .origin = outer->origin + at, .size = outer->size - at};
    return enter_first(file);
}

static uint64_t role_of(struct tiff_file *file)
{
    return tiff_integer(file, TAG_SUBFILE, 0) & (REDUCED | MASK);
}

bool tiff_next_image(struct tiff_file *file)
{
    while (tiff_enter(file, file->next))
        if (!role_of(file))
            return !file->report->failed;
    return false;
}

bool tiff_next_mask(struct tiff_file *file)
{
    while (tiff_enter(file, file->next) && role_of(file))
        if (role_of(file) == MASK)
            return true;
    return false;
}

struct tiff_values tiff_entry(struct tiff_file *file, uint64_t index)
{
    const uint64_t at = entry_at(file, index);
    struct tiff_values values = {.at = at + 4 + file->word};
    values.tag = (unsigned)number_at(file, at, 2);
    values.type = (unsigned)number_at(file, at + 2, 2);
    values.count = number_at(file, at + 4, file->word);
    if (tiff_values_size(&values) > file->word)
        values.at = number_at(file, values.at, file->word);
    return values;
}

struct tiff_values tiff_find(struct tiff_file *file, enum tiff_tag tag)
{
    const size_t step = tiff_entry_size(file->word);
    for (uint64_t i = 0, at = entry_at(file, 0); i < file->entries; i++, at += step)
        if (number_at(file, at, 2) == tag)
            return tiff_entry(file, i);
    return (struct tiff_values){.tag = tag};
}

bool tiff_has_values(const struct tiff_file *file, const struct tiff_values *values)
{
    const uint64_t size = tiff_values_size(values);
    return size && tiff_has_room(file, values->at, size);
}

bool tiff_holds_values(const struct tiff_file *file, const struct tiff_values *values)
{
    char what[16];
    snprintf(what, sizeof what, "tag %u", values->tag);
    return tiff_holds(file, values->at, tiff_values_size(values), what);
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

char *tiff_text(struct tiff_file *file, enum tiff_tag tag, size_t most, struct pool *pool)
{
    const struct tiff_values values = tiff_find(file, tag);
    if (!values.count || values.type != TYPE_ASCII || !tiff_holds_values(file, &values))
        return NULL;
    const size_t length = at_most(values.count, most);
    char *text = pool_object(pool, length + 1, NULL);
    return text && tiff_read(file, values.at, text, length) ? text : NULL;
}
