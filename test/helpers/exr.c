/*
 * exr WORD... [+ WORD...]...: writes an OpenEXR file with a part for each row of words.
 *
 *     NAME:h  NAME:f  NAME:u   a channel of halves, floats or integers, listed in the order given
 *     size=WxH  at=X,Y         the data window
 *     zip  piz  ...  compression=N   the default is none
 *     tiles=WxH  levels        with `levels`, the second level is its one chunk, of zeros
 *     name=TEXT  type=TEXT  sampling=N  comment=BYTES
 *     backwards                the chunks lie in the reverse of their order in the table
 *     coarse                   floats lose their low byte, as under PXR24
 *     data=FILE                the bytes of every chunk, as they are
 *
 * Standard input has each channel's samples in turn, top row first. Once it has ended, every sample
 * is its channel's place among all that were given, from 1.
 */
#include "codecs/deflate.h"

#include <stdio.h>
#include <stdlib.h>

struct channel {
    const char *name;
    size_t type, size;
    uint8_t *samples;
};

struct part {
    struct channel *channels;
    size_t count, chunks;
    long size[2], at[2], tile[2], compression, sampling, comment;
    const char *name, *type, *data;
    bool levels, backwards, coarse;
};

enum { NONE, RLE, ZIPS, ZIP, PIZ, PXR24, SYMBOLS = 65537 };

static struct report report;
static struct pool pool = {&report, NULL};

static void put(struct buffer *to, size_t size, uint64_t value)
{
    store_uint(buffer_extend(to, size), size, false, value);
}

static void put_name(struct buffer *to, const char *name)
{
    buffer_append(to, name, strlen(name) + 1);
}

static void put_attribute(struct buffer *to, const char *name, const char *type, size_t size)
{
    put_name(to, name);
    put_name(to, type);
    put(to, 4, size);
}

static void put_string(struct buffer *to, const char *name, const char *text)
{
    put_attribute(to, name, "string", strlen(text));
    buffer_append(to, text, strlen(text));
}

static void put_header(struct buffer *to, const struct part *part, bool multipart)
{
    size_t list = 1;
    for (size_t i = 0; i < part->count; i++)
        list += strlen(part->channels[i].name) + 17;
    put_attribute(to, "compression", "compression", 1);
    put(to, 1, (uint64_t)part->compression);
    put_attribute(to, "dataWindow", "box2i", 16);
    for (size_t i = 0; i < 4; i++)
        put(to, 4, (uint64_t)(part->at[i % 2] + (i < 2 ? 0 : part->size[i % 2] - 1)));
    put_attribute(to, "channels", "chlist", list);
    for (size_t i = 0; i < part->count; i++) {
        put_name(to, part->channels[i].name);
        put(to, 8, part->channels[i].type);
        put(to, 4, 1);
        put(to, 4, (uint64_t)part->sampling);
    }
    put(to, 1, 0);
    if (part->tile[0]) {
        put_attribute(to, "tiles", "tiledesc", 9);
        put(to, 4, (uint64_t)part->tile[0]);
        put(to, 4, (uint64_t)part->tile[1]);
        put(to, 1, part->levels);
    }
    if (part->comment) {
        put_attribute(to, "comments", "string", (size_t)part->comment);
        memset(buffer_extend(to, (size_t)part->comment), 'c', (size_t)part->comment);
    }
    if (part->name)
        put_string(to, "name", part->name);
    if (part->type || multipart)
        put_string(to, "type",
                   part->type      ? part->type
                   : part->tile[0] ? "tiledimage"
                                   : "scanlineimage");
    if (multipart) {
        put_attribute(to, "chunkCount", "int", 4);
        put(to, 4, part->chunks);
    }
    put(to, 1, 0);
}

struct box {
    size_t x, y, width, height;
};

static uint8_t *row_of(const struct part *part, const struct channel *c, struct box box, size_t y)
{
    return c->samples + ((box.y + y) * (size_t)part->size[0] + box.x) * c->size;
}

