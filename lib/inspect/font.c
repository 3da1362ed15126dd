#include "inspect/font.h"

#include "text/text.h"

#include <math.h>

/*
 * A glyph is strokes with blanks between them, and a stroke is points of two characters. The first
 * is x, from '0'. The second is y: 'a' is the foot of a descender, 'e' the baseline, 'o' the top of
 * a small letter and 's' that of a digit. In upper case it marks a corner that the pen rounds off,
 * as in a quarter of an ellipse; between two such corners it passes through their middle.
 */
enum { BASELINE = 'e' - 'a', DIGIT_HEIGHT = 's' - 'e', BLANK_WIDTH = 3, ARC_STEPS = 6 };

/* clang-format off */
static const char *const ascii['~' - ' ' + 1] = {
    "", "0s0j 0e0f", "0s0o 3s3o", "4s2e 8s6e 1o9o 0i8i",
    "8p8R0R0L8L8F0F0i 4t4d", "2s4S4M0M0S2s 9k;K;E7E7K9k 9s2e",
    ":e3n1P1S7S7p7N4l0J0E4e9E9l", "0s0o", "3t0Q0l0G3c", "0t3Q3l3G0c", "3s3l 0q6n 6q0n",
    "0k8k 4o4g", "1f1e0b", "0k6k", "0e0f1f1e0e", "6t0d",
    /* 0 to 9 */
    "4s8S8m8k8E4e0E0k0m0S4s", "1q4s4e 1e8e", "0p0S4s8S8o8M5j0e8e",
    "0q1S4s8S8L3l 3l8L8E4e1E0g", "6e6s0i9i", "7s1s0l2N4n8N8E4e1E0g",
    "7r6S5s0S0k0i0E8E8N4n1N0j", "0s8s3e", "4l0L0S8S8L4l 4l0L0E8E8L4l",
    "1f2E3e8E8m8o8S0S0J4j7J8n",
    "0e0f 0m0n", "1f1e0b 1m1n", "8o0k8g", "0m8m 0i8i", "0o8k0g", "0q1S3s7S7p7N5l3K3i 3e3f",
    "8k8N3N3H8H8k 8n8i8G<G<l<S0S0C6c9c",
    /* A to Z */
    "0e5s:e 2i8i", "0l0s4s8S8L4l0l0e5e9E9L4l", ":q9S6s0S0E6e9E:g", "0e0s4s:S:E4e0e",
    "8s0s0e8e 0l7l", "8s0s0e 0l7l", ":q9S6s0S0E6e9E:g:k6k", "0s0e 9s9e 0l9l", "0s0e",
    "6s6i6E0E0h", "0s0e 8s0j 3m9e", "0s0e8e", "0e0s6g<s<e", "0e0s9e9s", "0l0S;S;E0E0l",
    "0e0s4s9S9K4k0k", "0l0S;S;E0E0l 7h;d", "0e0s4s9S9L4l0l 5l9e",
    "8q7S4s0S0p0M4l9K9h9E4e1E0g", "0s:s 5s5e", "0s0j0E9E9j9s", "0s5e:s", "0s3e7r;e>s",
    "0s9e 9s0e", "0s5k:s 5k5e", "0s9s0e9e",
    "3t0t0c3c", "0t6d", "0t3t3c0c", "0n3s6n", "0c8c", "0s2q",
    /* a to z */
    "1n2O4o7O7l7e 7k4k0K0E3e6E7h", "0s0e 0j0O8O8E0E0j", "7n6O4o0O0E4e6E7f",
    "8s8e 8j8O0O0E8E8j", "0j8j8O0O0E4e6E7f", "5s2S2p2e 0o5o", "8o8e8A4a2A1b 8j8O0O0E8E8j",
    "0s0e 0k0O4o7O7l7e", "0o0e 0r0s", "2o2d2A0a 2r2s", "0s0e 6o0i 2k7e", "0s0e",
    "0o0e 0k0O6O6l6e 6l6O<O<l<e", "0o0e 0k0O4o7O7l7e", "0j0O8O8E0E0j", "0o0a 0j0O8O8E0E0j",
    "8o8a 8j8O0O0E8E8j", "0o0e 0j0O5o", "6n5O3o0O0K3j7I7E3e1E0f", "2r2h2E5e 0o5o",
    "7o7e 7i7E3e0E0h0o", "0o4e8o", "0o3e6n9e<o", "0o7e 7o0e", "0o4e 8o3c2A0a", "0o7o0e7e",
    "4t2T2q2n2L0l2L2j2f2C4c", "0t0b", "0t2T2q2n2L4l2L2j2f2C0c", "0j1N4k7H8l",
};
/* clang-format on */

/* What else a unit is likely to have. */
static const struct {
    const char *character, *glyph;
} others[] = {
    {"\xc2\xb0", "0q0S4S4O0O0q"},         /* degree */
    {"\xc2\xb2", "0r1T2t4T4r4Q0m4m"},     /* squared */
    {"\xc2\xb3", "0t4t2q4Q4M0m"},         /* cubed */
    {"\xc2\xb5", "7o7e 7i7E3e0E0h 0o0a"}, /* micro */
    {"\xce\xbc", "7o7e 7i7E3e0E0h 0o0a"}, /* mu */
};

