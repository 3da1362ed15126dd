/*
 * A short cut to two ranks in a large image. Some of its rows give a bracket of values that should
 * hold each rank. One pass then counts the samples below each bracket, and keeps those inside it.
 */
#ifndef MAPPING_BRACKET_H
#define MAPPING_BRACKET_H

#include "mapping/rank.h"

/*
 * As ranks_find, for one group and two rising ranks, and as exact. False if the image does not suit
 * or a bracket missed, and on failure, which the report tells apart.
 */
bool ranks_by_bracket(struct raster *raster, const struct ranking *ranking, double values[2]);

#endif
