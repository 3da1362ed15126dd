#include "codecs/unpack.h"

#include "io/cpu.h"

#if HAVE_AVX2
#include <immintrin.h>
#elif HAVE_NEON
#include <arm_neon.h>
#endif

/* Unpacking a period reads this many bytes from its start, however few it has. */
enum { REACH = 16, HALF = PACKING_PERIOD / 2 };

/*
 * In every packing, a sample of over 8 bits is two unbroken fields: its high 8 bits and the rest.
 * `high` and `low` say where those start in a period, counting bits in the packing's own order.
 */
struct layout {
    unsigned bits, size;
    bool big_endian;
    unsigned high[PACKING_PERIOD], low[PACKING_PERIOD];
};

static unsigned mipi_group(unsigned bits)
{
    return bits == 12 ? 2 : 4;
}

uint64_t packed_size(enum packing packing, unsigned bits, uint64_t count)
{
    if (packing == PACKING_GIGE)
        return count + divide_up(count, 2);
    if (packing == PACKING_MIPI)
        count = divide_up(count, mipi_group(bits)) * mipi_group(bits);
    return divide_up(count * bits, 8);
}

static struct layout layout_of(enum packing packing, unsigned bits)
{
    struct layout layout = {.bits = bits, .big_endian = packing == PACKING_MSB};
    layout.size = (unsigned)packed_size(packing, bits, PACKING_PERIOD);
    const unsigned rest = bits - 8, group = mipi_group(bits);
    for (unsigned i = 0; i < PACKING_PERIOD && bits > 8; i++) {
        if (packing == PACKING_MIPI) {
            const unsigned member = i % group, start = (i - member) * bits;
            layout.high[i] = start + 8 * member;
            layout.low[i] = start + 8 * group + rest * member;
        } else if (packing == PACKING_GIGE) {
            layout.high[i] = i / 2 * 24 + i % 2 * 16;
            layout.low[i] = i / 2 * 24 + 8 + i % 2 * 4;
        } else {
            layout.high[i] = i * bits + (layout.big_endian ? 0 : rest);
            layout.low[i] = i * bits + (layout.big_endian ? 8 : 0);
        }
    }
    return layout;
}

/* Moves the two halves of each field apart, three times over, until each sample has a byte. */
static void unpack_narrow(void *samples, const uint8_t *from, const struct layout *layout,
                          size_t periods)
{
    uint8_t *to = samples;
    const unsigned bits = layout->bits;
    const uint64_t four = (UINT64_C(1) << 4 * bits) - 1;
    const uint64_t two = ((UINT64_C(1) << 2 * bits) - 1) * UINT64_C(0x0000000100000001);
    const uint64_t one = ((UINT64_C(1) << bits) - 1) * UINT64_C(0x0001000100010001);
    for (; periods; periods--, from += bits, to += PACKING_PERIOD) {
        uint64_t word = load64(from, true) >> (64 - 8 * bits);
        word = (word >> 4 * bits) << 32 | (word & four);
        word = (word >> 2 * bits & two) << 16 | (word & two);
        word = (word >> bits & one) << 8 | (word & one);
        store64(to, true, word);
    }
}

/* How far above the lowest bit of a word of `size` bits a field lies. */
static unsigned field_shift(const struct layout *layout, unsigned size, unsigned at, unsigned width)
{
    return layout->big_endian ? size - at - width : at;
}

/* Half a period fits in 64 bits. */
static void unpack_wide(void *samples, const uint8_t *from, const struct layout *layout,
                        size_t periods)
{
    uint16_t *to = samples;
    const unsigned rest = layout->bits - 8, mask = (1U << rest) - 1, second = layout->size / 2;
    unsigned high[PACKING_PERIOD], low[PACKING_PERIOD];
    for (unsigned i = 0; i < PACKING_PERIOD; i++) {
        const unsigned start = i < HALF ? 0 : 8 * second;
        high[i] = field_shift(layout, 64, layout->high[i] - start, 8);
        low[i] = field_shift(layout, 64, layout->low[i] - start, rest);
    }
    for (; periods; periods--, from += layout->size) {
        for (size_t half = 0; half < 2; half++) {
            const uint64_t word = load64(from + half * second, layout->big_endian);
            for (size_t i = half * HALF; i < (half + 1) * HALF; i++)
                *to++ = (uint16_t)((word >> high[i] & 0xff) << rest | (word >> low[i] & mask));
        }
    }
}

#if HAVE_AVX2 || HAVE_NEON
/* Which two bytes hold each field, and what to multiply them by to bring it to their top. */
struct picker {
    uint16_t bytes[2 * PACKING_PERIOD], factors[2 * PACKING_PERIOD];
};

