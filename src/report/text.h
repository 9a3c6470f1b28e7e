/* A growing page of ASCII. Users' text is escaped and clipped on its way in, in one pass. */
#ifndef MINPU_TEXT_H
#define MINPU_TEXT_H

#include "base/arena.h"

typedef struct Text {
    Arena *arena;
    VECTOR(char) bytes;
} Text;

void text_add(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* At most this many characters of UTF-8. A byte that is not UTF-8 is taken as Latin-1. */
void text_add_escaped(Text *text, const char *given, int most);
/* With commas between thousands, and about four significant digits of a small number. */
void text_add_number(Text *text, double number);

#endif
