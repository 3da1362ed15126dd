/* Tags as fields, for pfminfo. */
#ifndef FORMATS_TIFF_LIST_H
#define FORMATS_TIFF_LIST_H

#include "formats/tiff/page.h"
#include "image/description.h"

/* The file is at the page's directory. */
void tiff_list(const struct tiff_page *page, struct fields *meta);

void tiff_list_stored(const struct stored_header *header, struct fields *meta);

#endif
