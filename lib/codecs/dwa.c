/*
 * A chunk is eleven numbers of 64 bits; from version 2, the rules that give each channel its
 * scheme; and four sections: the other channels, the DCT's coefficients, its means, and the runs.
 */
#include "codecs/dwa.h"

#include "codecs/dwa_dct.h"
#include "codecs/half.h"
#include "codecs/inflate.h"
#include "codecs/packbits.h"
#include "codecs/piz_huffman.h"
#include "codecs/predictor.h"

#include <inttypes.h>
#include <strings.h>

enum number {
    CHUNK_VERSION,
    OTHERS_SIZE,
    OTHERS_STORED, /* this and the next three are the sizes of the sections */
    COEFFICIENTS_STORED,
    MEANS_STORED,
    RUNS_STORED,
    RUNS_SIZE, /* once zlib is undone */
    RUNS_EXPANDED,
    COEFFICIENT_COUNT,
    MEAN_COUNT,
    COEFFICIENT_CODEC,
    NUMBERS
};

enum scheme { SCHEME_OTHER, SCHEME_DCT, SCHEME_RUNS, SCHEMES };
enum colour { NO_COLOUR, RED, GREEN, BLUE };

/* OpenEXR writes at most 15. */
enum { RULES_MAX = 256 };

struct rule {
    const char *suffix;
    enum scheme scheme;
    enum colour colour;
    unsigned types; /* a bit for each that it applies to */
    bool ignores_case;
};

struct dwa_part {
    const struct dwa_channel *channels;
    size_t count;
    struct dct_tables tables;
};

/* The lossy channels that are coded together: a layer's R, G and B, or one alone. */
struct group {
    size_t channels[3], count;
    bool is_wanted;
    size_t first_mean;
    struct dct_stream stream;
    size_t strips_done;
};

/* A channel in the chunk at hand. */
struct plane {
    enum scheme scheme;
    size_t offset; /* in bytes: of its samples in their section, or of its strip */
    struct group *group;
};

struct dwa {
    const struct dwa_part *part;
    struct report *fault;
    struct inflater *inflater;
    struct piz_huffman *huffman;
    struct buffer *scratch, *others, *coefficients, *means, *runs, *strips;

    /* The rest are of the chunk at hand. */
    size_t width, height, blocks, stride; /* `blocks` is of one channel; `stride` of its strip */
    uint64_t numbers[NUMBERS];
    struct rule rules[RULES_MAX];
    struct plane *planes;
    struct group *layers, *groups; /* each layer's colours; the groups in the order of the chunk */
    size_t rule_count, group_count;
    size_t sizes[SCHEMES]; /* of the lossless sections, and of the strips that are wanted */
    bool is_wanted[SCHEMES];
};

bool dwa_order_is_disputed(const struct dwa_channel *channels, size_t count, struct pool *pool)
{
    uint8_t *colours = pool_object(pool, count, NULL); /* how many each layer has */
    if (!colours)
        return false;
    for (size_t i = 0; i < count; i++) {
        const char *suffix = channels[i].suffix;
        if (channels[i].type != DWA_UINT && strlen(suffix) == 1 && strchr("RGB", *suffix))
            colours[channels[i].layer]++;
    }
    bool is_wanted = false, differ = false;
    for (size_t i = 0; i < count; i++)
        is_wanted |= channels[i].is_wanted && colours[channels[i].layer] == 3;
    for (size_t i = 0, last = 0; i < count; i++) {
        const size_t layer = channels[i].layer;
        if (colours[layer] != 3)
            continue;
        differ |= layer < last;
        last = layer;
        colours[layer] = 0;
    }
    return differ && is_wanted;
}

struct dwa_part *dwa_part_new(struct pool *pool, const struct dwa_channel *channels, size_t count)
{
    struct dwa_part *part = pool_bytes(pool, sizeof *part);
    if (!part)
        return NULL;
    part->channels = channels;
    part->count = count;
    dct_fill_tables(&part->tables);
    return part;
}