/* Moves past a character. One that the font lacks is a question mark. */
static const char *next_glyph(const char **text)
{
    const char *start = (*text)++;
    if (*start >= ' ' && *start <= '~')
        return ascii[*start - ' '];
    while ((**text & 0xc0) == 0x80)
        ++*text;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (starts_with(start, others[i].character))
            return others[i].glyph;
    return ascii['?' - ' '];
}

/* In pixels, with y upwards from the middle of a digit's bottom stroke. */
struct point {
    double x, y;
};

struct pen {
    double radius, unit; /* a step of the glyphs' grid, in pixels */
    float *ink;          /* of one row of one glyph */
    double y;
    uint32_t width;
};

static struct pen pen_for(uint32_t size)
{
    const double thickness = fmax(1, size / 9.0);
    return (struct pen){.radius = thickness / 2 + 0.08,
                        .unit = (size - thickness) / (double)DIGIT_HEIGHT};
}

/* Whole pixels, so that a glyph looks the same wherever it is. */
static uint32_t advance(const struct pen *pen, const char *glyph)
{
    int right = *glyph ? 0 : BLANK_WIDTH;
    for (; *glyph; glyph += *glyph == ' ' ? 1 : 2)
        right = *glyph - '0' > right ? *glyph - '0' : right;
    return (uint32_t)((right + 2) * pen->unit + 2 * pen->radius + 0.5);
}

static void draw_line(const struct pen *pen, struct point a, struct point b)
{
    const double reach = pen->radius + 0.5, dx = b.x - a.x, dy = b.y - a.y;
    if (pen->y < fmin(a.y, b.y) - reach || pen->y > fmax(a.y, b.y) + reach)
        return;
    for (uint32_t column = 0; column < pen->width; column++) {
        const double x = column + 0.5 - a.x, y = pen->y - a.y;
        const double along = (x * dx + y * dy) / fmax(dx * dx + dy * dy, 1e-9);
        const double nearest = fmin(1, fmax(0, along));
        const double off_x = x - nearest * dx, off_y = y - nearest * dy;
        const double cover = fmin(1, reach - sqrt(off_x * off_x + off_y * off_y));
        pen->ink[column] = fmaxf(pen->ink[column], (float)cover);
    }
}

/* A conic, a little squarer than an ellipse. */
static void draw_arc(const struct pen *pen, struct point a, struct point corner, struct point b)
{
    struct point from = a;
    for (int step = 1; step <= ARC_STEPS; step++) {
        const double t = step / (double)ARC_STEPS;
        const double of_a = (1 - t) * (1 - t), of_corner = 1.6 * t * (1 - t), of_b = t * t;
        const double all = of_a + of_corner + of_b;
        const struct point to = {(of_a * a.x + of_corner * corner.x + of_b * b.x) / all,
                                 (of_a * a.y + of_corner * corner.y + of_b * b.y) / all};
        draw_line(pen, from, to);
        from = to;
    }
}

static bool is_corner(const char *point)
{
    return point[1] < 'a';
}

static struct point point_of(const struct pen *pen, const char *point)
{
    const int x = point[0] - '0', y = point[1] - (is_corner(point) ? 'A' : 'a') - BASELINE;
    return (struct point){x * pen->unit + pen->radius, y * pen->unit};
}

/* Returns the start of the next. */
static const char *draw_stroke(const struct pen *pen, const char *stroke)
{
    struct point from = point_of(pen, stroke);
    for (stroke += 2; *stroke && *stroke != ' '; stroke += 2) {
        const struct point here = point_of(pen, stroke);
        struct point to = here;
        if (is_corner(stroke)) {
            to = point_of(pen, stroke + 2);
            if (is_corner(stroke + 2))
                to = (struct point){(here.x + to.x) / 2, (here.y + to.y) / 2};
            draw_arc(pen, from, here, to);
        } else {
            draw_line(pen, from, to);
        }
        from = to;
    }
    return stroke + (*stroke == ' ');
}

uint32_t font_width(const char *text, uint32_t size)
{
    const struct pen pen = pen_for(size);
    uint32_t width = 0;
    while (*text)
        width += advance(&pen, next_glyph(&text));
    return width;
}

void font_draw_row(float *ink, const char *text, uint32_t size, int64_t row)
{
    struct pen pen = pen_for(size);
    pen.y = (size + (double)DIGIT_HEIGHT * pen.unit) / 2 - ((double)row + 0.5);
    if (fabs(pen.y) > 2.0 * size)
        return;
    for (pen.ink = ink; *text; pen.ink += pen.width) {
        const char *glyph = next_glyph(&text);
        pen.width = advance(&pen, glyph);
        while (*glyph)
            glyph = draw_stroke(&pen, glyph);
    }
}