static void take_deflated(void *to, const uint8_t *bytes, size_t size)
{
    buffer_append(to, bytes, size);
}

static void put_deflated(struct buffer *to, const uint8_t *bytes, size_t size)
{
    struct pool own = {&report, NULL};
    struct deflater *deflater = deflater_new(&own, take_deflated, to);
    deflater_add(deflater, bytes, size);
    deflater_finish(deflater);
    pool_clear(&own);
}

static void put_runs(struct buffer *to, const uint8_t *bytes, size_t size)
{
    for (size_t at = 0, run; at < size; at += run) {
        for (run = 1; run < 128 && at + run < size && bytes[at + run] == bytes[at];)
            run++;
        const bool repeats = run > 1;
        while (!repeats && run < 128 && at + run + 1 < size &&
               bytes[at + run] != bytes[at + run + 1])
            run++;
        put(to, 1, repeats ? run - 1 : 256 - run);
        buffer_append(to, bytes + at, repeats ? 1 : run);
    }
}

static void put_predicted(struct buffer *to, const struct buffer *plain, long compression)
{
    uint8_t *t = pool_bytes(&pool, plain->size);
    for (size_t i = 0; i < plain->size; i++)
        t[i / 2 + i % 2 * plain->size / 2] = plain->data[i];
    for (size_t i = plain->size - 1; i; i--)
        t[i] = (uint8_t)(t[i] - t[i - 1] + 128);
    (compression == RLE ? put_runs : put_deflated)(to, t, plain->size);
}

static void put_pxr24(struct buffer *to, const struct part *part, struct box box)
{
    struct buffer *t = buffer_new(&pool);
    for (size_t i = 0; i < box.height * part->count; i++) {
        const struct channel *c = &part->channels[i % part->count];
        const size_t cut = c->type == 2, kept = c->size - cut;
        const uint8_t *row = row_of(part, c, box, i / part->count) + cut;
        for (size_t byte = kept; byte--;) {
            for (size_t x = 0; x < box.width; x++) {
                const uint64_t before = x ? load_uint(row + (x - 1) * c->size, kept, false) : 0;
                put(t, 1, (load_uint(row + x * c->size, kept, false) - before) >> 8 * byte);
            }
        }
    }
    put_deflated(to, t->data, t->size);
}

static void wavelet_pair(uint16_t *a, uint16_t *b, bool narrow)
{
    const int first = narrow ? (int16_t)*a : *a ^ 0x8000, second = narrow ? (int16_t)*b : *b;
    const int difference = first - second, mean = (first + second + 0x20000) / 2;
    *a = (uint16_t)(!narrow && difference < 0 ? mean + 0x8000 : mean);
    *b = (uint16_t)difference;
}

static void wavelet(uint16_t *words, struct box box, size_t lanes, bool narrow)
{
    for (size_t p = 1; 2 * p <= box.width && 2 * p <= box.height; p *= 2) {
        const size_t right = p * lanes, down = right * box.width;
        for (size_t y = 0; y < box.height / p; y++)
            for (size_t x = 0; x + 1 < box.width / p; x += 2)
                wavelet_pair(words + y * down + x * right, words + y * down + (x + 1) * right,
                             narrow);
        for (size_t y = 0; y + 1 < box.height / p; y += 2)
            for (size_t x = 0; x < box.width / p; x++)
                wavelet_pair(words + y * down + x * right, words + (y + 1) * down + x * right,
                             narrow);
    }
}

struct bit_writer {
    struct buffer *to;
    size_t count;
};

static void put_bits(struct bit_writer *out, size_t count, uint64_t value)
{
    for (; count--; out->count++) {
        if (out->count % 8 == 0)
            put(out->to, 1, 0);
        out->to->data[out->to->size - 1] |= (uint8_t)((value >> count & 1) << (7 - out->count % 8));
    }
}

