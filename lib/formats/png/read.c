#include "formats/png/png.h"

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

static void describe_png(struct reader *reader, struct description *description)
{
    if (!description->listing)
        return;
    struct fields *meta = &description->listing->header;
    const struct png *png = reader->entry.state;
    fields_add_count(meta, "bit_depth", png->depth);
    fields_add_count(meta, "colour_type", png->type);
    fields_add(meta, FIELD_LITERAL, "interlaced", png->interlaced ? "true" : "false", "");
}

static bool read_png(struct reader *reader)
{
    struct png *png = png_open(&reader->image_pool, reader->source, SIZE_HUGE);
    if (png)
        reader->entry = (struct entry){
            .image = png->image, .state = png, .open = open_png, .finish = finish_png};
    return png != NULL;
}

const struct format png_format = {.label = &png_label, .read = read_png, .describe = describe_png};
