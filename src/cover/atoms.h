/*
 * Merges rows of people into atoms as they stream past. An atom is all the rows under one set of
 * sites, so memory follows the sites and not the people. Neither the atoms nor their order depend
 * on the order of the rows. A row costs one look-up in a hash table.
 */
#ifndef MINPU_ATOMS_H
#define MINPU_ATOMS_H

#include "model/instance.h"

typedef struct AtomTable AtomTable;

/* With `keep_samples`, rows may bring a point for Atoms.sample. */
AtomTable *atom_table_create(Host *host, bool keep_samples);

/* Adds a row that these sites, ascending and distinct, cover. `sample` may be NULL. */
void atom_table_add(AtomTable *table, const int *sites, int count, double weight, int64_t n_points,
                    const Position *sample);

/* The atoms, in an order that does not depend on that of the rows. Frees the table. */
Atoms atom_table_finish(Arena *arena, AtomTable *table);

#endif
