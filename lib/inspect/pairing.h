/* Settles how much is read of two inputs, so that "the same" leaves out nothing that both hold. */
#ifndef INSPECT_PAIRING_H
#define INSPECT_PAIRING_H

#include "reading/reader.h"

/*
 * Moves two readers that have just been opened to their first images, and tells whether each has
 * one. A kept stream turns on the keeping of the output and of both readers. Beyond that, a reader
 * gives more than its converter would only with `widens`.
 */
void pairing_start(struct reader *a, struct reader *b, struct keeping *output, bool widens,
                   bool *has_a, bool *has_b);

/* Whether both images are OpenEXR's, whose channels go by name. */
bool pairing_has_layers(const struct reader *a, const struct reader *b);

#endif
