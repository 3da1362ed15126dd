#include "formats/exr/chunks.h"

#include "codecs/dwa.h"
#include "codecs/piz_huffman.h"

#include <inttypes.h>

/* The least that `plain` bytes could be packed into. */
static uint64_t least_packed(const struct exr_part *part, uint64_t plain)
{
    enum { DEFLATE = 1032 };
    static const uint32_t expansion[] = {[EXR_NONE] = 1,
                                         [EXR_RLE] = 64,
                                         [EXR_ZIPS] = DEFLATE,
                                         [EXR_ZIP] = DEFLATE,
                                         [EXR_PIZ] = PIZ_EXPANSION_MAX,
                                         [EXR_PXR24] = DEFLATE / 3 * 4,
                                         [EXR_DWAA] = DWA_EXPANSION_MAX,
                                         [EXR_DWAB] = DWA_EXPANSION_MAX};
    return exr_is_readable(part) ? divide_up(plain, expansion[part->compression]) : 0;
}

/* What precedes a chunk's data: its part, its place and its size. Deep data has three sizes. */
struct leader {
    uint32_t part, place[4];
    uint64_t size;
};

enum { LEADER_MAX = 4 + 16 + 24 };

static size_t leader_size(const struct exr_file *file, const struct exr_part *part)
{
    return (file->is_multipart ? 4U : 0) + (part->is_tiled ? 16 : 4) + (part->is_deep ? 24 : 4);
}

static struct leader parse_leader(const struct exr_file *file, const struct exr_part *part,
                                  const uint8_t *from)
{
    const size_t part_size = file->is_multipart ? 4 : 0;
    struct leader leader = {.part = (uint32_t)load_uint(from, part_size, false)};
    from += part_size;
    for (size_t i = 0; i < (part->is_tiled ? 4 : 1); i++, from += 4)
        leader.place[i] = (uint32_t)load_uint(from, 4, false);
    leader.size = part->is_deep ? size_add(load64(from, false), load64(from + 8, false))
                                : load_uint(from, 4, false);
    return leader;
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
    const size_t length = leader_size(file, part);
    uint8_t bytes[LEADER_MAX];
    uint64_t last = 0;
    if (part->end)
        return true;
    if (!find_last_chunk(file, part, &last))
        return false;
    source_seek(source, last);
    if (!source_claim(source, length, "a chunk's leader") || !source_read(source, bytes, length))
        return false;
    const uint64_t size = parse_leader(file, part, bytes).size;
    part->end = size_add(last + length, size);
    if (!source_claim(source, size, "the last chunk") || !source_settle(source))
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

bool exr_find_chunk(struct exr_finder *finder, const struct tile *tile)
{
    const struct exr_file *file = finder->file;
    const struct exr_part *part = finder->part;
    struct report *report = file->source->report;
    const uint64_t plain = size_mul(tile->width * tile->rows, part->pixel_size);
    if (plain > INT32_MAX)
        return FAIL(report, "a chunk of %" PRIu64 " bytes is over the limit of 2 GiB", plain);
    uint8_t bytes[LEADER_MAX];
    if (!cache_read(finder->cache, part->table + tile->number * 8, bytes, 8))
        return false;
    const uint64_t start = size_add(file->start, load64(bytes, false));
    if (!cache_read(finder->cache, start, bytes, leader_size(file, part)))
        return false;
    const struct leader leader = parse_leader(file, part, bytes);
    if (!is_for_tile(&leader, finder, tile))
        return FAIL(report, "the offset of chunk %" PRIu64 " does not lead to that chunk",
                    tile->number);
    if (leader.size > plain || leader.size < least_packed(part, plain))
        return FAIL(report,
                    "chunk %" PRIu64 " has %" PRIu64 " bytes, which cannot unpack to %" PRIu64,
                    tile->number, leader.size, plain);
    const uint64_t end = start + leader_size(file, part) + leader.size;
    const bool overlaps_last = start != finder->start && start < finder->end && end > finder->start;
    if (overlaps_last || end > part->end)
        return FAIL(report, "chunk %" PRIu64 " overlaps another", tile->number);
    finder->start = start;
    finder->end = end;
    finder->size = (size_t)leader.size;
    finder->plain_size = (size_t)plain;
    return true;
}
