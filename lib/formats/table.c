#include "formats/table.h"

#define AS_ROW(id, read, signature, name, remedy) {FORMAT_##id, signature, name, remedy},

static const struct format table[] = {
    /* Before PAM, whose signature it starts with. */
    {FORMAT_COUNT, "P7 332", "an XV thumbnail, not PAM", "use Netpbm's xvminitoppm"},
    FORMATS(AS_ROW)
    /* What people are likely to try. */
    {FORMAT_COUNT, "\x89PNG", "a PNG file", "use Netpbm's pngtopam"},
    {FORMAT_COUNT, "\xff\xd8\xff", "a JPEG file", "use Netpbm's jpegtopnm"},
    {FORMAT_COUNT, "v/1\x01", "an OpenEXR file", "save it as PFM"},
    {FORMAT_COUNT, "#?RADIANCE|#?RGBE", "a Radiance file", "save it as PFM"},
    {FORMAT_COUNT, "\xff\xfeP|\xff\xfeM", "UTF-16 text", "save it as ASCII"},
};

static enum match match_one(struct source *source, const char *pattern)
{
    for (size_t at = 0; *pattern && *pattern != '|'; at++, pattern++) {
        const int byte = source_peek(source, at);
        if (byte == END_OF_INPUT)
            return MATCH_CUT_SHORT;
        bool same = *pattern == '_' ? is_space(byte) || byte == '#' : byte == (uint8_t)*pattern;
        if (*pattern == '[')
            for (same = false; *++pattern != ']';)
                same |= byte == (uint8_t)*pattern;
        if (!same)
            return MATCH_NO;
    }
    return MATCH_YES;
}

enum match signature_match(struct source *source, const char *signature)
{
    enum match best = match_one(source, signature);
    while (best != MATCH_YES && (signature = strchr(signature, '|'))) {
        const enum match match = match_one(source, ++signature);
        best = match > best ? match : best;
    }
    return best;
}

enum match format_recognise(struct source *source, const struct format **format)
{
    enum match best = MATCH_NO;
    for (size_t i = 0; i < COUNT_OF(table) && best != MATCH_YES; i++) {
        const enum match match = signature_match(source, table[i].signature);
        if (match == MATCH_YES || (match > best && table[i].id != FORMAT_COUNT))
            best = match;
        *format = &table[i];
    }
    return best;
}
