/* Copying a FITS header. The size picks the options. */
#include "cards.h"
#include "harness.h"

#include "formats/fits/fits.h"
#include "formats/fits/keys.h"
#include "formats/fits/like.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Whatever went in, whole cards of printable ASCII must come out. */
static void make_header(struct output *output, struct pool *pool)
{
    const struct image image = {.width = 1, .height = 1, .channels = 1};
    const struct fits_keys *keys = settings_of(output->settings, &fits_output_options);
    struct buffer *cards = buffer_new(pool);
    if (!cards || !like_add(output, cards, &image) ||
        !fits_keys_apply(keys, cards, 2, output->written))
        return;
    for (size_t i = 0; i < cards->size; i++)
        if (cards->data[i] < ' ' || cards->data[i] > '~' || cards->size % CARD_SIZE)
            abort();
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    return mutate_card(data, size, max_size, seed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const keys[] = {"OBJECT=x", "CRPIX1=2", "CUNIT3=Hz", "WCSAXES=3",
                                       "EXTVER=4"};
    static FILE *file;
    file = file ? file : tmpfile();
    if (!file || ftruncate(fileno(file), (off_t)size) || lseek(fileno(file), 0, SEEK_SET) ||
        pwrite(fileno(file), data, size, 0) != (ssize_t)size ||
        dup2(fileno(file), STDIN_FILENO) < 0)
        abort();
    struct settings settings = {0};
    settings_offer(&settings, &fits_output_options, false);
    settings_offer(&settings, &fits_like_options, false);
    settings_take(&settings, "like", "-");
    settings_take(&settings, "origin", size % 3 ? "0,0" : "1,1");
    settings_take(&settings, "key", keys[size % 5]);
    struct output output = {.settings = &settings, .written = size % 7};
    struct reader reader = {
        .formats = FORMATS(&fits_format), .labels = ALL_LABELS, .settings = &settings};
    if (reader_open(&reader, NULL, NULL) && fits_like_read(&output, &reader))
        make_header(&output, &reader.pool);
    reader_close(&reader);
    pool_clear(&settings.pool);
    return 0;
}
