#include "formats/pnm/pnm.h"

#include "formats/pnm/plain.h"
#include "raster/channels.h"
#include "raster/convert.h"
#include "text/escape.h"
#include "text/number.h"
#include "writing/storage.h"

struct variant {
    bool pnm, plain;
};

static bool check_variant(void *state, struct settings *settings)
{
    if (!((const struct variant *)state)->pnm)
        settings_ignore(settings, (struct idle){"plain", "without -pnm"});
    return true;
}

static const struct option output_rows[] = {
    {"pnm", NULL, "write PGM or PPM instead of PAM", option_flag,
     .at = offsetof(struct variant, pnm)},
    {"plain", NULL, "with -pnm, write decimal text", option_flag,
     .at = offsetof(struct variant, plain)},
};
const struct option_group pnm_output_options = {OPTIONS(output_rows, struct variant, 0),
                                                .check = check_variant};

static const struct option plain_rows[] = {
    {"plain", NULL, "write PBM, PGM and PPM as decimal text", .take = option_flag},
};
const struct option_group pnm_plain_options = {OPTIONS(plain_rows, bool, false)};

bool pnm_writes_text(const struct settings *settings)
{
    const struct variant *variant = settings_of(settings, &pnm_output_options);
    return variant->pnm && variant->plain;
}

static void write_number(struct sink *sink, const char *before, uint64_t number)
{
    sink_commit(sink, format_uint(stpcpy(sink_room(sink, 64), before), number));
}

static void write_pam_header(struct sink *sink, const struct image *image)
{
    write_number(sink, "P7\nWIDTH ", image->width);
    write_number(sink, "\nHEIGHT ", image->height);
    write_number(sink, "\nDEPTH ", image->channels);
    write_number(sink, "\nMAXVAL ", image->maxval);
    if (image->tupltype) {
        sink_text(sink, "\nTUPLTYPE ");
        write_escaped(sink, image->tupltype);
    }
    sink_text(sink, "\nENDHDR\n");
}

static void write_pnm_header(struct sink *sink, const struct image *image, bool plain)
{
    const bool bitmap = pnm_is_bitmap(image);
    write_number(sink, "P", (plain ? 1U : 4U) + (bitmap ? 0U : image->channels == 1 ? 1U : 2U));
    write_number(sink, "\n", image->width);
    write_number(sink, " ", image->height);
    if (!bitmap)
        write_number(sink, "\n", image->maxval);
    sink_text(sink, "\n");
}

static bool write_bits(struct sink *sink, struct raster *raster)
{
    uint32_t x = 0;
    unsigned byte = 0;
    for (struct cursor c = {.raster = raster}; !sink->error && cursor_next(&c);) {
        const uint8_t *levels = c.data;
        for (size_t i = 0, part; i < c.count; i += part) {
            part = x % 8 == 0 && raster->image.width - x >= 8 && c.count - i >= 8 ? 8 : 1;
            if (part == 8)
                byte = (uint8_t) ~(load64(levels + i, false) * BITS_AND_BYTES >> 56);
            else
                byte |= levels[i] ? 0 : 0x80U >> x % 8;
            x = x + part == raster->image.width ? 0 : x + (uint32_t)part;
            if (x % 8 == 0) {
                char *to = sink_room(sink, 1);
                *to = (char)byte;
                sink_commit(sink, to + 1);
                byte = 0;
            }
        }
    }
    return !sink->error && !raster_report(raster)->failed;
}

static bool write_variant(struct output *output, struct raster *raster, struct variant variant)
{
    struct sink *sink = output->sink;
    const bool plain = variant.pnm && variant.plain;
    if (variant.pnm)
        raster = raster_opaque_picture(raster, "PNM");
    if (raster)
        raster = raster_as(raster, level_type(raster->image.maxval),
                           plain ? host_order() : BYTES_BIG, ROWS_TOP_DOWN);
    if (!raster)
        return false;
    const bool bitmap = variant.pnm && pnm_is_bitmap(&raster->image);
    if (variant.pnm)
        write_pnm_header(sink, &raster->image, plain);
    else
        write_pam_header(sink, &raster->image);
    if (plain && output->written)
        report_note(raster_report(raster),
                    "wrote several plain images, though the format allows only one to a file; "
                    "-image=N picks one");
    return plain    ? pnm_write_plain(sink, raster, bitmap)
           : bitmap ? write_bits(sink, raster)
                    : raster_write(raster, sink);
}

bool pnm_write(struct output *output, struct raster *raster)
{
    static const struct storage storage = {.name = "Netpbm", .types = TYPE_BIT(U8) | TYPE_BIT(U16)};
    const struct variant *variant = settings_of(output->settings, &pnm_output_options);
    if (output_keeps(output))
        raster = output_stored(output, raster, &storage);
    return write_variant(output, raster, *variant);
}

bool pnm_write_alike(struct output *output, struct raster *raster)
{
    const bool *plain = settings_of(output->settings, &pnm_plain_options);
    const bool is_pam = raster && !strcmp(raster->image.format, "pam");
    return write_variant(output, raster, (struct variant){!is_pam, *plain});
}

const struct writer pnm_writer = {
    .write = pnm_write, .options = {&pnm_output_options}, .writes_text = pnm_writes_text};
