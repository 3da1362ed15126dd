/*
 * Eight neighbouring blocks are transformed at once, one in each lane of an array. So every loop
 * vectorises as it stands, and nothing needs to be transposed.
 */
#include "codecs/dwa_dct.h"

#include "codecs/half.h"
#include "io/cpu.h"

#if HAVE_AVX2
#include <immintrin.h>
#endif

/* A word from here up stands for as many zeros as its low byte says, or with 0 for all the rest. */
enum { ZEROS = 0xff00 };

enum { BATCH = DCT_BLOCK * DCT_LANES, HALF_INFINITY = 0x7c00, HALF_SIGN = 0x8000 };

/* A gamma of 2.2 up to 1, and from there the logarithm that has the same slope. */
static void fill_curve(uint16_t *to_linear)
{
    float linear = 0;
    for (unsigned half = 0; half < HALF_SIGN; half++) {
        const double coded = float_from_bits(half_to_float_bits((uint16_t)half));
        if (half < HALF_INFINITY && linear < HALF_OVERFLOW)
            linear = (float)(coded <= 1 ? pow(coded, 2.2) : exp(2.2 * (coded - 1)));
        const uint16_t magnitude = float_bits_to_half(float_bits(linear));
        to_linear[half] = half < HALF_INFINITY ? magnitude : 0;
        to_linear[half | HALF_SIGN] = half && half < HALF_INFINITY ? magnitude | HALF_SIGN : 0;
    }
}

void dct_fill_tables(struct dct_tables *tables)
{
    /* OpenEXR takes pi to six digits. With the same value, far fewer halves round otherwise. */
    for (int i = 0; i < DCT_SIDE; i++)
        tables->cosines[i] = (float)(cos(i * 3.14159 / 16) / 2);
    size_t count = 0;
    for (int diagonal = 0; diagonal < 2 * DCT_SIDE - 1; diagonal++) {
        for (int i = 0; i <= diagonal; i++) {
            const int y = diagonal % 2 ? i : diagonal - i, x = diagonal - y;
            if (x < DCT_SIDE && y < DCT_SIDE)
                tables->zigzag[count++] = (uint8_t)(y * DCT_SIDE + x);
        }
    }
    fill_curve(tables->to_linear);
}

/* How many coefficients a word stands for. */
static inline unsigned word_span(unsigned word)
{
    const unsigned zeros = ((word - 1) & 0xff) + 1;
    return word < ZEROS ? 1 : zeros;
}

bool dct_skip_blocks(struct dct_stream *stream, size_t count)
{
    for (size_t block = 0; block < count; block++) {
        for (unsigned i = 1; i < DCT_BLOCK; i += word_span(*stream->next++))
            if (stream->next == stream->end)
                return false;
    }
    return true;
}

/* Puts a block's coefficients in a lane that holds zeros. Runs are too random to branch on. */
static inline bool take_block(uint16_t *lane, const uint8_t *zigzag, struct dct_stream *stream)
{
    const uint16_t *next = stream->next, *end = stream->end;
    for (unsigned i = 1; i < DCT_BLOCK;) {
        if (next == end)
            return false;
        const unsigned word = *next++, zeros = 0U - (word >= ZEROS);
        lane[(size_t)zigzag[i] * DCT_LANES] = (uint16_t)(word & ~zeros);
        i += 1 + ((word - 1) & 0xff & zeros);
    }
    stream->next = next;
    return true;
}

static void widen_batch(float *to, const uint16_t *from)
{
    for (size_t i = 0; i < BATCH; i++)
        to[i] = float_from_bits(half_to_float_bits(from[i]));
}

static void narrow_batch(uint16_t *to, const float *from)
{
    for (size_t i = 0; i < BATCH; i++)
        to[i] = float_bits_to_half(float_bits(from[i]));
}

#if HAVE_AVX2
AVX2 static void widen_batch_avx2(float *to, const uint16_t *from)
{
    for (size_t i = 0; i < BATCH; i += 8)
        _mm256_storeu_ps(to + i, _mm256_cvtph_ps(_mm_loadu_si128((const void *)(from + i))));
}

AVX2 static void narrow_batch_avx2(uint16_t *to, const float *from)
{
    for (size_t i = 0; i < BATCH; i += 8)
        _mm_storeu_si128((void *)(to + i),
                         _mm256_cvtps_ph(_mm256_loadu_ps(from + i), _MM_FROUND_TO_NEAREST_INT));
}
#endif

