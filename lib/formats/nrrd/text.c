#include "formats/nrrd/text.h"

#include "formats/nrrd/words.h"
#include "text/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { WORD_MAX = 400 };

struct numbers {
    struct source *text;
    enum sample_type type;
    uint64_t count, taken;
    uint8_t sample[sizeof(uint64_t)];
    size_t unsent; /* bytes at the end of that sample */
};

static bool is_separator(int c)
{
    return is_space(c) || c == ',';
}

static bool read_word(struct numbers *numbers, char word[WORD_MAX])
{
    struct source *text = numbers->text;
    while (is_separator(source_peek(text, 0)))
        text->next++;
    size_t length = 0;
    for (int c; (c = source_peek(text, 0)) != END_OF_INPUT && !is_separator(c); text->next++) {
        if (length == WORD_MAX - 1)
            return FAIL(text->report, "bad sample: it is over %d bytes long", WORD_MAX - 1);
        word[length++] = (char)(c ? c : '?');
    }
    word[length] = '\0';
    return length ||
           FAIL(text->report, "truncated: the array needs %" PRIu64 " numbers, found %" PRIu64,
                numbers->count, numbers->taken);
}

/* Without a double, which would round one of 64 bits. */
static bool parse_integer(const char *word, enum sample_type type, uint64_t *bits)
{
    const bool negative = *word == '-', is_signed = sample_traits[type].min < 0;
    const uint64_t all = UINT64_MAX >> (64 - 8 * sample_traits[type].size);
    const uint64_t most = is_signed ? all / 2 + negative : negative ? 0 : all;
    word += negative || *word == '+';
    uint64_t value = 0;
    const char *c = word;
    for (; is_digit(*c); c++) {
        const uint64_t digit = (uint64_t)(*c - '0');
        if (digit > most || value > (most - digit) / 10)
            return false;
        value = value * 10 + digit;
    }
    *bits = negative ? ~value + 1 : value;
    return c > word && (!*c || (*c == '.' && !c[1 + strspn(c + 1, "0")]));
}

static bool parse_sample(const char *word, enum sample_type type, uint64_t *bits)
{
    if (!sample_traits[type].is_float)
        return parse_integer(word, type, bits);
    double value;
    if (!nrrd_number(word, &value))
        return false;
    if (type == F64) {
        memcpy(bits, &value, sizeof value);
        return true;
    }
    const float narrow = isfinite(value) ? strtof(word, NULL) : (float)value;
    *bits = float_bits(narrow);
    return !isinf(narrow) || isinf(value);
}

static bool read_sample(struct numbers *numbers)
{
    const struct sample_traits *type = &sample_traits[numbers->type];
    char word[WORD_MAX];
    uint64_t bits;
    if (numbers->taken == numbers->count || !read_word(numbers, word))
        return false;
    if (!parse_sample(word, numbers->type, &bits))
        return FAIL(numbers->text->report, "bad sample \"%.40s\": it is no number of type %s", word,
                    type->name);
    store_uint(numbers->sample, type->size, host_is_big_endian(), bits);
    numbers->taken++;
    numbers->unsent = type->size;
    return true;
}

static size_t pull(void *context, uint8_t *to, size_t size)
{
    struct numbers *numbers = context;
    const size_t sample_size = sample_traits[numbers->type].size;
    size_t done = 0;
    while (done < size && !numbers->text->report->failed &&
           (numbers->unsent || read_sample(numbers)))
        to[done++] = numbers->sample[sample_size - numbers->unsent--];
    return numbers->text->report->failed ? 0 : done;
}

struct source *nrrd_text_source(struct pool *pool, struct source *text, enum sample_type type,
                                uint64_t count)
{
    struct numbers *numbers = pool_bytes(pool, sizeof *numbers);
    if (!numbers)
        return NULL;
    *numbers = (struct numbers){.text = text, .type = type, .count = count};
    return source_from_stream(pool, pull, numbers);
}
