#include "formats/exr/describe.h"

#include "reading/format.h"
#include "text/text.h"

#include <inttypes.h>
#include <stdio.h>

static const char *const compressions[] = {"NONE", "RLE",  "ZIPS", "ZIP",  "PIZ",   "PXR24",
                                           "B44",  "B44A", "DWAA", "DWAB", "HTJ2K", "HTJ2K"};

/* Names with commas between them. Those that would take it past `room` are only counted. */
struct list {
    struct buffer *text;
    size_t room, unlisted;
};

/* Three of these fit in a message. */
enum { BRIEF = 260 };

static struct list list_new(struct pool *pool, size_t room)
{
    return (struct list){buffer_new(pool), room, 0};
}

static void list_add(struct list *list, const char *name, size_t length)
{
    if (!list->text || list->unlisted || list->text->size + length > list->room) {
        list->unlisted++;
        return;
    }
    buffer_append(list->text, ", ", list->text->size ? 2 : 0);
    buffer_append(list->text, name, length);
}

static void list_add_name(struct list *list, const char *name)
{
    list_add(list, name, strlen(name));
}

static const char *list_finish(struct list *list, const char *if_empty)
{
    if (list->text && list->unlisted)
        text_print(list->text, " and %zu more", list->unlisted);
    const char *text = list->text ? text_finish(list->text) : NULL;
    return text && *text ? text : if_empty;
}

static void add_layers(struct list *list, const struct exr_part *part)
{
    for (const struct exr_channel *c = part->channels; c < exr_channels_end(part); c++)
        if (c->layer == c && exr_layer_length(c))
            list_add(list, c->name, exr_layer_length(c));
}

static const char *chosen_names(const struct exr_choice *choice, struct pool *pool, size_t room)
{
    struct list list = list_new(pool, room);
    for (size_t i = 0; i < choice->count; i++)
        list_add_name(&list, choice->channels[i]->name);
    return list_finish(&list, "");
}

static void describe_channels(const struct exr_part *part, struct fields *meta)
{
    struct list layers = list_new(meta->pool, SIZE_MAX), names = list_new(meta->pool, SIZE_MAX);
    struct list types = list_new(meta->pool, SIZE_MAX);
    add_layers(&layers, part);
    for (const struct exr_channel *c = part->channels; c < exr_channels_end(part); c++) {
        list_add_name(&names, c->name);
        list_add_name(&types, sample_traits[c->type].name);
    }
    fields_add_string(meta, "layers", list_finish(&layers, ""));
    fields_add_string(meta, "channel_names", list_finish(&names, ""));
    fields_add_string(meta, "channel_types", list_finish(&types, ""));
}

void exr_describe(const struct exr_part *part, const struct exr_choice *choice, struct fields *meta)
{
    const int32_t *window = part->window;
    char text[64];
    if (part->name)
        fields_add_string(meta, "name", part->name);
    snprintf(text, sizeof text, "%u", part->compression);
    const bool is_known = part->compression < COUNT_OF(compressions);
    fields_add_string(meta, "compression", is_known ? compressions[part->compression] : text);
    snprintf(text, sizeof text, "%" PRId32 " %" PRId32 " %" PRId32 " %" PRId32, window[0],
             window[1], window[2], window[3]);
    fields_add(meta, FIELD_LIST, "data_window", text, "");
    snprintf(text, sizeof text, "%" PRIu32 " %" PRIu32, part->chunk_width, part->chunk_height);
    if (part->is_tiled)
        fields_add(meta, FIELD_LIST, "tile", text, "");
    describe_channels(part, meta);
    fields_add_string(meta, "chosen", chosen_names(choice, meta->pool, SIZE_MAX));
    struct report refusal = {0};
    if (!exr_is_readable(part) && !exr_refuse_part(part, &refusal))
        fields_add_string(meta, "refused", refusal.error);
}

void exr_note_left_out(const struct exr_part *part, const struct exr_choice *choice,
                       const char *option, bool offers_keep, struct pool *pool)
{
    struct list layers = list_new(pool, BRIEF), others = list_new(pool, BRIEF);
    add_layers(&layers, part);
    for (const struct exr_channel *c = part->channels; c < exr_channels_end(part); c++)
        if ((!exr_layer_length(c) || c->layer == choice->channels[0]->layer) &&
            !exr_is_chosen(choice, c))
            list_add_name(&others, c->name);
    const char *taken = chosen_names(choice, pool, BRIEF);
    const char *left = list_finish(&others, ""), *all = list_finish(&layers, "");
    if (!pool->report->failed)
        report_note(pool->report, "took %s%s%s%s%s; %s=NAME picks another%s", taken,
                    *left ? " and left out " : "", left, *all ? "; the layers are " : "", all,
                    option, offers_keep ? ", and -keep keeps all" : "");
}

bool exr_refuse_layer(const struct exr_part *parts, size_t count, const char *layer,
                      struct pool *pool)
{
    struct list layers = list_new(pool, BRIEF), root = list_new(pool, BRIEF);
    struct list names = list_new(pool, BRIEF);
    for (const struct exr_part *part = parts; part < parts + count; part++) {
        add_layers(&layers, part);
        for (const struct exr_channel *c = part->channels; c < exr_channels_end(part); c++)
            if (!exr_layer_length(c))
                list_add_name(&root, c->name);
        if (part->name)
            list_add_name(&names, part->name);
    }
    const char *named = list_finish(&names, "");
    return FAIL(pool->report,
                "-layer=%.60s matches nothing; layers: %s; channels in no layer: %s%s%s", layer,
                list_finish(&layers, "none"), list_finish(&root, "none"), *named ? "; parts: " : "",
                named);
}

/* oiiotool would turn integers that stand beside other samples into fractions. */
static const char *recompressor(const struct exr_part *part)
{
    for (const struct exr_channel *c = part->channels; c < exr_channels_end(part); c++)
        if (c->type == U32)
            return "exrmaketiled -z zip in.exr out.exr";
    return "oiiotool -a in.exr --compression zip -o out.exr";
}

/* Sub-sampled files are often B44 too, but oiiotool cannot read them. */
bool exr_refuse_part(const struct exr_part *part, struct report *report)
{
    if (part->is_deep)
        return FAIL(report, "deep data is not supported; if it has an A channel, flatten it with: "
                            "oiiotool in.exr --flatten -o out.exr");
    if (part->is_subsampled)
        return FAIL(report, "sub-sampled channels are not supported; use: vips copy in.exr t.fits "
                            "&& " TOOL("fitstopfm") " -rgb t.fits");
    if (part->compression >= COUNT_OF(compressions))
        return FAIL(report, "compression %u is unknown", part->compression);
    return FAIL(report, "%s compression is not supported; %sconvert it with: %s",
                compressions[part->compression],
                part->compression >= EXR_HTJ2K ? "given tools built on OpenEXR 3.4, " : "",
                recompressor(part));
}
