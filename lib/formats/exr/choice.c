#include "formats/exr/choice.h"

#include <stdlib.h>
#include <strings.h>

static int by_layer(const struct exr_channel *a, const struct exr_channel *b)
{
    const size_t a_length = exr_layer_length(a), b_length = exr_layer_length(b);
    if (a_length != b_length)
        return a_length < b_length ? -1 : 1;
    return memcmp(a->name, b->name, a_length);
}

struct member {
    struct exr_channel *channel;
};

static int by_layer_then_place(const void *a, const void *b)
{
    const struct exr_channel *x = ((const struct member *)a)->channel;
    const struct exr_channel *y = ((const struct member *)b)->channel;
    const int order = by_layer(x, y);
    return order ? order : (x > y) - (x < y);
}

bool exr_find_layers(struct exr_part *part, struct pool *pool)
{
    struct member *members = pool_bytes(pool, part->channel_count * sizeof *members);
    if (!members)
        return false;
    for (size_t i = 0; i < part->channel_count; i++)
        members[i].channel = &part->channels[i];
    qsort(members, part->channel_count, sizeof *members, by_layer_then_place);
    for (size_t i = 0; i < part->channel_count; i++) {
        struct exr_channel *channel = members[i].channel, *last = i ? members[i - 1].channel : NULL;
        const bool follows = last && !by_layer(last, channel);
        channel->layer = follows ? last->layer : channel;
        channel->layer_number = last ? last->layer_number + !follows : 0;
        if (follows)
            last->next_in_layer = channel;
    }
    return true;
}

static struct exr_choice only(const struct exr_channel *channel)
{
    return (struct exr_choice){{channel}, .count = channel != NULL};
}

/* Where a suffix is missing there is NULL. */
static struct exr_choice with_suffixes(const struct exr_channel *layer,
                                       const char *const suffixes[3])
{
    struct exr_choice choice = {0};
    for (const struct exr_channel *channel = layer; channel; channel = channel->next_in_layer) {
        for (size_t i = 0; i < 3; i++) {
            if (!choice.channels[i] && !strcasecmp(channel->suffix, suffixes[i])) {
                choice.channels[i] = channel;
                choice.count++;
            }
        }
    }
    return choice;
}

enum run_kind { RUN_RGB, RUN_WORDS, RUN_XYZ, RUN_UVW, RUN_KINDS };

/* The first two or three axes of a colour or a vector, where a layer has them. Else none. */
static struct exr_choice run_of(const struct exr_channel *layer, enum run_kind kind)
{
    static const char *const suffixes[RUN_KINDS][3] = {
        {"R", "G", "B"}, {"red", "green", "blue"}, {"X", "Y", "Z"}, {"U", "V", "W"}};
    const struct exr_choice run = with_suffixes(layer, suffixes[kind]);
    return run.channels[0] && run.channels[1] ? run : only(NULL);
}

static struct exr_choice triple(const struct exr_channel *layer, enum run_kind kind)
{
    const struct exr_choice run = run_of(layer, kind);
    return run.count == 3 ? run : only(NULL);
}

static struct exr_choice either(struct exr_choice first, struct exr_choice second)
{
    return first.count ? first : second;
}

static struct exr_choice colour_triple(const struct exr_channel *layer)
{
    return either(triple(layer, RUN_RGB), triple(layer, RUN_WORDS));
}

static struct exr_choice vector_triple(const struct exr_channel *layer)
{
    return triple(layer, RUN_XYZ);
}

/* Blender's name for the finished picture. */
static struct exr_choice combined_triple(const struct exr_channel *layer)
{
    const size_t length = exr_layer_length(layer);
    size_t start = length;
    while (start && layer->name[start - 1] != '.')
        start--;
    const bool is_combined = length - start == 8 && !memcmp(layer->name + start, "Combined", 8);
    return colour_triple(is_combined ? layer : NULL);
}

static const struct exr_channel *earliest(const struct exr_choice *choice)
{
    const struct exr_channel *channel = choice->channels[0];
    for (size_t i = 1; i < choice->count; i++)
        channel = choice->channels[i] < channel ? choice->channels[i] : channel;
    return channel;
}

static struct exr_choice first_triple(const struct exr_part *part,
                                      struct exr_choice (*find)(const struct exr_channel *layer))
{
    struct exr_choice first = {0};
    for (size_t i = 0; i < part->channel_count; i++) {
        const struct exr_channel *channel = &part->channels[i];
        const struct exr_choice found = channel->layer == channel ? find(channel) : only(NULL);
        if (found.count && (!first.count || earliest(&found) < earliest(&first)))
            first = found;
    }
    return first;
}

bool exr_is_alpha(const struct exr_channel *channel)
{
    return !strcasecmp(channel->suffix, "A") || !strcasecmp(channel->suffix, "alpha");
}

bool exr_is_colour(struct exr_list list)
{
    const struct exr_choice colours = colour_triple(list.channels[0]->layer);
    return colours.count && list.count >= 3 &&
           !memcmp(list.channels, colours.channels, sizeof colours.channels);
}

