/* Prints measures. */
#include "inspect/measure.h"

#include "text/number.h"

#include <inttypes.h>
#include <math.h>

enum { MIN, MAX, MEAN, STDDEV, NANS, INFINITIES, STATISTICS, BAR_WIDTH = 40 };
static const char *const names[STATISTICS] = {"min", "max", "mean", "stddev", "nan", "inf"};

enum style { EXACT, READABLE, JSON };

struct number {
    char text[NUMBER_TEXT_MAX];
};

static struct number sample(const struct measures *measures, double value, enum style style)
{
    struct number number = {"null"};
    if (style != JSON || isfinite(value))
        measures->floats ? format_float(number.text, (float)value)
                         : format_double(number.text, value);
    return number;
}

static struct number statistic(const struct measures *measures, size_t channel, size_t which,
                               enum style style)
{
    const struct stats *stats = &measures->stats[channel];
    const double values[] = {stats->min, stats->max, stats->mean, stats->stddev};
    struct number number;
    if (which >= NANS)
        format_uint(number.text, which == NANS ? stats->nan : stats->inf);
    else if (!stats->valid || which <= MAX)
        return sample(measures, stats->valid ? values[which] : NAN, style);
    else if (style == READABLE)
        format_rounded(number.text, values[which], measures->floats ? 9 : 15);
    else
        format_double(number.text, values[which]);
    return number;
}

static void write_table(const struct measures *measures, struct sink *sink)
{
    size_t widths[STATISTICS];
    sink_text(sink, "channel");
    for (size_t i = 0; i < STATISTICS; i++) {
        widths[i] = strlen(names[i]);
        for (size_t channel = 0; channel < measures->channels; channel++) {
            const struct number number = statistic(measures, channel, i, READABLE);
            widths[i] = strlen(number.text) > widths[i] ? strlen(number.text) : widths[i];
        }
        sink_print(sink, "  %*s", (int)widths[i], names[i]);
    }
    for (size_t channel = 0; channel < measures->channels; channel++) {
        sink_print(sink, "\n%7zu", channel + 1);
        for (size_t i = 0; i < STATISTICS; i++)
            sink_print(sink, "  %*s", (int)widths[i],
                       statistic(measures, channel, i, READABLE).text);
    }
    sink_text(sink, "\n");
}

static void write_histogram(const struct measures *measures, struct sink *sink)
{
    const struct stats all = measures_of_colours(measures);
    const size_t bins = !all.valid ? 0 : all.min == all.max ? 1 : HISTOGRAM_BINS;
    const int digits = digits_to_resolve(all.min, all.max), width = digits + 7;
    uint64_t most = 0;
    for (size_t i = 0; i < bins; i++)
        most = measures->histogram[i] > most ? measures->histogram[i] : most;
    sink_print(sink, "%*s %*s %11s\n", width, "from", width, "to", "count");
    for (size_t i = 0; i < bins; i++) {
        for (size_t edge = i; edge <= i + 1; edge++) {
            const double t = (double)edge / (double)bins;
            char text[NUMBER_TEXT_MAX];
            format_rounded(text, all.min * (1 - t) + all.max * t, digits);
            sink_print(sink, "%*s ", width, text);
        }
        const uint64_t count = measures->histogram[i];
        sink_print(sink, "%11" PRIu64 "%s", count, count ? " " : "");
        sink_repeat(sink, '#', (size_t)ceil((double)count / (double)most * BAR_WIDTH));
        sink_text(sink, "\n");
    }
}

void measures_write_text(const struct measures *measures, struct sink *sink)
{
    if (measures->stats)
        write_table(measures, sink);
    if (measures->histogram)
        write_histogram(measures, sink);
    for (size_t i = 1; measures->pixel && i <= measures->planes * measures->channels; i++)
        sink_print(sink, "%s%c", sample(measures, measures->pixel[i - 1], EXACT).text,
                   i % measures->channels ? ' ' : '\n');
}

void measures_write_json(const struct measures *measures, struct sink *sink)
{
    for (size_t channel = 0; measures->stats && channel < measures->channels; channel++) {
        sink_text(sink, channel ? "," : ",\"stats\":[");
        for (size_t i = 0; i < STATISTICS; i++)
            sink_print(sink, "%c\"%s\":%s", i ? ',' : '{', names[i],
                       statistic(measures, channel, i, JSON).text);
        sink_text(sink, channel + 1 < measures->channels ? "}" : "}]");
    }
    for (size_t i = 0; measures->histogram && i < HISTOGRAM_BINS; i++)
        sink_print(sink, "%s%" PRIu64 "%s", i ? "," : ",\"histogram\":[", measures->histogram[i],
                   i + 1 < HISTOGRAM_BINS ? "" : "]");
    const size_t values = measures->pixel ? measures->planes * measures->channels : 0;
    for (size_t i = 0; i < values; i++)
        sink_print(sink, "%s%s%s", i ? "," : ",\"pixel\":[",
                   sample(measures, measures->pixel[i], JSON).text, i + 1 < values ? "" : "]");
}

static size_t place_of(const char *key)
{
    size_t which = 0;
    while (which < STATISTICS && strcmp(key, names[which]) != 0)
        which++;
    return which;
}

bool measures_know(const char *key)
{
    return place_of(key) < STATISTICS || !strcmp(key, "range");
}

/* With every digit of the doubles that -range reads, so that it maps just as minmax would. */
static void write_range(const struct measures *measures, struct sink *sink)
{
    struct stats all = measures_of_colours(measures);
    if (!all.valid)
        all.min = all.max = 0;
    /* -range needs two different numbers; this leaves a constant image black, as minmax does. */
    if (all.min == all.max)
        all.max = fabs(all.min) < 0x1p52 ? all.min + 1 : 0;
    struct number low, high;
    format_double(low.text, all.min);
    format_double(high.text, all.max);
    sink_print(sink, "%s:%s", low.text, high.text);
}

void measures_write_value(const struct measures *measures, const char *key, struct sink *sink)
{
    const size_t which = place_of(key);
    if (which == STATISTICS)
        write_range(measures, sink);
    for (size_t channel = 0; which < STATISTICS && channel < measures->channels; channel++)
        sink_print(sink, "%s%s", channel ? " " : "",
                   statistic(measures, channel, which, EXACT).text);
}
