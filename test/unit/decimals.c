/* Checks the number parser against libc's strtof, along with its short cuts. */
#include "formats/csv/plain.h"
#include "text/decimal.h"

#include "../helpers/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROOM = 400 };

static bool agrees(const char text[ROOM])
{
    struct decimal number;
    char *end;
    const float wanted = strtof(text, &end);
    const char *stop = decimal_scan(text, MARK_POINT, &number);
    const float got = stop ? decimal_to_float(&number) : 0;
    if (stop == (end > text ? end : NULL) && float_bits(got) == float_bits(wanted))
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

/* What a short cut has passed must be `count` numbers, with these values if there are any. */
static bool passed_numbers(const char *text, const char *end, size_t count, const float *values)
{
    const char *at = text;
    size_t i = 0;
    for (char *stop; at < end; at = stop + 1, i++) {
        const float wanted = strtof(at, &stop);
        if (stop == at || *stop != ';' || (values && float_bits(values[i]) != float_bits(wanted)))
            break;
    }
    if (at != end || i != count)
        printf("a short cut goes wrong in %s\n", text);
    return at == end && i == count;
}

static bool short_cuts_agree(void)
{
    char text[ROOM] = "";
    float values[48];
    scramble(text, 60, random_below(2) ? "01234567899999;." : "0123456789012345678;;;;..-\xb1");
    /* Or short numbers, with one character changed. */
    if (random_below(2)) {
        for (int used = 0; used < 60;)
            used += snprintf(text + used, 20, "%.*f;", (int)random_below(5),
                             (random_unit() - 0.5) * pow(10, random_below(5)));
        scramble(text + random_below(60), 1, "09;.-+e/:");
    }
    text[48] = '\n';
    struct run skimmed = {text, text + 48, ';', '.'}, converted = skimmed;
    const size_t count = plain_skim(&skimmed), done = plain_convert(&converted, values, 48);
    /* The end of the run ends its last cell, as a separator would. */
    text[48] = ';';
    return skimmed.next <= text + 49 && converted.next <= text + 49 &&
           passed_numbers(text, skimmed.next, count, NULL) &&
           passed_numbers(text, converted.next, done, values);
}

int main(int argc, char **argv)
{
    bool ok = true;
    for (long left = argc > 1 ? strtol(argv[1], NULL, 10) : 5000; ok && left; left--) {
        char text[ROOM] = "";
        scramble(text, random_below(24), "000012345678999..e-+");
        ok = agrees(text) && agrees_near_tie() && short_cuts_agree() && short_cuts_agree();
    }
    return !ok;
}
