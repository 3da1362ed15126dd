/*
 * A TIFF ends with the last byte that it refers to. Some writers add bytes that no standard tag
 * refers to: padding, or blocks that only their own tags point at.
 */
#include "formats/tiff/extent.h"

#include "reading/recognise.h"

/* Directories nest as image, SubIFD, Exif and Interoperability. */
enum { NESTING_MAX = 4 };

/* So many bytes may be left over from a writer's work. tifffile leaves 16 after a stack. */
enum { SLACK_MAX = 256 };

struct walk {
    uint64_t end;
    uint64_t steps_left; /* bounds the work where directories loop or share their tables */
    bool has_private_blocks;
};

static void reach(struct walk *walk, const struct tiff_file *file, uint64_t at, uint64_t size)
{
    if (tiff_has_room(file, at, size) && at + size > walk->end)
        walk->end = at + size;
}

static bool take_step(struct walk *walk, const struct tiff_file *file)
{
    if (!walk->steps_left || walk->end == file->size || file->report->failed)
        return false;
    walk->steps_left--;
    return true;
}

static void reach_blocks(struct walk *walk, struct tiff_file *file, enum tiff_tag offsets_tag,
                         enum tiff_tag sizes_tag)
{
    const struct tiff_values offsets = tiff_find(file, offsets_tag);
    const struct tiff_values sizes = tiff_find(file, sizes_tag);
    if (!tiff_has_values(file, &offsets) || !tiff_has_values(file, &sizes))
        return;
    for (uint64_t i = 0; i < offsets.count && i < sizes.count && take_step(walk, file); i++)
        reach(walk, file, tiff_value(file, &offsets, i), tiff_value(file, &sizes, i));
}

static bool points_to_directories(const struct tiff_values *entry)
{
    return entry->tag == TAG_SUBDIRECTORIES || entry->tag == TAG_EXIF || entry->tag == TAG_GPS ||
           entry->tag == TAG_INTEROPERABILITY || entry->type == TYPE_DIRECTORY ||
           entry->type == TYPE_DIRECTORY8;
}

/* The byte counts of these may be wrong, and the file knows where their pixels end. */
static bool is_uncompressed_page(struct tiff_file *file)
{
    const struct tiff_values compression = tiff_find(file, TAG_COMPRESSION);
    if (tiff_integer(file, TAG_SUBFILE, 0) & (REDUCED | MASK))
        return false;
    return !tiff_has_values(file, &compression) ||
           tiff_value(file, &compression, 0) == COMPRESSION_NONE;
}

/* NOLINTNEXTLINE(misc-no-recursion): the nesting is limited. */
static void walk_chain(struct walk *walk, struct tiff_file file, uint64_t at, unsigned nesting)
{
    for (; take_step(walk, &file) && tiff_enter(&file, at); at = file.next) {
        reach(walk, &file, at, tiff_directory_end(&file) - at);
        for (uint64_t i = 0; i < file.entries && take_step(walk, &file); i++) {
            const struct tiff_values entry = tiff_entry(&file, i);
            walk->has_private_blocks |= entry.tag == TAG_METAMORPH || entry.tag == TAG_ZEISS ||
                                        entry.tag == TAG_MICRO_MANAGER ||
                                        entry.tag == TAG_MAKER_NOTE;
            if (!tiff_has_values(&file, &entry))
                continue;
            reach(walk, &file, entry.at, tiff_values_size(&entry));
            const bool descends = nesting < NESTING_MAX && points_to_directories(&entry);
            for (uint64_t j = 0; descends && j < entry.count && take_step(walk, &file); j++)
                walk_chain(walk, file, tiff_value(&file, &entry, j), nesting + 1);
        }
        if (nesting || !is_uncompressed_page(&file)) {
            reach_blocks(walk, &file, TAG_STRIP_OFFSETS, TAG_STRIP_SIZES);
            reach_blocks(walk, &file, TAG_TILE_OFFSETS, TAG_TILE_SIZES);
        }
        reach_blocks(walk, &file, TAG_JPEG_OFFSET, TAG_JPEG_SIZE);
    }
}

/* A cloud-optimised GeoTIFF says so after its header, and repeats each tile's last four bytes. */
static uint64_t tile_trailer_size(struct tiff_file *file, uint64_t end)
{
    static const char ghost[] = "GDAL_STRUCTURAL_METADATA";
    char start[sizeof ghost - 1], last[8];
    const bool has_trailer =
        tiff_has_room(file, 2 * file->word, sizeof start) && tiff_has_room(file, end, 4) &&
        tiff_read(file, 2 * file->word, start, sizeof start) &&
        !memcmp(start, ghost, sizeof start) && tiff_read(file, end - 4, last, sizeof last) &&
        !memcmp(last, last + 4, 4);
    return has_trailer ? 4 : 0;
}

/* Exif data has a TIFF header too, but no pixels. */
static bool starts_image(const struct tiff_file *file, uint64_t at)
{
    struct tiff_file next;
    return tiff_open_within(&next, file, at) && next.entries < 4 * KIB &&
           (tiff_find(&next, TAG_STRIP_OFFSETS).count || tiff_find(&next, TAG_TILE_OFFSETS).count);
}

/* The offset of the next TIFF file, or else the end of the input. */
static uint64_t search_for_tiff(struct tiff_file *file, uint64_t from)
{
    uint8_t bytes[16 * KIB];
    for (; from + 8 <= file->size; from += sizeof bytes - 3) {
        const size_t size = at_most(file->size - from, sizeof bytes);
        if (!tiff_read(file, from, bytes, size))
            break;
        for (size_t i = 0; i + 3 < size; i++) {
            const unsigned version = bytes[i + (bytes[i] == 'I' ? 2 : 3)];
            if (bytes[i] == bytes[i + 1] && (version == TIFF_CLASSIC || version == TIFF_BIG) &&
                starts_image(file, from + i))
                return from + i;
        }
    }
    return file->size;
}

/* Moves to the end of the input or to an image of any format, if only slack comes before it. */
static bool skip_slack(struct reader *reader)
{
    struct source *source = reader->source;
    bool ends_in_text = false;
    for (size_t ahead = 0; ahead <= SLACK_MAX; ahead++) {
        const int byte = source_peek(source, ahead);
        const bool at_end = byte == END_OF_INPUT;
        const enum match match = recognise(reader, ahead).match;
        if (at_end && ends_in_text)
            break;
        ends_in_text = byte >= ' ' || is_space(byte);
        if (at_end || match == MATCH_YES || (match == MATCH_CUT_SHORT && !ahead)) {
            source->next += ahead;
            return true;
        }
    }
    return false;
}

void tiff_skip_file(struct tiff_file *file, struct reader *reader)
{
    struct source *source = file->source;
    struct walk walk = {.end = file->pixels_end, .steps_left = file->size};
    walk_chain(&walk, *file, file->first, 0);
    source_seek(source, file->origin + walk.end + tile_trailer_size(file, walk.end));
    while (!source_peek(source, 0) || is_space(source_peek(source, 0)))
        source->next++;
    if (skip_slack(reader))
        return;
    const uint64_t end = source_tell(source) - file->origin, next = search_for_tiff(file, end);
    /* What is left here is for the reader, which counts it as trailing bytes. */
    const bool is_own = next < file->size || walk.has_private_blocks;
    source_seek(source, file->origin + (is_own ? next : end));
}
