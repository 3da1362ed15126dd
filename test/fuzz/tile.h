/* For the fuzzers of FITS's tile codecs. */
#ifndef TEST_FUZZ_TILE_H
#define TEST_FUZZ_TILE_H

#include "harness.h"

#include "formats/fits/cards.h"
#include "formats/fits/fits.h"

#include <stdio.h>

enum { TILE_MAX = 20000, FIRST_ROW = 2 * FITS_BLOCK, ROW_SIZE = 16 };

/* `cards` is keys and values in turn, between blanks. */
static inline void put_header(char *to, char *cards)
{
    memset(to, ' ', FITS_BLOCK);
    for (const char *key = strtok(cards, " "); key; key = strtok(NULL, " "), to += CARD_SIZE)
        card_format(to, key, strtok(NULL, " "));
    store_uint((uint8_t *)to, 3, true, 'E' << 16 | 'N' << 8 | 'D');
}

/* Reads an image whose one tile, and perhaps its mask, is `data`. `choice` picks the cards. */
static inline int fuzz_method(const char *method, unsigned pixels, unsigned choice,
                              const uint8_t *data, size_t size)
{
    static const char *const types[] = {"8", "16", "32",
                                        "-32 ZSCALE 0.5 ZQUANTIZ SUBTRACTIVE_DITHER_2", "64"};
    static uint8_t file[FIRST_ROW + ROW_SIZE + TILE_MAX];
    char cards[640] = "SIMPLE T BITPIX 8 NAXIS 0";
    if (size > TILE_MAX)
        return 0;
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

#endif
