/*
 * Merges rows of people into atoms as they stream past. An atom is all the rows under one set of
 * sites, so memory follows the sites and not the people. Neither the atoms nor their order depend
 * on the order of the rows. A row costs one look-up in a hash table.
 */
#ifndef MINPU_ATOMS_H
#define MINPU_ATOMS_H

#include "model/instance.h"

typedef struct AtomTable AtomTable;

/* What one row brings to its atom. */
typedef struct Contribution {
    double weight, people;
    int64_t n_points;
    const Position *sample; /* may be NULL */
} Contribution;

/* Samples, and people apart from weights, are kept only if asked for. */
AtomTable *atom_table_create(Host *host, bool keep_samples, bool keep_people);

/* Adds a row that these sites, ascending and distinct, cover. */
void atom_table_add(AtomTable *table, const int *sites, int count, Contribution share);

/* The atoms, in an order that does not depend on that of the rows. Frees the table. */
Atoms atom_table_finish(Arena *arena, AtomTable *table);

#endif
