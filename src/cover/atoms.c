#include "cover/atoms.h"

#include <math.h>

#include "base/sort.h"
#include "base/sum.h"

typedef struct Tally {
    Sum weight;
    int64_t n_points;
} Tally;

typedef struct Slot {
    uint32_t hash;
    int atom; /* plus one, so that 0 is empty */
} Slot;

/* A row waits a little, while its slot is fetched from memory. */
typedef struct WaitingRow {
    double weight, people;
    int64_t n_points;
    Position sample; /* infinitely far left if there is none */
    uint32_t hash;
    int count;
} WaitingRow;

enum {
    MAX_WAITING = 32,
    MAX_WAITING_SITES = 1024,
};

struct AtomTable {
    Arena *arena;
    ListsBuilder sites;
    VECTOR(Tally) tallies;
    VECTOR(Position) samples;
    VECTOR(Sum) people;
    bool keep_samples, keep_people;
    Slot *slots;
    int n_slots;
    WaitingRow waiting[MAX_WAITING];
    int n_waiting;
    IntVector waiting_sites;
};

AtomTable *atom_table_create(Host *host, bool keep_samples, bool keep_people)
{
    Arena *arena = arena_open(host);
    AtomTable *table = NEW(arena, AtomTable, 1);

    *table = (AtomTable){
        .arena = arena, .keep_samples = keep_samples, .keep_people = keep_people, .n_slots = 256};
    table->slots = NEW_ZEROED(arena, Slot, table->n_slots);
    return table;
}

/* The terms do not wait for each other, as a chain of hash steps would. */
static uint32_t hash_sites(const int *sites, int count)
{
    uint64_t hash = 0;

    for (int i = 0; i < count; i++) {
        uint64_t term = hash_step(1, (uint64_t)sites[i]);

        hash += term * term;
    }
    return (uint32_t)(hash_step(hash, (uint64_t)count) >> 32);
}

static void grow_slots(AtomTable *table)
{
    int n_slots = host_index(table->arena->host, 2 * (int64_t)table->n_slots, "slots for atoms");
    Slot *slots = NEW_ZEROED(table->arena, Slot, n_slots);

    for (int i = 0; i < table->n_slots; i++) {
        uint32_t at = table->slots[i].hash & (n_slots - 1);

        if (table->slots[i].atom == 0)
            continue;
        while (slots[at].atom != 0)
            at = (at + 1) & (n_slots - 1);
        slots[at] = table->slots[i];
        host_work(table->arena->host, 4);
    }
    arena_free(table->arena, table->slots);
    table->slots = slots;
    table->n_slots = n_slots;
}

static bool has_sites(const AtomTable *table, int atom, const int *sites, int count)
{
    const int *start = table->sites.start.items + atom;

    return start[1] - start[0] == count &&
           memcmp(table->sites.items.items + start[0], sites, count * sizeof(int)) == 0;
}

static int find_atom(AtomTable *table, const int *sites, int count, uint32_t hash)
{
    uint32_t mask = table->n_slots - 1;
    Slot *slot = &table->slots[hash & mask];

    for (uint32_t at = hash; slot->atom != 0; slot = &table->slots[++at & mask])
        if (slot->hash == hash && has_sites(table, slot->atom - 1, sites, count))
            return slot->atom - 1;
    lists_append(table->arena, &table->sites, sites, count);
    PUSH(table->arena, table->tallies, (Tally){0});
    *slot = (Slot){hash, table->tallies.count};
    if (table->tallies.count > table->n_slots / 2)
        grow_slots(table);
    return table->tallies.count - 1;
}

/* Keeps each atom's least point, which does not depend on the order of the rows. */
static void note_sample(AtomTable *table, int atom, Position sample)
{
    if (atom == table->samples.count)
        PUSH(table->arena, table->samples, sample);

    Position *least = &table->samples.items[atom];

    if (sample.x < least->x || (sample.x == least->x && sample.y < least->y))
        *least = sample;
}