/* The inverse DCT, in place, of eight values that lie `step` floats apart, in each lane. */
static ALWAYS_INLINE void invert_line(float *restrict line, size_t step, const float *restrict c)
{
    for (size_t lane = 0; lane < DCT_LANES; lane++) {
        float *v = line + lane;
        const float v1 = v[step], v3 = v[3 * step], v5 = v[5 * step], v7 = v[7 * step];
        const float odd0 = c[1] * v1 + c[3] * v3 + c[5] * v5 + c[7] * v7;
        const float odd1 = c[3] * v1 - c[7] * v3 - c[1] * v5 - c[5] * v7;
        const float odd2 = c[5] * v1 - c[1] * v3 + c[7] * v5 + c[3] * v7;
        const float odd3 = c[7] * v1 - c[5] * v3 + c[3] * v5 - c[1] * v7;
        const float sum = c[4] * (v[0] + v[4 * step]), difference = c[4] * (v[0] - v[4 * step]);
        const float outer = c[2] * v[2 * step] + c[6] * v[6 * step];
        const float inner = c[6] * v[2 * step] - c[2] * v[6 * step];
        const float even0 = sum + outer, even1 = difference + inner;
        const float even2 = difference - inner, even3 = sum - outer;
        v[0] = even0 + odd0;
        v[step] = even1 + odd1;
        v[2 * step] = even2 + odd2;
        v[3 * step] = even3 + odd3;
        v[4 * step] = even3 - odd3;
        v[5 * step] = even2 - odd2;
        v[6 * step] = even1 - odd1;
        v[7 * step] = even0 - odd0;
    }
}

/* Three channels then go from Y, Cb and Cr to R, G and B, as in ITU-R BT.709. */
static void invert_batch(float (*restrict batch)[BATCH], size_t channels,
                         const float *restrict cosines)
{
    for (size_t channel = 0; channel < channels; channel++) {
        for (size_t y = 0; y < DCT_SIDE; y++)
            invert_line(batch[channel] + y * DCT_BATCH_WIDTH, DCT_LANES, cosines);
        for (size_t x = 0; x < DCT_SIDE; x++)
            invert_line(batch[channel] + x * DCT_LANES, DCT_BATCH_WIDTH, cosines);
    }
    if (channels == 1)
        return;
    for (size_t i = 0; i < BATCH; i++) {
        const float luma = batch[0][i], blue = batch[1][i], red = batch[2][i];
        batch[0][i] = luma + 1.5747F * red;
        batch[1][i] = luma - 0.1873F * blue - 0.4682F * red;
        batch[2][i] = luma + 1.8556F * blue;
    }
}
AVX2_TWIN(void, invert_batch,
          (float (*restrict batch)[BATCH], size_t channels, const float *restrict cosines),
          invert_batch(batch, channels, cosines))

/* Lays the lanes side by side. `curve` may be NULL. */
static void put_batch(uint16_t *restrict to, size_t stride, const uint16_t *restrict from,
                      const uint16_t *restrict curve)
{
    for (size_t y = 0; y < DCT_SIDE; y++, to += stride, from += DCT_BATCH_WIDTH) {
        for (size_t lane = 0; lane < DCT_LANES; lane++) {
#pragma GCC unroll 8
            for (size_t x = 0; x < DCT_SIDE; x++) {
                const uint16_t coded = from[x * DCT_LANES + lane];
                to[lane * DCT_SIDE + x] = curve ? curve[coded] : coded;
            }
        }
    }
}

bool dct_decode_strip(const struct dct_tables *tables, const struct dct_strip *strip,
                      struct dct_stream *stream)
{
    const uint16_t *curve = strip->has_curve ? tables->to_linear : NULL;
    _Alignas(32) uint16_t halves[3][BATCH];
    _Alignas(32) float floats[3][BATCH];
    for (size_t first = 0; first < strip->blocks; first += DCT_LANES) {
        memset(halves, 0, strip->channels * sizeof *halves);
        for (size_t lane = 0; lane < at_most(strip->blocks - first, DCT_LANES); lane++) {
            for (size_t i = 0; i < strip->channels; i++) {
                halves[i][lane] = strip->means[i][first + lane];
                if (!take_block(&halves[i][lane], tables->zigzag, stream))
                    return false;
            }
        }
        for (size_t i = 0; i < strip->channels; i++)
            FASTEST(widen_batch)(floats[i], halves[i]);
        FASTEST(invert_batch)(floats, strip->channels, tables->cosines);
        for (size_t i = 0; i < strip->channels; i++) {
            FASTEST(narrow_batch)(halves[i], floats[i]);
            put_batch(strip->rows[i] + first * DCT_SIDE, strip->stride, halves[i], curve);
        }
    }
    return true;
}
