#include "text/escape.h"

size_t utf8_decode(const uint8_t *text, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = *text < 0x80 ? 1 : leading_zeros(~((uint64_t)*text << 56));
    *code = *text;
    if (length == 1 || length > 4)
        return *text < 0x80;
    uint32_t value = *text & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (text[i] >> 6 != 2)
            return 0;
        value = value << 6 | (text[i] & 0x3fU);
    }
    if (value < least[length] || value > 0x10ffff || value >> 11 == 0xd800 >> 11)
        return 0;
    *code = value;
    return length;
}

/* C0 and C1 controls, and what breaks lines or reorders them. */
static bool is_control(uint32_t code)
{
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

void write_escaped(struct sink *sink, const char *text)
{
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        uint32_t code;
        const size_t length = utf8_decode(at, &code);
        if (length && !is_control(code)) {
            sink_write(sink, at, length);
            at += length;
        } else {
            sink_print(sink, "\\x%02x", *at++);
        }
    }
}

void write_json_string(struct sink *sink, const char *text)
{
    sink_text(sink, "\"");
    for (const uint8_t *at = (const uint8_t *)text; *at;) {
        uint32_t code;
        const size_t length = utf8_decode(at, &code);
        if (code == '"' || code == '\\' || code == '\n')
            sink_print(sink, "\\%c", code == '\n' ? 'n' : (int)code);
        else if (length && !is_control(code))
            sink_write(sink, at, length);
        else
            sink_print(sink, "\\u%04x", (unsigned)code);
        at += length ? length : 1;
    }
    sink_text(sink, "\"");
}
