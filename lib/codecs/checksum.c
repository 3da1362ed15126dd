#include "codecs/checksum.h"

/* Row n is the effect of a byte that has n more after it, so eight can be taken at once. */
static uint32_t crc_table[8][256];

static void make_crc_table(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte;
        for (size_t row = 0; row < 8; row++) {
            for (int bit = 0; bit < 8; bit++)
                crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
            crc_table[row][byte] = crc;
        }
    }
}

uint32_t crc32_add(uint32_t crc, const uint8_t *bytes, size_t size)
{
    if (!crc_table[0][1])
        make_crc_table();
    crc = ~crc;
    for (; size >= 8; bytes += 8, size -= 8) {
        const uint64_t v = load64(bytes, false) ^ crc;
        crc = crc_table[7][v & 0xff] ^ crc_table[6][v >> 8 & 0xff] ^ crc_table[5][v >> 16 & 0xff] ^
              crc_table[4][v >> 24 & 0xff] ^ crc_table[3][v >> 32 & 0xff] ^
              crc_table[2][v >> 40 & 0xff] ^ crc_table[1][v >> 48 & 0xff] ^ crc_table[0][v >> 56];
    }
    for (; size; size--)
        crc = crc >> 8 ^ crc_table[0][(crc ^ *bytes++) & 0xff];
    return ~crc;
}

uint32_t adler32_add(uint32_t adler, const uint8_t *bytes, size_t size)
{
    enum { MODULUS = 65521, RUN = 4096 }; /* a run's sums stay within 32 bits */
    uint32_t a = adler & 0xffff, b = adler >> 16;
    for (uint32_t run; size; bytes += run, size -= run) {
        run = (uint32_t)at_most(size, RUN);
        uint32_t sum = 0, weighted = 0;
        for (uint32_t i = 0; i < run; i++) {
            sum += bytes[i];
            weighted += (uint32_t)((int16_t)(run - i) * (int16_t)bytes[i]);
        }
        b = (b + a * run + weighted) % MODULUS;
        a = (a + sum) % MODULUS;
    }
    return b << 16 | a;
}