static struct picker picker_for(const struct layout *layout, const unsigned *starts, unsigned width)
{
    struct picker picker;
    for (size_t i = 0; i < COUNT_OF(picker.bytes); i++) {
        const unsigned at = starts[i % PACKING_PERIOD];
        const unsigned shift = field_shift(layout, 16, at % 8, width);
        picker.bytes[i] = (uint16_t)(at / 8 * 0x0101 + (layout->big_endian ? 0x0001 : 0x0100));
        picker.factors[i] = (uint16_t)(1U << (16 - width - shift));
    }
    return picker;
}
#endif

#if HAVE_NEON
static uint16x8_t pick(uint8x16_t packed, const struct picker *picker)
{
    const uint8x16_t pairs = vqtbl1q_u8(packed, vreinterpretq_u8_u16(vld1q_u16(picker->bytes)));
    return vmulq_u16(vreinterpretq_u16_u8(pairs), vld1q_u16(picker->factors));
}

static void unpack_wide_neon(void *samples, const uint8_t *from, const struct layout *layout,
                             size_t periods)
{
    uint16_t *to = samples;
    const size_t size = layout->size;
    const struct picker high = picker_for(layout, layout->high, 8);
    const struct picker low = picker_for(layout, layout->low, layout->bits - 8);
    const int16x8_t shift = vdupq_n_s16((int16_t)((int)layout->bits - 16));
    for (; periods > 1; periods--, from += size, to += PACKING_PERIOD) {
        const uint8x16_t packed = vld1q_u8(from);
        vst1q_u16(to, vshlq_u16(vsriq_n_u16(pick(packed, &high), pick(packed, &low), 8), shift));
    }
    unpack_wide(to, from, layout, periods);
}
#define UNPACK_WIDE unpack_wide_neon
#else
#define UNPACK_WIDE FASTEST(unpack_wide)
#endif

#if HAVE_AVX2
AVX2 static __m256i pick(__m256i packed, const struct picker *picker)
{
    const __m256i bytes = _mm256_loadu_si256((const void *)picker->bytes);
    const __m256i factors = _mm256_loadu_si256((const void *)picker->factors);
    return _mm256_mullo_epi16(_mm256_shuffle_epi8(packed, bytes), factors);
}

AVX2 static void unpack_wide_avx2(void *samples, const uint8_t *from, const struct layout *layout,
                                  size_t periods)
{
    __m256i *to = samples;
    const size_t size = layout->size;
    const struct picker high = picker_for(layout, layout->high, 8);
    const struct picker low = picker_for(layout, layout->low, layout->bits - 8);
    const __m256i top = _mm256_set1_epi16(-256);
    const __m128i spare = _mm_cvtsi32_si128(16 - (int)layout->bits);
    for (; periods >= 2; periods -= 2, from += 2 * size) {
        const __m256i packed = _mm256_loadu2_m128i((const void *)(from + size), (const void *)from);
        const __m256i upper = _mm256_and_si256(pick(packed, &high), top);
        const __m256i lower = _mm256_srli_epi16(pick(packed, &low), 8);
        _mm256_storeu_si256(to++, _mm256_srl_epi16(_mm256_or_si256(upper, lower), spare));
    }
    if (periods)
        unpack_wide(to, from, layout, periods);
}
#endif

void unpack(void *to, const uint8_t *from, enum packing packing, unsigned bits, size_t first,
            size_t count)
{
    const struct layout layout = layout_of(packing, bits);
    void (*const convert)(void *, const uint8_t *, const struct layout *, size_t) =
        bits > 8 ? UNPACK_WIDE : unpack_narrow;
    const size_t size = bits > 8 ? 2 : 1, end = (size_t)packed_size(packing, bits, first + count);
    for (size_t done; count; first += done, count -= done, to = (uint8_t *)to + done * size) {
        const size_t at = first / PACKING_PERIOD * layout.size, unwanted = first % PACKING_PERIOD;
        if (!unwanted && count >= PACKING_PERIOD && end - at >= REACH) {
            const size_t periods =
                at_most(count / PACKING_PERIOD, (end - at - REACH) / layout.size + 1);
            convert(to, from + at, &layout, periods);
            done = periods * PACKING_PERIOD;
            continue;
        }
        /* At either end, work on a copy that has room around it. */
        uint8_t copy[2 * REACH] = {0};
        uint16_t samples[REACH * PACKING_PERIOD];
        memcpy(copy, from + at, at_most(end - at, REACH));
        done = unwanted ? at_most(count, PACKING_PERIOD - unwanted) : count;
        convert(samples, copy, &layout, (size_t)divide_up(unwanted + done, PACKING_PERIOD));
        memcpy(to, (uint8_t *)samples + unwanted * size, done * size);
    }
}
