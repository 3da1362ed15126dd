#include "text/decimal.h"

#include "io/cpu.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#if HAVE_AVX2
#include <immintrin.h>
#endif

/* No tie between floats has more digits. Of the rest, it only matters whether all are 0. */
enum { DIGITS_MAX = 120 };

float decimal_round_slowly(const char *digits, size_t count, int64_t exponent)
{
    char text[DIGITS_MAX + NUMBER_TEXT_MAX] = "0";
    size_t length = 1;
    for (; count; count--, digits++) {
        digits += !is_digit(*digits);
        if (length > DIGITS_MAX) {
            exponent++;
            if (*digits != '0')
                text[DIGITS_MAX] = '1';
        } else if (length > 1 || *digits != '0') {
            text[length++] = *digits;
        }
    }
    snprintf(text + length, sizeof text - length, "e%" PRId64, exponent);
    return strtof(text, NULL);
}

static uint64_t bytes_equal(uint64_t word, char byte)
{
    return bytes_above(word ^ (uint8_t)byte * EACH_BYTE, 0) ^ 0x80 * EACH_BYTE;
}

/* Eight characters at a time, each judged by the one before it. */
size_t decimal_skim(struct run *run)
{
    const char *text = run->next, separator = run->separator, mark = run->mark;
    uint64_t after_digit = 0, after_separator = 0x80, carry = 0;
    size_t length = 0, found = 0;
    for (; (size_t)(run->end - text) - length >= 8; length += 8) {
        const uint64_t word = load64((const uint8_t *)text + length, false);
        const uint64_t digits = bytes_above(word ^ '0' * EACH_BYTE, 9) ^ 0x80 * EACH_BYTE;
        const uint64_t separators = bytes_equal(word, separator), marks = bytes_equal(word, mark);
        after_digit |= digits << 8;
        after_separator |= separators << 8;
        /* A carry runs from each mark through the digits after it, and must not end in a mark. */
        const uint64_t runs = (digits >> 7) * 0xff, sum = runs + (marks << 1 | carry);
        const uint64_t stops = (separators | (marks & ~(sum << 7))) & after_digit;
        if ((digits | stops | (bytes_equal(word, '-') & after_separator)) != 0x80 * EACH_BYTE)
            break;
        found += (size_t)((separators >> 7) * EACH_BYTE >> 56);
        after_digit = digits >> 56;
        after_separator = separators >> 56;
        carry = (sum < runs) | marks >> 63;
    }
    while (length && text[length - 1] != separator)
        length--;
    run->next += length;
    return found;
}

/* A number that overflows is left for the caller to find. */
static size_t convert(struct run *run, float *to, size_t most)
{
    const unsigned marks = run->mark == ',' ? MARK_COMMA : MARK_POINT;
    const char *text = run->next;
    size_t done = 0;
    for (bool overflows = false; done < most; done++) {
        struct decimal number;
        const char *stop = decimal_scan(text, marks, &number);
        if (!stop || stop >= run->end || *stop != run->separator)
            break;
        to[done] = decimal_to_float(&number, &overflows);
        if (overflows)
            break;
        text = stop + 1;
    }
    run->next = text;
    return done;
}

#if HAVE_AVX2
enum { WINDOW = 32, BATCH = 48 };

/* Cells of up to eight characters and a sign. One by one, each would wait on a long chain of steps.
 */
struct batch {
    uint64_t words[BATCH]; /* each character less '0', with the last in the top byte */
    uint32_t signs[BATCH];
    const char *starts[BATCH + 1];
};

AVX2 static size_t gather(const struct run *run, struct batch *batch)
{
    const __m256i separators = _mm256_set1_epi8(run->separator);
    const char *text = batch->starts[0] = run->next, *end = run->end;
    size_t count = 0;
    for (const char *window = text; window < end; window += WINDOW) {
        const __m256i found =
            _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)window), separators);
        for (uint32_t stops = (uint32_t)_mm256_movemask_epi8(found); stops; stops &= stops - 1) {
            const char *stop = window + _tzcnt_u32(stops);
            const uint32_t sign = *text == '-';
            const size_t length = (size_t)(stop - text) - sign;
            if (stop >= end || length - 1 > 7 || count == BATCH)
                return count;
            const uint64_t word = load64((const uint8_t *)text + sign, false) ^ '0' * EACH_BYTE;
            batch->words[count] = word << (64 - 8 * length);
            batch->signs[count] = sign << 31;
            batch->starts[++count] = text = stop + 1;
        }
    }
    return count;
}

/* A float holds seven digits and their power of ten exactly, so that only the division rounds. */
AVX2 static bool convert_four(const struct batch *batch, size_t first, char mark, float *to)
{
    const __m256i words = _mm256_loadu_si256((const void *)(batch->words + first));
    const __m256i marks = _mm256_cmpeq_epi8(words, _mm256_set1_epi8((char)(mark ^ '0')));
    const __m256i zero = _mm256_setzero_si256();
    const __m256i ahead = _mm256_xor_si256(marks, _mm256_sub_epi64(marks, _mm256_set1_epi64x(1)));
    /* The digits ahead of the first mark move up over it. */
    const __m256i moving = _mm256_or_si256(ahead, _mm256_slli_epi64(ahead, 7));
    const __m256i unmarked = _mm256_cmpeq_epi64(marks, zero);
    const __m256i ones = _mm256_blendv_epi8(words, _mm256_slli_epi64(words, 8),
                                            _mm256_andnot_si256(unmarked, moving));
    const int others = _mm256_movemask_epi8(_mm256_adds_epu8(ones, _mm256_set1_epi8(0x76)));
    if (others || (uint32_t)_mm256_movemask_epi8(marks) & 0x80808080)
        return false;
    const __m256i twos = _mm256_maddubs_epi16(ones, _mm256_set1_epi16(1 << 8 | 10));
    const __m256i fours = _mm256_madd_epi16(twos, _mm256_set1_epi32(1 << 16 | 100));
    const __m256i high = _mm256_mul_epu32(fours, _mm256_set1_epi32(10000));
    const __m256i integers = _mm256_add_epi32(high, _mm256_srli_epi64(fours, 32));
    const __m256i decimals =
        _mm256_sad_epu8(_mm256_andnot_si256(moving, _mm256_set1_epi8(1)), zero);
    const __m256 powers = _mm256_setr_ps(1e0F, 1e1F, 1e2F, 1e3F, 1e4F, 1e5F, 1e6F, 1e7F);
    const __m256 values =
        _mm256_div_ps(_mm256_cvtepi32_ps(integers), _mm256_permutevar8x32_ps(powers, decimals));
    const __m128 four =
        _mm_shuffle_ps(_mm256_castps256_ps128(values), _mm256_extractf128_ps(values, 1), 0x88);
    _mm_storeu_ps(to, _mm_or_ps(four, _mm_loadu_ps((const void *)(batch->signs + first))));
    return true;
}

AVX2 static size_t convert_avx2(struct run *run, float *to, size_t most)
{
    struct batch batch;
    size_t done = 0;
    for (size_t taken = BATCH; taken == BATCH; done += taken) {
        const size_t count = at_most(gather(run, &batch), most - done);
        for (taken = 0;
             taken + 4 <= count && convert_four(&batch, taken, run->mark, to + done + taken);)
            taken += 4;
        run->next = batch.starts[taken];
    }
    return done + convert(run, to + done, most - done);
}
#endif

size_t decimal_convert(struct run *run, float *to, size_t most)
{
    return FASTEST(convert)(run, to, most);
}
