#include "formats/png/png.h"

#include "formats/png/carried.h"
#include "formats/png/pixels.h"
#include "reading/reader.h"

static struct raster *open_png(struct reader *reader)
{
    return png_raster(&reader->image_pool, reader->entry.state);
}

static bool finish_png(struct reader *reader)
{
    return png_finish(reader->entry.state);
}

/* The text is Latin-1, and is listed as UTF-8. */
static void list_text(const struct chunk *chunk, struct fields *fields)
{
    char *key = png_keyword_length(chunk) ? pool_bytes(fields->pool, 2 * chunk->size + 1) : NULL;
    if (!key)
        return;
    char *end = key;
    for (size_t i = 0; i < chunk->size; i++) {
        const uint8_t c = chunk->data[i];
        if (c >= 0x80)
            *end++ = (char)(0xc0 | c >> 6);
        *end++ = (char)(c >= 0x80 ? c & 0xbf : c);
    }
    *end = '\0';
    fields_add_string(fields, key, key + strlen(key) + 1);
}

static void list_stored(const struct stored_header *header, struct fields *fields)
{
    struct chunk chunk;
    for (size_t at = 0; header_is_of(header, "png") && png_next_carried(header, &at, &chunk);)
        if (!strcmp(chunk.name, "tEXt"))
            list_text(&chunk, fields);
}

/* pHYs counts pixels across and down to a metre, or with no unit gives only their ratio. */
static void describe_pixel_size(const struct chunk *chunk, struct place *place, struct pool *pool)
{
    const double across = (double)load_uint(chunk->data, 4, true);
    const double down = (double)load_uint(chunk->data + 4, 4, true);
    const bool is_metric = chunk->data[8] == 1;
    if (across == 0 || down == 0 || (!is_metric && across == down))
        return;
    struct grid *grid = pool_object(pool, sizeof *grid, NULL);
    if (!grid)
        return;
    grid->dimension = 2;
    grid->steps[0][0] = is_metric ? 1000 / across : 1;
    grid->steps[1][1] = (is_metric ? 1000 : across) / down;
    grid->units[0] = grid->units[1] = is_metric ? "mm" : NULL;
    place->kind = PLACE_SIZE;
    place->grid = grid;
}

static void describe_png(struct reader *reader, struct description *description)
{
    const struct png *png = reader->entry.state;
    const struct stored_header header = {"png", png->carried->data, png->carried->size};
    struct chunk chunk;
    for (size_t at = 0; png_next_carried(&header, &at, &chunk);) {
        if (!strcmp(chunk.name, "pHYs") && chunk.size == 9)
            describe_pixel_size(&chunk, &description->place, &reader->image_pool);
        else if (strcmp(chunk.name, "IHDR") != 0)
            description->header = header;
    }
    if (!png->carries_all && reader_keeps(reader))
        report_note(&reader->report, "dropped the PNG's text or profile beyond 256 KiB");
    if (!description->listing)
        return;
    struct fields *meta = &description->listing->header;
    fields_add_count(meta, "bit_depth", png->depth);
    fields_add_count(meta, "colour_type", png->type);
    fields_add(meta, FIELD_LITERAL, "interlaced", png->interlaced ? "true" : "false", "");
    list_stored(&header, meta);
}

static bool read_png(struct reader *reader)
{
    const bool is_described = reader->describes || reader->listing;
    const enum png_interest interest = reader_keeps(reader) ? PNG_ALL
                                       : is_described       ? PNG_CHUNKS
                                                            : PNG_LEVELS;
    struct png *png = png_open_for(interest, &reader->image_pool, reader->source, SIZE_HUGE);
    if (png)
        reader->entry = (struct entry){
            .image = png->image, .state = png, .open = open_png, .finish = finish_png};
    return png != NULL;
}

const struct format png_format = {
    .label = &png_label, .read = read_png, .describe = describe_png, .list_stored = list_stored};
