/* Which of a part's channels make its image. */
#ifndef FORMATS_EXR_CHOICE_H
#define FORMATS_EXR_CHOICE_H

#include "formats/exr/header.h"

/* The picture: what is taken when only one channel or three can be. */
struct exr_choice {
    const struct exr_channel *channels[3];
    size_t count; /* 1 or 3; 0 if nothing matched */
    enum { FROM_PART, FROM_LAYER, BY_NAME } origin;
};

struct exr_list {
    const struct exr_channel **channels;
    size_t count;
};

/* Links the channels of each layer, which the functions below rely on. */
bool exr_find_layers(struct exr_part *part, struct pool *pool);

/* `name` is that of a channel, a layer or the part. With NULL, the usual rule decides. */
struct exr_choice exr_choose(const struct exr_part *part, const char *name);

/*
 * The channels in the order that -channel counts them: the chosen ones, the rest of their layer,
 * and for a choice from the whole part, the other layers. The count is 0 on failure.
 */
struct exr_list exr_order(const struct exr_part *part, const struct exr_choice *choice,
                          struct pool *pool);

bool exr_is_alpha(const struct exr_channel *channel);

/* Whether it starts with a layer's red, green and blue. */
bool exr_is_colour(struct exr_list list);

/* How much of the name is its layer's: none in the root. */
static inline size_t exr_layer_length(const struct exr_channel *channel)
{
    return channel->suffix > channel->name ? (size_t)(channel->suffix - channel->name) - 1 : 0;
}

static inline bool exr_is_chosen(const struct exr_choice *choice, const struct exr_channel *channel)
{
    for (size_t i = 0; i < choice->count; i++)
        if (choice->channels[i] == channel)
            return true;
    return false;
}

#endif
