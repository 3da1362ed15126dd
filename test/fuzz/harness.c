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
                               struct settings *settings, bool listing)
{
    struct reader reader = {
        .formats = formats, .labels = ALL_LABELS, .settings = settings, .listing = listing};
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

int fuzz_read(const struct format *const *formats, const char *options, const uint8_t *data,
              size_t size)
{
    static FILE *file;
    int ends[2];
    if (size > INPUT_MAX)
        return 0;
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), (off_t)size) || lseek(fileno(file), 0, SEEK_SET) ||
        pwrite(fileno(file), data, size, 0) != (ssize_t)size || pipe(ends) ||
        write(ends[1], data, size) != (ssize_t)size || close(ends[1]))
        abort();
    struct settings settings = {0};
    char words[512];
    snprintf(words, sizeof words, "%s%s%s%s", options, size % 7 == 1 ? " -topdown" : "",
             size % 11 == 1 ? " -channel=2" : "", size % 13 == 1 ? " -image=2" : "");
    if (take_options(&settings, formats, words)) {
        const bool listing = size % 5 == 1;
        const struct outcome a = read_all(fileno(file), formats, &settings, listing);
        const struct outcome b = read_all(ends[0], formats, &settings, listing);
        if (!a.abandoned && !b.abandoned && (a.failed != b.failed || (!a.failed && a.crc != b.crc)))
            abort();
    }
    pool_clear(&settings.pool);
    close(ends[0]);
    return 0;
}
