#include "report/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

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

void text_add_escaped(Text *text, const char *given, int most)
{
    const unsigned char *at = (const unsigned char *)given;

    for (int count = 0; *at && count < most; count++) {
        unsigned code = next_character(&at);

        if (code < ' ')
            text_add(text, " ");
        else if (code > '~' || strchr("<>&\"'\\", (int)code))
            text_add(text, "&#%u;", code);
        else
            text_add(text, "%c", (int)code);
    }
    if (*at)
        text_add(text, "&hellip;");
}

void text_add_number(Text *text, double number)
{
    char digits[32];
    double size = fabs(number);

    if (!(size >= 999.95 && size < 1e15)) {
        text_add(text, "%.4g", number + 0.0);
        return;
    }

    int length = snprintf(digits, sizeof digits, "%.0f", size);

    for (int i = 0; i < length; i++)
        text_add(text, "%s%c",
                 i == 0                  ? (number < 0 ? "-" : "")
                 : (length - i) % 3 == 0 ? ","
                                         : "",
                 digits[i]);
}
