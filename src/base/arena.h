/*
 * Memory with one lifetime, charged to the host's limit. Unlike a PostgreSQL memory context, an
 * arena refuses an allocation before making it, and works without a server. Closing an arena frees
 * all that it holds, in time proportional to the number of its arrays.
 */
#ifndef MINPU_ARENA_H
#define MINPU_ARENA_H

#include <string.h>

#include "base/host.h"

typedef struct Arena {
    Host *host;
    int64_t serial;
    struct Arena *older, *newer;
    struct Chunk *chunks;
} Arena;

Arena *arena_open(Host *host);
/* Frees all that the arena holds, and leaves it open. */
void arena_clear(Arena *arena);
void arena_close(Arena *arena);
/* Closes all but the first n_opened arenas that the host ever opened. */
void arena_close_since(Host *host, int64_t n_opened);

void *arena_alloc(Arena *arena, int64_t count, size_t size) __attribute__((returns_nonnull));
void *arena_zeroed(Arena *arena, int64_t count, size_t size) __attribute__((returns_nonnull));
/* Grows or shrinks an array of this arena, or makes one from NULL. */
void *arena_resize(Arena *arena, void *array, int64_t count, size_t size)
    __attribute__((returns_nonnull));
void arena_free(Arena *arena, void *array);

#define NEW(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))
#define NEW_ZEROED(arena, type, count) ((type *)arena_zeroed(arena, count, sizeof(type)))

/* The capacity for `needed` items. It depends on nothing else, so neither does memory use. */
int arena_capacity(Arena *arena, int64_t needed);

/* A growing array; all zero when empty. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        __typeof__(type) *items;                                                                   \
        int count, capacity;                                                                       \
    }

#define RESERVE(arena, vector, needed)                                                             \
    do {                                                                                           \
        if ((needed) > (vector).capacity || !(vector).items) {                                     \
            int capacity_ = arena_capacity(arena, needed);                                         \
            (vector).items =                                                                       \
                arena_resize(arena, (vector).items, capacity_, sizeof *(vector).items);            \
            (vector).capacity = capacity_;                                                         \
        }                                                                                          \
    } while (0)

#define PUSH(arena, vector, ...)                                                                   \
    do {                                                                                           \
        RESERVE(arena, vector, (vector).count + 1);                                                \
        (vector).items[(vector).count] = (__VA_ARGS__);                                            \
        (vector).count++;                                                                          \
    } while (0)

typedef VECTOR(int) IntVector;

int *ints_copy(Arena *arena, const int *values, int count);
int *ints_filled(Arena *arena, int value, int count);
/* 0, 1, ..., count - 1 */
int *ints_ascending(Arena *arena, int count);

#endif
