#include "pg/profile/repeats.h"

#include "base/sort.h"

enum {
    FIRST_SLOTS = 64,
    MAX_SLOTS = 8192, /* which stay in the processor's cache */
};

typedef struct Place {
    uint64 hash; /* 0 for an empty slot */
    double weight;
} Place;

static bool is_looked_at(const Repeats *repeats, uint64 hash)
{
    return hash <= UINT64_MAX >> repeats->thinning;
}

static Place *find_place(const Repeats *repeats, uint64 hash)
{
    uint64 at = hash >> 1;

    while (repeats->places[at % repeats->n_slots].hash != 0 &&
           repeats->places[at % repeats->n_slots].hash != hash)
        at++;
    return &repeats->places[at % repeats->n_slots];
}

/* It is not charged to the memory limit, as no check may make a call fail. */
static void make_room(Repeats *repeats, const Call *call)
{
    Place *old = repeats->places;
    int n_old = repeats->n_slots;

    repeats->thinning += n_old == MAX_SLOTS && repeats->thinning < 63;
    repeats->n_slots = LESSER(GREATER(4 * n_old, FIRST_SLOTS), MAX_SLOTS);
    repeats->places = MemoryContextAllocZero(call->context, repeats->n_slots * sizeof(Place));
    repeats->n_places = 0;
    for (int i = 0; i < n_old; i++) {
        if (old[i].hash != 0 && is_looked_at(repeats, old[i].hash)) {
            *find_place(repeats, old[i].hash) = old[i];
            repeats->n_places++;
        }
    }
    if (old)
        pfree(old);
}

void repeats_add(Repeats *repeats, const Call *call, const Box *box, uint64 detail, double weight)
{
    uint64 hash = hash_step(hash_step(hash_step(detail, key_of_double(box->min_x + 3 * box->max_x)),
                                      key_of_double(box->min_y + 3 * box->max_y)),
                            1) |
                  1;

    if (!is_looked_at(repeats, hash))
        return;
    while (repeats->n_places >= repeats->n_slots / 2)
        make_room(repeats, call);

    Place *place = find_place(repeats, hash);

    repeats->n_seen++;
    if (place->hash == 0) {
        *place = (Place){hash, weight};
        repeats->n_places++;
        return;
    }
    if (place->weight == weight || repeats->n_same == 0) {
        repeats->example = *box;
        repeats->example_weight = weight;
    }
    *(place->weight == weight ? &repeats->n_same : &repeats->n_other) += 1;
}
