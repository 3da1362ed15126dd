#include "formats/exr/chunks.h"

#include "codecs/piz.h"

#include <inttypes.h>

/* The least that `plain` bytes could be packed into. */
static uint64_t least_packed(const struct exr_part *part, uint64_t plain)
{
    enum { DEFLATE = 1032 };
    static const uint16_t expansion[EXR_UNREAD] = {
        1, 64, DEFLATE, DEFLATE, PIZ_EXPANSION_MAX, DEFLATE / 3 * 4};
    return exr_is_readable(part) ? divide_up(plain, expansion[part->compression]) : 0;
}

/* What precedes a chunk's data: its part, its place and its size. Deep data has three sizes. */
struct leader {
    uint32_t part, place[4];
    uint64_t size;
};

static bool read_leader(const struct exr_file *file, const struct exr_part *part, uint64_t start,
                        struct leader *leader)
{
    uint8_t bytes[4 + 16 + 24];
    const size_t places = part->is_tiled ? 4 : 1, place_at = file->is_multipart ? 4 : 0;
    const size_t size_at = place_at + 4 * places, length = size_at + (part->is_deep ? 24 : 4);
    source_seek(file->source, start);
    if (!source_claim(file->source, length, "a chunk's leader") ||
        !source_read(file->source, bytes, length))
        return false;
    *leader = (struct leader){.part = (uint32_t)load_uint(bytes, place_at, false)};
    for (size_t i = 0; i < places; i++)
        leader->place[i] = (uint32_t)load_uint(bytes + place_at + 4 * i, 4, false);
    const uint8_t *sizes = bytes + size_at;
    leader->size = part->is_deep ? size_add(load64(sizes, false), load64(sizes + 8, false))
                                 : load_uint(sizes, 4, false);
    return true;
}

/*
 * Where a header does not give the table's length, the table runs up to the first chunk. Only the
 * entries for the full-size image must be sound.
 */
static bool find_last_chunk(const struct exr_file *file, const struct exr_part *part,
                            uint64_t *last)
{
    struct source *source = file->source;
    const bool is_open = !file->is_multipart && (part->has_levels || !exr_is_readable(part));
    const uint64_t needed = exr_image_chunks(part);
    uint64_t first = SIZE_HUGE;
    source_seek(source, part->table);
    if (!source_claim(source, size_mul(part->chunk_count, 8), "the offset table"))
        return false;
    for (uint64_t i = 0; i < part->chunk_count || (is_open && source_tell(source) + 8 <= first);
         i++) {
        uint8_t entry[8];
        if (i >= part->chunk_count && source_fill(source, sizeof entry) < sizeof entry)
            break;
        if (!source_read(source, entry, sizeof entry))
            return false;
        const uint64_t offset = load64(entry, false), start = size_add(file->start, offset);
        const bool is_sound = start >= file->chunks_start && start < SIZE_HUGE;
        if (!is_sound && i < needed)
            return FAIL(source->report, "chunk %" PRIu64 " has the offset %" PRIu64 ", %s", i,
                        offset,
                        offset ? "where none can be" : "so the file is unfinished or truncated");
        first = is_sound && start < first ? start : first;
        *last = is_sound && start > *last ? start : *last;
    }
    return true;
}

bool exr_survey(struct exr_file *file, struct exr_part *part)
{
    struct source *source = file->source;
    struct leader leader;
    uint64_t last = 0;
    if (part->end)
        return true;
    if (!find_last_chunk(file, part, &last) || !read_leader(file, part, last, &leader) ||
        !source_claim(source, leader.size, "the last chunk"))
        return false;
    part->end = source_tell(source) + leader.size;
    if (!source_settle(source))
        return false;
    /* This bounds the work by the bytes that are there, however the chunks may share them. */
    file->end = part->end > file->end ? part->end : file->end;
    file->least_size = size_add(file->least_size, least_packed(part, exr_plain_size(part)));
    return file->least_size <= file->end - file->chunks_start ||
           FAIL(source->report,
                "truncated or damaged: %" PRIu64 " bytes of chunks cannot hold %" PRIu32 "x%" PRIu32
                " pixels",
                file->end - file->chunks_start, part->width, part->height);
}

static bool look_up(struct exr_finder *finder, uint64_t number, uint64_t *start)
{
    const struct exr_part *part = finder->part;
    if (number < finder->kept_from || number >= finder->kept_to) {
        const uint64_t from = number - number % EXR_OFFSETS_KEPT;
        const size_t count = at_most(part->chunk_count - from, EXR_OFFSETS_KEPT);
        if (!source_read_at(finder->file->source, part->table + from * 8, finder->offsets,
                            count * 8))
            return false;
        finder->kept_from = from;
        finder->kept_to = from + count;
    }
    const uint8_t *entry = finder->offsets + (number - finder->kept_from) * 8;
    *start = size_add(finder->file->start, load64(entry, false));
    return true;
}

static bool is_for_tile(const struct leader *leader, const struct exr_finder *finder,
                        const struct tile *tile)
{
    const struct exr_part *part = finder->part;
    uint32_t place[4] = {(uint32_t)part->window[1] + (uint32_t)tile->y};
    if (part->is_tiled) {
        place[0] = (uint32_t)(tile->x / part->chunk_width);
        place[1] = (uint32_t)(tile->y / part->chunk_height);
    }
    return leader->part == (size_t)(part - finder->file->parts) &&
           !memcmp(leader->place, place, sizeof place);
}

/* A source buffers only what lies ahead, which would cost small chunks a read each going back. */
static void buffer_behind(const struct exr_finder *finder, uint64_t start)
{
    enum { PAGE = 4096 };
    const uint64_t page = start - (start - finder->file->chunks_start) % PAGE;
    if (finder->last_start >= page + PAGE && finder->last_start < start + PAGE / 4) {
        source_seek(finder->file->source, page);
        source_fill(finder->file->source, (size_t)(finder->last_start - page));
    }
}

bool exr_find_chunk(struct exr_finder *finder, const struct tile *tile, size_t *size,
                    size_t *plain_size)
{
    struct source *source = finder->file->source;
    const uint64_t plain = size_mul(tile->width * tile->rows, finder->part->pixel_size);
    struct leader leader;
    uint64_t start;
    if (plain > INT32_MAX)
        return FAIL(source->report, "a chunk of %" PRIu64 " bytes is over the limit of 2 GiB",
                    plain);
    if (!look_up(finder, tile->number, &start))
        return false;
    buffer_behind(finder, start);
    if (!read_leader(finder->file, finder->part, start, &leader))
        return false;
    if (!is_for_tile(&leader, finder, tile))
        return FAIL(source->report, "the offset of chunk %" PRIu64 " does not lead to that chunk",
                    tile->number);
    if (leader.size > plain || leader.size < least_packed(finder->part, plain))
        return FAIL(source->report,
                    "chunk %" PRIu64 " has %" PRIu64 " bytes, which cannot unpack to %" PRIu64,
                    tile->number, leader.size, plain);
    const uint64_t end = source_tell(source) + leader.size;
    if (end > finder->part->end ||
        (start != finder->last_start && start < finder->last_end && end > finder->last_start))
        return FAIL(source->report, "chunk %" PRIu64 " overlaps another", tile->number);
    finder->last_start = start;
    finder->last_end = end;
    *size = (size_t)leader.size;
    *plain_size = (size_t)plain;
    return true;
}
