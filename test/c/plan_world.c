#include "plan_world.h"

#include "check.h"

unsigned sites_as_bits(const int *sites, int count)
{
    unsigned bits = 0;

    for (int i = 0; i < count; i++)
        bits |= 1U << sites[i];
    return bits;
}

IntVector bits_as_sites(Arena *arena, unsigned bits)
{
    IntVector sites = {0};

    for (int site = 0; site < MAX_PLAN_SITES; site++)
        if (bits >> site & 1)
            PUSH(arena, sites, site);
    return sites;
}

static bool keeps_conditions(const PlanWorld *plans, unsigned bits, const unsigned *conflicts,
                             Plan *plan)
{
    const World *world = &plans->world;
    WholeValue held[MAX_ZONES] = {0};
    int sites[MAX_PLAN_SITES];
    int count = 0;

    *plan = (Plan){.sites = bits};
    if (bits & plans->refused || ~bits & plans->required)
        return false;
    for (int site = 0; site < world->n_sites; site++) {
        if (bits >> site & 1 ? (conflicts[site] & bits) != 0 : world->fixed[site])
            return false;
        if (!(bits >> site & 1))
            continue;
        sites[count++] = site;
        plan->value += plans->value[site];
        if (plans->zone[site] != NO_ZONE)
            held[plans->zone[site]] += plans->value[site];
    }
    for (int zone = 0; zone < plans->n_zones; zone++)
        if (held[zone] < plans->range[zone].minimum || held[zone] > plans->range[zone].maximum)
            return false;
    plan->weight = world_cover(world, sites, count).weight;
    return true;
}

void plan_world_enumerate(PlanWorld *plans)
{
    unsigned conflicts[MAX_PLAN_SITES] = {0};

    for (int a = 0; a < plans->world.n_sites; a++)
        for (int b = 0; b < plans->world.n_sites; b++)
            conflicts[a] |= (unsigned)(a != b && world_conflict(&plans->world, a, b)) << b;
    plans->n_plans = 0;
    for (unsigned bits = 0; bits < 1U << plans->world.n_sites; bits++)
        plans->n_plans += keeps_conditions(plans, bits, conflicts, &plans->plans[plans->n_plans]);
}

static WholeValue random_value(int kind)
{
    switch (kind) {
    case 0:
        return 1;
    case 1:
        return random_below(4);
    case 2:
        return 50 * (WholeValue)(1 + random_below(60));
    case 3:
        return (WholeValue)random_below(1 << 30) * 50000 + random_below(1000);
    default:
        return (WholeValue)1 << random_below(40);
    }
}

static WholeValue random_part(WholeValue whole, int most_tenths)
{
    return whole * random_below(most_tenths + 1) / 10;
}

static void draw_zones(PlanWorld *plans)
{
    const World *world = &plans->world;
    WholeValue held[MAX_ZONES] = {0};
    bool in_strips = random_below(2);

    plans->n_zones = random_below(MAX_ZONES + 1);
    for (int site = 0; site < world->n_sites; site++) {
        int drawn = in_strips ? (int)world->centres[site].x / 4 : random_below(MAX_ZONES * 3);

        plans->zone[site] =
            plans->n_zones > 0 && random_below(8) ? drawn % plans->n_zones : NO_ZONE;
        if (plans->zone[site] != NO_ZONE)
            held[plans->zone[site]] += plans->value[site];
    }
    for (int zone = 0; zone < plans->n_zones; zone++) {
        WholeValue least =
            random_below(3)
                ? random_part(held[zone], world->min_distance > 0 ? 4 : 7) + (random_below(20) == 0)
                : 0;

        plans->range[zone] =
            (Range){least, random_below(2) ? INFINITE_VALUE : least + random_part(held[zone], 7)};
    }
}

