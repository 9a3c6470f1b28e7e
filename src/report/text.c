#include "report/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include "report/words.h"

enum {
    BYTES_PER_CHARACTER = 5, /* on average, at most; the page's size rests on it */
};

void text_add(Text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    int length = vsnprintf(NULL, 0, format, arguments);

    va_end(arguments);
    RESERVE(text->arena, text->bytes, (int64_t)text->bytes.count + length + 1);
    va_start(arguments, format);
    text->bytes.count +=
        vsnprintf(text->bytes.items + text->bytes.count, (size_t)length + 1, format, arguments);
    va_end(arguments);
    host_work(text->arena->host, 100);
}

static unsigned next_character(const unsigned char **at)
{
    const unsigned char *bytes = *at;
    int n_more = bytes[0] >= 0xf0 ? 3 : bytes[0] >= 0xe0 ? 2 : bytes[0] >= 0xc2 ? 1 : 0;
    unsigned code = bytes[0] & 0x3fU >> n_more;

    for (int i = 1; i <= n_more; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return *(*at)++;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    *at += n_more + 1;
    return n_more > 0 ? code : bytes[0];
}

bool text_add_escaped(Text *text, const char *given, int most)
{
    const unsigned char *at = (const unsigned char *)given;
    int end = text->bytes.count + BYTES_PER_CHARACTER * most;

    for (int count = 0; *at && count < most && text->bytes.count < end; count++) {
        unsigned code = next_character(&at);

        if (code > '~' || strchr("<>&\"'\\", (int)code))
            text_add(text, "&#%u;", code);
        else
            PUSH(text->arena, text->bytes, code < ' ' ? ' ' : (char)code);
    }
    if (*at)
        text_add(text, "&hellip;");
    return !*at;
}

void text_add_number(Text *text, double number)
{
    char digits[32];
    double size = fabs(number);
    bool is_grouped = size >= 999.95 && size < 1e15;
    int length = snprintf(digits, sizeof digits, is_grouped ? "%.0f" : "%.4g", size);

    text_add(text, "%s", number < 0 ? "-" : "");
    for (int i = 0; i < length; i++)
        if (digits[i] == '.')
            text_add(text, W_DECIMAL_POINT);
        else
            text_add(text, "%s%c", is_grouped && i > 0 && (length - i) % 3 == 0 ? W_THOUSANDS : "",
                     digits[i]);
}

Slot slot_of(Text *own, double number)
{
    PUSH(own->arena, own->bytes, 0);
    return (Slot){own->bytes.items, number};
}

Slot slot_number(const Text *text, double number)
{
    Text own = {.arena = text->arena};

    text_add_number(&own, number);
    return slot_of(&own, number);
}

Slot slot_name(const Text *text, const char *name)
{
    Text own = {.arena = text->arena};

    text_add_escaped(&own, name, MAX_NAME);
    return slot_of(&own, 0);
}

void text_say(Text *text, const char *words, const Slot *slots)
{
    for (const char *at = words; *at; at++) {
        if (*at != '{') {
            PUSH(text->arena, text->bytes, *at);
            continue;
        }

        const Slot *slot = &slots[at[1] - '0'];

        if (at[2] == '|') {
            const char *form = slot->number == 1 ? at + 3 : strchr(at + 3, '|') + 1;

            text_add(text, "%.*s", (int)strcspn(form, "|}"), form);
        } else {
            text_add(text, "%s", slot->markup);
        }
        at = strchr(at, '}');
    }
}

Slot text_phrase(const Text *text, const char *words, const Slot *slots)
{
    Text own = {.arena = text->arena};

    text_say(&own, words, slots);
    return slot_of(&own, slots[0].number);
}