struct dwa *dwa_new(struct pool *pool, const struct dwa_part *part, struct report *fault)
{
    struct dwa *dwa = pool_object(pool, sizeof *dwa, NULL);
    if (!dwa)
        return NULL;
    dwa->part = part;
    dwa->fault = fault;
    dwa->inflater = inflater_new(pool);
    dwa->huffman = piz_huffman_new(pool);
    struct buffer **buffers[] = {&dwa->scratch, &dwa->others, &dwa->coefficients,
                                 &dwa->means,   &dwa->runs,   &dwa->strips};
    for (size_t i = 0; i < COUNT_OF(buffers); i++)
        *buffers[i] = buffer_new(pool);
    dwa->planes = pool_bytes(pool, part->count * sizeof *dwa->planes);
    dwa->layers = pool_bytes(pool, part->count * sizeof *dwa->layers);
    dwa->groups = pool_bytes(pool, part->count * sizeof *dwa->groups);
    return pool->report->failed ? NULL : dwa;
}

static size_t sample_size(const struct dwa_channel *channel)
{
    return channel->type == DWA_HALF ? 2 : 4;
}

/* Chunks before version 2 carry no rules. */
static void assume_rules(struct dwa *dwa)
{
    static const struct {
        const char *suffix;
        enum colour colour;
    } lossy[] = {{"r", RED},       {"red", RED},      {"g", GREEN},     {"grn", GREEN},
                 {"green", GREEN}, {"b", BLUE},       {"blu", BLUE},    {"blue", BLUE},
                 {"y", NO_COLOUR}, {"by", NO_COLOUR}, {"ry", NO_COLOUR}};
    const unsigned reals = 1U << DWA_HALF | 1U << DWA_FLOAT;
    for (size_t i = 0; i < COUNT_OF(lossy); i++)
        dwa->rules[i] = (struct rule){lossy[i].suffix, SCHEME_DCT, lossy[i].colour, reals, true};
    dwa->rules[COUNT_OF(lossy)] =
        (struct rule){"a", SCHEME_RUNS, NO_COLOUR, reals | 1U << DWA_UINT, true};
    dwa->rule_count = COUNT_OF(lossy) + 1;
}

/*
 * Their size, which counts its own two bytes; then for each a suffix, a zero, a byte of flags and
 * a type. Returns where they end, or NULL.
 */
static const uint8_t *read_rules(struct dwa *dwa, const uint8_t *from, const uint8_t *limit)
{
    const ptrdiff_t size = (ptrdiff_t)load_uint(from, 2, false);
    if (size < 2 || size > limit - from)
        return NULL;
    const uint8_t *end = from + size;
    dwa->rule_count = 0;
    for (from += 2; from < end;) {
        const uint8_t *zero = memchr(from, 0, (size_t)(end - from));
        if (!zero || end - zero < 3 || dwa->rule_count == RULES_MAX)
            return NULL;
        const unsigned colour = zero[1] >> 4, scheme = zero[1] >> 2 & 3U, type = zero[2];
        if (colour > BLUE || scheme >= SCHEMES || type > DWA_FLOAT ||
            (scheme == SCHEME_DCT ? type == DWA_UINT : colour != NO_COLOUR))
            return NULL;
        dwa->rules[dwa->rule_count++] = (struct rule){(const char *)from, (enum scheme)scheme,
                                                      (enum colour)colour, 1U << type, zero[1] & 1};
        from = zero + 3;
    }
    return end;
}

/* The last that applies. */
static struct rule rule_for(const struct dwa *dwa, const struct dwa_channel *channel)
{
    for (size_t i = dwa->rule_count; i-- > 0;) {
        const struct rule *rule = &dwa->rules[i];
        if (rule->types >> channel->type & 1 &&
            !(rule->ignores_case ? strcasecmp : strcmp)(rule->suffix, channel->suffix))
            return *rule;
    }
    return (struct rule){.scheme = SCHEME_OTHER};
}

