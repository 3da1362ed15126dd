/* pack FORM NUMBER...: writes the numbers in binary. */
#include "form.h"

int main(int argc, char **argv)
{
    const struct form form = form_parse(argv[1]);
    for (int i = 2; i < argc; i++) {
        if (form.kind == 'f')
            form_put(form, strtod(argv[i], NULL));
        else
            form_put_bits(form, strtoull(argv[i], NULL, 0));
    }
    return fclose(stdout) != 0;
}
