/* What goes down the pipe between our tools: PFM, or under -keep NRRD. */
#ifndef CLI_PIPE_H
#define CLI_PIPE_H

#include "cli/tool.h"
#include "formats/nrrd/nrrd.h"
#include "formats/pfm/pfm.h"

/* The formats of a converter from PFM. */
#define PIPE_FORMATS FORMATS(&pfm_format, &nrrd_format)

/* The writer of every converter to PFM and every tool that computes. It offers -keep. */
extern const struct writer pipe_writer;

/* The raster, with only as many channels as the pipe will take. For use before costly stages. */
struct raster *pipe_channels(const struct output *output, struct raster *raster);

/* The order of rows that the pipe takes, for a stage that can work in either. */
enum row_order pipe_row_order(const struct output *output);

#endif
