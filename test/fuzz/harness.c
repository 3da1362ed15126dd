#include "harness.h"

#include "codecs/checksum.h"
#include "inspect/record.h"
#include "raster/convert.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A pipe holds this much. Compression lets a small input be a vast image, which only takes time. */
enum { INPUT_MAX = 65536, WORK_MAX = 1 << 20, IMAGES_MAX = 200 };

enum manner { CONVERTING, LISTING, KEEPING };

struct outcome {
    bool failed, abandoned;
    uint32_t crc;
};

static void read_image(struct reader *reader, struct outcome *outcome, size_t *work)
{
    static struct sink nowhere = {.error = 1};
    struct record record;
    record_describe(&record, reader, "-");
    record_write_json(&record, &nowhere);
    record_write_text(&record, &nowhere);
    if (!reader->entry.image.width)
        return;
    struct raster *raster = raster_cast(reader_raster(reader), F32);
    if (!reader->listing)
        raster = raster_as(raster, F32, BYTES_BIG, ROWS_BOTTOM_UP);
    for (struct cursor c = {.raster = raster}; *work < WORK_MAX && cursor_next(&c);) {
        *work += c.count * image_pixel_size(&raster->image);
        outcome->crc = crc32_add(outcome->crc, c.data, c.count * image_pixel_size(&raster->image));
    }
}

static struct outcome read_all(int fd, const struct format *const *formats,
                               struct settings *settings, enum manner manner)
{
    struct keeping keeping = {.on = manner == KEEPING};
    struct reader reader = {.formats = formats,
                            .labels = ALL_LABELS,
                            .settings = settings,
                            .keeping = &keeping,
                            .listing = manner == LISTING};
    struct outcome outcome = {0};
    size_t work = 0;
    if (dup2(fd, STDIN_FILENO) < 0 || !reader_open(&reader, NULL, NULL))
        abort();
    while (!outcome.abandoned && reader_next(&reader)) {
        read_image(&reader, &outcome, &work);
        outcome.abandoned = work >= WORK_MAX || reader.number >= IMAGES_MAX;
    }
    outcome.failed = reader.report.failed;
    reader_close(&reader);
    return outcome;
}

/* False if the options do not go together. The settings keep pointers into the words. */
static bool take_options(struct settings *settings, const struct format *const *formats,
                         char *words)
{
    settings_offer(settings, &image_options, false);
    settings_offer(settings, &channel_options, false);
    settings_offer(settings, &input_order_options, false);
    settings_offer_formats(settings, formats);
    for (char *word = strtok(words, " "); word; word = strtok(NULL, " ")) {
        char *value = strchr(word, '=');
        if (value)
            *value++ = '\0';
        if (!settings_take(settings, word + 1, value) && strstr(settings->report.error, "unknown"))
            abort();
    }
    return !settings->report.failed && settings_check(settings);
}

/* Makes the bytes the whole of a temporary file, and returns its descriptor, at the start. */
static int file_of(FILE **file, const uint8_t *data, size_t size)
{
    *file = *file ? *file : tmpfile();
    const int fd = *file ? fileno(*file) : -1;
    if (fd < 0 || ftruncate(fd, (off_t)size) || lseek(fd, 0, SEEK_SET) ||
        pwrite(fd, data, size, 0) != (ssize_t)size)
        abort();
    return fd;
}

static int input_file(const uint8_t *data, size_t size)
{
    static FILE *file;
    return file_of(&file, data, size);
}

int fuzz_read(const struct format *const *formats, const char *options, const uint8_t *data,
              size_t size)
{
    int ends[2];
    if (size > INPUT_MAX)
        return 0;
    const int file = input_file(data, size);
    if (pipe(ends) || write(ends[1], data, size) != (ssize_t)size || close(ends[1]))
        abort();
    struct settings settings = {0};
    char words[512];
    snprintf(words, sizeof words, "%s%s%s%s", options, size % 7 == 1 ? " -topdown" : "",
             size % 11 == 1 ? " -channel=2" : "", size % 13 == 1 ? " -image=2" : "");
    if (take_options(&settings, formats, words)) {
        const enum manner manner = size % 5 == 1 ? LISTING : size % 5 > 2 ? KEEPING : CONVERTING;
        const struct outcome a = read_all(file, formats, &settings, manner);
        const struct outcome b = read_all(ends[0], formats, &settings, manner);
        if (!a.abandoned && !b.abandoned && (a.failed != b.failed || (!a.failed && a.crc != b.crc)))
            abort();
    }
    pool_clear(&settings.pool);
    close(ends[0]);
    return 0;
}

static bool is_small(const struct image *image)
{
    return size_mul(image_size(image), cube_planes(&description_of(image)->cube)) <= WORK_MAX;
}

/* Whether every image went from standard input to the sink. */
static bool write_all(const struct writer *writer, struct settings *settings, struct sink *sink)
{
    struct keeping keeping = {.on = true};
    struct output output = {
        .writer = writer, .sink = sink, .settings = settings, .keeping = &keeping};
    struct reader reader = {.formats = FORMATS(&nrrd_format),
                            .labels = ALL_LABELS,
                            .settings = settings,
                            .keeping = &keeping};
    bool written = reader_open(&reader, NULL, NULL);
    while (written && reader_next(&reader))
        written = reader.number < IMAGES_MAX && is_small(&reader.entry.image) &&
                  output_write(&output, reader_raster(&reader));
    written &= !reader.report.failed;
    reader_close(&reader);
    if (output.finish)
        output.finish(&output);
    sink_flush(sink);
    return written && !sink->error;
}

int fuzz_write(const struct writer *writer, const struct format *format, const char *options,
               const uint8_t *data, size_t size)
{
    static FILE *result;
    static struct sink sink;
    if (size > INPUT_MAX)
        return 0;
    const int fd = file_of(&result, data, 0);
    if (dup2(input_file(data, size), STDIN_FILENO) < 0)
        abort();
    sink_open(&sink, fd);
    struct settings settings = {0}, none = {0};
    for (size_t i = 0; i < WRITER_GROUPS_MAX && writer->options[i]; i++)
        settings_offer(&settings, writer->options[i], false);
    char words[512];
    snprintf(words, sizeof words, "%s%s%s", options, size % 11 == 1 ? " -channel=2,1" : "",
             size % 13 == 1 ? " -image=2::2" : "");
    if (take_options(&settings, FORMATS(&nrrd_format), words) &&
        write_all(writer, &settings, &sink) && format) {
        if (lseek(fd, 0, SEEK_SET) || read_all(fd, FORMATS(format), &none, KEEPING).failed)
            abort();
    }
    pool_clear(&settings.pool);
    return 0;
}