struct node {
    size_t weight, symbol, parent, depth;
};

static int by_weight(const void *a, const void *b)
{
    const struct node *x = a, *y = b;
    return x->weight != y->weight ? (x->weight > y->weight) - (x->weight < y->weight)
                                  : (x->symbol > y->symbol) - (x->symbol < y->symbol);
}

/* Turns counts into lengths. The last symbol, for runs, is the second if no other is. */
static void huffman(size_t *lengths, size_t symbols)
{
    static struct node nodes[2 * SYMBOLS];
    size_t leaves = 0;
    for (size_t i = 0; i < symbols; i++)
        if (lengths[i])
            nodes[leaves++] = (struct node){lengths[i], i, 0, 0};
    qsort(nodes, leaves, sizeof *nodes, by_weight);
    for (size_t leaf = 0, inner = leaves, next = leaves; next < 2 * leaves - 1; next++) {
        nodes[next] = (struct node){0};
        for (int i = 0; i < 2; i++) {
            const bool is_leaf =
                leaf < leaves && (inner == next || nodes[leaf].weight <= nodes[inner].weight);
            struct node *child = &nodes[is_leaf ? leaf++ : inner++];
            nodes[next].weight += child->weight;
            child->parent = next;
        }
    }
    for (size_t i = 2 * leaves - 2; i--;)
        nodes[i].depth = nodes[nodes[i].parent].depth + 1;
    for (size_t i = 0; i < leaves; i++)
        lengths[nodes[i].symbol] = nodes[i].depth;
}

static void put_huffman(struct buffer *to, const uint16_t *words, size_t count)
{
    static size_t lengths[SYMBOLS];
    static uint64_t codes[SYMBOLS];
    size_t last = 0;
    memset(lengths, 0, sizeof lengths);
    for (size_t i = 0; i < count; i++) {
        lengths[words[i]]++;
        last = words[i] < last ? last : words[i] + 1U;
    }
    lengths[last] = 1;
    huffman(lengths, last + 1);
    uint64_t next[60] = {0}, start = 0;
    struct bit_writer table = {buffer_new(&pool), 0}, data = {buffer_new(&pool), 0};
    for (size_t i = 0, unused; i <= last; i += unused ? unused : 1) {
        for (unused = 0; unused < 261 && !lengths[i + unused];)
            unused++;
        put_bits(&table, 6, unused < 2 ? lengths[i] : unused < 6 ? unused + 57 : 63);
        put_bits(&table, unused < 6 ? 0 : 8, unused - 6);
        next[lengths[i]]++;
    }
    for (size_t length = 58; length; length--) {
        const uint64_t end = start + next[length];
        next[length] = start;
        start = end / 2;
    }
    for (size_t i = 0; i <= last; i++)
        codes[i] = next[lengths[i]]++;
    for (size_t i = 0, run; i < count; i += run + 1) {
        for (run = 0; run < 255 && i + run + 1 < count && words[i + run + 1] == words[i];)
            run++;
        run = run < 8 ? 0 : run;
        put_bits(&data, lengths[words[i]], codes[words[i]]);
        put_bits(&data, run ? lengths[last] + 8 : 0, codes[last] << 8 | run);
    }
    const uint64_t head[] = {
        20 + table.to->size + data.to->size, 0, last, table.to->size, data.count, 0};
    for (size_t i = 0; i < COUNT_OF(head); i++)
        put(to, 4, head[i]);
    buffer_append(to, table.to->data, table.to->size);
    buffer_append(to, data.to->data, data.to->size);
}

