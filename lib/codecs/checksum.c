#include "codecs/checksum.h"

#include "io/cpu.h"

#if HAVE_AVX2
#include <immintrin.h>
#endif

/*
 * Row n is the effect of a byte that has n more after it, so eight can be taken at once.
 * Each thread makes its own, and so needs no lock.
 */
static _Thread_local uint32_t crc_table[8][256];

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

static uint32_t crc_by_table(uint32_t crc, const uint8_t *bytes, size_t size)
{
    if (!crc_table[0][1])
        make_crc_table();
    for (; size >= 8; bytes += 8, size -= 8) {
        const uint64_t v = load64(bytes, false) ^ crc;
        crc = crc_table[7][v & 0xff] ^ crc_table[6][v >> 8 & 0xff] ^ crc_table[5][v >> 16 & 0xff] ^
              crc_table[4][v >> 24 & 0xff] ^ crc_table[3][v >> 32 & 0xff] ^
              crc_table[2][v >> 40 & 0xff] ^ crc_table[1][v >> 48 & 0xff] ^ crc_table[0][v >> 56];
    }
    for (; size; size--)
        crc = crc >> 8 ^ crc_table[0][(crc ^ *bytes++) & 0xff];
    return crc;
}

#if HAVE_AVX2
/* Moves 16 bytes forward onto others without changing the CRC. */
AVX2 static inline __m128i fold(__m128i from, __m128i powers, __m128i onto)
{
    return _mm_clmulepi64_si128(from, powers, 0x00) ^ _mm_clmulepi64_si128(from, powers, 0x11) ^
           onto;
}

/* `size` is a multiple of 64. To move n bits takes x^(n+32) and x^(n-32), modulo the polynomial. */
AVX2 static uint32_t crc_by_folding(uint32_t crc, const uint8_t *bytes, size_t size)
{
    const __m128i by_512 = _mm_set_epi64x(0x1c6e41596, 0x154442bd4);
    const __m128i by_128 = _mm_set_epi64x(0x0ccaa009e, 0x1751997d0);
    __m128i lanes[4];
    memcpy(lanes, bytes, sizeof lanes);
    lanes[0] ^= _mm_cvtsi32_si128((int)crc);
    for (size_t at = sizeof lanes; at < size; at += sizeof lanes)
        for (size_t i = 0; i < 4; i++)
            lanes[i] = fold(lanes[i], by_512, _mm_loadu_si128((const void *)(bytes + at + 16 * i)));
    __m128i rest = lanes[0];
    for (size_t i = 1; i < 4; i++)
        rest = fold(rest, by_128, lanes[i]);
    return crc_by_table(0, (const uint8_t *)&rest, sizeof rest);
}
#endif

uint32_t crc32_add(uint32_t crc, const uint8_t *bytes, size_t size)
{
    size_t done = 0;
    crc = ~crc;
#if HAVE_AVX2
    if (size >= 64 && cpu_has_avx2()) {
        done = size - size % 64;
        crc = crc_by_folding(crc, bytes, done);
    }
#endif
    return ~crc_by_table(crc, bytes + done, size - done);
}

/* Over a run of bytes: their sum, and that with each weighted by its distance from the end. */
struct sums {
    uint32_t plain, weighted;
};

static struct sums sum_run(const uint8_t *bytes, uint32_t size)
{
    struct sums sums = {0, 0};
    for (uint32_t i = 0; i < size; i++) {
        sums.plain += bytes[i];
        sums.weighted += (uint32_t)((int16_t)(size - i) * (int16_t)bytes[i]);
    }
    return sums;
}

#if HAVE_AVX2
AVX2 static struct sums sum_run_avx2(const uint8_t *bytes, uint32_t size)
{
    const __m256i weights =
        _mm256_setr_epi8(32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, 16, 15, 14,
                         13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1);
    const __m256i zero = _mm256_setzero_si256(), ones = _mm256_set1_epi16(1);
    __m256i plain = zero, earlier = zero, within = zero;
    const uint32_t rest = size % 32;
    for (uint32_t at = 0; at < size - rest; at += 32) {
        const __m256i v = _mm256_loadu_si256((const void *)(bytes + at));
        const __m256i pairs = _mm256_maddubs_epi16(v, weights);
        earlier = _mm256_add_epi32(earlier, plain);
        plain = _mm256_add_epi32(plain, _mm256_sad_epu8(v, zero));
        within = _mm256_add_epi32(within, _mm256_madd_epi16(pairs, ones));
    }
    uint32_t lanes[3][8];
    const __m256i vectors[3] = {plain, earlier, within};
    memcpy(lanes, vectors, sizeof lanes);
    struct sums sums = sum_run(bytes + size - rest, rest);
    for (size_t i = 0; i < 8; i++) {
        sums.plain += lanes[0][i];
        sums.weighted += rest * lanes[0][i] + 32 * lanes[1][i] + lanes[2][i];
    }
    return sums;
}
#endif

uint32_t adler32_add(uint32_t adler, const uint8_t *bytes, size_t size)
{
    enum { MODULUS = 65521, RUN = 4096 }; /* a run's sums stay within 32 bits */
    uint32_t a = adler & 0xffff, b = adler >> 16;
    for (uint32_t run; size; bytes += run, size -= run) {
        run = (uint32_t)at_most(size, RUN);
        const struct sums sums = FASTEST(sum_run)(bytes, run);
        b = (b + a * run + sums.weighted) % MODULUS;
        a = (a + sums.plain) % MODULUS;
    }
    return b << 16 | a;
}