static void add_group(struct dwa *dwa, const size_t *channels, size_t count)
{
    struct group *group = &dwa->groups[dwa->group_count++];
    *group = (struct group){.count = count};
    for (size_t i = 0; i < count; i++) {
        group->channels[i] = channels[i];
        group->is_wanted |= dwa->part->channels[channels[i]].is_wanted;
        dwa->planes[channels[i]].group = group;
    }
    for (size_t i = 0; group->is_wanted && i < count; i++) {
        dwa->planes[channels[i]].offset = dwa->sizes[SCHEME_DCT];
        dwa->sizes[SCHEME_DCT] = at_most(
            size_add(dwa->sizes[SCHEME_DCT], size_mul(dwa->stride, DCT_SIDE * sizeof(uint16_t))),
            SIZE_MAX);
    }
}

/* The layers that have all three colours come first, and then the lossy channels that are left. */
static void sort_channels(struct dwa *dwa)
{
    const struct dwa_part *part = dwa->part;
    memset(dwa->sizes, 0, sizeof dwa->sizes);
    memset(dwa->is_wanted, 0, sizeof dwa->is_wanted);
    for (size_t i = 0; i < part->count; i++)
        dwa->layers[i] = (struct group){.channels = {SIZE_MAX, SIZE_MAX, SIZE_MAX}};
    for (size_t i = 0; i < part->count; i++) {
        const struct dwa_channel *channel = &part->channels[i];
        const struct rule rule = rule_for(dwa, channel);
        dwa->planes[i] = (struct plane){rule.scheme, dwa->sizes[rule.scheme], NULL};
        dwa->is_wanted[rule.scheme] |= channel->is_wanted;
        if (rule.scheme != SCHEME_DCT)
            dwa->sizes[rule.scheme] += dwa->width * dwa->height * sample_size(channel);
        if (rule.colour) {
            struct group *layer = &dwa->layers[channel->layer];
            layer->count += layer->channels[rule.colour - RED] == SIZE_MAX;
            layer->channels[rule.colour - RED] = i;
        }
    }
    dwa->group_count = 0;
    for (size_t i = 0; i < part->count; i++)
        if (dwa->layers[i].count == 3)
            add_group(dwa, dwa->layers[i].channels, 3);
    for (size_t i = 0; i < part->count; i++)
        if (dwa->planes[i].scheme == SCHEME_DCT && !dwa->planes[i].group)
            add_group(dwa, &i, 1);
}

/* Whether the numbers fit the channels. */
static bool check_numbers(struct dwa *dwa)
{
    const uint64_t *numbers = dwa->numbers;
    uint64_t means = 0;
    for (size_t i = 0; i < dwa->group_count; i++) {
        dwa->groups[i].first_mean = (size_t)means;
        means += dwa->groups[i].count * dwa->blocks;
    }
    return numbers[OTHERS_SIZE] == dwa->sizes[SCHEME_OTHER] &&
           numbers[RUNS_EXPANDED] == dwa->sizes[SCHEME_RUNS] &&
           numbers[RUNS_SIZE] <= 2 * numbers[RUNS_EXPANDED] &&
           numbers[RUNS_EXPANDED] <= 64 * numbers[RUNS_SIZE] && numbers[MEAN_COUNT] == means &&
           numbers[COEFFICIENT_COUNT] >= means &&
           numbers[COEFFICIENT_COUNT] <= means * (DCT_BLOCK - 1);
}

struct section {
    const uint8_t *bytes;
    size_t size;
};

static bool inflate_exactly(struct dwa *dwa, struct section from, struct buffer *to, uint64_t size)
{
    return inflate_into(dwa->inflater, WRAPPER_ZLIB, from.bytes, from.size, to, size + 1) &&
           to->size == size;
}

