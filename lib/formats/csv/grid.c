#include "formats/csv/grid.h"

#include "formats/csv/cell.h"
#include "raster/convert.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

#define PADDING " \t,;"

struct grid_header grid_header_none(void)
{
    return (struct grid_header){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
}

void grid_take_line(struct grid_header *header, const char *text, const char *end)
{
    const struct {
        const char *key;
        double *value;
    } keys[] = {
        {"ncols", &header->columns},         {"nrows", &header->rows},
        {"nodata_value", &header->nodata},   {"null:", &header->nodata},
        {"xllcorner", &header->left},        {"yllcorner", &header->bottom},
        {"xllcenter", &header->left_centre}, {"yllcenter", &header->bottom_centre},
        {"cellsize", &header->cell_width},   {"cellsize", &header->cell_height},
        {"dx", &header->cell_width},         {"dy", &header->cell_height},
    };
    text += strspn(text, " \t");
    const size_t length = strcspn(text, PADDING "\r\n");
    struct cell cell = {.text = text + length + strspn(text + length, PADDING), .end = end};
    while (cell.end > cell.text && strchr(PADDING, cell.end[-1]))
        cell.end--;
    cell_interpret(&cell, &(struct dialect){0});
    for (size_t i = 0; cell.kind == CELL_NUMBER && i < COUNT_OF(keys); i++)
        if (strlen(keys[i].key) == length && !strncasecmp(text, keys[i].key, length))
            *keys[i].value = decimal_to_double(&cell.number);
}

bool grid_check_size(const struct grid_header *header, const struct image *image,
                     struct report *report)
{
    if (isnan(header->columns) || isnan(header->rows) ||
        (header->columns == image->width && header->rows == (double)image->height))
        return true;
    return FAIL(report, "the grid's header says %.9gx%.9g, but its lines make %" PRIu32 "x%" PRIu64,
                header->columns, header->rows, image->width, image->height);
}

void grid_mark_holes(const struct grid_header *header, struct image *image)
{
    const double meant = nodata_meant(header->nodata);
    const double nodata = image->type == F32 ? (float)meant : meant;
    if (isfinite(nodata)) {
        image->holes = HOLES_MARKED;
        image->nodata = nodata;
    }
}

void grid_place(const struct grid_header *header, struct place *place, struct pool *pool)
{
    const double width = header->cell_width, height = header->cell_height;
    const double left = isnan(header->left) ? header->left_centre - width / 2 : header->left;
    const double bottom =
        isnan(header->bottom) ? header->bottom_centre - height / 2 : header->bottom;
    const double top = bottom + header->rows * height;
    if (!(width > 0 && height > 0 && isfinite(left + top + width)))
        return;
    struct grid *grid = pool_object(pool, sizeof *grid, NULL);
    if (!grid)
        return;
    *grid =
        (struct grid){.dimension = 2, .origin = {left, top}, .steps = {{width, 0}, {0, -height}}};
    place->kind = PLACE_LINEAR;
    place->grid = grid;
}
