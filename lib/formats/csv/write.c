#include "formats/csv/csv.h"

#include "io/jobs.h"
#include "raster/convert.h"
#include "raster/order.h"
#include "text/number.h"
#include "writing/storage.h"

struct style {
    char separator, decimal;
    uint32_t precision; /* significant digits; 0 is as few as give back the same float */
};

bool csv_take_character(const struct argument *argument)
{
    const char *text = argument->text;
    const char *character = !strcmp(text, "tab") || !strcmp(text, "\\t") ? "\t" : text;
    if (strlen(character) != 1 || strchr("0123456789+-aefin\"\r\n", *character))
        return option_refuse(argument, "tab, or one character that is no part of a number");
    *(char *)argument->target = *character;
    return true;
}

static bool check_characters(void *state, struct settings *settings)
{
    const struct style *style = state;
    return style->separator != style->decimal ||
           FAIL(&settings->report, "-separator and -decimal are both \"%c\"; try -separator=';'",
                style->decimal);
}

#define AT(member) .at = offsetof(struct style, member)
static const struct option rows[] = {
    {"precision", "N", "significant digits (as few as keep the value)", option_count, AT(precision),
     .least = 1, .most = 17},
    {"separator", "C", "the character between values (,)", csv_take_character, AT(separator)},
    {"decimal", "C", "the decimal mark (.)", csv_take_character, AT(decimal)},
};
static const struct option_group options = {
    OPTIONS(rows, struct style, .separator = ',', .decimal = '.'), .check = check_characters};

/* A thread's job is about so many samples. */
enum { PIECE_SAMPLES = 16 * 1024 };

struct printing {
    const struct style *style;
    struct raster *raster;
    size_t piece_pixels;
    uint64_t next; /* the first pixel that no piece has yet */
};

struct piece {
    struct job job;
    uint64_t first;
    size_t count; /* of pixels */
    void *samples;
    char *text, *end;
};

static bool read_piece(struct job *job)
{
    struct piece *piece = (struct piece *)job;
    struct printing *printing = job->context;
    struct raster *raster = printing->raster;
    const struct image *image = &raster->image;
    piece->first = printing->next;
    piece->count = at_most(image_pixels(image) - piece->first, printing->piece_pixels);
    printing->next += piece->count;
    if (piece->count && !piece->text) {
        piece->samples = pool_bytes(&job->pool, piece->count * image_pixel_size(image));
        piece->text = pool_bytes(&job->pool, piece->count * image->channels * NUMBER_TEXT_MAX);
    }
    return piece->count && piece->samples && piece->text &&
           raster->read(raster, piece->first, piece->count, piece->samples);
}

static char *print_sample(char *to, enum sample_type type, const void *samples, size_t i,
                          int precision)
{
    const bool negative = type == I64 && ((const int64_t *)samples)[i] < 0;
    double value;
    if (type == I64 || type == U64) {
        const uint64_t bits = ((const uint64_t *)samples)[i], size = negative ? -bits : bits;
        if (!precision)
            return format_uint(stpcpy(to, negative ? "-" : ""), size);
        value = negative ? -(double)size : (double)size;
    } else {
        value = type == F32 ? ((const float *)samples)[i] : ((const double *)samples)[i];
    }
    return precision ? format_rounded(to, value, precision) : format_double(to, value);
}

/* Each of the samples from `first` on is followed by the separator. */
static char *print_samples(char *to, const struct printing *printing, const void *samples,
                           size_t first, size_t count)
{
    const struct style *style = printing->style;
    const enum sample_type type = printing->raster->image.type;
    if (type == F32 && !style->precision)
        return format_floats(to, (const float *)samples + first, count, style->separator,
                             style->decimal);
    for (size_t i = first; i < first + count; i++) {
        char *end = print_sample(to, type, samples, i, (int)style->precision);
        char *point = strchr(to, '.');
        if (point)
            *point = style->decimal;
        *end = style->separator;
        to = end + 1;
    }
    return to;
}

static void print_piece(struct job *job)
{
    struct piece *piece = (struct piece *)job;
    const struct printing *printing = job->context;
    const size_t width = printing->raster->image.width, channels = printing->raster->image.channels;
    char *to = piece->text;
    for (size_t done = 0; done < piece->count;) {
        const size_t left_in_row = width - (size_t)((piece->first + done) % width);
        const size_t count = at_most(piece->count - done, left_in_row);
        to = print_samples(to, printing, piece->samples, done * channels, count * channels);
        if (count == left_in_row)
            to[-1] = '\n';
        done += count;
    }
    piece->end = to;
}

/* Whole rows where one fits, since rows that are stored bottom up are read quickest so. */
static size_t piece_pixels(const struct image *image)
{
    const size_t pixels = (size_t)divide_up(PIECE_SAMPLES, image->channels);
    return pixels < image->width ? pixels : pixels - pixels % image->width;
}

/* Text has no place for a no-data value, so holes are NaN. */
static struct raster *printable(struct output *output, struct raster *raster)
{
    static const struct storage storage = {.name = "CSV", .types = ALL_TYPES_BUT_HALF};
    if (raster && raster->image.type != I64 && raster->image.type != U64)
        raster = raster_real(raster, NULL);
    raster = output_stored(output, raster, &storage);
    return raster_orient(raster_byte_order(raster, host_order()), ROWS_TOP_DOWN);
}

static bool write_csv(struct output *output, struct raster *raster)
{
    raster = printable(output, raster);
    struct printing *printing = raster ? pool_object(raster->pool, sizeof *printing, NULL) : NULL;
    if (!printing)
        return false;
    printing->style = settings_of(output->settings, &options);
    printing->raster = raster;
    printing->piece_pixels = piece_pixels(&raster->image);
    const struct job_plan plan = {.job_size = sizeof(struct piece),
                                  .prepare = read_piece,
                                  .run = print_piece,
                                  .context = printing,
                                  .bytes = image_size(&raster->image)};
    struct jobs *jobs = jobs_new(raster->pool, &plan);
    struct sink *sink = output->sink;
    if (output->written)
        sink_text(sink, "\n");
    for (const struct piece *piece; !sink->error && (piece = jobs_next(jobs));)
        sink_write(sink, piece->text, (size_t)(piece->end - piece->text));
    return !sink->error && !raster_report(raster)->failed;
}

const struct writer csv_writer = {.write = write_csv, .options = {&options}};
