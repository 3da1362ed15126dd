#include "formats/csv.h"

#include "raster/convert.h"
#include "text/number.h"

bool csv_write(struct sink *sink, struct raster *raster, const struct csv_options *csv,
               const struct write_options *options)
{
    raster = raster_as(raster, F32, host_order(), ROWS_TOP_DOWN);
    if (!raster)
        return false;
    if (options->written)
        sink_text(sink, "\n");
    const size_t channels = raster->image.channels, row = raster->image.width * channels;
    size_t left = row;
    for (struct cursor c = {.raster = raster}; !sink->error && cursor_next(&c);) {
        const float *samples = c.data;
        for (size_t i = 0; i < c.count * channels; i++) {
            char *to = sink_room(sink, NUMBER_TEXT_MAX);
            char *end = csv->precision ? format_rounded(to, samples[i], (int)csv->precision)
                                       : format_float(to, samples[i]);
            char *point = csv->decimal == '.' ? NULL : strchr(to, '.');
            if (point)
                *point = csv->decimal;
            *end = (char)(--left ? csv->separator : '\n');
            left = left ? left : row;
            sink_commit(sink, end + 1);
        }
    }
    return !sink->error && !raster_report(raster)->failed;
}
