/*
 * A matrix is read twice. The first pass finds its size and what is around it, and the second
 * converts its numbers. From the bytes up, the parts are:
 *
 *   lines      encodings and line endings
 *   cell       what one cell means; cells walks along a line, and plain is its short cut
 *   summary    what kind of line the cells make
 *   document   the separator and unit of the whole text
 *   titles     the lines around a matrix; grid reads an ESRI header among them
 *   matrix     the first pass, after which labels and numbers decide what needs all the rows
 *   pixels     the second pass
 */
#include "formats/csv/csv.h"

#include "formats/csv/labels.h"
#include "formats/csv/numbers.h"
#include "formats/csv/pixels.h"
#include "reading/reader.h"

static bool take_mark(const struct argument *argument)
{
    size_t place;
    *(char *)argument->target = *argument->text;
    return option_word(argument, &place);
}

#define AT(member) .at = offsetof(struct csv_input, member)
static const struct option rows[] = {
    {"separator", "C", "the character between values, or tab (found)", csv_take_character,
     AT(separator)},
    {"decimal", ".|,", "the decimal mark (either)", take_mark, AT(decimal)},
    {"skiprows", "N", "lines to leave out at the start (titles and labels)", option_count,
     AT(skiprows), .most = NOT_GIVEN - 1},
    {"skipcolumns", "N", "cells to leave out of each line (labels)", option_count, AT(skipcolumns),
     .most = NOT_GIVEN - 1},
};

static bool check_options(void *state, struct settings *settings)
{
    const struct csv_input *csv = state;
    return !(csv->separator == 'E' || (csv->separator == '.' && csv->decimal != ',')) ||
           FAIL(&settings->report, "-separator=%c could be part of a number%s", csv->separator,
                csv->separator == '.' ? ", unless -decimal=, is given" : "");
}

static const struct option_group options = {
    OPTIONS(rows, struct csv_input, .skiprows = NOT_GIVEN, .skipcolumns = NOT_GIVEN),
    .check = check_options};

struct state {
    struct document document;
    struct matrix matrix;
};

static struct raster *open_matrix(struct reader *reader)
{
    struct state *state = reader->entry.state;
    return matrix_raster(&state->document, &state->matrix, &reader->image_pool,
                         &reader->entry.image);
}

/* The unit in UTF-8, without a space before it. NULL if it is not known, and on failure. */
static const char *name_unit(const char *unit, struct pool *pool)
{
    char *name = strchr(unit, FOREIGN_CHARACTER) ? NULL : pool_bytes(pool, 2 * (size_t)UNIT_MAX);
    char *to = name;
    if (!name)
        return NULL;
    /* A sign of Latin-1, such as that for degrees, cannot follow ASCII in UTF-8. */
    for (const char *c = unit; *c; *to++ = *c++)
        if ((*c & 0xe0) == 0xa0 && (c == unit || !(c[-1] & 0x80) || c[-1] == '\xa0'))
            *to++ = '\xc2';
    *to = '\0';
    return name + (!strncmp(name, "\xc2\xa0", 2) ? 2 : !strncmp(name, "\xe2\x80", 2) ? 3 : 0);
}

static void describe_matrix(struct reader *reader, struct description *description)
{
    const struct state *state = reader->entry.state;
    grid_place(&state->matrix.titles.grid, &description->place, &reader->image_pool);
}

static bool take_matrix(struct reader *reader, struct state *state, const struct matrix *before)
{
    struct document *document = &state->document;
    struct matrix *matrix = &state->matrix;
    struct image *image = &reader->entry.image;
    reader->entry.state = state;
    reader->entry.open = open_matrix;
    reader->entry.end = reader->source->size;
    *image = (struct image){
        .format = "csv", .type = F32, .byte_order = host_order(), .row_order = ROWS_TOP_DOWN};
    if (!labels_find(document, matrix) || !numbers_settle(document, matrix) ||
        !image_set_size(image, matrix->width - matrix->label_column,
                        matrix->height - matrix->label_row, 1, &reader->report) ||
        !grid_check_size(&matrix->titles.grid, image, &reader->report))
        return false;
    if (reader_keeps(reader) && numbers_exceed_floats(document, matrix))
        image->type = F64;
    if (matrix->has_units)
        image->unit = name_unit(document->dialect.unit, &reader->image_pool);
    grid_mark_holes(&matrix->titles.grid, image);
    labels_note(document, matrix, before);
    if (!reader->images->count)
        labels_note_split(document, matrix, before);
    return !reader->report.failed;
}

static bool read_next(struct reader *reader)
{
    struct state *state = reader_state(reader, sizeof *state, NULL);
    const struct matrix before = state->matrix;
    if (matrix_find(&state->document, &state->matrix))
        return take_matrix(reader, state, &before);
    reader->resume = NULL;
    source_seek(reader->source, reader->source->size);
    return false;
}

/* Opens as much of the input as can be looked at without taking it. */
static bool open_start(struct reader *reader, struct document *document)
{
    const size_t size = source_fill(reader->source, SOURCE_BUFFER);
    *document = (struct document){.options = settings_of(reader->settings, &options)};
    return lines_open(&document->lines, &reader->image_pool, reader->source, size);
}

static bool read_first(struct reader *reader)
{
    struct source *source = reader->source;
    const uint64_t start = source_tell(source);
    struct state *state = reader_state(reader, sizeof *state, NULL);
    if (!state)
        return false;
    /* A look at the first line keeps an endless stream that is no text from being held. */
    struct document *document = &state->document;
    if (open_start(reader, document))
        lines_next(&document->lines);
    source_seek(source, start);
    if (reader->report.failed || !source_hold(source, ALL_THE_REST) ||
        !lines_open(&document->lines, &reader->pool, source, source->size - start))
        return false;
    if (document->lines.encoding != ONE_BYTE && (source->size - start) % 2)
        return FAIL(&reader->report, "truncated: the input ends inside a UTF-16 character");
    if (!document_start(document) || !matrix_start(document, &reader->pool, &state->matrix))
        return false;
    reader->resume = read_next;
    const struct matrix none = state->matrix;
    return matrix_find(document, &state->matrix) ? take_matrix(reader, state, &none)
                                                 : document_refuse(document);
}

static bool guess(struct reader *reader)
{
    const uint64_t start = source_tell(reader->source);
    struct document document;
    struct report quiet = {0};
    if (!open_start(reader, &document))
        return false;
    document.lines.report = &quiet;
    if (source_fill(reader->source, 1) == SOURCE_BUFFER)
        lines_drop_fragment(&document.lines);
    const bool plausible = document_start(&document) && document_is_plausible(&document);
    source_seek(reader->source, start);
    return plausible;
}

/* A title may start like another format, as "P1 P2" does. Skipping it settles that for csvtopfm. */
static bool skips_title(const struct reader *reader)
{
    const struct csv_input *csv = settings_of(reader->settings, &options);
    return !reader->formats[1] && csv->skiprows && csv->skiprows != NOT_GIVEN;
}

const struct format csv_format = {
    .label = &csv_label,
    .read = read_first,
    .options = {&options},
    .describe = describe_matrix,
    .insists = skips_title,
    .guess = guess,
};
