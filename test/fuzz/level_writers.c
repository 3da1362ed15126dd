/* The PNG, Netpbm and RAW writers, fed with a kept stream. The size picks which, and how. */
#include "harness.h"

#include "cli/mapping_options.h"
#include "formats/png/png.h"
#include "formats/pnm/pnm.h"
#include "formats/raw/raw.h"

static struct raster *levels_of(const struct output *output, struct raster *raster)
{
    return map_raster(raster, settings_mapping(output->settings));
}

static bool write_png(struct output *output, struct raster *raster)
{
    return png_write(output, levels_of(output, raster));
}

static bool write_pnm(struct output *output, struct raster *raster)
{
    return pnm_write(output, levels_of(output, raster));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct writer png = {.write = write_png, .options = {&mapping_options}};
    static const struct writer pnm = {.write = write_pnm,
                                      .options = {&mapping_options, &pnm_output_options}};
    static const struct writer raw = {.write = raw_write,
                                      .options = {&raw_type_options, &raw_output_options}};
    static const char *const mappings[] = {"", "", "-invalid=ff0000",
                                           "-range=90% -palette=diverging", "-maxval=255"};
    const char *mapping = mappings[size % COUNT_OF(mappings)];
    if (size % 2)
        return fuzz_write(&png, &png_format, mapping, data, size);
    if (size % 4)
        return fuzz_write(&pnm, &pnm_format, size % 3 ? mapping : "-pnm", data, size);
    if (size % 3)
        return fuzz_write(&raw, &raw_format, size % 5 ? "" : "-type=short", data, size);
    return fuzz_write(&raw, NULL, "-noheader", data, size);
}
