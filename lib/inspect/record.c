#include "inspect/record.h"

#include "inspect/kept.h"
#include "text/text.h"

#include <stdio.h>

static void describe_image(struct fields *fields, const struct image *image, uint64_t planes)
{
    fields_add_count(fields, "width", image->width);
    fields_add_count(fields, "height", image->height / (planes ? planes : 1));
    fields_add_count(fields, "channels", image->channels);
    if (planes)
        fields_add_count(fields, "planes", planes * image->channels);
    fields_add_string(fields, "type", sample_traits[image->type].name);
    fields_add_string(fields, "byte_order", byte_order_name(image->byte_order));
    fields_add_string(fields, "row_order", row_order_name(image->row_order));
    if (image->maxval) {
        fields_add_count(fields, "maxval", image->maxval);
        fields_add_string(fields, "tupltype", image->tupltype ? image->tupltype : "");
    } else {
        fields_add_real(fields, "scale", image_white(image), true, "");
    }
}

/* The keys of a header that has come down the pipe join those of the stream's own. */
static void list_carried(struct record *record, const struct reader *reader)
{
    const struct stored_header *header = &description_of(&reader->entry.image)->header;
    if (!header->format || !record->listing || !reader->format->is_kept_stream)
        return;
    fields_add_string(&record->kept, "header", header->format);
    for (const struct format *const *format = reader->formats; *format; format++)
        if ((*format)->list_stored)
            (*format)->list_stored(header, &record->meta);
}

void record_describe(struct record *record, struct reader *reader, const char *file)
{
    static const char *const of_images[] = {"width", "height",     "channels",  "planes",
                                            "type",  "byte_order", "row_order", "scale"};
    const struct entry *entry = &reader->entry;
    struct fields *fields = &record->fields;
    struct pool *pool = &reader->image_pool;
    *record = (struct record){.fields.pool = pool, .kept.pool = pool, .meta.pool = pool};
    fields_add_string(fields, "file", file);
    if (entry->image.width)
        fields_add_count(fields, "image", reader->number);
    else
        fields_add(fields, FIELD_NULL, "image", "", "");
    fields_add_string(fields, "format", entry->image.format);
    const struct listing *listing = record->listing = description_of(&entry->image)->listing;
    if (listing) {
        fields_add_all(fields, &listing->location);
        record->meta = listing->header;
    }
    if (entry->image.width) {
        const uint64_t planes = listing ? listing->planes : 0;
        record->image = &entry->image;
        describe_image(fields, &entry->image, planes);
        kept_list(&entry->image, entry->image.height / (planes ? planes : 1), &record->kept);
        list_carried(record, reader);
    }
    for (size_t i = 0; !entry->image.width && i < COUNT_OF(of_images); i++)
        fields_add(fields, FIELD_NULL, of_images[i], "", "");
}

void record_write_text(const struct record *record, struct sink *sink)
{
    fields_write_text(&record->fields, sink, 0);
    if (fields_count(&record->kept))
        sink_text(sink, "kept\n");
    fields_write_text(&record->kept, sink, 2);
    if (fields_count(&record->meta))
        sink_text(sink, "meta\n");
    fields_write_text(&record->meta, sink, 2);
    measures_write_text(&record->measures, sink);
}

void record_write_json(const struct record *record, struct sink *sink)
{
    sink_text(sink, "{");
    fields_write_json(&record->fields, sink);
    sink_text(sink, ",\"meta\":{");
    fields_write_json(&record->meta, sink);
    sink_text(sink, "}");
    if (fields_count(&record->kept)) {
        sink_text(sink, ",\"kept\":{");
        fields_write_json(&record->kept, sink);
        sink_text(sink, "}");
    }
    measures_write_json(&record->measures, sink);
    sink_text(sink, "}\n");
}

struct key {
    char name[128];
    const char *rest; /* NULL after the last */
};

static bool next_key(struct key *key)
{
    if (!key->rest)
        return false;
    const size_t length = strcspn(key->rest, ",");
    snprintf(key->name, sizeof key->name, "%.*s", (int)length, key->rest);
    key->rest = key->rest[length] ? key->rest + length + 1 : NULL;
    return true;
}

static const char *without_prefix(const char *name, const char *prefix)
{
    return starts_with(name, prefix) ? name + strlen(prefix) : name;
}

/* Ours are in lower case, so a FITS card of the same name can be had in upper case. */
static const struct field *find(const struct record *record, const char *name)
{
    const struct field *own = fields_find(&record->fields, name);
    const struct field *meta = fields_find(&record->meta, without_prefix(name, "meta."));
    const struct field *field = own && (!meta || !strcmp(own->key, name)) ? own : meta;
    if (!field)
        field = fields_find(&record->kept, without_prefix(name, "kept."));
    return field && field->kind != FIELD_NULL ? field : NULL;
}

/* The statistic that a key stands for in this record, or NULL. */
static const char *statistic_of(const struct record *record, const char *key)
{
    const char *name = without_prefix(key, "stats.");
    const enum statistic_claim claim = measures_know(name);
    const bool yields = claim == STATISTIC_YIELDS && name == key && !record->statistics_win;
    return claim == NO_STATISTIC || (yields && find(record, key)) ? NULL : name;
}

void record_want(const struct record *record, const char *keys, struct wants *wants)
{
    for (struct key key = {.rest = keys}; next_key(&key);) {
        const char *statistic = statistic_of(record, key.name);
        if (statistic)
            measures_want(wants, statistic, record->fields.pool);
    }
}

bool record_lacks_yielded_key(const struct record *record, const char *keys)
{
    for (struct key key = {.rest = keys}; !record->statistics_win && next_key(&key);)
        if (measures_know(key.name) == STATISTIC_YIELDS && !find(record, key.name))
            return true;
    return false;
}

const char *record_missing_key(const struct record *record, const char *keys)
{
    for (struct key key = {.rest = keys}; next_key(&key); keys = key.rest)
        if (statistic_of(record, key.name) ? !record->measures.stats : !find(record, key.name))
            return keys;
    return NULL;
}

static void append_field(const struct record *record, const char *key, struct buffer *line)
{
    fields_append_text(find(record, key), line);
    if (measures_know(key))
        report_note(line->report,
                    "\"%s\" is the header's key here; -get=stats.%s gives the statistic", key, key);
}

void record_append_values(const struct record *record, const char *keys, struct buffer *line)
{
    for (struct key key = {.rest = keys}; next_key(&key);) {
        const char *statistic = statistic_of(record, key.name);
        if (statistic)
            measures_append(&record->measures, statistic, line);
        else
            append_field(record, key.name, line);
        buffer_append(line, key.rest ? " " : "", 1);
    }
}
