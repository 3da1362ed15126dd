#include "raster/sample.h"

#include "codecs/half.h"
#include "io/cpu.h"
#include "raster/kernels.h"

#include <float.h>
#include <math.h>
#if HAVE_AVX2
#include <immintrin.h>
#endif

#define CAST_EACH(to_type, from_type)  \
    for (size_t i = 0; i < count; i++) \
    ((to_type *)to)[i] = (to_type)((const from_type *)from)[i]

static void widen_halves(float *to, const uint16_t *from, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint32_t bits = half_to_float_bits(from[i]);
        memcpy(to + i, &bits, sizeof bits);
    }
}

static size_t narrow_to_halves(uint16_t *to, const float *from, size_t count)
{
    size_t overflowed = 0;
    for (size_t i = 0; i < count; i++) {
        to[i] = float_bits_to_half(float_bits(from[i]));
        overflowed += isfinite(from[i]) && fabsf(from[i]) >= HALF_OVERFLOW;
    }
    return overflowed;
}

#if HAVE_AVX2
/* The instruction makes every NaN quiet, which is then undone. */
AVX2 static void widen_halves_avx2(float *to, const uint16_t *from, size_t count)
{
    const __m256i quiet = _mm256_set1_epi32(1 << 22);
    for (; count >= 8; count -= 8, from += 8, to += 8) {
        const __m128i halves = _mm_loadu_si128((const void *)from);
        const __m256 floats = _mm256_cvtph_ps(halves);
        const __m256i mantissas = _mm256_slli_epi32(_mm256_cvtepu16_epi32(halves), 13);
        const __m256 signalling = _mm256_castsi256_ps(_mm256_andnot_si256(mantissas, quiet));
        const __m256 is_nan = _mm256_cmp_ps(floats, floats, _CMP_UNORD_Q);
        _mm256_storeu_ps(to, _mm256_xor_ps(floats, _mm256_and_ps(signalling, is_nan)));
    }
    widen_halves(to, from, count);
}

AVX2 static size_t narrow_to_halves_avx2(uint16_t *to, const float *from, size_t count)
{
    size_t overflowed = 0;
    for (; count >= 8; count -= 8, from += 8, to += 8) {
        const __m256 floats = _mm256_loadu_ps(from);
        const __m256 magnitudes = _mm256_andnot_ps(_mm256_set1_ps(-0.0F), floats);
        const __m256 large = _mm256_cmp_ps(magnitudes, _mm256_set1_ps(HALF_OVERFLOW), _CMP_GE_OQ);
        const __m256 finite = _mm256_cmp_ps(magnitudes, _mm256_set1_ps(FLT_MAX), _CMP_LE_OQ);
        overflowed += count_ones((unsigned)_mm256_movemask_ps(_mm256_and_ps(large, finite)));
        _mm_storeu_si128((void *)to, _mm256_cvtps_ph(floats, _MM_FROUND_TO_NEAREST_INT));
    }
    return overflowed + narrow_to_halves(to, from, count);
}
#endif

size_t samples_to_half(uint16_t *to, const float *from, size_t count)
{
    return FASTEST(narrow_to_halves)(to, from, count);
}

void samples_to_float(float *to, const void *from, enum sample_type type, size_t count)
{
    if (type == U8 || type == U16) {
        kernels()->widen(to, from, type, count, 1, 1);
    } else if (type == I8) {
        CAST_EACH(float, int8_t);
    } else if (type == I16) {
        CAST_EACH(float, int16_t);
    } else if (type == F16) {
        FASTEST(widen_halves)(to, from, count);
    } else {
        memmove(to, from, count * sizeof *to);
    }
}

void samples_to_double(double *to, const void *from, enum sample_type type, size_t count)
{
    switch (type) {
        /* clang-format off */
    case U8: CAST_EACH(double, uint8_t); break;
    case I8: CAST_EACH(double, int8_t); break;
    case U16: CAST_EACH(double, uint16_t); break;
    case I16: CAST_EACH(double, int16_t); break;
    case U32: CAST_EACH(double, uint32_t); break;
    case I32: CAST_EACH(double, int32_t); break;
    case U64: CAST_EACH(double, uint64_t); break;
    case I64: CAST_EACH(double, int64_t); break;
    case F32: CAST_EACH(double, float); break;
    case F64: memmove(to, from, count * sizeof *to); break;
        /* clang-format on */
    case F16:
        for (size_t i = 0; i < count; i++)
            to[i] = float_from_bits(half_to_float_bits(((const uint16_t *)from)[i]));
        break;
    }
}

