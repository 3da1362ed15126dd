/* Gives the pages of a file in turn, or the planes of its stacks with their channels together. */
#include "formats/tiff/describe.h"
#include "formats/tiff/extent.h"
#include "formats/tiff/list.h"
#include "formats/tiff/tiff.h"
#include "formats/tiff/values.h"
#include "raster/channels.h"
#include "raster/convert.h"

#include <strings.h>

struct tiff_reader {
    struct pool file_pool, stack_pool;
    struct tiff_file file;
    struct stack_search search;
    struct tiff_stack stack;
    /* Of the stack: its first page, its tags once they are needed, and how far it has been read. */
    struct tiff_page first;
    const struct tiff_tags *header;
    uint64_t pages_given;
    struct tiff_view view;
};

static void release(void *object)
{
    struct tiff_reader *tiff = object;
    pool_clear(&tiff->stack_pool);
    pool_clear(&tiff->file_pool);
}

static bool is_alike(const struct image *a, const struct image *b)
{
    return a->type == b->type && a->byte_order == b->byte_order && a->holes == b->holes &&
           a->nodata == b->nodata;
}

static struct raster *open_pages(const struct tiff_view *view, bool is_kept, struct pool *pool)
{
    struct raster **planes = pool_bytes(pool, view->page_count * sizeof(struct raster *));
    bool are_alike = true;
    for (size_t i = 0; planes && i < view->page_count; i++) {
        planes[i] = tiff_values(&view->pages[i], 0, is_kept, pool);
        if (!planes[i])
            return NULL;
        are_alike &= is_alike(&planes[i]->image, &planes[0]->image);
    }
    for (size_t i = 0; !are_alike && i < view->page_count; i++)
        planes[i] = raster_real(planes[i], NULL);
    return planes ? raster_interleave(planes, view->page_count) : NULL;
}

static struct raster *open_view(struct reader *reader)
{
    const struct tiff_view *view = &((struct tiff_reader *)reader->entry.state)->view;
    struct pool *pool = &reader->image_pool;
    const uint32_t number = reader_channel(reader);
    const bool is_kept = reader_keeps(reader);
    if (view->page_count == 1)
        return tiff_values(view->pages, number, is_kept, pool);
    if (number > view->page_count)
        return raster_channel(&(struct raster){.image = reader->entry.image, .pool = pool}, number);
    if (number)
        return tiff_values(&view->pages[number - 1], 0, is_kept, pool);
    struct raster *raster = open_pages(view, is_kept, pool);
    if (raster)
        raster->image.spare = reader->entry.image.spare;
    return raster;
}

static bool is_for_like(const struct reader *reader)
{
    return reader->is_for_option && reader->listing;
}

static void describe(struct reader *reader, struct description *description)
{
    struct tiff_reader *tiff = reader->entry.state;
    const struct tiff_page *page = tiff->view.pages;
    if (description->listing && !is_for_like(reader) && tiff_enter(&tiff->file, page->directory))
        tiff_list(page, &description->listing->header);
    if (!tiff->header && tiff_enter(&tiff->file, tiff->first.directory))
        tiff->header = tiff_stack_header(&tiff->stack, &tiff->file, &tiff->stack_pool);
    struct tiff_tags *tags = tiff->header ? tags_copy(tiff->header, &reader->image_pool) : NULL;
    if (tags)
        tiff_describe(&tiff->view, tags, reader_keeps(reader), &reader->entry.image, description);
}

/* Only 8-bit colours have a known white. Under a no-data value all channels are data. */
static bool read_page(struct reader *reader, struct tiff_page *page, struct tiff_file *file)
{
    if (!tiff_read_page(page, file))
        return false;
    struct image *image = &page->image;
    const bool is_kept = reader_keeps(reader);
    const struct tiff_values extras = tiff_integers(file, TAG_EXTRA_SAMPLES);
    const bool has_one_extra = image->channels == 2 || image->channels == 4;
    if (extras.count && (has_one_extra || (is_kept && image->channels > 1))) {
        const uint64_t extra = tiff_value(file, &extras, is_kept ? extras.count - 1 : 0);
        const char *nodata = tiff_nodata(file, &reader->image_pool);
        const bool has_mark = nodata && !(is_kept && !strcasecmp(nodata, "nan"));
        const bool is_alpha = extra == PREMULTIPLIED_ALPHA || extra == PLAIN_ALPHA;
        image->alpha = is_alpha && !has_mark && page->bits % 8 == 0;
    }
    image->spare = has_one_extra && !image->alpha;
    if (image->type == U8 && page->photometric == RGB)
        image->maxval = (1U << page->bits) - 1;
    if (page->photometric == RGB && (image->maxval || is_kept))
        image->tupltype = image_usual_tupltype(image);
    image->format = "tiff";
    return !file->report->failed;
}

