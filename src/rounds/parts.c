#include "rounds/parts.h"

#include "bound/fixing.h"
#include "rounds/reduced.h"

static Flow *flow_without_spacing(Arena *arena, const Problem *problem, Prices prices)
{
    Problem *plain = NEW(arena, Problem, 1);

    *plain = *problem;
    plain->pools = NULL;
    return flow_maximum(arena, plain, prices);
}

/* The components of these sites, numbered as in the problem. */
static Lists components_of(Arena *arena, const Problem *problem, const IntVector *sites)
{
    Arena *scratch = arena_open(problem->host);
    Problem plain = *problem;

    plain.pools = NULL;

    Lists components = partition_components(
        arena, problem_restrict(scratch, &plain, sites->items, sites->count, NULL));

    for (int at = 0; at < sites->count; at++)
        components.items[at] = sites->items[components.items[at]];
    arena_close(scratch);
    return components;
}

static const Problem *part_problem(Arena *arena, const Parts *parts, int part)
{
    return problem_restrict(arena, parts->problem, list_items(&parts->sites, part),
                            list_size(&parts->sites, part), NULL);
}

Parts *parts_find(Arena *arena, const Problem *problem, Prices prices)
{
    Arena *scratch = arena_open(problem->host);
    Parts *parts = NEW(arena, Parts, 1);

    *parts = (Parts){.problem = problem,
                     .prices = prices,
                     .sites = components_of(arena, problem,
                                            &flow_without_spacing(scratch, problem, prices)->cut)};
    parts->floor = NEW(arena, Wide, parts->sites.count);
    parts->is_exact = NEW_ZEROED(arena, bool, parts->sites.count);
    for (int part = 0; part < parts->sites.count; part++) {
        arena_clear(scratch);
        parts->floor[part] =
            flow_maximum(scratch, part_problem(scratch, parts, part), prices)->floor;
        parts->total += parts->floor[part];
    }
    arena_close(scratch);
    return parts;
}

static void raise_floor(Parts *parts, int part, Wide total_ceiling, int width)
{
    Arena *arena = arena_open(parts->problem->host);
    const Problem *problem = part_problem(arena, parts, part);
    Wide step =
        credit(zone_price(&parts->prices, problem_zone(problem, 0)), problem->valuation->usual) /
            4 +
        1;
    Wide *floor = &parts->floor[part];

    for (bool whole = true; whole && !parts->is_exact[part] && parts->total <= total_ceiling;
         step *= 2) {
        Arena *scratch = arena_open(problem->host);
        Wide wanted = *floor + LESSER(step, total_ceiling - parts->total);
        Wide reached = 0;
        Reduced reduced = reduce(scratch, problem, parts->prices, wanted);
        Wide least = reduced_floor(&reduced, width, &reached);

        parts->is_exact[part] = least <= reached;
        whole = reached == wanted;
        parts->total += GREATER(least - *floor, 0);
        *floor = GREATER(least, *floor);
        arena_close(scratch);
    }
    arena_close(arena);
}

void parts_raise_floors(Parts *parts, Wide ceiling, int width)
{
    for (int part = 0; part < parts->sites.count; part++)
        if (!parts->is_exact[part])
            raise_floor(parts, part, ceiling, width);
}

Groups parts_within(Arena *arena, const Parts *parts, Weight budget)
{
    const Problem *problem = parts->problem;
    Arena *scratch = arena_open(problem->host);
    Flow *flow = flow_without_spacing(scratch, problem, parts->prices);
    IntVector open =
        sites_fated(scratch, fix_out(scratch, flow, budget), problem->n_sites, FATE_OPEN);
    Lists components = components_of(scratch, problem, &open);
    int *part_at = ints_filled(scratch, -1, problem->n_sites);
    Groups groups = {0};

    for (int part = 0; part < parts->sites.count; part++)
        part_at[*list_items(&parts->sites, part)] = part;
    for (int i = 0; i < components.count; i++) {
        Group group = {problem_restrict(arena, problem, list_items(&components, i),
                                        list_size(&components, i), NULL),
                       0};

        FOR_EACH (site, components, i)
            group.floor += part_at[site] >= 0 ? parts->floor[part_at[site]] : 0;
        PUSH(arena, groups, group);
    }
    arena_close(scratch);
    return groups;
}
