/* Checks the number parser against libc's strtof, and its short cut against itself. */
#include "text/decimal.h"

#include "../helpers/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 400 };

static bool agrees(const char text[ROOM])
{
    struct decimal number;
    bool overflows = false;
    char *end;
    const float wanted = strtof(text, &end);
    const char *stop = decimal_scan(text, MARK_POINT, &number);
    const float got = stop ? decimal_to_float(&number, &overflows) : 0;
    if (stop == (end > text ? end : NULL) && float_bits(got) == float_bits(wanted) &&
        overflows == (isinf(wanted) != 0))
        return true;
    printf("%s is read as %.9g\n", text, got);
    return false;
}

/* Half way between two floats, cut to any length or spelled out, and then just past that. */
static bool agrees_near_tie(void)
{
    char text[ROOM] = "";
    const uint32_t bits =
        random_below(2) ? random_below(0x7f7fffff) : random_below(1 << 28) + 0x3f000000;
    const double tie = ((double)float_from_bits(bits) + float_from_bits(bits + 1)) / 2;
    snprintf(text, ROOM, "%.*e", (int)random_below(22), -tie);
    if (!agrees(text))
        return false;
    const int length = snprintf(text, ROOM, "%.200f", tie);
    if (!agrees(text))
        return false;
    text[length - 1] = '1';
    return agrees(text);
}

static void scramble(char *text, size_t length, const char *alphabet)
{
    for (size_t i = 0; i < length; i++)
        text[i] = alphabet[random_below((uint32_t)strlen(alphabet))];
}

static bool skims_only_numbers(void)
{
    char text[ROOM] = "";
    size_t count;
    struct decimal number;
    scramble(text, 48, random_below(2) ? "01234567899999;." : "0123456789012345678;;;;..-\xb1");
    const char *end = text + decimal_skim(text, text + 48, ';', '.', &count), *at = text;
    for (; at && at < end; count--) {
        at = decimal_scan(at, MARK_POINT, &number);
        at = at && *at == ';' ? at + 1 : NULL;
    }
    if (at != end || count)
        printf("%s is skimmed wrongly\n", text);
    return at == end && !count;
}

int main(int argc, char **argv)
{
    bool ok = true;
    for (long left = argc > 1 ? strtol(argv[1], NULL, 10) : 5000; ok && left; left--) {
        char text[ROOM] = "";
        scramble(text, random_below(24), "000012345678999..e-+");
        ok = agrees(text) && agrees_near_tie() && skims_only_numbers() && skims_only_numbers();
    }
    return !ok;
}
