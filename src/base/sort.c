#include "base/sort.h"

enum {
    SHORT_RUN = 48,
    DIGIT_BITS = 8,
    DIGITS = 1 << DIGIT_BITS,
};

static void insertion_sort(Keyed *entries, int count)
{
    for (int i = 1; i < count; i++) {
        Keyed entry = entries[i];
        int place = i;

        for (; place > 0 && entries[place - 1].key > entry.key; place--)
            entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

static void distribute(const Keyed *from, Keyed *to, int count, int shift)
{
    int next[DIGITS + 1] = {0};

    for (int i = 0; i < count; i++)
        next[(from[i].key >> shift) % DIGITS + 1]++;
    for (int digit = 0; digit < DIGITS; digit++)
        next[digit + 1] += next[digit];
    for (int i = 0; i < count; i++)
        to[next[(from[i].key >> shift) % DIGITS]++] = from[i];
}

void sort_keyed(Host *host, Keyed *entries, int count)
{
    ASSERT(count >= 0);
    if (count <= SHORT_RUN) {
        insertion_sort(entries, count);
        host_work(host, 4 * (int64_t)count);
        return;
    }

    Arena *scratch = arena_open(host);
    Keyed *from = entries;
    Keyed *to = NEW(scratch, Keyed, count);
    uint64_t varying = 0;

    for (int i = 1; i < count; i++)
        varying |= entries[i].key ^ entries[0].key;
    for (int shift = 0; shift < 64; shift += DIGIT_BITS) {
        Keyed *spent = from;

        if ((varying >> shift) % DIGITS == 0)
            continue;
        distribute(from, to, count, shift);
        from = to;
        to = spent;
        host_work(host, (int64_t)count + DIGITS / 2);
    }
    if (from != entries)
        memcpy(entries, from, (size_t)count * sizeof(Keyed));
    arena_close(scratch);
}

void sort_into(Host *host, Keyed *entries, int count, int *items)
{
    sort_keyed(host, entries, count);
    for (int i = 0; i < count; i++)
        items[i] = entries[i].item;
}

int sort_distinct(Host *host, int *values, int count)
{
    Keyed few[SHORT_RUN];
    Arena *scratch = count > SHORT_RUN ? arena_open(host) : NULL;
    Keyed *entries = scratch ? NEW(scratch, Keyed, count) : few;
    int distinct = 0;

    for (int i = 0; i < count; i++)
        entries[i] = (Keyed){(uint64_t)values[i], values[i]};
    sort_keyed(host, entries, count);
    for (int i = 0; i < count; i++)
        if (distinct == 0 || entries[i].item != values[distinct - 1])
            values[distinct++] = entries[i].item;
    if (scratch)
        arena_close(scratch);
    return distinct;
}

/* Puts a zero between each two of sixteen bits. */
static uint64_t spread_bits(uint64_t bits)
{
    bits = (bits | bits << 8) & 0x00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f;
    bits = (bits | bits << 2) & 0x33333333;
    return (bits | bits << 1) & 0x55555555;
}

uint64_t key_of_cell(uint64_t column, uint64_t row)
{
    return spread_bits(column) | spread_bits(row) << 1;
}
