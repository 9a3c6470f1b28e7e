/*
 * The rules of the relaxation: inequalities that every wanted selection keeps, each with a
 * multiplier. A step costs a few passes over a rule's sites, and a revision a search around each
 * site with a share.
 */
#ifndef MINPU_RULES_H
#define MINPU_RULES_H

#include "bound/cliques.h"

void rules_add(Arena *arena, RuleTable *table, Rule rule, const Term *terms);
/* A lasting rule for each of the problem's caps. */
RuleTable rules_of_caps(Arena *arena, const Problem *problem);
/* Moves each multiplier to where its rule is just kept. */
void rules_step(Shares *shares);
/* The rules that still matter, and the cliques that the fractional selection breaks. */
RuleTable rules_revise(Arena *arena, const Shares *shares, Grower *grower,
                       ConflictIndex *conflicts);

#endif
