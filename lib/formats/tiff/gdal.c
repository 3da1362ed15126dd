#include "formats/tiff/gdal.h"

#include "formats/tiff/geo.h"
#include "formats/tiff/xml.h"

static const char *item_value(const struct xml_element *item, struct pool *pool)
{
    return xml_unescape(xml_all(xml_unescape(item->content, pool)), pool);
}

void gdal_read_channels(const struct tiff_tags *tags, struct channel *channels, uint32_t count)
{
    if (count == 1)
        geo_read_heights(tags, channels);
    struct xml_span rest = xml_all(tags_text(tags, TAG_GDAL_METADATA));
    for (struct xml_element item; xml_next(&rest, "Item", &item);) {
        const double sample = xml_number(xml_attribute(&item, "sample"), -1);
        const struct xml_span role = xml_attribute(&item, "role");
        if (sample < 0 || sample >= count)
            continue;
        struct channel *channel = &channels[(size_t)sample];
        if (xml_is(role, "scale"))
            channel->gain = xml_number(item.content, 1);
        else if (xml_is(role, "offset"))
            channel->offset = xml_number(item.content, 0);
        else if (xml_is(role, "unittype"))
            channel->unit = item_value(&item, tags->pool);
        else if (xml_is(role, "description"))
            channel->name = item_value(&item, tags->pool);
    }
}
