/* Reads the cards of a world coordinate system. Axes count from 1, as they do in the keys. */
#ifndef FORMATS_FITS_WCS_H
#define FORMATS_FITS_WCS_H

#include "formats/fits/cards.h"
#include "image/place.h"

enum { WCS_AXES_MAX = 99, WCS_SYSTEMS = 27 };

/* In radians. */
#define DEGREE 0.017453292519943295

/* The parts of a key such as PC1_2A. System 0 is the primary one, and 1 to 26 are A to Z. */
struct wcs_key {
    char stem[KEY_SIZE + 1];
    size_t first, second; /* its numbers */
    bool is_pair;         /* it has the second */
    size_t system;
};

/* For a name in upper case that has a number. */
struct wcs_key wcs_key_of(const char *name);

/* Numbers that are 0 are left out. */
struct numbered_key wcs_name(const char *stem, size_t first, size_t second, size_t system);

/* For one of WCS_AXIS_KEYS: the higher of a matrix element's two; 0 if either is. */
size_t wcs_highest_axis(const char *name);

enum sky_axis { NOT_OF_SKY, SKY_LONGITUDE, SKY_LATITUDE };

/* For the value of a CTYPE. */
enum sky_axis wcs_sky_axis(const char *type);

/* The cards that give a system's matrix. PC prevails over CD, and that over CROTA. */
enum wcs_form { WCS_BY_CROTA, WCS_BY_CD, WCS_BY_PC };

enum wcs_form wcs_form(const struct buffer *cards, size_t system);

/* The change in world coordinates 1 and 2, by row, for a step along pixel axes 1 and 2. */
void wcs_matrix(const struct buffer *cards, size_t system, double matrix[2][2]);

/*
 * From positions in a picture to FITS pixel coordinates, which are 1, 1 at the centre of the first
 * stored pixel. An unset order is bottom up.
 */
struct pixel_map wcs_pixels(enum row_order order, uint64_t height);

#endif
