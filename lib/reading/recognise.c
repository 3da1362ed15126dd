#include "reading/recognise.h"

#include "reading/reader.h"

/* What people are likely to try. */
static const struct label foreign[] = {
    {.signature = "BZh[123456789][1\x17][Ar]",
     .what = "bzip2 data",
     .remedy = "unpack it with bzip2 -dc first"},
    {.signature = "\xfd"
                  "7zXZ~",
     .what = "xz data",
     .remedy = "unpack it with xz -dc first"},
    {.signature = "\x28\xb5\x2f\xfd",
     .what = "zstd data",
     .remedy = "unpack it with zstd -dc first"},
    {.signature = "PK\3\4|PK\5\6",
     .what = "a zip archive, as .npz files are",
     .remedy =
         "unzip -l lists its members, and unzip -p unpacks one: unzip -p a.npz name.npy | " TOOL(
             "npytopfm")},
    {.signature = "\x89HDF\r\n\x1a\n",
     .what = "an HDF5 file, as netCDF-4 and newer MATLAB data are",
     .remedy = "in Python, numpy.save('out.npy', h5py.File('in.h5')['NAME']) takes out an array"},
    {.signature = "\xff\xfeP~[1234567FfHh]~[\r\n \t]~|\xff\xfeM~[Aa]~[Gg]~[Ii]~[Cc]~",
     .what = "UTF-16 text",
     .remedy = "save it as ASCII"},
    {0}};

/* These are known by bytes that come some way into the file. */
static const struct {
    size_t offset;
    struct label label;
} foreign_inside[] = {
    {128,
     {.signature = "DICM",
      .what = "a DICOM file",
      .remedy = "in Python, numpy.save('out.npy', pydicom.dcmread('in.dcm').pixel_array) takes out "
                "its stored values"}},
    {208,
     {.signature = "MAP [\x44\x11]|MAP~[\x44\x11]|MAP ~~~~",
      .what = "an MRC file",
      .remedy = "in Python, numpy.save('out.npy', mrcfile.read('in.mrc')) takes out its array"}},
};

static enum match match_one(struct source *source, size_t at, const char *pattern)
{
    for (; *pattern && *pattern != '|'; at++, pattern++) {
        const int byte = source_peek(source, at);
        if (byte == END_OF_INPUT)
            return MATCH_CUT_SHORT;
        bool same = *pattern == '_'   ? is_space(byte) || byte == '#'
                    : *pattern == '~' ? byte == 0
                                      : byte == (uint8_t)*pattern;
        if (*pattern == '[')
            for (same = false; *++pattern != ']';)
                same |= byte == (uint8_t)*pattern;
        if (!same)
            return MATCH_NO;
    }
    return MATCH_YES;
}

static enum match match_any(struct source *source, size_t at, const char *signature)
{
    enum match best = signature ? match_one(source, at, signature) : MATCH_NO;
    while (signature && best != MATCH_YES && (signature = strchr(signature, '|'))) {
        const enum match match = match_one(source, at, ++signature);
        best = match > best ? match : best;
    }
    return best;
}

enum match signature_match(struct source *source, const char *signature)
{
    return match_any(source, 0, signature);
}

static bool find_among(struct source *source, size_t at, const struct label *labels,
                       struct recognition *found)
{
    for (; labels && labels->signature; labels++) {
        if (match_any(source, at, labels->signature) == MATCH_YES) {
            *found = (struct recognition){MATCH_YES, labels, NULL};
            return true;
        }
    }
    return false;
}

/* `format` is the label's, if the reader reads it. */
static bool try_label(const struct reader *reader, size_t at, const struct label *label,
                      const struct format *format, struct recognition *found)
{
    if (find_among(reader->source, at, label->lookalikes, found))
        return true;
    const enum match match = match_any(reader->source, at, label->signature);
    if (match == MATCH_YES)
        *found = (struct recognition){MATCH_YES, label, format};
    /* A stray byte or two after an image is less likely to be the start of another kind of file. */
    const bool expected = format && (!reader->started || format == reader->format);
    if (match == MATCH_CUT_SHORT && (expected || label->never_trails))
        found->match = MATCH_CUT_SHORT;
    return match == MATCH_YES;
}

struct recognition recognise(const struct reader *reader, size_t ahead)
{
    struct recognition found = {MATCH_NO, NULL, NULL};
    for (const struct format *const *format = reader->formats; *format; format++)
        if (try_label(reader, ahead, (*format)->label, *format, &found))
            return found;
    for (const struct label *const *label = reader->labels; *label; label++)
        if (try_label(reader, ahead, *label, NULL, &found))
            return found;
    find_among(reader->source, ahead, foreign, &found);
    return found;
}

const struct label *recognise_inside(const struct source *source)
{
    const size_t size = at_most((size_t)(source->end - source->next), INSIDE_MAX);
    struct source start = source_from_memory(source->report, source->next, size);
    /* Text may have the same letters at the same place, but has no zero byte. */
    for (size_t i = 0; memchr(source->next, 0, size) && i < COUNT_OF(foreign_inside); i++)
        if (match_any(&start, foreign_inside[i].offset, foreign_inside[i].label.signature) ==
            MATCH_YES)
            return &foreign_inside[i].label;
    return NULL;
}