/* Page `index` of the stack. */
static bool find_page(struct reader *reader, struct tiff_reader *tiff, uint64_t index,
                      struct tiff_page *page)
{
    struct tiff_file *file = &tiff->file;
    if (index && !tiff->stack.is_in_one)
        return tiff_enter(file, tiff->stack.directories[index]) && read_page(reader, page, file);
    *page = tiff->first;
    page->shift = size_mul(index, tiff_page_size(page));
    for (uint32_t i = 0; index && i < page->planes; i++) {
        const uint64_t at = tiff_block(page, i * page->per_plane).at;
        const uint64_t size = tiff_page_size(page) / page->planes;
        if (!tiff_holds(file, at, size, "this image of a stack"))
            return false;
        file->pixels_end = at + size > file->pixels_end ? at + size : file->pixels_end;
    }
    return true;
}

/* The pixels lie anywhere in the input, so there is nothing to get past. */
static bool stay(struct reader *reader)
{
    return !reader->report.failed;
}

static bool joins_channels(const struct reader *reader)
{
    return reader_keeps(reader) || settings_selection(reader->settings, &channel_options)->count;
}

/* Pages come in the file's order, unless they are joined. */
static bool give_next(struct reader *reader, struct tiff_reader *tiff)
{
    const struct tiff_stack *stack = &tiff->stack;
    const bool joins = joins_channels(reader);
    const uint32_t count = joins ? stack->channels : 1;
    struct tiff_page *pages = pool_bytes(&reader->image_pool, count * sizeof *pages);
    const uint64_t given = tiff->pages_given;
    for (uint32_t i = 0; i < count; i++) {
        const bool is_moved = joins && stack->page_of_slot;
        const uint64_t index = is_moved ? stack->page_of_slot[given + i] : given + i;
        if (!pages || !find_page(reader, tiff, index, &pages[i]))
            return false;
    }
    const uint64_t slot = !joins && stack->slot_of_page ? stack->slot_of_page[given] : given;
    tiff->view = (struct tiff_view){stack, pages, count, slot};
    tiff->pages_given += count;
    reader->entry = (struct entry){.image = pages->image,
                                   .state = tiff,
                                   .open = open_view,
                                   .opens_channel = true,
                                   .finish = stay};
    struct image *image = &reader->entry.image;
    if (count > 1) {
        image->channels = count;
        image->spare = count == 2 || count == 4;
    }
    return image_check_row(image, &reader->report) && !reader->report.failed;
}

/* The file is at the stack's first directory. */
static bool start_stack(struct reader *reader, struct tiff_reader *tiff)
{
    pool_clear(&tiff->stack_pool);
    tiff->header = NULL;
    tiff->pages_given = 0;
    if (!read_page(reader, &tiff->first, &tiff->file) ||
        !stack_find(&tiff->stack, &tiff->search, &tiff->first, &tiff->stack_pool))
        return false;
    if (tiff->stack.is_broken && joins_channels(reader))
        report_note(&reader->report, "the pages do not make the stack that the description tells "
                                     "of, so each is an image by itself, whatever its channel");
    return give_next(reader, tiff);
}

static bool read_next(struct reader *reader)
{
    struct tiff_reader *tiff = reader_state(reader, sizeof *tiff, release);
    if (tiff->pages_given < tiff->stack.pages)
        return give_next(reader, tiff);
    tiff->file.next = tiff->stack.next;
    if (tiff_next_image(&tiff->file))
        return start_stack(reader, tiff);
    reader->resume = NULL;
    tiff_skip_file(&tiff->file, reader);
    return false;
}

/* -like needs only the size and the tags, so the pixels may be stored in any way. */
static bool give_outline(struct reader *reader, struct tiff_reader *tiff)
{
    struct tiff_file *file = &tiff->file;
    tiff->stack = (struct tiff_stack){.pages = 1, .channels = 1};
    tiff->first = (struct tiff_page){file, file->directory, .image.format = "tiff"};
    return image_set_size(&tiff->first.image, tiff_integer(file, TAG_WIDTH, 0),
                          tiff_integer(file, TAG_HEIGHT, 0), 1, file->report) &&
           give_next(reader, tiff);
}

static bool read_first(struct reader *reader)
{
    struct tiff_reader *tiff = reader_state(reader, sizeof *tiff, release);
    if (!tiff)
        return false;
    release(tiff);
    tiff->file_pool.report = tiff->stack_pool.report = &reader->report;
    tiff->search = (struct stack_search){.pool = &tiff->file_pool};
    reader->resume = read_next;
    if (!tiff_open(&tiff->file, &tiff->file_pool, reader->source))
        return false;
    return is_for_like(reader) ? give_outline(reader, tiff) : start_stack(reader, tiff);
}

const struct format tiff_format = {.label = &tiff_label,
                                   .read = read_first,
                                   .describe = describe,
                                   .list_stored = tiff_list_stored};