/* One channel alone is never the second axis, as G would be beside R. */
static struct exr_choice first_axis(const struct exr_channel *channel)
{
    for (enum run_kind kind = RUN_RGB; channel && kind < RUN_KINDS; kind++) {
        const struct exr_choice run = run_of(channel->layer, kind);
        if (exr_is_chosen(&run, channel))
            return only(run.channels[0]);
    }
    return only(channel);
}

/* The first that is not opacity, else the first. */
static struct exr_choice lone_in_part(const struct exr_part *part)
{
    const struct exr_channel *channel = part->channels;
    while (channel < exr_channels_end(part) && exr_is_alpha(channel))
        channel++;
    return first_axis(channel < exr_channels_end(part) ? channel : part->channels);
}

static struct exr_choice lone_in_layer(const struct exr_channel *layer)
{
    const struct exr_channel *channel = layer;
    while (channel && exr_is_alpha(channel))
        channel = channel->next_in_layer;
    return first_axis(channel ? channel : layer);
}

static const struct exr_channel *channel_named(const struct exr_part *part, const char *name)
{
    for (size_t i = 0; i < part->channel_count; i++)
        if (!strcmp(part->channels[i].name, name))
            return &part->channels[i];
    return NULL;
}

static const struct exr_channel *layer_named(const struct exr_part *part, const char *name)
{
    const size_t length = strlen(name);
    for (size_t i = 0; i < part->channel_count; i++)
        if (exr_layer_length(&part->channels[i]) == length &&
            !memcmp(part->channels[i].name, name, length))
            return &part->channels[i];
    return NULL;
}

static struct exr_choice choose_in_part(const struct exr_part *part)
{
    const struct exr_channel *root = layer_named(part, "");
    struct exr_choice choice = either(colour_triple(root), vector_triple(root));
    choice = either(choice, first_axis(channel_named(part, "Y")));
    choice = either(choice, first_triple(part, combined_triple));
    choice = either(choice, first_triple(part, colour_triple));
    choice = either(choice, first_triple(part, vector_triple));
    return either(choice, lone_in_part(part));
}

static struct exr_choice choose_in_layer(const struct exr_channel *layer)
{
    struct exr_choice choice = either(colour_triple(layer), vector_triple(layer));
    choice = either(choice, lone_in_layer(layer));
    choice.origin = FROM_LAYER;
    return choice;
}

struct exr_choice exr_choose(const struct exr_part *part, const char *name)
{
    if (!name)
        return choose_in_part(part);
    const struct exr_channel *channel = channel_named(part, name), *layer = layer_named(part, name);
    if (channel)
        return (struct exr_choice){{channel}, 1, BY_NAME};
    if (layer)
        return choose_in_layer(layer);
    return part->name && !strcmp(part->name, name) ? choose_in_part(part) : only(NULL);
}

struct ordering {
    struct exr_list list;
    const struct exr_part *part;
    bool *is_listed; /* for each of the part's channels */
};

static void add_channels(struct ordering *order, struct exr_choice some)
{
    for (size_t i = 0; i < some.count; i++) {
        bool *is_listed = &order->is_listed[some.channels[i] - order->part->channels];
        if (!*is_listed)
            order->list.channels[order->list.count++] = some.channels[i];
        *is_listed = true;
    }
}

/*
 * The chosen channels, and then the rest by name. But unless the user named the first, the axes of
 * a run stay together and in order, and in a layer with no triple they come before alpha.
 */
static void add_layer(struct ordering *order, struct exr_choice chosen)
{
    const struct exr_channel *layer = chosen.channels[0]->layer;
    struct exr_choice runs[RUN_KINDS];
    bool alpha_waits = false;
    add_channels(order, chosen);
    for (enum run_kind kind = RUN_RGB; kind < RUN_KINDS; kind++) {
        runs[kind] = run_of(layer, kind);
        if (chosen.origin == BY_NAME)
            runs[kind] = only(NULL);
        else if (exr_is_chosen(&runs[kind], chosen.channels[0]))
            add_channels(order, runs[kind]);
        else
            alpha_waits |= chosen.count == 1 && runs[kind].count;
    }
    for (const struct exr_channel *channel = layer; channel; channel = channel->next_in_layer) {
        for (enum run_kind kind = RUN_RGB; kind < RUN_KINDS; kind++)
            if (exr_is_chosen(&runs[kind], channel))
                add_channels(order, runs[kind]);
        if (!alpha_waits || !exr_is_alpha(channel))
            add_channels(order, only(channel));
    }
    for (const struct exr_channel *channel = layer; channel; channel = channel->next_in_layer)
        add_channels(order, only(channel));
}

struct exr_list exr_order(const struct exr_part *part, const struct exr_choice *choice,
                          struct pool *pool)
{
    struct ordering order = {
        .list.channels = pool_bytes(pool, part->channel_count * sizeof(struct exr_channel *)),
        .part = part,
        .is_listed = pool_object(pool, part->channel_count * sizeof(bool), NULL)};
    if (!order.list.channels || !order.is_listed)
        return order.list;
    add_layer(&order, *choice);
    if (choice->origin != FROM_PART)
        return order.list;
    const struct exr_channel *root = layer_named(part, "");
    if (root)
        add_layer(&order, choose_in_layer(root));
    for (const struct exr_channel *c = part->channels; c < exr_channels_end(part); c++)
        if (c->layer == c)
            add_layer(&order, choose_in_layer(c));
    return order.list;
}
