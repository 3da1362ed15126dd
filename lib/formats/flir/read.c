#include "formats/flir/flir.h"

#include "formats/flir/frame.h"
#include "formats/flir/jpeg.h"
#include "formats/flir/options.h"
#include "formats/flir/tags.h"
#include "mapping/temperature.h"
#include "reading/reader.h"
#include "reading/recognise.h"

#include <inttypes.h>

/* How far to look for a frame in gzip data, which could make a vast gap from little. */
#define UNPACKED_GAP_MAX MIB

struct state {
    double constants[CONSTANTS]; /* the current frame's, with the user's overrides */
    struct thermometer thermometer;
    struct jpeg jpeg; /* around the current frame; the source is NULL if that is bare */
    bool had_frame;
};

static struct state *state_of(struct reader *reader)
{
    return reader_state(reader, sizeof(struct state), NULL);
}

static struct raster *open_frame(struct reader *reader)
{
    const struct frame *frame = reader->entry.state;
    if (flir_wants_counts(reader->settings))
        return frame_counts(&reader->image_pool, frame);
    if (!frame->camera.found) {
        report_error(&reader->report, "the frame has no usable camera record, and so no "
                                      "temperatures; -counts gives the sensor's counts");
        return NULL;
    }
    if (camera_is_uncalibrated(&frame->camera))
        report_note(&reader->report,
                    "a Vue Pro without the R is not radiometric, so these temperatures may be far "
                    "off; " TOOL("flirtopfm") " -counts gives the sensor's counts");
    struct state *state = state_of(reader);
    state->thermometer.unit = unit_from_kelvin(settings_unit(reader->settings), false);
    if (!thermometer_set(&state->thermometer, state->constants, &reader->pool))
        return NULL;
    struct raster *counts = frame_counts(&reader->image_pool, frame);
    struct raster *raster = raster_temperatures(counts, &state->thermometer);
    if (raster)
        raster->image = reader->entry.image;
    return raster;
}

static void describe_frame(struct reader *reader, struct description *description)
{
    const struct frame *frame = reader->entry.state;
    if (description->listing)
        camera_describe(&frame->camera, &description->listing->header);
    else if (reader_keeps(reader))
        description->header =
            flir_tags(state_of(reader)->jpeg.exif, &frame->camera, &reader->image_pool);
}

/* The frame in a JPEG must not be taken for a bare one, since segments' headers interrupt it. */
static bool image_is_next(struct source *source)
{
    return frame_is_next(source) || jpeg_is_next(source);
}

/* After a bare frame, whatever is in no known format may be a gap before the next. */
static bool cross_gap(struct reader *reader)
{
    struct source *source = reader->source;
    const uint64_t limit =
        source_tell(source) + (reader->compressed ? UNPACKED_GAP_MAX : SIZE_HUGE);
    reader->resume = NULL;
    while (is_space(source_peek(source, 0)) && source_tell(source) < limit)
        source->next++;
    if (source_peek(source, 0) == END_OF_INPUT || recognise(reader, 0).match != MATCH_NO)
        return false;
    const uint64_t from = source_tell(source);
    while (!image_is_next(source) && source_tell(source) < limit &&
           source_get(source) != END_OF_INPUT)
        continue;
    const uint64_t gap = source_tell(source) - from;
    if (image_is_next(source))
        report_note(&reader->report, "skipped %" PRIu64 " stray byte%s before image %" PRIu64, gap,
                    plural(gap), reader->number + 1);
    else
        reader_skip_trailer(reader, from);
    return false;
}

static bool finish_frame(struct reader *reader)
{
    const struct frame *frame = reader->entry.state;
    struct jpeg *jpeg = &state_of(reader)->jpeg;
    if ((frame->png && !png_finish(frame->png)) || !source_reach(frame->source, frame->end))
        return false;
    if (!jpeg->source)
        reader->resume = cross_gap;
    else if (!jpeg_skip_rest(jpeg))
        report_note(&reader->report, "the JPEG is cut short, but its thermal data is whole");
    return true;
}

/* Programs append an ordinary JPEG to their files as a preview, and some cameras a photograph. */
static bool pass_over(struct reader *reader, struct state *state, uint64_t start)
{
    struct jpeg *jpeg = &state->jpeg;
    struct report *report = &reader->report;
    if (reader->started && !state->had_frame)
        reader_skip_trailer(reader, start);
    else if (!jpeg->source)
        report_error(report, "no thermal data: the frame has no raw record");
    else if (jpeg->cut_short)
        report_error(report, "truncated: the JPEG ends before any thermal data or picture");
    else if (!jpeg->parts && jpeg->made_by_dji && jpeg->has_app3)
        report_error(report, "this is a DJI R-JPEG; only DJI's software gives its temperatures; "
                             "for the counts: exiftool -b -ThermalData x.jpg | " TOOL(
                                 "rawtopfm") " -width=640 -height=512 -type=short -endian=little");
    else if (!reader->started)
        report_error(report, "this JPEG has no thermal data; use the camera's original file");
    else if (jpeg_skip_rest(jpeg))
        report_note(report, "skipped a JPEG that has no thermal data, after image %" PRIu64,
                    reader->number);
    else
        report_error(report, "truncated: a JPEG that has no thermal data ends early");
    return false;
}

/* The frame is taken whole, so that a missing part is found before anything is written. */
static struct source *frame_in_jpeg(struct reader *reader, struct jpeg *jpeg)
{
    struct buffer *exif = reader_keeps(reader) ? buffer_new(&reader->image_pool) : NULL;
    if (!jpeg_find_frame(jpeg, reader->source, exif))
        return NULL;
    struct source *source = source_from_stream(&reader->image_pool, jpeg_pull_frame, jpeg);
    return source && source_hold(source, ALL_THE_REST) ? source : NULL;
}

static bool read_flir(struct reader *reader)
{
    struct state *state = state_of(reader);
    if (!state)
        return false;
    const uint64_t start = source_tell(reader->source);
    state->jpeg = (struct jpeg){0};
    const bool bare = source_peek(reader->source, 0) == 'F';
    struct source *source = bare ? reader->source : frame_in_jpeg(reader, &state->jpeg);
    struct frame *frame = source ? frame_read(&reader->image_pool, source) : NULL;
    if (reader->report.failed)
        return false;
    if (!frame || !frame->counts.width)
        return pass_over(reader, state, start);
    reader->entry = (struct entry){
        .image = frame->counts, .state = frame, .open = open_frame, .finish = finish_frame};
    if (!flir_wants_counts(reader->settings)) {
        reader->entry.idle =
            flir_override(reader->settings, state->constants, frame->camera.constants);
        reader->entry.image.type = F32;
        reader->entry.image.byte_order = host_order();
        reader->entry.image.unit = unit_symbol(settings_unit(reader->settings));
    }
    return state->had_frame = true;
}

const struct format flir_format = {.describe = describe_frame,
                                   .label = &flir_label,
                                   .read = read_flir,
                                   .options = {&unit_options, &flir_options}};
