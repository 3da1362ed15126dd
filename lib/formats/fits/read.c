/* Walks the HDUs of a FITS file, and gives the planes of the chosen ones as images. */
#include "formats/fits/fits.h"

#include "formats/fits/describe.h"
#include "formats/fits/list.h"
#include "formats/fits/options.h"
#include "formats/fits/physical.h"
#include "formats/fits/scaling.h"
#include "reading/recognise.h"

#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

struct walk {
    struct hdu hdu;
    struct image image;
    struct card unit;
    const struct description *description; /* of the whole HDU, once it is needed */
    uint64_t plane, next_plane, end_plane; /* of the entry, and those left to give */
    uint64_t step;                         /* planes to an entry */

    /* Of the file so far. */
    bool found, asked_for_seen;
    uint64_t first_image, others;
    char contents[640];
};

static void release(void *walk)
{
    pool_clear(&((struct walk *)walk)->hdu.pool);
}

static struct walk *walk_of(struct reader *reader)
{
    return reader_state(reader, sizeof(struct walk), release);
}

static const struct hdu_choice *options_of(const struct reader *reader)
{
    return settings_of(reader->settings, &fits_hdu_options);
}

static struct raster *open_planes(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    return hdu_raster(&walk->hdu, &reader->image_pool, &walk->image, walk->plane,
                      reader_keeps(reader));
}

/* The part of the HDU's cube that the entry is. A colour image's channels are three planes. */
static struct cube cube_of_entry(const struct reader *reader, const struct walk *walk)
{
    const struct plane_choice *choice = settings_of(reader->settings, &fits_plane_options);
    struct cube cube = walk->description->cube;
    cube.plane = walk->plane;
    if (walk->image.channels == 1)
        return choice->plane ? cube_pick(&cube) : cube;
    struct cube colour = cube_pick(&cube);
    for (size_t i = 0; i < colour.count; i++)
        colour.axes[i].length = cube.axes[i].length == 1;
    return colour;
}

static void describe(struct reader *reader, struct description *description)
{
    struct walk *walk = walk_of(reader);
    struct listing *listing = description->listing;
    if (walk->hdu.is_image && !walk->description)
        walk->description = hdu_description(&walk->hdu, walk->image.row_order);
    if (walk->description) {
        *description = *walk->description;
        description->listing = listing;
    }
    if (listing) {
        listing->planes = walk->image.channels == 1 ? walk->step : 1;
        hdu_list(&walk->hdu, listing);
    } else if (walk->description) {
        description->cube = cube_of_entry(reader, walk);
    }
}

/* Whoever reads a shared standard input after us should find it past the padding. */
static bool finish_hdu(struct reader *reader)
{
    return hdu_leave(&walk_of(reader)->hdu);
}

static bool give_entry(struct reader *reader, struct walk *walk)
{
    const struct hdu *hdu = &walk->hdu;
    walk->plane = walk->next_plane;
    walk->next_plane += walk->step;
    /* A later plane may need any tile, so the source stays before them until the last. */
    const bool is_last = walk->next_plane == walk->end_plane;
    const uint64_t used = is_last         ? hdu->size
                          : hdu->is_tiled ? 0
                                          : walk->next_plane * image_size(&walk->image);
    reader->entry = (struct entry){.image = walk->image,
                                   .end = hdu->start + used,
                                   .state = &walk->hdu,
                                   .open = open_planes,
                                   .finish = is_last && hdu->source->seekable ? finish_hdu : NULL};
    return true;
}

static bool choose_planes(struct reader *reader, struct walk *walk)
{
    const struct plane_choice *fits = settings_of(reader->settings, &fits_plane_options);
    const struct hdu *hdu = &walk->hdu;
    struct image *image = &walk->image;
    if (fits->plane > hdu->planes || (fits->rgb && hdu->planes < 3))
        return FAIL(&reader->report, "%s %" PRIu32 ": the image has %" PRIu64 " plane%s",
                    fits->rgb ? "-rgb needs planes 1 to" : "no plane", fits->rgb ? 3 : fits->plane,
                    hdu->planes, plural(hdu->planes));
    const bool colour = fits->rgb || (hdu->planes == 3 && !fits->gray && !fits->plane);
    walk->next_plane = fits->plane ? fits->plane - 1 : 0;
    walk->end_plane = fits->plane ? fits->plane : colour ? 3 : hdu->planes;
    walk->step = colour || reader->listing ? walk->end_plane - walk->next_plane : 1;

    image->type = hdu_value_type(hdu);
    image->byte_order = BYTES_BIG;
    const bool top_down = cards_row_order(hdu->cards) == ROWS_TOP_DOWN;
    image->row_order = reader_row_order(reader, top_down ? ROWS_TOP_DOWN : ROWS_BOTTOM_UP);
    if (cards_find(hdu->cards, "BUNIT", &walk->unit) && *walk->unit.value)
        image->unit = walk->unit.value;
    if (!image_set_size(image, hdu->axes[0], hdu->axes[1], colour ? 3 : 1, &reader->report))
        return false;
    image->height *= colour ? 1 : walk->step;
    return !reader->report.failed;
}

