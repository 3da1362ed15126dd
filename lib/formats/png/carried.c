#include "formats/png/carried.h"

#include "codecs/checksum.h"

enum { KEYWORD_MAX = 79 };

bool png_is_carried(const char *name)
{
    return strstr("tEXt zTXt iTXt gAMA cHRM sRGB iCCP cICP tRNS pHYs", name) != NULL;
}

bool png_append_chunk(struct buffer *chunks, const char *name, const uint8_t *data, size_t size)
{
    uint8_t *to = buffer_extend(chunks, size + CHUNK_FRAME);
    if (!to)
        return false;
    store_uint(to, 4, true, size);
    memcpy(to + 4, name, 4);
    memcpy(to + 8, data, size);
    store_uint(to + 8 + size, 4, true, crc32_add(CRC32_START, to + 4, 4 + size));
    return true;
}

bool png_next_carried(const struct stored_header *header, size_t *at, struct chunk *chunk)
{
    if (header->size - *at < CHUNK_FRAME)
        return false;
    const uint8_t *start = header->bytes + *at;
    const size_t size = (size_t)load_uint(start, 4, true);
    if (size > header->size - *at - CHUNK_FRAME)
        return false;
    *chunk = (struct chunk){.data = start + 8, .size = size};
    memcpy(chunk->name, start + 4, 4);
    *at += size + CHUNK_FRAME;
    return true;
}

size_t png_keyword_length(const struct chunk *chunk)
{
    const uint8_t *text = chunk->data;
    size_t length = 0;
    for (; length < chunk->size && text[length]; length++) {
        const bool is_printable =
            (text[length] >= ' ' && text[length] <= '~') || text[length] > 160;
        const bool is_stray_blank = text[length] == ' ' && (!length || text[length - 1] == ' ');
        if (!is_printable || is_stray_blank)
            return 0;
    }
    const bool fits = length && length < chunk->size && length <= KEYWORD_MAX;
    return fits && text[length - 1] != ' ' ? length : 0;
}
