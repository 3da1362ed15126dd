/* The AVX2 kernels. Each does the whole vectors and hands what is left to its plain twin. */
#include "raster/kernels.h"

#include "io/cpu.h"
#include "raster/sample.h"

#if HAVE_AVX2
#include <float.h>
#include <immintrin.h>
#include <math.h>

AVX2 static inline __m256 magnitude(__m256 v)
{
    return _mm256_andnot_ps(_mm256_set1_ps(-0.0F), v);
}

AVX2 static inline __m256 is_finite(__m256 v)
{
    return _mm256_cmp_ps(magnitude(v), _mm256_set1_ps(FLT_MAX), _CMP_LE_OQ);
}

/* NaN where v is not finite. Given first, min and max pass over a NaN. */
AVX2 static inline __m256 finite_or_nan(__m256 v)
{
    return _mm256_or_ps(v, _mm256_cmp_ps(magnitude(v), _mm256_set1_ps(FLT_MAX), _CMP_NLE_UQ));
}

AVX2 static inline __m256i count_in(__m256i counts, __m256 mask)
{
    return _mm256_sub_epi32(counts, _mm256_castps_si256(mask));
}

AVX2 static void swap(void *samples, size_t size, size_t count)
{
    const __m128i ascending = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    const __m256i order =
        _mm256_broadcastsi128_si256(_mm_xor_si128(ascending, _mm_set1_epi8((char)(size - 1))));
    __m256i *v = samples;
    const size_t whole = count * size / sizeof *v;
    for (size_t i = 0; i < whole; i++)
        _mm256_storeu_si256(v + i, _mm256_shuffle_epi8(_mm256_loadu_si256(v + i), order));
    kernels_plain.swap(v + whole, size, count - whole * sizeof *v / size);
}

/* The last sample is left to the twin, since the loads run on for two past the one they need. */
AVX2 static void plane(void *to, const void *from, size_t count)
{
    const __m256i order = _mm256_setr_epi32(0, 3, 6, 1, 4, 7, 2, 5);
    const float *in = from;
    float *out = to;
    for (; count > 8; count -= 8, in += 24, out += 8) {
        const __m256 two = _mm256_blend_ps(_mm256_loadu_ps(in), _mm256_loadu_ps(in + 8), 0x92);
        const __m256 all = _mm256_blend_ps(two, _mm256_loadu_ps(in + 16), 0x24);
        _mm256_storeu_ps(out, _mm256_permutevar8x32_ps(all, order));
    }
    kernels_plain.plane(out, in, count);
}

AVX2 static void widen(float *to, const void *from, enum sample_type type, size_t count,
                       float first, float second)
{
    const __m256 a = _mm256_set1_ps(first), b = _mm256_set1_ps(second);
    const uint8_t *bytes = from;
    size_t i = 0;
    for (; i + 8 <= count; i += 8, bytes += type == U8 ? 8 : 16) {
        const __m256i v = type == U8 ? _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)bytes))
                                     : _mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)bytes));
        _mm256_storeu_ps(to + i, _mm256_mul_ps(_mm256_mul_ps(_mm256_cvtepi32_ps(v), a), b));
    }
    kernels_plain.widen(to + i, bytes, type, count - i, first, second);
}

AVX2 static inline __m128 affine4(const float *from, struct affine a)
{
    const __m256d v = _mm256_add_pd(_mm256_cvtps_pd(_mm_loadu_ps(from)), _mm256_set1_pd(a.before));
    return _mm256_cvtpd_ps(
        _mm256_add_pd(_mm256_mul_pd(v, _mm256_set1_pd(a.times)), _mm256_set1_pd(a.after)));
}

AVX2 static bool affine(float *to, const float *from, size_t count, const struct affine *affine)
{
    const struct affine a = *affine;
    __m256 overflowed = _mm256_setzero_ps();
    size_t i = 0;
    /* A small offset alone, as from kelvin to Celsius, needs one step and cannot overflow. */
    if (a.before != 0 && fabs(a.before) < 1e30 && a.times == 1 && a.after == 0)
        for (; i + 4 <= count; i += 4)
            _mm_storeu_ps(to + i,
                          _mm256_cvtpd_ps(_mm256_add_pd(_mm256_cvtps_pd(_mm_loadu_ps(from + i)),
                                                        _mm256_set1_pd(a.before))));
    for (; i + 8 <= count; i += 8) {
        const __m256 result = _mm256_set_m128(affine4(from + i + 4, a), affine4(from + i, a));
        overflowed = _mm256_or_ps(
            overflowed, _mm256_andnot_ps(is_finite(result), is_finite(_mm256_loadu_ps(from + i))));
        _mm256_storeu_ps(to + i, result);
    }
    return kernels_plain.affine(to + i, from + i, count - i, affine) ||
           _mm256_movemask_ps(overflowed);
}