static void merge_waiting(AtomTable *table)
{
    const int *sites = table->waiting_sites.items;

    /* Loads in a loop of their own overlap, where those of one search would wait in turn. */
    for (int i = 0; i < table->n_waiting && table->tallies.count > 0; i++) {
        int likely =
            GREATER(table->slots[table->waiting[i].hash & (table->n_slots - 1)].atom - 1, 0);

        __builtin_prefetch(&table->tallies.items[likely]);
        __builtin_prefetch(&table->sites.items.items[table->sites.start.items[likely]]);
    }
    for (int i = 0; i < table->n_waiting; i++) {
        const WaitingRow *row = &table->waiting[i];
        int atom = find_atom(table, sites, row->count, row->hash);

        sum_add(&table->tallies.items[atom].weight, row->weight);
        table->tallies.items[atom].n_points += row->n_points;
        if (table->keep_people && atom == table->people.count)
            PUSH(table->arena, table->people, (Sum){0});
        if (table->keep_people)
            sum_add(&table->people.items[atom], row->people);
        if (table->keep_samples)
            note_sample(table, atom, row->sample);
        sites += row->count;
    }
    table->n_waiting = table->waiting_sites.count = 0;
}

void atom_table_add(AtomTable *table, const int *sites, int count, Contribution share)
{
    IntVector *waiting = &table->waiting_sites;

    host_work(table->arena->host, 8 + count);
    if (count == 0)
        return;

    uint32_t hash = hash_sites(sites, count);

    __builtin_prefetch(&table->slots[hash & (table->n_slots - 1)]);
    RESERVE(table->arena, *waiting, (int64_t)waiting->count + count);
    for (int i = 0; i < count; i++)
        waiting->items[waiting->count + i] = sites[i];
    waiting->count += count;
    table->waiting[table->n_waiting++] =
        (WaitingRow){share.weight,   share.people,
                     share.n_points, share.sample ? *share.sample : (Position){.x = -INFINITY},
                     hash,           count};
    if (table->n_waiting == MAX_WAITING || waiting->count > MAX_WAITING_SITES)
        merge_waiting(table);
}

static bool precedes(const Lists *lists, int a, int b)
{
    int size = list_size(lists, a);

    if (size != list_size(lists, b))
        return size < list_size(lists, b);
    return memcmp(list_items(lists, a), list_items(lists, b), size * sizeof(int)) < 0;
}

/* By first site, which keeps neighbours together, then by hash, and lastly by the sites. */
static int *canonical_order(AtomTable *table, const Lists *sites)
{
    Keyed *entries = NEW(table->arena, Keyed, sites->count);

    for (int atom = 0; atom < sites->count; atom++) {
        const int *items = list_items(sites, atom);
        int size = list_size(sites, atom);

        entries[atom] = (Keyed){(uint64_t)items[0] << 16 | hash_sites(items, size) >> 16, atom};
        host_work(table->arena->host, 2 + size);
    }
    sort_keyed(table->arena->host, entries, sites->count);

    int *order = NEW(table->arena, int, sites->count);

    for (int i = 0; i < sites->count; i++) {
        int place = i;

        for (; place > 0 && entries[place - 1].key == entries[i].key &&
               precedes(sites, entries[i].item, order[place - 1]);
             place--)
            order[place] = order[place - 1];
        order[place] = entries[i].item;
        host_work(table->arena->host, 1 + i - place);
    }
    arena_free(table->arena, entries);
    return order;
}

Atoms atom_table_finish(Arena *arena, AtomTable *table)
{
    merge_waiting(table);

    Lists sites = lists_built(table->arena, &table->sites);
    int count = sites.count;

    arena_free(table->arena, table->slots);

    const int *order = canonical_order(table, &sites);
    Atoms atoms = {
        .sites = {count, NEW(arena, int, (int64_t)count + 1), NEW(arena, int, lists_total(&sites))},
        .weight = NEW(arena, double, count),
        .n_points = NEW(arena, int64_t, count),
        .sample = table->keep_samples ? NEW(arena, Position, count) : NULL};

    atoms.people = table->keep_people ? NEW(arena, double, count) : atoms.weight;
    atoms.sites.start[0] = 0;
    for (int atom = 0; atom < count; atom++) {
        int size = list_size(&sites, order[atom]);

        memcpy(list_items(&atoms.sites, atom), list_items(&sites, order[atom]), size * sizeof(int));
        atoms.sites.start[atom + 1] = atoms.sites.start[atom] + size;
        atoms.weight[atom] = sum_value(&table->tallies.items[order[atom]].weight);
        if (table->keep_people)
            atoms.people[atom] = sum_value(&table->people.items[order[atom]]);
        atoms.n_points[atom] = table->tallies.items[order[atom]].n_points;
        if (atoms.sample && isinf(table->samples.items[order[atom]].x))
            atoms.sample = NULL;
        if (atoms.sample)
            atoms.sample[atom] = table->samples.items[order[atom]];
        host_work(arena->host, 8 + size);
    }
    arena_close(table->arena);
    return atoms;
}
