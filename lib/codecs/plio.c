#include "codecs/plio.h"

enum opcode { ZEROS, SET, RAISE, LOWER, RUN, ZEROS_THEN_PUT, RAISE_AND_PUT, LOWER_AND_PUT };
enum { OLD_HEADER = 3, NEW_HEADER = 5, OPERAND_LIMIT = 4096 };

static int32_t word_at(const uint8_t *from, size_t index)
{
    return (int16_t)load_uint(from + 2 * index, 2, true);
}

/* The third word is the list's length in the old form, and below 0 in the new one. */
static bool find_instructions(const uint8_t *from, size_t words, size_t *first, size_t *end)
{
    const bool old = words >= OLD_HEADER && word_at(from, 2) > 0;
    if (!old && (words < NEW_HEADER || word_at(from, 1) < NEW_HEADER))
        return false;
    *first = old ? OLD_HEADER : (size_t)word_at(from, 1);
    *end = (size_t)(old ? word_at(from, 2) : word_at(from, 3) + 32768 * word_at(from, 4));
    return *first <= *end && *end <= words;
}

bool plio_decode(int32_t *to, size_t count, const uint8_t *from, size_t size)
{
    size_t next, end;
    if (!find_instructions(from, size / 2, &next, &end))
        return false;
    memset(to, 0, count * sizeof *to);
    int64_t level = 1;
    for (size_t done = 0; done < count && next < end;) {
        const int32_t word = word_at(from, next++), operand = word % OPERAND_LIMIT;
        const enum opcode opcode = (enum opcode)(word / OPERAND_LIMIT);
        if (word < 0 || (opcode == SET && next == end))
            return false;
        size_t run = opcode == RAISE_AND_PUT || opcode == LOWER_AND_PUT;
        if (opcode == SET) {
            level = word_at(from, next++) * OPERAND_LIMIT + operand;
        } else if (opcode == RAISE || opcode == RAISE_AND_PUT) {
            level += operand;
        } else if (opcode == LOWER || opcode == LOWER_AND_PUT) {
            level -= operand;
        } else {
            run = opcode == RUN ? (size_t)operand : opcode == ZEROS_THEN_PUT && operand;
            done += at_most((size_t)operand - run, count - done);
        }
        if (run && (level < 0 || level > INT32_MAX))
            return false;
        for (const size_t stop = done + at_most(run, count - done); done < stop; done++)
            to[done] = (int32_t)level;
    }
    return true;
}
