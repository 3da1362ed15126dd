#include "formats/tiff/page.h"
#include "formats/tiff/tiff.h"
#include "reading/reader.h"

#include <inttypes.h>
#include <stdlib.h>

enum { PREMULTIPLIED_ALPHA = 1, PLAIN_ALPHA };

struct tiff_reader {
    struct tiff_file file;
    struct tiff_page page;
    uint64_t stacked; /* how many images of an ImageJ stack are still to come */
};

static struct raster *open_page(struct reader *reader)
{
    return tiff_values(reader->entry.state, reader_channel(reader), &reader->image_pool);
}

static void describe_page(struct reader *reader, struct description *description)
{
    if (description->listing)
        tiff_describe(reader->entry.state, &description->listing->header);
}

/* Only 8-bit colours have a known white. Under a no-data value all channels are data. */
static void describe_channels(struct tiff_page *page)
{
    struct image *image = &page->image;
    const bool has_nodata = tiff_find(page->file, TAG_GDAL_NODATA).count != 0;
    if (image->channels == 2 || image->channels == 4) {
        const uint64_t extra = tiff_integer(page->file, TAG_EXTRA_SAMPLES, 0);
        const bool is_alpha = extra == PREMULTIPLIED_ALPHA || extra == PLAIN_ALPHA;
        image->alpha = is_alpha && !has_nodata && page->bits % 8 == 0;
        image->spare = !image->alpha;
    }
    if (image->type == U8 && page->photometric == RGB) {
        image->maxval = (1U << page->bits) - 1;
        image->tupltype = image_usual_tupltype(image);
    }
    image->format = "tiff";
}

static uint64_t stored_size(const struct tiff_page *page)
{
    return size_mul(page->row_size, page->image.height * page->planes);
}

/* ImageJ may give a stack one directory, and say only in its description how many images follow. */
static void find_stack(struct tiff_reader *tiff, struct pool *pool)
{
    struct tiff_file *file = &tiff->file;
    const char *text = tiff->page.adjoining ? tiff_text(file, TAG_DESCRIPTION, pool) : NULL;
    const char *line = text && !strncmp(text, "ImageJ=", 7) ? strstr(text, "\nimages=") : NULL;
    const uint64_t count = line && is_digit(line[8]) ? strtoull(line + 8, NULL, 10) : 0;
    if (count < 2)
        return;
    /* A program that has cut one image out of a stack may have kept the description. */
    const uint64_t start = tiff_block(&tiff->page, 0).at;
    if (file->directory > start &&
        file->directory - start < size_mul(count, stored_size(&tiff->page)))
        report_note(file->report,
                    "the description says images=%" PRIu64
                    ", but the directory is where they would be; read one",
                    count);
    else
        tiff->stacked = count - 1;
}

static bool next_in_stack(struct tiff_reader *tiff)
{
    struct tiff_page *page = &tiff->page;
    const uint64_t size = stored_size(page);
    tiff->stacked--;
    page->shift += size;
    for (uint32_t i = 0; i < page->planes; i++)
        if (!tiff_holds(&tiff->file, tiff_block(page, i * page->per_plane).at, size / page->planes,
                        "this image of an ImageJ stack"))
            return false;
    return true;
}

static bool read_page(struct tiff_reader *tiff)
{
    if (!tiff_read_page(&tiff->page, &tiff->file))
        return false;
    describe_channels(&tiff->page);
    return !tiff->file.report->failed;
}

/* The pixels lie anywhere in the input, so there is nothing to get past. */
static bool stay(struct reader *reader)
{
    return !reader->report.failed;
}

static bool give_page(struct reader *reader, struct tiff_page *page)
{
    reader->entry = (struct entry){.image = page->image,
                                   .state = page,
                                   .open = open_page,
                                   .opens_channel = true,
                                   .finish = stay};
    return !reader->report.failed;
}

static bool read_next(struct reader *reader)
{
    struct tiff_reader *tiff = reader_state(reader, sizeof *tiff, NULL);
    if (tiff->stacked ? next_in_stack(tiff) : tiff_next_image(&tiff->file) && read_page(tiff))
        return give_page(reader, &tiff->page);
    reader->resume = NULL;
    source_seek(reader->source, tiff->file.origin + tiff->file.size);
    return false;
}

static bool read_first(struct reader *reader)
{
    struct tiff_reader *tiff = reader_state(reader, sizeof *tiff, NULL);
    if (!tiff || !tiff_open(&tiff->file, &reader->pool, reader->source) || !read_page(tiff))
        return false;
    if (tiff->file.directories == 1)
        find_stack(tiff, &reader->image_pool);
    reader->resume = read_next;
    return give_page(reader, &tiff->page);
}

const struct format tiff_format = {
    .label = &tiff_label, .read = read_first, .describe = describe_page};