PlanWorld *plan_world_random(unsigned features)
{
    static PlanWorld plans;
    int kind = random_below(5);
    WholeValue total = 0;

    plans.world = world_random(
        random_below(4) ? 8 + random_below(MAX_PLAN_SITES - 7) : 1 + random_below(7), features);
    for (int site = 0; site < plans.world.n_sites; site++)
        total += plans.value[site] = random_value(kind);
    plans.required = plans.refused = 0;
    draw_zones(&plans);
    plan_world_enumerate(&plans);

    /* Often a plan's own value or weight, so that it ties. */
    const Plan *some =
        plans.n_plans > 0 && random_below(4) ? &plans.plans[random_below(plans.n_plans)] : NULL;

    plans.has_target = random_below(2);
    plans.target = some ? some->value - (random_below(2) ? 0 : random_part(some->value, 2))
                        : random_part(total, 11);
    plans.max_weight = some ? ceil(some->weight - 1e-9) : random_below(60);
    plans.max_weight += features & FRACTIONAL ? 0.05 : 0;
    return &plans;
}

void plan_world_name_sites(PlanWorld *plans)
{
    bool are_alike = random_below(2);

    for (int site = 0; site < plans->world.n_sites; site++) {
        int drawn = random_below(16);

        plans->world.distance_halvings[site] = (int8_t)(are_alike ? 0 : random_below(5) - 1);

        plans->required |= (unsigned)(drawn == 0) << site;
        plans->refused |= (unsigned)(drawn == 1 && !plans->world.fixed[site]) << site;
    }
    plan_world_enumerate(plans);
}

Question plan_world_question(Arena *arena, PlanWorld *plans)
{
    Instance *instance = NEW(arena, Instance, 1);

    *instance = world_instance(arena, &plans->world);
    instance->value = plans->value;
    return (Question){
        instance,
        plans->has_target,
        plans->target,
        plans->max_weight,
        .zones = {plans->n_zones, plans->n_zones > 0 ? plans->zone : NULL, plans->range},
        .required = bits_as_sites(arena, plans->required),
        .refused = bits_as_sites(arena, plans->refused)};
}

bool plan_world_meets_goal(const PlanWorld *plans, const Plan *plan)
{
    return plans->has_target ? plan->value >= plans->target : plan->weight <= plans->max_weight;
}

const Plan *plan_world_best(const PlanWorld *plans, unsigned barred)
{
    const Plan *best = NULL;

    for (const Plan *plan = plans->plans; plan < plans->plans + plans->n_plans; plan++) {
        if (plan->sites & barred || !plan_world_meets_goal(plans, plan))
            continue;
        if (!best || (plans->has_target ? plan->weight < best->weight : plan->value > best->value))
            best = plan;
    }
    return best;
}

const Plan *plan_world_find(const PlanWorld *plans, unsigned sites)
{
    for (int i = 0; i < plans->n_plans; i++)
        if (plans->plans[i].sites == sites)
            return &plans->plans[i];
    return NULL;
}

void plan_world_check(const PlanWorld *plans, const Answer *answer, bool finished)
{
    const World *world = &plans->world;
    const Plan *plan = plan_world_find(plans, sites_as_bits(answer->sites, answer->n_sites));
    const Plan *best = plan_world_best(plans, 0);

    CHECK(plan && best && plan->value == answer->value);
    world_check_sites(world, answer);
    CHECK(!finished || answer->status != STATUS_LIMIT_REACHED);
    for (int i = 0; i < answer->n_sites; i++) {
        const Plan *without = plan_world_find(plans, plan->sites - (1U << answer->sites[i]));

        CHECK(world->fixed[answer->sites[i]] || plans->required >> answer->sites[i] & 1 ||
              plans->value[answer->sites[i]] > 0);
        CHECK(!plans->has_target || !without || without->value < plans->target);
    }
    if (plans->has_target) {
        CHECK(plan->value >= plans->target &&
              (answer->bound <= best->weight || nearly(answer->bound, best->weight)));
        world_check_status(world, answer, answer->covered.weight, answer->bound);
    } else {
        CHECK(plan->weight <= plans->max_weight && answer->bound >= (double)best->value);
        world_check_status(world, answer, answer->bound, (double)answer->value);
    }
}