static bool unpack_runs(struct dwa *dwa, struct section from)
{
    const size_t size = dwa->sizes[SCHEME_RUNS];
    if (!inflate_exactly(dwa, from, dwa->scratch, dwa->numbers[RUNS_SIZE]))
        return false;
    struct source source = source_from_memory(dwa->fault, dwa->scratch->data, dwa->scratch->size);
    struct packbits packbits = {.source = &source, .openexr = true};
    uint8_t *to = buffer_reuse(dwa->runs, size + 1);
    return to && packbits_pull(&packbits, to, size + 1) == size;
}

/* They are packed as a chunk of ZIP is. */
static bool unpack_means(struct dwa *dwa, struct section from)
{
    const size_t count = (size_t)dwa->numbers[MEAN_COUNT];
    if (!inflate_exactly(dwa, from, dwa->scratch, 2 * count) ||
        !buffer_reuse(dwa->means, 2 * count))
        return false;
    predictor_sum_biased(dwa->scratch->data, 2 * count);
    predictor_join(dwa->means->data, dwa->scratch->data, 2, count, host_is_big_endian());
    return true;
}

static bool unpack_coefficients(struct dwa *dwa, struct section from)
{
    enum { HUFFMAN, ZLIB };
    struct buffer *to = dwa->coefficients;
    const uint64_t codec = dwa->numbers[COEFFICIENT_CODEC];
    const uint64_t size = 2 * dwa->numbers[COEFFICIENT_COUNT];
    if (codec == HUFFMAN)
        return size <= size_mul(from.size, PIZ_EXPANSION_MAX) && buffer_reuse(to, size) &&
               piz_huffman_decode(dwa->huffman, (void *)to->data, to->size / 2, from.bytes,
                                  from.size);
    if (codec != ZLIB || !inflate_exactly(dwa, from, to, size))
        return false;
    uint16_t *words = (void *)to->data;
    for (size_t i = 0; i < to->size / 2; i++)
        words[i] = (uint16_t)load_uint(to->data + 2 * i, 2, false);
    return true;
}

/* A group's coefficients start where those of the one before it end. */
static bool find_groups(struct dwa *dwa)
{
    const uint16_t *words = (void *)dwa->coefficients->data;
    struct dct_stream stream = {words, words + dwa->coefficients->size / 2};
    size_t last = dwa->group_count - 1;
    while (!dwa->groups[last].is_wanted)
        last--;
    for (size_t i = 0; i <= last; i++) {
        dwa->groups[i].stream = stream;
        if (i < last && !dct_skip_blocks(&stream, dwa->groups[i].count * dwa->blocks))
            return false;
    }
    return buffer_reuse(dwa->strips, dwa->sizes[SCHEME_DCT]) != NULL;
}

static bool unpack_sections(struct dwa *dwa, const uint8_t *from, const uint8_t *end)
{
    struct section sections[NUMBERS];
    for (enum number i = OTHERS_STORED; i <= RUNS_STORED; i++) {
        if (dwa->numbers[i] > (size_t)(end - from))
            return FAIL(dwa->fault, "its sections run past its end");
        sections[i] = (struct section){from, (size_t)dwa->numbers[i]};
        from += sections[i].size;
    }
    if (dwa->is_wanted[SCHEME_OTHER] &&
        !inflate_exactly(dwa, sections[OTHERS_STORED], dwa->others, dwa->numbers[OTHERS_SIZE]))
        return false;
    if (dwa->is_wanted[SCHEME_RUNS] && !unpack_runs(dwa, sections[RUNS_STORED]))
        return false;
    return !dwa->is_wanted[SCHEME_DCT] ||
           (unpack_means(dwa, sections[MEANS_STORED]) &&
            unpack_coefficients(dwa, sections[COEFFICIENTS_STORED]) && find_groups(dwa));
}

