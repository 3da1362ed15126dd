#include "codecs/huffman.h"

const uint8_t header_symbol_order[HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                     11, 4,  12, 3, 13, 2, 14, 1, 15};

void huffman_codes(uint16_t *codes, const uint8_t *lengths, size_t count)
{
    unsigned of_length[CODE_BITS_MAX + 1] = {0}, next[CODE_BITS_MAX + 1] = {0};
    for (size_t i = 0; i < count; i++)
        of_length[lengths[i]]++;
    for (unsigned bits = 1, code = 0; bits <= CODE_BITS_MAX; bits++, code *= 2) {
        next[bits] = code;
        code += of_length[bits];
    }
    for (size_t i = 0; i < count; i++)
        codes[i] = (uint16_t)reverse_bits(next[lengths[i]]++, lengths[i]);
}

struct node {
    uint32_t weight;
    uint16_t symbol, parent, depth;
};

/* A radix sort, so equal weights stay in order. There is room after the nodes for as many again. */
static void sort_by_weight(struct node *nodes, size_t count)
{
    enum { DIGIT_BITS = 6, DIGITS = 1 << DIGIT_BITS };
    uint32_t all = 0;
    for (size_t i = 0; i < count; i++)
        all |= nodes[i].weight;
    for (unsigned shift = 0; shift < 32 && all >> shift; shift += DIGIT_BITS) {
        uint16_t next[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            next[(nodes[i].weight >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            next[digit] += next[digit - 1];
        for (size_t i = 0; i < count; i++)
            nodes[count + next[(nodes[i].weight >> shift) % DIGITS]++] = nodes[i];
        memcpy(nodes, nodes + count, count * sizeof *nodes);
    }
}

/* Builds the tree over sorted leaves and returns its depth. Joined nodes come out sorted too. */
static unsigned build_tree(struct node *nodes, size_t leaves)
{
    const size_t root = 2 * leaves - 2;
    for (size_t leaf = 0, joined = leaves, fresh = leaves; fresh <= root; fresh++) {
        nodes[fresh] = (struct node){0};
        for (int side = 0; side < 2; side++) {
            const bool take_leaf =
                leaf < leaves && (joined == fresh || nodes[leaf].weight <= nodes[joined].weight);
            struct node *child = &nodes[take_leaf ? leaf++ : joined++];
            child->parent = (uint16_t)fresh;
            nodes[fresh].weight += child->weight;
        }
    }
    unsigned deepest = 0;
    for (size_t i = root; i-- > 0;) {
        nodes[i].depth = (uint16_t)(nodes[nodes[i].parent].depth + 1);
        deepest = nodes[i].depth > deepest ? nodes[i].depth : deepest;
    }
    return deepest;
}

void huffman_lengths(uint8_t *lengths, const uint32_t *frequencies, size_t count, unsigned limit)
{
    struct node nodes[2 * LITERAL_SYMBOLS];
    size_t leaves = 0;
    for (size_t i = 0; i < count; i++)
        if (frequencies[i])
            nodes[leaves++] = (struct node){frequencies[i], (uint16_t)i, 0, 0};
    /* A complete code has at least two symbols. */
    for (uint16_t i = 0; leaves < 2; i++)
        if (!frequencies[i])
            nodes[leaves++] = (struct node){1, i, 0, 0};
    sort_by_weight(nodes, leaves);
    /* Raising the rarest symbols' weights makes the tree shallower, and keeps them in order. */
    for (uint32_t least = 2; build_tree(nodes, leaves) > limit; least *= 2)
        for (size_t i = 0; i < leaves && nodes[i].weight < least; i++)
            nodes[i].weight = least;
    memset(lengths, 0, count);
    for (size_t i = 0; i < leaves; i++)
        lengths[nodes[i].symbol] = (uint8_t)nodes[i].depth;
}
