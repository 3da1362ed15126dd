#include "formats/png/filter.h"

#include "codecs/predictor.h"
#include "io/cpu.h"

static void undo_paeth(uint8_t *restrict row, const uint8_t *above, size_t pixel, size_t size)
{
    for (size_t lane = 0; lane < pixel; lane++) {
        uint8_t left = 0, corner = 0;
        for (size_t i = lane; i < size; corner = above[i], i += pixel)
            left = row[i] += paeth(left, above[i], corner);
    }
}

#if HAVE_AVX2
#include <immintrin.h>

AVX2 static inline __m128i load_pixel(const uint8_t *from)
{
    return _mm_cvtepu8_epi16(_mm_loadl_epi64((const void *)from));
}

/*
 * Each pixel waits for the one to its left, so little is left to do once that is known. Left wins
 * unless it lies between up and 3 * corner - 2 * up. There the lower of up and corner wins as far
 * as a turning point, and the higher beyond it.
 */
AVX2 static inline __m128i paeth_lanes(__m128i left, __m128i up, __m128i corner)
{
    const __m128i fall = _mm_sub_epi16(corner, up);
    const __m128i far = _mm_add_epi16(corner, _mm_slli_epi16(fall, 1));
    const __m128i tie = _mm_cmpgt_epi16(up, corner); /* -1, which gives the point itself to up */
    const __m128i turn = _mm_add_epi16(corner, _mm_srai_epi16(_mm_add_epi16(fall, tie), 1));
    const __m128i lower = _mm_min_epi16(up, corner), higher = _mm_max_epi16(up, corner);
    const __m128i other = _mm_blendv_epi8(lower, higher, _mm_cmpgt_epi16(left, turn));
    const __m128i past_start = _mm_cmpgt_epi16(left, _mm_min_epi16(up, far));
    const __m128i before_end = _mm_cmpgt_epi16(_mm_max_epi16(up, far), left);
    return _mm_blendv_epi8(left, other, past_start & before_end);
}

AVX2 static inline void undo_paeth_pixels(uint8_t *row, const uint8_t *above, size_t pixel,
                                          size_t size)
{
    __m128i left = _mm_setzero_si128(), corner = left;
    for (size_t at = 0; at < size; at += pixel) {
        const __m128i up = load_pixel(above + at);
        left = _mm_add_epi8(load_pixel(row + at), paeth_lanes(left, up, corner));
        corner = up;
        const __m128i bytes = _mm_packus_epi16(left, left);
        memcpy(row + at, &bytes, pixel);
    }
}

AVX2 static void undo_paeth_avx2(uint8_t *restrict row, const uint8_t *above, size_t pixel,
                                 size_t size)
{
    switch (pixel) {
        /* clang-format off */
    case 1: undo_paeth_pixels(row, above, 1, size); break;
    case 2: undo_paeth_pixels(row, above, 2, size); break;
    case 3: undo_paeth_pixels(row, above, 3, size); break;
    case 4: undo_paeth_pixels(row, above, 4, size); break;
    case 6: undo_paeth_pixels(row, above, 6, size); break;
    default: undo_paeth_pixels(row, above, 8, size); break;
        /* clang-format on */
    }
}
#endif

static void undo_average(uint8_t *restrict row, const uint8_t *above, size_t pixel, size_t size)
{
    for (size_t lane = 0; lane < pixel; lane++)
        for (size_t i = lane, left = 0; i < size; i += pixel)
            left = row[i] += (uint8_t)((left + above[i]) / 2);
}

void png_unfilter(enum filter filter, uint8_t *restrict row, const uint8_t *above, size_t pixel,
                  size_t size)
{
    if (filter == FILTER_SUB)
        predictor_sum(row, 1, size, pixel);
    else if (filter == FILTER_UP)
        for (size_t i = 0; i < size; i++)
            row[i] += above[i];
    else if (filter == FILTER_AVERAGE)
        undo_average(row, above, pixel, size);
    else if (filter == FILTER_PAETH)
        FASTEST(undo_paeth)(row, above, pixel, size);
}
