#include "codecs/plio.h"

enum opcode { ZEROS, SET, RAISE, LOWER, RUN, ZEROS_THEN_PUT, RAISE_AND_PUT, LOWER_AND_PUT };
enum { OLD_HEADER = 3, NEW_HEADER = 5, OPERAND_LIMIT = 4096 };

static int32_t word_at(const uint8_t *from, size_t index)
{
    return (int16_t)load_uint(from + 2 * index, 2, true);
}

/* The third word is the list's length in the old form, and below 0 in the new one. */
bool plio_start(struct plio *list, const uint8_t *from, size_t size)
{
    const size_t words = size / 2;
    const bool old = words >= OLD_HEADER && word_at(from, 2) > 0;
    if (!old && (words < NEW_HEADER || word_at(from, 1) < NEW_HEADER))
        return false;
    *list = (struct plio){.words = from, .level = 1};
    list->next = old ? OLD_HEADER : (size_t)word_at(from, 1);
    list->end = (size_t)(old ? word_at(from, 2) : word_at(from, 3) + 32768 * word_at(from, 4));
    return list->next <= list->end && list->end <= words;
}

static bool next_instruction(struct plio *list)
{
    const int32_t word = word_at(list->words, list->next++), operand = word % OPERAND_LIMIT;
    const enum opcode opcode = (enum opcode)(word / OPERAND_LIMIT);
    if (word < 0 || (opcode == SET && list->next == list->end))
        return false;
    list->run = opcode == RAISE_AND_PUT || opcode == LOWER_AND_PUT;
    if (opcode == SET) {
        list->level = word_at(list->words, list->next++) * OPERAND_LIMIT + operand;
    } else if (opcode == RAISE || opcode == RAISE_AND_PUT) {
        list->level += operand;
    } else if (opcode == LOWER || opcode == LOWER_AND_PUT) {
        list->level -= operand;
    } else {
        list->run = opcode == RUN ? (size_t)operand : opcode == ZEROS_THEN_PUT && operand;
        list->zeros = (size_t)operand - list->run;
    }
    return !list->run || (list->level >= 0 && list->level <= INT32_MAX);
}

bool plio_take(struct plio *list, int32_t *to, size_t count)
{
    memset(to, 0, count * sizeof *to);
    for (size_t done = 0;;) {
        const size_t zeros = at_most(list->zeros, count - done);
        list->zeros -= zeros;
        for (done += zeros; list->run && done < count; list->run--)
            to[done++] = (int32_t)list->level;
        if (done == count || list->next == list->end)
            return true;
        if (!next_instruction(list))
            return false;
    }
}