/* Most runs are finite and in range throughout, and then their extremes say it all. */
AVX2 static bool survey_ordinary(struct survey *survey, const float *from, size_t count)
{
    __m256 min = _mm256_set1_ps(FLT_MAX), max = _mm256_set1_ps(-FLT_MAX), nan = _mm256_setzero_ps();
    for (size_t i = 0; i < count; i += 16) {
        const __m256 a = _mm256_loadu_ps(from + i), b = _mm256_loadu_ps(from + i + 8);
        min = _mm256_min_ps(_mm256_min_ps(a, b), min);
        max = _mm256_max_ps(_mm256_max_ps(a, b), max);
        nan = _mm256_or_ps(nan, _mm256_cmp_ps(a, b, _CMP_UNORD_Q));
    }
    float extremes[16];
    _mm256_storeu_ps(extremes, min);
    _mm256_storeu_ps(extremes + 8, max);
    struct survey tried = *survey;
    kernels_plain.survey(&tried, extremes, 16);
    if (_mm256_movemask_ps(nan) || tried.valid != survey->valid + 16 ||
        tried.outside != survey->outside)
        return false;
    tried.valid = survey->valid + count;
    *survey = tried;
    return true;
}

AVX2 static void survey(struct survey *survey, const float *from, size_t count)
{
    const __m256 low = _mm256_set1_ps((float)survey->low);
    const __m256 high = _mm256_set1_ps((float)survey->high);
    __m256 min = _mm256_set1_ps(INFINITY), max = _mm256_set1_ps(-INFINITY);
    __m256i valid = _mm256_setzero_si256(), outside = valid;
    size_t i = count - count % 16;
    if (i < 256 || !survey_ordinary(survey, from, i))
        i = 0;
    for (; i + 8 <= count; i += 8) {
        const __m256 v = finite_or_nan(_mm256_loadu_ps(from + i));
        min = _mm256_min_ps(v, min);
        max = _mm256_max_ps(v, max);
        valid = count_in(valid, _mm256_cmp_ps(v, v, _CMP_ORD_Q));
        outside = count_in(outside, _mm256_or_ps(_mm256_cmp_ps(v, low, _CMP_LT_OQ),
                                                 _mm256_cmp_ps(v, high, _CMP_GT_OQ)));
    }
    float least[8], most[8];
    uint32_t valids[8], outsides[8];
    _mm256_storeu_ps(least, min);
    _mm256_storeu_ps(most, max);
    _mm256_storeu_si256((void *)valids, valid);
    _mm256_storeu_si256((void *)outsides, outside);
    for (size_t lane = 0; lane < 8; lane++) {
        survey->min = least[lane] < survey->min ? least[lane] + 0.0 : survey->min;
        survey->max = most[lane] > survey->max ? most[lane] + 0.0 : survey->max;
        survey->valid += valids[lane];
        survey->outside += outsides[lane];
    }
    kernels_plain.survey(survey, from + i, count - i);
}

AVX2 static inline __m256 along(const float *from, struct line line, float top)
{
    const __m256 offset = _mm256_sub_ps(_mm256_loadu_ps(from), _mm256_set1_ps(line.low));
    /* Division is the slowest step, and the usual span needs none. */
    const __m256 t = line.span == 1 ? offset : _mm256_div_ps(offset, _mm256_set1_ps(line.span));
    const __m256 p = _mm256_mul_ps(t, _mm256_set1_ps(line.gain));
    return _mm256_min_ps(_mm256_max_ps(p, _mm256_setzero_ps()), _mm256_set1_ps(top));
}

AVX2 static inline __m256i levels8(const float *from, struct line line, float top)
{
    return _mm256_cvttps_epi32(_mm256_add_ps(along(from, line, top), _mm256_set1_ps(UNDER_HALF_F)));
}

AVX2 static void quantize(void *to, const float *from, size_t count, const struct line *line,
                          uint32_t maxval)
{
    const struct line l = *line;
    const float top = (float)maxval;
    const bool narrow = level_type(maxval) == U8;
    uint8_t *bytes = to;
    size_t i = 0;
    for (; i + 16 <= count; i += 16, bytes += narrow ? 16 : 32) {
        /* Packing works within each half of a vector; the permute puts the quarters in order. */
        const __m256i words = _mm256_permute4x64_epi64(
            _mm256_packus_epi32(levels8(from + i, l, top), levels8(from + i + 8, l, top)), 0xd8);
        if (narrow)
            _mm_storeu_si128((void *)bytes, _mm_packus_epi16(_mm256_castsi256_si128(words),
                                                             _mm256_extracti128_si256(words, 1)));
        else
            _mm256_storeu_si256((void *)bytes, words);
    }
    kernels_plain.quantize(bytes, from + i, count - i, line, maxval);
}

