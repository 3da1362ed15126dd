#include "inspect/terminal.h"

#include "io/system.h"
#include "raster/order.h"
#include "text/number.h"

#include <stdlib.h>

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static uint32_t size_from(const char *name, uint32_t otherwise)
{
    uint64_t value;
    return parse_uint(variable(name), &value) && value && value <= UINT16_MAX ? (uint32_t)value
                                                                              : otherwise;
}

static enum terminal_colours colours_claimed(void)
{
    const char *name = variable("TERM"), *claim = variable("COLORTERM");
    if (*variable("NO_COLOR") || !strcmp(name, "dumb"))
        return COLOURS_NONE;
    if (!strcmp(claim, "truecolor") || !strcmp(claim, "24bit") || strstr(name, "-direct"))
        return COLOURS_24_BIT;
    return COLOURS_256;
}

void terminal_detect(struct terminal *terminal)
{
    if (!terminal->colours)
        terminal->colours = colours_claimed();
    if (!terminal->columns && !system_window(&terminal->columns, &terminal->lines)) {
        terminal->columns = size_from("COLUMNS", 80);
        terminal->lines = size_from("LINES", 24);
    }
}

struct rgb {
    int value[3];
};

/* What is transparent shows middle grey. */
static struct rgb pixel_at(const struct image *image, const uint8_t *rows, size_t index)
{
    const uint8_t *pixel = rows + index * image->channels;
    const int alpha = image->alpha ? pixel[image->channels - 1] : 255;
    struct rgb rgb;
    for (size_t i = 0; i < 3; i++)
        rgb.value[i] = (pixel[i % image_colours(image)] * alpha + 128 * (255 - alpha) + 127) / 255;
    return rgb;
}

/* The nearer of xterm's 6x6x6 cube and its 24 greys. */
static int nearest_of_256(struct rgb rgb)
{
    const int mean = (rgb.value[0] + rgb.value[1] + rgb.value[2]) / 3;
    const int grey_step = mean < 8 ? 0 : mean > 238 ? 23 : (mean - 3) / 10;
    int cube = 0, cube_error = 0, grey_error = 0;
    for (size_t i = 0; i < 3; i++) {
        const int v = rgb.value[i], step = v < 48 ? 0 : v < 115 ? 1 : (v - 35) / 40;
        const int off_cube = v - (step ? 55 + 40 * step : 0), off_grey = v - (8 + 10 * grey_step);
        cube = cube * 6 + step;
        cube_error += off_cube * off_cube;
        grey_error += off_grey * off_grey;
    }
    return grey_error < cube_error ? 232 + grey_step : 16 + cube;
}

/* `layer` is 38 for the foreground and 48 for the background. `current` saves repeating it. */
static void set_colour(const struct terminal *terminal, int layer, struct rgb rgb, int *current,
                       struct sink *sink)
{
    const int *v = rgb.value;
    const int code =
        terminal->colours == COLOURS_256 ? nearest_of_256(rgb) : v[0] << 16 | v[1] << 8 | v[2];
    if (code != *current && terminal->colours == COLOURS_256)
        sink_print(sink, "\033[%d;5;%dm", layer, code);
    else if (code != *current)
        sink_print(sink, "\033[%d;2;%d;%d;%dm", layer, v[0], v[1], v[2]);
    *current = code;
}

static void draw_line(const struct terminal *terminal, const struct image *image,
                      const uint8_t *rows, size_t count, struct sink *sink)
{
    static const char ramp[] = " .:-=+*#%@", upper_half_block[] = "\xe2\x96\x80";
    int foreground = -1, background = -1;
    for (size_t x = 0; x < image->width; x++) {
        const struct rgb top = pixel_at(image, rows, x);
        if (terminal->colours == COLOURS_NONE) {
            const int luma = (54 * top.value[0] + 183 * top.value[1] + 19 * top.value[2]) / 256;
            sink_write(sink, &ramp[(size_t)luma * (sizeof ramp - 1) / 256], 1);
            continue;
        }
        set_colour(terminal, 38, top, &foreground, sink);
        if (count == 2)
            set_colour(terminal, 48, pixel_at(image, rows, image->width + x), &background, sink);
        sink_text(sink, upper_half_block);
    }
    sink_text(sink, terminal->colours == COLOURS_NONE ? "\n" : "\033[0m\n");
}

bool terminal_draw(const struct terminal *terminal, struct raster *levels, struct sink *sink)
{
    levels = raster_orient(levels, ROWS_TOP_DOWN);
    if (!levels)
        return false;
    const struct image *image = &levels->image;
    uint8_t *rows = pool_bytes(levels->pool, 2 * image_pixel_size(image) * image->width);
    for (uint64_t y = 0; rows && y < image->height; y += terminal_rows_per_line(terminal)) {
        const size_t count = at_most(image->height - y, terminal_rows_per_line(terminal));
        if (!levels->read(levels, y * image->width, count * image->width, rows))
            return false;
        draw_line(terminal, image, rows, count, sink);
    }
    return rows != NULL;
}
