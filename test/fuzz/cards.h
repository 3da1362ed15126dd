/* For the fuzzers of FITS headers. */
#ifndef TEST_FUZZ_CARDS_H
#define TEST_FUZZ_CARDS_H

#include "formats/fits/cards.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

/*
 * Most of a file is padding, and a byte more or less spoils all the cards after it. So this mostly
 * changes the text of one card, or 80 bytes of data, and leaves the rest in place.
 */
static inline size_t mutate_card(uint8_t *data, size_t size, size_t max_size, unsigned seed)
{
    const size_t count = size / CARD_SIZE;
    for (unsigned tries = 0; count && seed % 8 && tries < 8; tries++) {
        uint8_t *card = data + (seed / 8 + tries * 7919) % count * CARD_SIZE;
        if (!memcmp(card, card + 1, CARD_SIZE - 1))
            continue;
        size_t used = CARD_SIZE;
        while (card[used - 1] == ' ')
            used--;
        used = LLVMFuzzerMutate(card, used, CARD_SIZE);
        memset(card + used, ' ', CARD_SIZE - used);
        return size;
    }
    return LLVMFuzzerMutate(data, size, max_size);
}

#endif
