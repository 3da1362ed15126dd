/* unpack FORM [DIGITS]: prints the binary numbers on standard input, on one line. */
#include "form.h"

#include <inttypes.h>
#include <math.h>

int main(int argc, char **argv)
{
    const struct form form = form_parse(argv[1]);
    const int digits = argc > 2 ? (int)strtol(argv[2], NULL, 10) : 7;
    const uint64_t sign = UINT64_C(1) << (8 * form.size - 1);
    uint8_t bytes[8];
    size_t got;
    for (const char *gap = ""; (got = fread(bytes, 1, form.size, stdin)) == form.size; gap = " ") {
        const uint64_t bits = load_uint(bytes, form.size, form.big_endian);
        const double real =
            form.size == 4 ? float_from_bits((uint32_t)bits) : (union wide){.bits = bits}.real;
        if (form.kind == 'u')
            printf("%s%" PRIu64, gap, bits);
        else if (form.kind == 'i')
            printf("%s%" PRId64, gap, (int64_t)((bits ^ sign) - sign));
        else
            printf("%s%.*g", gap, digits, isnan(real) ? NAN : real);
    }
    puts(got ? " and a part of one" : "");
    return got != 0;
}
