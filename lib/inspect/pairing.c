#include "inspect/pairing.h"

#include "formats/list.h"
#include "reading/recognise.h"

static const struct format *first_format(const struct reader *reader)
{
    return recognise(reader, 0).format;
}

static bool is_kept_stream(const struct format *format)
{
    return format && format->is_kept_stream;
}

/* Looks through the headers of a regular file, in silence, and goes back to its start. */
static bool has_several_hdus(struct reader *reader)
{
    if (!reader->source->seekable || first_format(reader) != &fits_format)
        return false;
    struct report *report = &reader->report;
    void (*show)(const char *, const char *) = report->show;
    report->show = NULL;
    reader->listing = true;
    while (reader->number < 2 && reader_next(reader))
        continue;
    const bool has_several = reader->number == 2;
    reader->listing = false;
    report->show = show;
    return !report->failed && reader_rewind(reader) && has_several;
}

static void take_all_hdus(struct reader *a, struct reader *b)
{
    struct settings *settings = a->settings;
    if (!settings_given(settings, "hdu") && !settings_given(settings, "image") &&
        first_format(b) == &fits_format && has_several_hdus(a) && has_several_hdus(b))
        settings_take(settings, "hdu", "all");
}

static bool next_of(struct reader *reader, const struct reader *other)
{
    return !other->report.failed && reader_next(reader);
}

/*
 * An OpenEXR file gives all its channels only if it keeps. It does so unless the other image is
 * only grey or RGB, as its own conversion to PFM is. So that other is read first.
 */
static bool start_layered(struct reader *layered, struct reader *other, bool *has_other)
{
    other->keeping->on |= first_format(other) == &exr_format;
    *has_other = next_of(other, layered);
    const uint32_t channels = other->entry.image.channels;
    layered->keeping->on |= other->keeping->on || (channels != 1 && channels != 3);
    return next_of(layered, other);
}

void pairing_start(struct reader *a, struct reader *b, struct keeping *output, bool widens,
                   bool *has_a, bool *has_b)
{
    output->on |= is_kept_stream(first_format(a)) || is_kept_stream(first_format(b));
    a->keeping->on = b->keeping->on = output->on;
    if (widens)
        take_all_hdus(a, b);
    const bool takes_layers = widens && !settings_given(a->settings, "channel");
    if (takes_layers && first_format(b) == &exr_format) {
        *has_b = start_layered(b, a, has_a);
    } else if (takes_layers && first_format(a) == &exr_format) {
        *has_a = start_layered(a, b, has_b);
    } else {
        *has_a = next_of(a, b);
        *has_b = next_of(b, a);
    }
}

bool pairing_has_layers(const struct reader *a, const struct reader *b)
{
    return a->format == &exr_format && b->format == &exr_format;
}