static void put_piz(struct buffer *to, const struct part *part, struct box box, size_t count)
{
    static uint16_t ranks[65536];
    uint8_t bitmap[8192] = {0};
    uint16_t *words = pool_bytes(&pool, 2 * count), *word = words;
    for (const struct channel *c = part->channels; c < part->channels + part->count; c++)
        for (size_t y = 0; y < box.height; y++)
            for (size_t x = 0; x < box.width * c->size; x += 2)
                *word++ = (uint16_t)load_uint(row_of(part, c, box, y) + x, 2, false);
    size_t low = 8191, high = 0, used = 1;
    for (size_t i = 0; i < count; i++)
        bitmap[words[i] / 8] |= (uint8_t)((words[i] != 0) << words[i] % 8);
    for (size_t value = 1; value < 65536; value++) {
        if (bitmap[value / 8] >> value % 8 & 1) {
            ranks[value] = (uint16_t)used++;
            low = at_most(value / 8, low);
            high = value / 8;
        }
    }
    for (size_t i = 0; i < count; i++)
        words[i] = ranks[words[i]];
    word = words;
    for (const struct channel *c = part->channels; c < part->channels + part->count; c++) {
        for (size_t lane = 0; lane < c->size / 2; lane++)
            wavelet(word + lane, box, c->size / 2, used <= 16384);
        word += box.width * box.height * c->size / 2;
    }
    put(to, 2, low);
    put(to, 2, high);
    buffer_append(to, bitmap + low, low <= high ? high - low + 1 : 0);
    put_huffman(to, words, count);
}

static void put_data(struct buffer *to, const struct part *part, struct box box)
{
    struct buffer *plain = buffer_new(&pool), *packed = buffer_new(&pool);
    for (size_t y = 0; y < box.height; y++)
        for (const struct channel *c = part->channels; c < part->channels + part->count; c++)
            buffer_append(plain, row_of(part, c, box, y), box.width * c->size);
    if (part->data) {
        FILE *file = fopen(part->data, "rb");
        buffer_extend(packed, MIB);
        packed->size = fread(packed->data, 1, MIB, file);
        fclose(file);
    } else if (part->compression == PIZ) {
        put_piz(packed, part, box, plain->size / 2);
    } else if (part->compression == PXR24) {
        put_pxr24(packed, part, box);
    } else if (part->compression > NONE && part->compression < PIZ) {
        put_predicted(packed, plain, part->compression);
    }
    const struct buffer *data =
        part->data || (packed->size && packed->size < plain->size) ? packed : plain;
    put(to, 4, data->size);
    buffer_append(to, data->data, data->size);
}

static struct box box_of(const struct part *part, size_t number)
{
    static const size_t rows[] = {1, 1, 1, 16, 32, 16, 32, 32, 32, 256};
    const size_t all = (size_t)part->size[0], tall = (size_t)part->size[1];
    const size_t width = part->tile[0] ? (size_t)part->tile[0] : all;
    const size_t height =
        part->tile[0] ? (size_t)part->tile[1] : rows[at_most((size_t)part->compression, 9)];
    const size_t across = 1 + (all - 1) / width;
    const size_t x = number % across * width, y = number / across * height;
    return (struct box){x, y, at_most(all - x, width), y < tall ? at_most(tall - y, height) : 0};
}

static void put_chunk(struct buffer *to, const struct part *part, size_t number)
{
    const struct box box = box_of(part, number);
    if (!box.height) {
        const uint32_t smaller[] = {0, 0, 1, 1, 4, 0};
        for (size_t i = 0; i < COUNT_OF(smaller); i++)
            put(to, 4, smaller[i]);
        return;
    }
    if (part->tile[0]) {
        put(to, 4, box.x / (size_t)part->tile[0]);
        put(to, 4, box.y / (size_t)part->tile[1]);
        put(to, 8, 0);
    } else {
        put(to, 4, (size_t)part->at[1] + box.y);
    }
    put_data(to, part, box);
}

