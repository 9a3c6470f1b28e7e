/*
 * Tabu search on atoms, for problems with many sites for their atoms and neither spacing nor zones.
 * The selection is every site whose atoms are all covered. A move covers the atom that frees most
 * value for its weight, and uncovers those that lose least until the weight is as wanted. It proves
 * nothing, and does the work that it is given. A move costs a few passes over the atoms.
 */
#ifndef MINPU_SWAP_ATOMS_H
#define MINPU_SWAP_ATOMS_H

#include "model/scoreboard.h"

void swap_atoms(const Problem *problem, Scoreboard *board, const Record *record, int64_t work);

#endif
