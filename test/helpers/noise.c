/*
 * noise FORM COUNT SEED [LOW HIGH]: writes random binary numbers from LOW to below HIGH. With no
 * limits they are any that the form holds, NaN and the infinities included.
 */
#include "form.h"
#include "random.h"

int main(int argc, char **argv)
{
    const struct form form = form_parse(argv[1]);
    const double low = argc > 5 ? strtod(argv[4], NULL) : 0;
    const double high = argc > 5 ? strtod(argv[5], NULL) : 0;
    random_state = strtoull(argv[3], NULL, 10);
    for (uint64_t count = strtoull(argv[2], NULL, 10); count; count--) {
        if (argc > 5) {
            form_put(form, low + random_unit() * (high - low));
        } else if (form.kind == 'f' && form.size == 4) {
            form_put_bits(form, float_bits(random_float()));
        } else {
            const uint64_t top = random_bits();
            form_put_bits(form, top << 32 | random_bits());
        }
    }
    return fclose(stdout) != 0;
}
