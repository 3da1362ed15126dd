/* Expressions: compiled, and computed over a grey image of each real type and a colour one. */
#include "compute/calculate.h"

#include <math.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { INPUTS = 3 };

static bool read_samples(struct raster *raster, uint64_t first, size_t count, void *to)
{
    static const double values[] = {0, 1, -2.5, NAN, INFINITY, 1e38, -1e-40};
    const struct image *image = &raster->image;
    for (size_t i = 0; i < count * image->channels; i++) {
        const double *value = &values[(first * image->channels + i) % COUNT_OF(values)];
        samples_from_double((uint8_t *)to + i * sample_traits[image->type].size, image->type, value,
                            1);
    }
    return true;
}

static struct raster *input(struct pool *pool, enum sample_type type, uint32_t channels,
                            enum row_order order)
{
    const struct image image = {
        .width = 37, .height = 7, .channels = channels, .type = type, .row_order = order};
    return raster_new(pool, sizeof(struct raster), &image, read_samples, true);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct report report = {0};
    struct pool pool = {.report = &report};
    struct raster *inputs[INPUTS] = {input(&pool, F32, 1, ROWS_BOTTOM_UP),
                                     input(&pool, F64, 1, ROWS_TOP_DOWN),
                                     input(&pool, F32, 3, ROWS_TOP_DOWN)};
    char *text = strndup((const char *)data, size);
    struct expression expression;
    if (!text || report.failed)
        abort();
    const struct result_form form = {size % 2 != 0, size % 2 ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP};
    const bool computed = expression_compile(&expression, text, INPUTS, &pool) &&
                          raster_drain(raster_calculate(&expression, inputs, form));
    if (computed == report.failed)
        abort();
    free(text);
    pool_clear(&pool);
    return 0;
}
