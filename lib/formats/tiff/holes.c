#include "formats/tiff/holes.h"

#include "raster/convert.h"

struct holes {
    struct raster raster;
    struct raster *values, *mask;
    const struct tiff_page *page;
    uint32_t first_plane;
    uint64_t hole; /* the bytes of one sample */
};

static struct holes *holes_new(struct raster *values, raster_read_fn *read)
{
    values = raster_with_room_for_holes(values);
    struct holes *holes =
        values ? raster_new(values->pool, sizeof *holes, &values->image, read, true) : NULL;
    if (!holes)
        return NULL;
    struct image sample = values->image;
    sample.channels = 1;
    sample.alpha = false;
    fill_with_holes(&holes->hole, &sample, 1);
    holes->values = values;
    return holes;
}

static bool mark_sparse(struct raster *raster, uint64_t y, uint32_t x, size_t count, void *to)
{
    const struct holes *holes = (struct holes *)raster;
    const struct tiff_page *page = holes->page;
    const size_t size = sample_traits[raster->image.type].size,
                 step = image_pixel_size(&raster->image);
    for (size_t done = 0, part; done < count; done += part) {
        const uint64_t block = y / page->block_rows * page->across + (x + done) / page->block_width;
        part = at_most(page->block_width - (x + done) % page->block_width, count - done);
        for (size_t i = 0; i < raster->image.channels; i++) {
            const uint64_t plane = page->planes > 1 ? holes->first_plane + i : 0;
            if (!tiff_block(page, plane * page->per_plane + block).size)
                copy_strided((uint8_t *)to + done * step + i * size, (ptrdiff_t)step, &holes->hole,
                             0, size, part);
        }
    }
    return !raster_report(raster)->failed;
}

static bool read_sparse(struct raster *raster, uint64_t first, size_t count, void *to)
{
    struct raster *values = ((struct holes *)raster)->values;
    return values->read(values, first, count, to) &&
           raster_read_pieces(raster, first, count, to, mark_sparse);
}

struct raster *tiff_with_sparse_holes(struct raster *raster, const struct tiff_page *page,
                                      uint32_t number)
{
    struct holes *holes = page->sparse ? holes_new(raster, read_sparse) : NULL;
    if (!holes)
        return page->sparse ? NULL : raster;
    holes->page = page;
    holes->first_plane = number ? number - 1 : 0;
    return &holes->raster;
}

/* One sample of the mask stands for a whole pixel, or for one sample of it. */
static void apply_mask(const struct holes *holes, uint8_t *to, const uint8_t *mask, size_t pixels)
{
    const struct image *image = &holes->raster.image;
    const size_t size = sample_traits[image->type].size;
    const size_t count = pixels * holes->mask->image.channels;
    const size_t covered = image->channels / holes->mask->image.channels;
    for (size_t start = 0, end; start < count; start = end) {
        const uint8_t *zero = memchr(mask + start, 0, count - start);
        if (!zero)
            break;
        for (start = end = (size_t)(zero - mask); end < count && !mask[end];)
            end++;
        copy_strided(to + start * covered * size, (ptrdiff_t)size, &holes->hole, 0, size,
                     (end - start) * covered);
    }
}

static bool read_masked(struct raster *raster, uint64_t first, size_t count, void *to)
{
    const struct holes *holes = (struct holes *)raster;
    struct raster *mask = holes->mask;
    uint8_t *block = raster_block(mask);
    if (!block || !holes->values->read(holes->values, first, count, to))
        return false;
    for (size_t done = 0, part; done < count; done += part) {
        part = at_most(count - done, raster_block_pixels(mask));
        if (!mask->read(mask, first + done, part, block))
            return false;
        apply_mask(holes, (uint8_t *)to + done * image_pixel_size(&raster->image), block, part);
    }
    return true;
}

static bool mask_fits(const struct image *mask, const struct image *image)
{
    return mask->width == image->width && mask->height == image->height && mask->type == U8 &&
           (mask->channels == 1 || mask->channels == image->channels);
}

struct raster *tiff_with_mask(struct raster *raster, const struct tiff_page *page, uint32_t number)
{
    if (!raster || !tiff_next_mask(page->file))
        return raster;
    struct report *report = raster_report(raster);
    struct tiff_page *mask = pool_bytes(raster->pool, sizeof *mask);
    if (!mask || !tiff_read_page(mask, page->file))
        return NULL;
    if (!mask_fits(&mask->image, &page->image)) {
        report_note(report, "ignored a mask that differs from its image in size or depth");
        return raster;
    }
    struct report refusal = {0};
    if (!tiff_check_coding(mask, &refusal)) {
        report_error(report, "the mask: %s", refusal.error);
        return NULL;
    }
    struct holes *holes = holes_new(raster, read_masked);
    if (holes)
        holes->mask = tiff_samples(mask, mask->image.channels > 1 ? number : 0, raster->pool);
    return holes && holes->mask ? &holes->raster : NULL;
}
