/* numbers [STEP]: checks the text of every STEPth float against libc's strtof and printf. */
#include "text/number.h"

#include <stdio.h>
#include <stdlib.h>

static int significant_digits(const char *text)
{
    int count = 0, kept = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += is_digit(*text);
        kept = *text > '0' ? count : kept;
    }
    return kept;
}

static bool check(uint32_t bits)
{
    const float value = float_from_bits(bits);
    char text[NUMBER_TEXT_MAX], shorter[NUMBER_TEXT_MAX] = "nan";
    format_float(text, value);
    const int digits = significant_digits(text);
    if (digits > 1)
        snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (float_bits(strtof(text, NULL)) == bits && strtof(shorter, NULL) != value)
        return true;
    printf("%.9g is written as %s\n", value, text);
    return false;
}

int main(int argc, char **argv)
{
    const uint32_t step = argc > 1 ? (uint32_t)strtoul(argv[1], NULL, 10) : 20011;
    bool ok = true;
    for (uint32_t bits = 0; ok && bits < 0x7f800000; bits += step)
        ok = check(bits | bits << 31);
    for (uint32_t power = 1U << 23; ok && power < 0x7f800000; power += 1U << 23)
        ok = check(power - 1) && check(power) && check(power + 1);
    for (int n = 1; ok && n < 20000; n++)
        ok = check(float_bits((float)n / 100)) && check(float_bits((float)n * 4096));
    return !ok;
}
