/* For the fuzzers of FITS's tile codecs. */
#ifndef TEST_FUZZ_TILE_H
#define TEST_FUZZ_TILE_H

#include "harness.h"

#include "codecs/checksum.h"
#include "formats/fits/edit.h"
#include "formats/fits/fits.h"
#include "formats/fits/tile_methods.h"

#include <stdio.h>
#include <stdlib.h>

enum { PIXELS_MAX = 2048, TILE_MAX = 2000, FIRST_ROW = 2 * FITS_BLOCK, ROW_SIZE = 16 };

/* `cards` is keys and values in turn, between blanks. */
static inline void put_header(char *to, char *cards)
{
    memset(to, ' ', FITS_BLOCK);
    for (const char *key = strtok(cards, " "); key; key = strtok(NULL, " "), to += CARD_SIZE)
        card_format(to, key, strtok(NULL, " "));
    store_uint((uint8_t *)to, 3, true, 'E' << 16 | 'N' << 8 | 'D');
}

/* Reads an image whose one tile, and perhaps its mask, is `data`. `choice` picks the cards. */
static inline int read_as_file(const char *method, unsigned pixels, unsigned choice,
                               const uint8_t *data, size_t size)
{
    static const char *const types[] = {"8", "16", "32",
                                        "-32 ZSCALE 0.5 ZQUANTIZ SUBTRACTIVE_DITHER_2", "64"};
    static uint8_t file[FIRST_ROW + ROW_SIZE + TILE_MAX];
    char cards[640] = "SIMPLE T BITPIX 8 NAXIS 0";
    put_header((char *)file, cards);
    snprintf(
        cards, sizeof cards,
        "XTENSION BINTABLE BITPIX 8 NAXIS 2 NAXIS1 16 NAXIS2 1 PCOUNT %zu TFIELDS %d TFORM1 1PB "
        "TTYPE1 COMPRESSED_DATA TFORM2 1PB TTYPE2 NULL_PIXEL_MASK ZIMAGE T ZCMPTYPE %s "
        "ZMASKCMP %s ZBITPIX %s ZNAXIS 1 ZNAXIS1 %u ZNAME1 BYTEPIX ZVAL1 %u ZNAME2 BLOCKSIZE "
        "ZVAL2 %u ZNAME3 SMOOTH ZVAL3 %u BZERO %d",
        size, choice % 7 == 3 ? 2 : 1, method, method, types[choice % 5], pixels, 1U << choice % 3,
        1 + choice / 6, choice % 2, choice % 4 == 1 ? 32768 : 0);
    put_header((char *)file + FITS_BLOCK, cards);
    store64(file + FIRST_ROW, true, (uint64_t)size << 32);
    store64(file + FIRST_ROW + 8, true, (uint64_t)size << 32);
    memcpy(file + FIRST_ROW + ROW_SIZE, data, size);
    return fuzz_read(FORMATS(&fits_format), "", file, FIRST_ROW + ROW_SIZE + size);
}

/* Unpacks a tile in runs of `run` pixels. Returns the bytes that this gave, or 0 if it failed. */
static inline size_t unpack(const struct tile_coding *coding, unsigned pixels, size_t run,
                            const uint8_t *data, size_t size, void *to)
{
    struct report report = {0};
    struct pool pool = {.report = &report};
    struct tile_unpacker tile = {.count = pixels};
    uint8_t *padded = pool_object(&pool, size + BITS_PADDING, NULL);
    bool good = padded && tile_unpacker_open(&tile, &pool) &&
                tile_start(&tile, coding, memcpy(padded, data, size), size);
    const size_t width = sample_traits[tile.type].size;
    for (size_t done = 0; good && done < pixels; done += run)
        good = tile_take(&tile, (uint8_t *)to + done * width, at_most(pixels - done, run));
    pool_clear(&pool);
    return good ? pixels * width : 0;
}

/*
 * The samples may not depend on how the tile is cut into runs. A whole file takes far
 * longer, so only some inputs are read as one too.
 */
static inline int fuzz_method(enum tile_method method, const char *name, unsigned pixels,
                              unsigned choice, const uint8_t *data, size_t size)
{
    static const enum sample_type types[] = {U8, I16, I32, F32, I64};
    static int64_t whole[PIXELS_MAX], in_runs[PIXELS_MAX];
    const struct tile_coding coding = {
        method, types[choice % 5], .rice = {.bytepix = 1U << choice % 3, .block = 1 + choice / 6},
        .smooth = choice % 2};
    if (size > TILE_MAX || !pixels || pixels > PIXELS_MAX)
        return 0;
    const size_t given = unpack(&coding, pixels, pixels, data, size, whole);
    if (unpack(&coding, pixels, 1 + size % 50, data, size, in_runs) != given ||
        memcmp(whole, in_runs, given) != 0)
        abort();
    return crc32_add(0, data, size) % 32 ? 0 : read_as_file(name, pixels, choice, data, size);
}

#endif
