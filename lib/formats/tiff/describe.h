/* The tags of a page, for pfminfo. */
#ifndef FORMATS_TIFF_DESCRIBE_H
#define FORMATS_TIFF_DESCRIBE_H

#include "formats/tiff/page.h"
#include "text/fields.h"

void tiff_describe(const struct tiff_page *page, struct fields *meta);

#endif