static void add_to_contents(struct walk *walk, const char *name, uint64_t version)
{
    const size_t used = strlen(walk->contents), room = sizeof walk->contents - used;
    char label[CARD_SIZE + 32] = "";
    if (*name && walk->hdu.number)
        snprintf(label, sizeof label, version == 1 ? " %s" : " %s,%" PRIu64, name, version);
    if (room > 2 * sizeof label)
        snprintf(walk->contents + used, room, "%sHDU %" PRIu64 "%s (%s)", used ? ", " : "",
                 walk->hdu.number, label, walk->hdu.kind);
    else if (walk->contents[used - 1] == ')')
        stpcpy(walk->contents + used, " and more");
}

static bool is_chosen(const struct reader *reader, struct walk *walk)
{
    const struct hdu_choice *fits = options_of(reader);
    const struct hdu *hdu = &walk->hdu;
    struct card name;
    uint64_t version;
    hdu_name(hdu, &name, &version);
    add_to_contents(walk, name.value, version);
    const bool named = (!strcasecmp(fits->name, name.value) ||
                        (!hdu->number && !strcasecmp(fits->name, "PRIMARY"))) &&
                       (fits->number == ANY_VERSION || fits->number == version);
    if ((fits->rule == HDU_BY_NUMBER && fits->number != hdu->number) ||
        (fits->rule == HDU_BY_NAME && !named))
        return false;
    walk->asked_for_seen = true;
    if (!hdu->is_image && !reader->listing)
        return false;
    if (walk->found && fits->rule != HDU_ALL && !(reader->listing && fits->rule == HDU_DEFAULT)) {
        walk->others++;
        return false;
    }
    walk->found = true;
    walk->first_image = hdu->number;
    return true;
}

/* Once the HDU that was asked for is in hand, the rest of the file need not be whole. */
static bool read_hdu(struct reader *reader, struct walk *walk)
{
    if (!walk->found || options_of(reader)->rule < HDU_BY_NUMBER)
        return hdu_read(&walk->hdu);
    if (hdu_pass(&walk->hdu))
        return true;
    if (!reader->report.failed)
        report_note(&reader->report, "HDU %" PRIu64 " is truncated, but was not needed",
                    walk->hdu.number);
    return false;
}

/* For messages. */
static void name_extension(struct reader *reader, const struct hdu *hdu)
{
    if (hdu->number) {
        reader->part = "HDU";
        reader->part_number = hdu->number;
    }
}

static bool enter_hdu(struct reader *reader, struct walk *walk)
{
    name_extension(reader, &walk->hdu);
    walk->image = (struct image){.format = "fits"};
    walk->description = NULL;
    walk->next_plane = walk->end_plane = 0;
    if (!read_hdu(reader, walk) || !is_chosen(reader, walk))
        return !reader->report.failed;
    walk->step = walk->end_plane = 1;
    return !walk->hdu.is_image || choose_planes(reader, walk);
}

static bool extension_follows(struct source *source)
{
    return source_peek(source, 0) != END_OF_INPUT &&
           signature_match(source, "XTENSION") != MATCH_NO;
}

static void end_file(struct reader *reader, const struct walk *walk)
{
    const struct hdu_choice *fits = options_of(reader);
    reader->resume = NULL;
    if (reader->report.failed)
        return;
    reader->part = NULL;
    if (!walk->found)
        report_error(&reader->report, "no image%s; the file has %s",
                     fits->rule < HDU_BY_NUMBER ? ""
                     : walk->asked_for_seen     ? " in the HDU that -hdu picks"
                                                : ": -hdu matches no HDU",
                     walk->contents);
    else if (walk->others)
        report_note(&reader->report,
                    "took HDU %" PRIu64 ", but %" PRIu64 " other HDU%s an image too; %s%s",
                    walk->first_image, walk->others, walk->others == 1 ? " has" : "s have",
                    settings_offers(reader->settings, fits_format.options[0])
                        ? ""
                        : "in " TOOL("fitstopfm") ", ",
                    fits->rule == HDU_BY_NAME ? "-hdu=NAME,VER picks among those of one name"
                                              : "-hdu=N picks one, and -hdu=all takes them all");
}

static bool next_planes(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    name_extension(reader, &walk->hdu);
    while (walk->next_plane == walk->end_plane) {
        if (!hdu_leave(&walk->hdu) || !extension_follows(reader->source)) {
            end_file(reader, walk);
            return false;
        }
        walk->hdu.number++;
        if (!enter_hdu(reader, walk))
            return false;
    }
    return give_entry(reader, walk);
}

static bool read_fits(struct reader *reader)
{
    struct walk *walk = walk_of(reader);
    if (walk && !walk->hdu.cards) {
        walk->hdu.cards = buffer_new(&reader->pool);
        walk->hdu.primary = buffer_new(&reader->pool);
    }
    if (!walk || reader->report.failed)
        return false;
    walk->hdu.pool.report = &reader->report;
    walk->hdu.source = reader->source;
    walk->hdu.number = walk->others = 0;
    walk->found = walk->asked_for_seen = false;
    *walk->contents = '\0';
    reader->resume = next_planes;
    return enter_hdu(reader, walk) && next_planes(reader);
}

const struct format fits_format = {
    .label = &fits_label,
    .read = read_fits,
    .describe = describe,
    .list_stored = fits_list_stored,
    .options = {&fits_hdu_options, &fits_plane_options, &input_order_options},
    .range = RANGE_ZSCALE,
};