bool dwa_start(struct dwa *dwa, size_t width, size_t height, const uint8_t *from, size_t size)
{
    const uint8_t *end = from + size;
    if (size < sizeof dwa->numbers)
        return false;
    for (size_t i = 0; i < NUMBERS; i++, from += 8)
        dwa->numbers[i] = load64(from, false);
    const uint64_t version = dwa->numbers[CHUNK_VERSION];
    if (version > 2)
        return FAIL(dwa->fault, "DWA has no version %" PRIu64, version);
    if (version < 2)
        assume_rules(dwa);
    else
        from = read_rules(dwa, from, end);
    if (!from)
        return FAIL(dwa->fault, "its rules for channels make no sense");
    dwa->width = width;
    dwa->height = height;
    dwa->blocks = (size_t)(divide_up(width, DCT_SIDE) * divide_up(height, DCT_SIDE));
    dwa->stride = (size_t)divide_up(width, DCT_BATCH_WIDTH) * DCT_BATCH_WIDTH;
    sort_channels(dwa);
    if (!check_numbers(dwa))
        return FAIL(dwa->fault, "its sizes do not fit its channels");
    return unpack_sections(dwa, from, end);
}

static uint16_t *strip_of(const struct dwa *dwa, size_t channel)
{
    return (void *)(dwa->strips->data + dwa->planes[channel].offset);
}

static bool decode_strip(struct dwa *dwa, struct group *group)
{
    const bool is_linear = group->count == 1 && dwa->part->channels[*group->channels].is_linear;
    struct dct_strip strip = {.channels = group->count,
                              .blocks = (size_t)divide_up(dwa->width, DCT_SIDE),
                              .has_curve = !is_linear,
                              .stride = dwa->stride};
    const uint16_t *means = (void *)dwa->means->data;
    means += group->first_mean + group->strips_done++ * strip.blocks;
    for (size_t i = 0; i < group->count; i++) {
        strip.means[i] = means + i * dwa->blocks;
        strip.rows[i] = strip_of(dwa, group->channels[i]);
    }
    return dct_decode_strip(&dwa->part->tables, &strip, &group->stream);
}

/* A channel of floats was coded as halves too. */
static const uint8_t *lossy_row(struct dwa *dwa, size_t channel, size_t y, uint8_t *room)
{
    struct group *group = dwa->planes[channel].group;
    if (group->strips_done == y / DCT_SIDE && !decode_strip(dwa, group))
        return NULL;
    const uint16_t *halves = strip_of(dwa, channel) + y % DCT_SIDE * dwa->stride;
    const size_t width = dwa->width;
    if (dwa->part->channels[channel].type == DWA_FLOAT) {
        for (size_t x = 0; x < width; x++) {
            const uint32_t bits = half_to_float_bits(halves[x]);
            const uint32_t little = host_is_big_endian() ? swap32(bits) : bits;
            memcpy(room + 4 * x, &little, sizeof little);
        }
        return room;
    }
    if (!host_is_big_endian())
        return (const uint8_t *)halves;
    for (size_t x = 0; x < width; x++)
        store_uint(room + 2 * x, 2, false, halves[x]);
    return room;
}

const uint8_t *dwa_row(struct dwa *dwa, size_t channel, size_t y, uint8_t *room)
{
    const struct plane *plane = &dwa->planes[channel];
    const size_t size = sample_size(&dwa->part->channels[channel]), width = dwa->width;
    if (plane->scheme == SCHEME_DCT)
        return lossy_row(dwa, channel, y, room);
    if (plane->scheme == SCHEME_OTHER)
        return dwa->others->data + plane->offset + y * width * size;
    /* Runs hold the lowest byte of every sample, then the next byte of each, and so on. */
    for (size_t byte = 0; byte < size; byte++) {
        const uint8_t *from = dwa->runs->data + plane->offset + (byte * dwa->height + y) * width;
        for (size_t x = 0; x < width; x++)
            room[x * size + byte] = from[x];
    }
    return room;
}