static void fill_channel(struct channel *c, const struct part *part)
{
    static uint32_t place;
    const size_t count = (size_t)(part->size[0] * part->size[1]);
    const uint32_t real = float_bits((float)++place);
    const uint32_t forms[] = {place, (real >> 13) - (112 << 10), real};
    c->samples = pool_bytes(&pool, count * c->size);
    for (size_t i = fread(c->samples, c->size, count, stdin); i < count; i++)
        store_uint(c->samples + i * c->size, c->size, false, forms[c->type]);
    for (size_t i = 0; part->coarse && c->type == 2 && i < count; i++)
        c->samples[4 * i] = 0;
}

static void take_numbers(const char *word, const char *key, long *numbers, size_t count)
{
    char *rest = strchr(word, '=');
    for (size_t i = 0; i < count && !strncmp(word, key, strlen(key)); i++)
        numbers[i] = strtol(rest + 1, &rest, 10);
}

static void take_word(struct part *part, char *word)
{
    static const char *const compressions[] = {"none", "rle", "zips", "zip", "piz", "pxr24"};
    char *colon = strrchr(word, ':');
    if (colon) {
        const size_t type = strcspn("uhf", colon + 1);
        *colon = '\0';
        part->channels[part->count++] = (struct channel){word, type, type == 1 ? 2 : 4, NULL};
        return;
    }
    for (size_t i = 0; i < COUNT_OF(compressions); i++)
        part->compression = strcmp(word, compressions[i]) ? part->compression : (long)i;
    take_numbers(word, "size=", part->size, 2);
    take_numbers(word, "at=", part->at, 2);
    take_numbers(word, "tiles=", part->tile, 2);
    take_numbers(word, "compression=", &part->compression, 1);
    take_numbers(word, "sampling=", &part->sampling, 1);
    take_numbers(word, "comment=", &part->comment, 1);
    part->name = strncmp(word, "name=", 5) ? part->name : word + 5;
    part->type = strncmp(word, "type=", 5) ? part->type : word + 5;
    part->data = strncmp(word, "data=", 5) ? part->data : word + 5;
    part->levels |= !strcmp(word, "levels");
    part->backwards |= !strcmp(word, "backwards");
    part->coarse |= !strcmp(word, "coarse");
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct channel *)a)->name, ((const struct channel *)b)->name);
}

int main(int argc, char **argv)
{
    struct part *parts = pool_object(&pool, (size_t)argc * sizeof *parts, NULL);
    struct channel *channels = pool_bytes(&pool, (size_t)argc * sizeof *channels);
    struct buffer *file = buffer_new(&pool);
    size_t count = 0, chunks = 0;
    for (int i = 1; i < argc; i++, count++) {
        struct part *part = &parts[count];
        *part = (struct part){channels + i, .size = {1, 1}, .sampling = 1};
        for (; i < argc && strcmp(argv[i], "+") != 0; i++)
            take_word(part, argv[i]);
        for (size_t c = 0; c < part->count; c++)
            fill_channel(&part->channels[c], part);
        while (box_of(part, part->chunks).height)
            part->chunks++;
        part->chunks += part->levels;
        chunks += part->chunks;
    }
    put(file, 4, 20000630);
    put(file, 4, count > 1 ? 0x1002 : parts->tile[0] ? 0x202 : 2);
    for (size_t i = 0; i < count; i++)
        put_header(file, &parts[i], count > 1);
    put(file, count > 1, 0);
    size_t table = file->size;
    buffer_extend(file, 8 * chunks);
    for (size_t i = 0; i < count; table += 8 * parts[i++].chunks) {
        qsort(parts[i].channels, parts[i].count, sizeof *channels, by_name);
        for (size_t k = 0; k < parts[i].chunks; k++) {
            const size_t number = parts[i].backwards ? parts[i].chunks - 1 - k : k;
            store_uint(file->data + table + 8 * number, 8, false, file->size);
            put(file, count > 1 ? 4 : 0, i);
            put_chunk(file, &parts[i], number);
        }
    }
    fwrite(file->data, 1, file->size, stdout);
    pool_clear(&pool);
    return 0;
}
