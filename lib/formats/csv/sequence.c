#include "formats/csv/sequence.h"

#include <math.h>

static bool is_ruled_out(const struct sequence *sequence)
{
    return sequence->uneven && sequence->not_rising && sequence->not_falling;
}

/* Each test is so written that NaN fails it. */
void sequence_add(struct sequence *sequence, double number)
{
    if (is_ruled_out(sequence)) {
        sequence->length++;
        return;
    }
    const double step = number - sequence->last;
    if (sequence->length == 0)
        sequence->first = number;
    if (sequence->length == 1)
        sequence->step = step;
    if (sequence->length) {
        sequence->uneven |=
            !(step != 0 && fabs(step - sequence->step) <= fabs(sequence->step) / 100);
        sequence->not_rising |= !(step > 0);
        sequence->not_falling |= !(step < 0);
    }
    const double expected = (sequence->first == 1) + (double)sequence->length++;
    sequence->miscounts |= !(fabs(number - expected) < 1e-7);
    sequence->last = number;
}

bool sequence_counts(const struct sequence *sequence)
{
    return sequence->length && !sequence->miscounts;
}

bool sequence_is_index(const struct sequence *sequence)
{
    return sequence_counts(sequence) || (sequence->length >= 3 && !sequence->uneven);
}

struct sequence sequence_of_cells(struct cells cells, uint64_t count)
{
    struct sequence sequence = {0};
    for (struct cell cell; count && !is_ruled_out(&sequence) && cells_next(&cells, &cell); count--)
        sequence_add(&sequence, cell_number(&cell));
    return sequence;
}