AVX2 static inline __m128 two_pieces(const struct curve_piece *pieces, const uint32_t *index)
{
    const __m128 first = _mm_castsi128_ps(_mm_loadl_epi64((const void *)(pieces + index[0])));
    return _mm_loadh_pi(first, (const void *)(pieces + index[1]));
}

/* Plain loads, because gather instructions are slower than these on many CPUs. */
AVX2 static bool curve(float *to, const float *from, size_t count, const struct line *line,
                       const struct curve_piece *pieces)
{
    const struct line l = *line;
    __m256 missed = _mm256_setzero_ps();
    size_t done = 0;
    while (count - done >= 8) {
        const size_t run = at_most(count - done, SAMPLE_RUN) & ~(size_t)7;
        uint32_t index[SAMPLE_RUN];
        for (size_t i = 0; i < run; i += 8) {
            const __m256i bits = _mm256_castps_si256(along(from + done + i, l, FLT_MAX));
            const __m256i low_bits = _mm256_and_si256(bits, _mm256_set1_epi32(0xffff));
            _mm256_storeu_si256((void *)(index + i), _mm256_srli_epi32(bits, 16));
            _mm256_storeu_ps(to + done + i, _mm256_cvtepi32_ps(low_bits));
        }
        for (size_t i = 0; i < run; i += 8, done += 8) {
            const uint32_t *at = index + i;
            const __m256 a = _mm256_set_m128(two_pieces(pieces, at + 4), two_pieces(pieces, at));
            const __m256 b =
                _mm256_set_m128(two_pieces(pieces, at + 6), two_pieces(pieces, at + 2));
            const __m256 start = _mm256_shuffle_ps(a, b, 0x88),
                         slope = _mm256_shuffle_ps(a, b, 0xdd);
            const __m256 rise = _mm256_mul_ps(slope, _mm256_loadu_ps(to + done));
            _mm256_storeu_ps(to + done, _mm256_add_ps(start, rise));
            missed = _mm256_or_ps(missed, _mm256_cmp_ps(start, start, _CMP_UNORD_Q));
        }
    }
    return kernels_plain.curve(to + done, from + done, count - done, line, pieces) ||
           _mm256_movemask_ps(missed);
}

/* Four of the eight lanes' sums. */
struct sums {
    __m256d shift, sum, squares;
};

AVX2 static inline struct sums load_sums(const struct lanes *lanes, size_t at)
{
    return (struct sums){_mm256_loadu_pd(lanes->shift + at), _mm256_loadu_pd(lanes->sum + at),
                         _mm256_loadu_pd(lanes->squares + at)};
}

AVX2 static inline void add_to_sums(struct sums *sums, __m128 v)
{
    const __m256d raw = _mm256_sub_pd(_mm256_cvtps_pd(v), sums->shift);
    const __m256d offset = _mm256_and_pd(raw, _mm256_cmp_pd(raw, raw, _CMP_ORD_Q));
    sums->sum = _mm256_add_pd(sums->sum, offset);
    sums->squares = _mm256_add_pd(sums->squares, _mm256_mul_pd(offset, offset));
}

AVX2 static void moments(struct lanes *lanes, const float *from, size_t rows, size_t stride)
{
    struct sums low = load_sums(lanes, 0), high = load_sums(lanes, 4);
    __m256 min = _mm256_loadu_ps(lanes->min), max = _mm256_loadu_ps(lanes->max);
    __m256i valid = _mm256_loadu_si256((void *)lanes->valid);
    __m256i nan = _mm256_loadu_si256((void *)lanes->nan);
    for (size_t row = 0; row < rows; row++) {
        const __m256 given = _mm256_loadu_ps(from + row * stride), v = finite_or_nan(given);
        min = _mm256_min_ps(v, min);
        max = _mm256_max_ps(v, max);
        valid = count_in(valid, _mm256_cmp_ps(v, v, _CMP_ORD_Q));
        nan = count_in(nan, _mm256_cmp_ps(given, given, _CMP_UNORD_Q));
        add_to_sums(&low, _mm256_castps256_ps128(v));
        add_to_sums(&high, _mm256_extractf128_ps(v, 1));
    }
    _mm256_storeu_pd(lanes->sum, low.sum);
    _mm256_storeu_pd(lanes->sum + 4, high.sum);
    _mm256_storeu_pd(lanes->squares, low.squares);
    _mm256_storeu_pd(lanes->squares + 4, high.squares);
    _mm256_storeu_ps(lanes->min, min);
    _mm256_storeu_ps(lanes->max, max);
    _mm256_storeu_si256((void *)lanes->valid, valid);
    _mm256_storeu_si256((void *)lanes->nan, nan);
}

const struct kernels *kernels_avx2(void)
{
    static const struct kernels avx2 = {swap,   plane,    widen, affine,
                                        survey, quantize, curve, moments};
    return cpu_has_avx2() ? &avx2 : NULL;
}
#else
const struct kernels *kernels_avx2(void)
{
    return NULL;
}
#endif
