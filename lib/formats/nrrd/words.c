#include "formats/nrrd/words.h"

#include "text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

static const char *skip_blanks(const char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

static const char *end_of_word(const char *word)
{
    if (*word == '"') {
        for (word++; *word && *word != '"'; word++)
            word += word[0] == '\\' && word[1] == '"';
        return word + (*word != '\0');
    }
    const size_t inside = *word == '(' ? strcspn(word + 1, "()") : 0;
    if (*word == '(' && word[1 + inside] == ')')
        return word + inside + strlen("()");
    return word + strcspn(word, " \t\v\f\r");
}

size_t nrrd_count_words(const char *value)
{
    size_t count = 0;
    for (; value && *(value = skip_blanks(value)); value = end_of_word(value))
        count++;
    return count;
}

/* Returns the end of the copy, after its terminator. */
static char *copy_word(char *to, const char *word, const char *end)
{
    const bool quoted = *word == '"';
    for (const char *c = word + quoted; c < end && !(quoted && *c == '"'); c++) {
        c += quoted && c[0] == '\\' && c[1] == '"';
        *to++ = *c;
    }
    *to = '\0';
    return to + 1;
}

char **nrrd_words(const char *value, size_t count, struct pool *pool)
{
    if (!value || nrrd_count_words(value) != count)
        return NULL;
    char **words = pool_bytes(pool, count * sizeof *words + strlen(value) + count + 1);
    char *to = words ? (char *)(words + count) : NULL;
    for (size_t i = 0; words && i < count; i++) {
        const char *word = skip_blanks(value);
        value = end_of_word(word);
        words[i] = to;
        to = copy_word(to, word, value);
    }
    return words;
}

bool nrrd_number(const char *word, double *number)
{
    const char *name = word + (*word == '-' || *word == '+');
    if (!strcasecmp(name, "nan"))
        *number = NAN;
    else if (!strcasecmp(name, "inf") || !strcasecmp(name, "infinity"))
        *number = *word == '-' ? -INFINITY : INFINITY;
    else
        return parse_double(word, number);
    return true;
}

bool nrrd_vector(const char *word, double *numbers, size_t count)
{
    if (!word || *word != '(')
        return false;
    for (size_t i = 0; i < count; i++) {
        char number[64];
        word = skip_blanks(word + 1);
        const size_t length = strcspn(word, ",) \t");
        if (length >= sizeof number)
            return false;
        memcpy(number, word, length);
        number[length] = '\0';
        word = skip_blanks(word + length);
        if (!parse_double(number, &numbers[i]) || *word != (i + 1 < count ? ',' : ')'))
            return false;
    }
    return !word[1];
}

size_t nrrd_unescape(char *text)
{
    size_t size = 0;
    for (const char *c = text; *c; c++) {
        if (*c == '%' && isxdigit((uint8_t)c[1]) && isxdigit((uint8_t)c[2])) {
            const char digits[] = {c[1], c[2], '\0'};
            text[size++] = (char)strtoul(digits, NULL, 16);
            c += 2;
        } else {
            text[size++] = *c;
        }
    }
    text[size] = '\0';
    return size;
}

const char *nrrd_text(const char *value, struct pool *pool)
{
    char *text = value ? pool_bytes(pool, strlen(value) + 1) : NULL;
    if (!text)
        return NULL;
    nrrd_unescape(memcpy(text, value, strlen(value) + 1));
    return *text ? text : NULL;
}

/*
 * Other programs take a backslash as an escape, split a line at any ":=", and trim a value's ends.
 * A word must not look like a quoted text or a vector.
 */
static bool is_plain(const uint8_t *bytes, size_t i, size_t size, bool is_word)
{
    const uint8_t byte = bytes[i];
    if (byte == ' ')
        return !is_word && i && i + 1 < size;
    if (byte == '=')
        return i && bytes[i - 1] != ':';
    return byte > ' ' && byte <= '~' && !strchr(is_word ? "%\\\"(" : "%\\", byte);
}

void nrrd_put_escaped(struct sink *sink, const void *bytes, size_t size, bool is_word)
{
    static const char digits[] = "0123456789ABCDEF";
    const uint8_t *from = bytes;
    for (size_t i = 0; i < size; i++) {
        char *to = sink_room(sink, 3);
        if (is_plain(from, i, size, is_word)) {
            *to++ = (char)from[i];
        } else {
            *to++ = '%';
            *to++ = digits[from[i] >> 4];
            *to++ = digits[from[i] & 15];
        }
        sink_commit(sink, to);
    }
}

void nrrd_start_key(struct sink *sink, enum nrrd_key key)
{
    sink_print(sink, KEY_PREFIX "%s:=", nrrd_key_names[key]);
}

void nrrd_put_key(struct sink *sink, enum nrrd_key key, const char *text)
{
    nrrd_start_key(sink, key);
    nrrd_put_escaped(sink, text, strlen(text), false);
    sink_text(sink, "\n");
}

/* NRRD has no escape for a control character, nor for a backslash before the closing quote. */
void nrrd_put_quoted(struct sink *sink, const char *text)
{
    sink_text(sink, " \"");
    for (const char *c = text; c && *c; c++) {
        if (*c == '"')
            sink_text(sink, "\\\"");
        else if ((uint8_t)*c < ' ' || *c == 0x7f || (*c == '\\' && !c[1]))
            sink_text(sink, " ");
        else
            sink_write(sink, c, 1);
    }
    sink_text(sink, "\"");
}

void nrrd_put_number(struct sink *sink, const char *before, double number)
{
    sink_text(sink, before);
    sink_commit(sink, format_double(sink_room(sink, NUMBER_TEXT_MAX), number));
}

void nrrd_put_vector(struct sink *sink, const char *before, const double *numbers, size_t count)
{
    sink_text(sink, before);
    for (size_t i = 0; i < count; i++)
        nrrd_put_number(sink, i ? "," : "(", numbers[i] == 0 ? 0 : numbers[i]);
    sink_text(sink, ")");
}
