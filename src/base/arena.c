#include "base/arena.h"

#include <string.h>

enum {
    ZEROING_STEP = 1 << 20,
    BYTES_PER_WORK = 64,
    ALLOCATION_WORK = 8,
};

typedef struct Chunk {
    struct Chunk *previous, *next;
    size_t size; /* with this header */
} Chunk;

/* PostgreSQL's allocator rounds small blocks up to a power of two, and adds a header. */
static size_t charge_for(size_t size)
{
    const size_t largest_rounded = 8192;
    const size_t header = 16;

    if (size == 0 || size > largest_rounded)
        return size;
    return header + ((size_t)2 << (63 - __builtin_clzll(size - 1)));
}

Arena *arena_open(Host *host)
{
    Arena *arena = host->reallocate(host, NULL, sizeof(Arena));

    *arena = (Arena){.host = host, .serial = ++host->arenas_opened, .older = host->newest_arena};
    if (arena->older)
        arena->older->newer = arena;
    host->newest_arena = arena;
    return arena;
}

void arena_clear(Arena *arena)
{
    for (Chunk *chunk = arena->chunks, *next = NULL; chunk; chunk = next) {
        next = chunk->next;
        arena->host->memory_used -= charge_for(chunk->size);
        arena->host->release(chunk);
    }
    arena->chunks = NULL;
}

void arena_close(Arena *arena)
{
    ASSERT(arena->serial <= arena->host->arenas_opened);

    Host *host = arena->host;

    arena_clear(arena);
    if (arena->older)
        arena->older->newer = arena->newer;
    if (arena->newer)
        arena->newer->older = arena->older;
    else
        host->newest_arena = arena->older;
    host->release(arena);
}

void arena_close_since(Host *host, int64_t n_opened)
{
    while (host->newest_arena && host->newest_arena->serial > n_opened)
        arena_close(host->newest_arena);
}

void *arena_resize(Arena *arena, void *array, int64_t count, size_t size)
{
    ASSERT(count >= 0);

    Host *host = arena->host;
    Chunk *old = array ? (Chunk *)array - 1 : NULL;
    Chunk header = old ? *old : (Chunk){.next = arena->chunks};
    size_t bytes = 0;

    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        bytes = SIZE_MAX / 2;
    bytes += sizeof(Chunk);
    if (charge_for(bytes) > charge_for(header.size))
        host_claim(host, charge_for(bytes) - charge_for(header.size));
    else
        host->memory_used -= charge_for(header.size) - charge_for(bytes);
    host->work += ALLOCATION_WORK;

    Chunk *chunk = host->reallocate(host, old, bytes);

    *chunk = header;
    chunk->size = bytes;
    if (chunk->previous)
        chunk->previous->next = chunk;
    else
        arena->chunks = chunk;
    if (chunk->next)
        chunk->next->previous = chunk;
    return chunk + 1;
}

void *arena_alloc(Arena *arena, int64_t count, size_t size)
{
    ASSERT(count >= 0);
    return arena_resize(arena, NULL, count, size);
}

void *arena_zeroed(Arena *arena, int64_t count, size_t size)
{
    char *array = arena_alloc(arena, count, size);
    size_t bytes = (size_t)count * size;

    for (size_t done = 0; done < bytes; done += ZEROING_STEP) {
        size_t step = LESSER(bytes - done, (size_t)ZEROING_STEP);

        memset(array + done, 0, step);
        host_work(arena->host, (int64_t)(step / BYTES_PER_WORK));
    }
    return array;
}

void arena_free(Arena *arena, void *array)
{
    if (!array)
        return;

    Chunk *chunk = (Chunk *)array - 1;

    if (chunk->previous)
        chunk->previous->next = chunk->next;
    else
        arena->chunks = chunk->next;
    if (chunk->next)
        chunk->next->previous = chunk->previous;
    arena->host->memory_used -= charge_for(chunk->size);
    arena->host->release(chunk);
}

int arena_capacity(Arena *arena, int64_t needed)
{
    ASSERT(needed >= 0);

    const int64_t large = 1 << 18; /* from here on, unused room matters more than copying */
    int64_t capacity = 16;

    host_index(arena->host, needed, "items in one array");
    while (capacity < needed)
        capacity += capacity < large ? capacity : capacity / 4;
    return (int)LESSER(capacity, (int64_t)MAX_INDEX);
}

int *ints_copy(Arena *arena, const int *values, int count)
{
    int *copy = NEW(arena, int, count);

    if (count > 0)
        memcpy(copy, values, (size_t)count * sizeof(int));
    return copy;
}

int *ints_filled(Arena *arena, int value, int count)
{
    int *values = NEW(arena, int, count);

    for (int i = 0; i < count; i++)
        values[i] = value;
    return values;
}

int *ints_ascending(Arena *arena, int count)
{
    int *values = NEW(arena, int, count);

    for (int i = 0; i < count; i++)
        values[i] = i;
    return values;
}
