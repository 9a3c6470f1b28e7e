/* The pricing step under spacing, where the price for a square is joined by pools. */
#ifndef MINPU_RELAX_H
#define MINPU_RELAX_H

#include "solver/ledger.h"

/*
 * Returns the problem with pools, less the squares that no selection of p within the ledger's
 * limit can hold. Gives the ledger the bounds and selections found on the way.
 */
const Problem *relax_spacing(Arena *arena, const Problem *problem, Ledger *ledger, int p,
                             Weight *price);

#endif
