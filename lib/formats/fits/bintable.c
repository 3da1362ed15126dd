#include "formats/fits/bintable.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <strings.h>

#define WINDOW_SIZE (32 * KIB)
enum { FIELDS_MAX = 999, CELL_MAX = 16 };

static bool number_type(int letter, enum sample_type *type)
{
    static const char letters[] = "BIJKED";
    static const enum sample_type types[] = {U8, I16, I32, I64, F32, F64};
    const char *place = letter ? strchr(letters, toupper(letter)) : NULL;
    if (place)
        *type = types[place - letters];
    return place != NULL;
}

/* A TFORM is a repeat count and a letter; after P or Q comes the letter of the array's elements. */
static bool parse_form(const char *form, struct column *column, uint64_t *size)
{
    static const char letters[] = "XLBAIJEKDCPMQ";
    static const uint8_t bits[] = {1, 8, 8, 8, 16, 32, 32, 64, 64, 64, 64, 128, 128};
    form += strspn(form, " ");
    uint64_t repeat = !is_digit(*form);
    for (; is_digit(*form); form++)
        repeat = size_add(size_mul(repeat, 10), (uint64_t)(*form - '0'));
    const char *letter = *form ? strchr(letters, toupper((uint8_t)*form)) : NULL;
    if (!letter)
        return false;
    *size = divide_up(size_mul(repeat, bits[letter - letters]), 8);
    column->pointer_size = *letter == 'P' ? 4 : *letter == 'Q' ? 8 : 0;
    column->present =
        repeat && number_type((uint8_t)form[column->pointer_size != 0], &column->type);
    return true;
}

static bool find_columns(const struct bintable *table, struct column *columns, size_t count)
{
    const struct buffer *cards = table->hdu->cards;
    uint64_t fields = 0, offset = 0;
    if (!cards_require(cards, "TFIELDS", cards_size(cards, "TFIELDS", &fields)))
        return false;
    for (uint64_t field = 1; field <= fields && field <= FIELDS_MAX; field++) {
        const struct numbered_key key = numbered_key("TFORM", field);
        struct card form, name;
        struct column column = {.offset = offset};
        uint64_t size;
        if (!cards_require(cards, key.text, cards_find(cards, key.text, &form)))
            return false;
        if (!parse_form(form.value, &column, &size))
            return FAIL(cards->report, "bad %s \"%.40s\": no such column type", key.text,
                        form.value);
        offset = size_add(offset, size);
        const bool named = cards_find(cards, numbered_key("TTYPE", field).text, &name);
        for (size_t i = 0; named && i < count; i++) {
            if (columns[i].present || strcasecmp(columns[i].name, name.value) != 0)
                continue;
            if (size && !column.present)
                return FAIL(cards->report, "bad %s \"%.40s\": %s must hold numbers", key.text,
                            form.value, columns[i].name);
            column.name = columns[i].name;
            columns[i] = column;
        }
    }
    return offset <= table->row_size ||
           FAIL(cards->report,
                "bad table: its columns take %" PRIu64 " bytes, but NAXIS1 is %" PRIu64, offset,
                table->row_size);
}

bool bintable_open(struct bintable *table, struct hdu *hdu, struct column *columns, size_t count)
{
    *table = (struct bintable){.hdu = hdu, .window = buffer_new(&hdu->pool)};
    cards_size(hdu->cards, "NAXIS1", &table->row_size);
    cards_size(hdu->cards, "NAXIS2", &table->rows);
    const uint64_t size = table->heap = size_mul(table->row_size, table->rows);
    cards_size(hdu->cards, "THEAP", &table->heap);
    if (table->heap < size || table->heap > hdu->size)
        return FAIL(hdu->pool.report,
                    "bad table: its heap, at byte %" PRIu64 ", is outside its data", table->heap);
    return !hdu->pool.report->failed && find_columns(table, columns, count);
}

static const uint8_t *read_cell(struct bintable *table, const struct column *column, uint64_t row,
                                bool is_array)
{
    const uint64_t at = row * table->row_size + column->offset, start = at - at % WINDOW_SIZE;
    if ((column->pointer_size != 0) != is_array) {
        report_error(table->window->report, "bad table: %s must hold %s", column->name,
                     is_array ? "arrays" : "single numbers");
        return NULL;
    }
    if (!table->window->size || table->window_start != start) {
        const size_t size = at_most(table->row_size * table->rows - start, WINDOW_SIZE + CELL_MAX);
        void *to = buffer_reuse(table->window, size);
        if (!to || !source_read_at(table->hdu->source, table->hdu->start + start, to, size)) {
            table->window->size = 0;
            return NULL;
        }
        table->window_start = start;
    }
    return table->window->data + (at - start);
}

bool bintable_real(struct bintable *table, const struct column *column, uint64_t row, double *value)
{
    const uint8_t *cell = column->present ? read_cell(table, column, row, false) : NULL;
    if (!cell)
        return !column->present;
    const size_t size = sample_traits[column->type].size;
    union {
        uint8_t bytes[8];
        int16_t i16;
        int32_t i32;
        int64_t i64;
        float f32;
        double f64;
    } sample;
    store_uint(sample.bytes, size, host_is_big_endian(), load_uint(cell, size, true));
    samples_to_double(value, &sample, column->type, 1);
    return true;
}

bool bintable_integer(struct bintable *table, const struct column *column, uint64_t row,
                      int64_t *value)
{
    double real = 0;
    if (!column->present || !bintable_real(table, column, row, &real))
        return !column->present;
    if (column->type == I64)
        *value = (int64_t)load64(read_cell(table, column, row, false), true);
    else
        *value = fabs(real) < 0x1p63 ? (int64_t)real : INT64_MIN;
    return true;
}

bool bintable_array(struct bintable *table, const struct column *column, uint64_t row,
                    struct buffer *to)
{
    const struct hdu *hdu = table->hdu;
    const size_t half = column->pointer_size;
    const uint8_t *cell = column->present ? read_cell(table, column, row, true) : NULL;
    if (!cell)
        return !column->present;
    const uint64_t size = size_mul(load_uint(cell, half, true), sample_traits[column->type].size);
    const uint64_t offset = size_add(table->heap, load_uint(cell + half, half, true));
    if (size && size_add(offset, size) > hdu->size)
        return FAIL(to->report, "bad table: row %" PRIu64 " points outside the heap", row + 1);
    if (!size)
        return true;
    void *bytes = buffer_extend(to, size);
    return bytes && source_read_at(hdu->source, hdu->start + offset, bytes, (size_t)size);
}
