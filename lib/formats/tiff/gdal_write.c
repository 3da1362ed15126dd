#include "formats/tiff/gdal.h"
#include "formats/tiff/xml.h"
#include "text/number.h"
#include "text/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

struct item {
    const char *name, *role, *domain, *value;
    uint32_t channel; /* from 1; 0 if it is about the whole image */
};

static void append_item(struct buffer *xml, const struct item *item)
{
    if (!item->name || !item->value)
        return;
    text_append(xml, xml->size ? "  <Item" : "<GDALMetadata>\n  <Item");
    xml_append_attribute(xml, "name", item->name);
    if (item->channel)
        xml_append_number(xml, "sample", item->channel - 1);
    xml_append_attribute(xml, "role", item->role);
    xml_append_attribute(xml, "domain", item->domain);
    text_append(xml, ">");
    xml_append_escaped(xml, item->value, true);
    text_append(xml, "</Item>\n");
}

static void append_channel(struct buffer *xml, const struct image *image, uint32_t number)
{
    const struct channel channel = image_channel(image, number - 1);
    const bool is_alpha = image->alpha && number == image->channels;
    const char *unit = channel.unit || is_alpha ? channel.unit : image->unit;
    if (channel.gain != 1 || channel.offset != 0) {
        char gain[NUMBER_TEXT_MAX], offset[NUMBER_TEXT_MAX];
        format_double(gain, channel.gain);
        format_double(offset, channel.offset);
        append_item(xml, &(struct item){"OFFSET", "offset", NULL, offset, number});
        append_item(xml, &(struct item){"SCALE", "scale", NULL, gain, number});
    }
    append_item(xml, &(struct item){"UNITTYPE", "unittype", NULL, unit, number});
    append_item(xml, &(struct item){"DESCRIPTION", "description", NULL, channel.name, number});
}

/* Items with a role are written from the channels, but for the colour that a band stands for. */
static bool still_holds(const struct item *item, bool computed)
{
    static const char of_the_pixels[] = "IMAGE_STRUCTURE GEOLOCATION RPC TILING_SCHEME";
    static const char of_the_values[] =
        "NODATA_VALUES _FillValue missing_value scale_factor "
        "add_offset units valid_range actual_range valid_min valid_max";
    if (!item->name || starts_with(item->name, "STATISTICS_"))
        return false;
    if (item->role)
        return !strcmp(item->role, "colorinterp") && !computed;
    return !is_among(item->domain, of_the_pixels) &&
           !(computed && is_among(item->name, of_the_values));
}

static struct item read_item(const struct xml_element *element, struct pool *pool)
{
    const char *once = xml_unescape(element->content, pool);
    return (struct item){.name = xml_unescape(xml_attribute(element, "name"), pool),
                         .role = xml_unescape(xml_attribute(element, "role"), pool),
                         .domain = xml_unescape(xml_attribute(element, "domain"), pool),
                         .value = xml_unescape(xml_all(once), pool)};
}

/* An item about a band goes to the first channel that was made from that band. */
static void append_kept(struct buffer *xml, const char *source, const struct image *image)
{
    struct pool lasting = {.report = xml->report}, brief = {.report = xml->report};
    uint16_t *channel_of = pool_object(&lasting, (IMAGE_CHANNELS_MAX + 1) * sizeof(uint16_t), NULL);
    for (uint32_t number = image->channels; channel_of && number; number--)
        channel_of[(uint16_t)image_channel(image, number - 1).source] = (uint16_t)number;
    struct xml_span rest = xml_all(source);
    for (struct xml_element element; channel_of && xml_next(&rest, "Item", &element);) {
        const double sample = xml_number(xml_attribute(&element, "sample"), -1);
        struct item item = read_item(&element, &brief);
        if (sample >= 0 && sample < (double)IMAGE_CHANNELS_MAX)
            item.channel = channel_of[(size_t)sample + 1];
        if ((sample < 0 || item.channel) && still_holds(&item, description_of(image)->computed))
            append_item(xml, &item);
        pool_clear(&brief);
    }
    pool_clear(&lasting);
}

void gdal_write_metadata(struct tiff_tags *to, const struct tiff_tags *header,
                         const struct image *image)
{
    struct buffer *xml = buffer_new(to->pool);
    if (!xml)
        return;
    if (tags_text(header, TAG_GDAL_METADATA))
        append_kept(xml, tags_text(header, TAG_GDAL_METADATA), image);
    for (uint32_t number = 1; number <= image->channels; number++)
        append_channel(xml, image, number);
    if (!xml->size)
        return;
    text_append(xml, "</GDALMetadata>");
    tags_set_text(to, TAG_GDAL_METADATA, text_finish(xml));
}

/* The largest 64-bit integers have no double, and stand for the power of two above them. */
void gdal_write_nodata(struct tiff_tags *to, enum sample_type type, double nodata)
{
    char text[NUMBER_TEXT_MAX];
    const uint64_t most = type == I64 ? INT64_MAX : UINT64_MAX;
    if (sample_traits[type].is_float)
        format_double(text, nodata);
    else if (nodata >= (double)most)
        format_uint(text, most);
    else
        snprintf(text, sizeof text, "%.0f", nodata + 0);
    tags_set_text(to, TAG_GDAL_NODATA, text);
}