static size_t narrow_to_float(float *to, const double *from, size_t count)
{
    CAST_EACH(float, double);
    uint32_t infinite = 0;
    for (size_t i = 0; i < count; i++)
        infinite |= fabsf(to[i]) > FLT_MAX;
    size_t overflowed = 0;
    for (size_t i = 0; infinite && i < count; i++)
        overflowed += isinf(to[i]) && isfinite(from[i]);
    return overflowed;
}

/* `size` is a constant at each call, and what fits 32 bits stays in them, so that this vectorises.
 */
static inline size_t round_each(void *to, size_t size, const struct sample_traits *traits,
                                const double *from, size_t count)
{
    const double min = traits->min, max = traits->max;
    size_t clamped = 0;
    for (size_t i = 0; i < count; i++) {
        const double v = from[i], number = isnan(v) ? 0 : v;
        const double raised = number < min ? min : number, held = raised > max ? max : raised;
        const double nudged = held + copysign(UNDER_HALF, held);
        clamped += !((v > min - 0.5) & (v < max + 0.5));
        if (size == 8)
            ((int64_t *)to)[i] = (int64_t)nudged;
        else if (size == 4)
            ((uint32_t *)to)[i] = (uint32_t)(int64_t)nudged;
        else
            level_put(to, size == 1 ? U8 : U16, i, (unsigned)(int32_t)nudged);
    }
    return clamped;
}

static size_t narrow_to_integer(void *to, enum sample_type type, const double *from, size_t count)
{
    const struct sample_traits *traits = &sample_traits[type];
    switch (traits->size) {
        /* clang-format off */
    case 1: return round_each(to, 1, traits, from, count);
    case 2: return round_each(to, 2, traits, from, count);
    case 4: return round_each(to, 4, traits, from, count);
    default: return round_each(to, 8, traits, from, count);
        /* clang-format on */
    }
}
AVX2_TWIN(size_t, narrow_to_integer,
          (void *to, enum sample_type type, const double *from, size_t count),
          return narrow_to_integer(to, type, from, count))

size_t samples_from_double(void *to, enum sample_type type, const double *from, size_t count)
{
    if (type == F32)
        return narrow_to_float(to, from, count);
    if (type != F64)
        return FASTEST(narrow_to_integer)(to, type, from, count);
    memmove(to, from, count * sizeof *from);
    return 0;
}

static inline void copy_items(uint8_t *to, ptrdiff_t to_step, const uint8_t *from,
                              ptrdiff_t from_step, size_t size, size_t count)
{
    for (ptrdiff_t i = 0; i < (ptrdiff_t)count; i++)
        memcpy(to + i * to_step, from + i * from_step, size);
}

void copy_strided(void *to, ptrdiff_t to_step, const void *from, ptrdiff_t from_step, size_t size,
                  size_t count)
{
    if (size == 4 && to_step == 4 && from_step == 12) {
        kernels()->plane(to, from, count);
        return;
    }
    /* With a constant size the copy is a move or two, not a call. */
    switch (size) {
        /* clang-format off */
    case 1: copy_items(to, to_step, from, from_step, 1, count); break;
    case 2: copy_items(to, to_step, from, from_step, 2, count); break;
    case 3: copy_items(to, to_step, from, from_step, 3, count); break;
    case 4: copy_items(to, to_step, from, from_step, 4, count); break;
    case 6: copy_items(to, to_step, from, from_step, 6, count); break;
    case 8: copy_items(to, to_step, from, from_step, 8, count); break;
    case 12: copy_items(to, to_step, from, from_step, 12, count); break;
    default: copy_items(to, to_step, from, from_step, size, count); break;
        /* clang-format on */
    }
}

static inline void weave_items(uint8_t *restrict to, const uint8_t *const rows[3], size_t size,
                               size_t count)
{
    const uint8_t *first = rows[0], *second = rows[1], *third = rows[2];
    for (size_t i = 0; i < count; i++) {
        memcpy(to + 3 * i * size, first + i * size, size);
        memcpy(to + (3 * i + 1) * size, second + i * size, size);
        memcpy(to + (3 * i + 2) * size, third + i * size, size);
    }
}

static void weave(uint8_t *to, const uint8_t *const rows[3], size_t size, size_t count)
{
    if (size == 2)
        weave_items(to, rows, 2, count);
    else
        weave_items(to, rows, 4, count);
}
AVX2_TWIN(void, weave, (uint8_t * to, const uint8_t *const rows[3], size_t size, size_t count),
          weave(to, rows, size, count))

void copy_interleaved(void *to, const uint8_t *const rows[3], size_t size, size_t count)
{
    FASTEST(weave)(to, rows, size, count);
}
