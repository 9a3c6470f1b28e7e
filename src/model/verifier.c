#include "model/verifier.h"

#include <math.h>

#include "base/sum.h"

/* Of a weight: far more than sums can differ by, and far less than a person. */
static const double ROUNDING = 0x1p-38;

struct Verifier {
    Arena *arena;
    const Instance *instance;
    Lists atoms_of;
    IntVector known; /* the sites that plans may have */
    int *place;      /* of each site among those, or -1 */
    ConflictIndex *conflicts;
    int n_fixed;
    /* The plan in hand. */
    IntVector sites;
    int *times; /* that it has each site */
    int *depth; /* of its sites over each atom */
    int n_fixed_in;
    WholeValue value;
    VECTOR(WholeValue) zone_value;
    double weight;
};

Verifier *verifier_create(Arena *arena, const Instance *instance, const Answer *answers, int count)
{
    Verifier *verifier = NEW(arena, Verifier, 1);
    Recounter index = recounter_create(arena, instance, answers, count);

    *verifier = (Verifier){.arena = arena,
                           .instance = instance,
                           .atoms_of = index.atoms_of,
                           .place = ints_filled(arena, -1, instance->n_sites),
                           .times = NEW_ZEROED(arena, int, instance->n_sites),
                           .depth = index.last_seen};
    for (int i = 0; i < count; i++) {
        for (int at = 0; at < answers[i].n_sites; at++) {
            if (verifier->place[answers[i].sites[at]] < 0) {
                verifier->place[answers[i].sites[at]] = verifier->known.count;
                PUSH(arena, verifier->known, answers[i].sites[at]);
            }
        }
        host_work(arena->host, answers[i].n_sites);
    }
    for (int site = 0; site < instance->n_sites; site++)
        verifier->n_fixed += instance->fixed[site];
    if (instance->spacing)
        verifier->conflicts = conflict_index_create(arena, instance->spacing, verifier->known.items,
                                                    verifier->known.count);
    return verifier;
}

static void note(Breaches *breaches, Requirement requirement, Breach breach)
{
    breach.count = 1;
    if (breaches->of[requirement].count == 0)
        breaches->of[requirement] = breach;
    else
        breaches->of[requirement].count++;
}

/* Adds the sites (change = 1) or takes them out (-1). Returns the weight that this covers or
 * uncovers. */
static double shift(Verifier *verifier, const Zones *zones, const IntVector *sites, int change)
{
    const Instance *instance = verifier->instance;
    Sum weight = {0};

    for (int i = 0; i < sites->count; i++) {
        int site = sites->items[i];

        ASSERT(verifier->place[site] >= 0);
        verifier->times[site] += change;
        verifier->n_fixed_in += change * instance->fixed[site];
        verifier->value += change * instance_value(instance, site);
        if (zones && zone_of(zones, site) != NO_ZONE)
            verifier->zone_value.items[zone_of(zones, site)] +=
                change * instance_value(instance, site);
        FOR_EACH (atom, verifier->atoms_of, site) {
            verifier->depth[atom] += change;
            if (verifier->depth[atom] == (change > 0))
                sum_add(&weight, instance->atoms.weight[atom]);
        }
        host_work(verifier->arena->host, 4 + 2 * (int64_t)list_size(&verifier->atoms_of, site));
    }
    return sum_value(&weight);
}

/* Unless they are the whole plan, a pair of these sites counts twice. */
static void check_new_sites(const Verifier *verifier, const IntVector *sites, bool are_all,
                            Breaches *breaches)
{
    const bool *fixed = verifier->instance->fixed;

    for (int i = 0; i < sites->count; i++) {
        int site = sites->items[i];
        int n_near = conflict_index_find(verifier->conflicts, verifier->place[site]);

        if (verifier->times[site] != 1)
            note(breaches, REQUIRES_TOTALS, (Breach){.first = site});
        for (int at = 0; at < n_near; at++) {
            int other = verifier->known.items[verifier->conflicts->found[at]];

            if (verifier->times[other] > 0 && !(fixed[site] && fixed[other]) &&
                (!are_all || verifier->instance->rank[site] < verifier->instance->rank[other]))
                note(breaches, REQUIRES_SPACING, (Breach){.first = site, .second = other});
        }
    }
}

static void check_zone(const Verifier *verifier, const Zones *zones, int zone, Breaches *breaches)
{
    Breach breach = {.first = zone,
                     .value = zone == NO_ZONE ? 0 : verifier->zone_value.items[zone]};

    if (zone != NO_ZONE && breach.value < zones->range[zone].minimum)
        note(breaches, REQUIRES_ZONE_MINIMUM, breach);
    if (zone != NO_ZONE && breach.value > zones->range[zone].maximum)
        note(breaches, REQUIRES_ZONE_MAXIMUM, breach);
}

static void check_caps(const Verifier *verifier, const Caps *caps, Breaches *breaches)
{
    WholeValue held[MAX_CAPS] = {0};

    for (int i = 0; i < verifier->sites.count; i++)
        FOR_CAPS(cap, *caps, verifier->sites.items[i])
    held[cap] += instance_value(verifier->instance, verifier->sites.items[i]);
    for (int cap = 0; cap < caps->count; cap++)
        if (held[cap] > caps->most[cap])
            note(breaches, REQUIRES_CAP, (Breach){.first = cap, .value = held[cap]});
}

static void check_named_sites(const Verifier *verifier, const Question *question,
                              Breaches *breaches)
{
    const Instance *instance = verifier->instance;

    for (int site = 0; site < instance->n_sites && verifier->n_fixed_in != verifier->n_fixed;
         site++)
        if (instance->fixed[site] && verifier->times[site] == 0)
            note(breaches, REQUIRES_FIXED, (Breach){.first = site});
    for (int i = 0; i < question->required.count; i++)
        if (verifier->times[question->required.items[i]] == 0)
            note(breaches, REQUIRES_REQUIRED, (Breach){.first = question->required.items[i]});
    for (int i = 0; i < question->refused.count; i++)
        if (verifier->times[question->refused.items[i]] > 0)
            note(breaches, REQUIRES_REFUSED, (Breach){.first = question->refused.items[i]});
    host_work(verifier->arena->host, question->required.count + question->refused.count);
}

/* `doubt` is what the weight may be off by. */
static void check_goal(const Verifier *verifier, const Question *question, WholeValue target,
                       double weight, double doubt, Leniency leniency, Breaches *breaches)
{
    if (question->has_target &&
        (leniency.value_factor > 0
             ? (double)verifier->value * leniency.value_factor * (1 + ROUNDING) < (double)target
             : verifier->value < target))
        note(breaches, REQUIRES_TARGET, (Breach){.value = verifier->value});
    if (weight - doubt > (leniency.value_factor > 0 ? leniency.most_weight
                          : question->has_target    ? INFINITY
                                                    : question->max_weight))
        note(breaches, REQUIRES_MAX_WEIGHT, (Breach){0});
}

static void check_bound(const Question *question, const Answer *answer, Breaches *breaches)
{
    double reached = answer_reached(question, answer);

    if (isnan(answer->bound) || question_prefers(question, reached, answer->bound) ||
        (answer->status == STATUS_OPTIMAL) != (reached == answer->bound))
        note(breaches, REQUIRES_BOUND, (Breach){0});
}

Breaches verifier_check(Verifier *verifier, const Question *question, const Answer *answer,
                        Leniency leniency)
{
    const Zones *zones = &question->zones;
    Breaches breaches = {0};

    shift(verifier, NULL, &verifier->sites, -1);
    RESERVE(verifier->arena, verifier->sites, answer->n_sites);
    RESERVE(verifier->arena, verifier->zone_value, zones->count);
    for (verifier->sites.count = 0; verifier->sites.count < answer->n_sites;
         verifier->sites.count++)
        verifier->sites.items[verifier->sites.count] = answer->sites[verifier->sites.count];
    for (int zone = 0; zone < zones->count; zone++)
        verifier->zone_value.items[zone] = 0;
    verifier->weight = shift(verifier, zones, &verifier->sites, 1);

    double doubt = verifier->weight * ROUNDING;

    check_new_sites(verifier, &verifier->sites, true, &breaches);
    for (int zone = 0; zone < zones->count; zone++)
        check_zone(verifier, zones, zone, &breaches);
    check_caps(verifier, &question->caps, &breaches);
    check_named_sites(verifier, question, &breaches);
    check_goal(verifier, question, answer->p, verifier->weight, doubt, leniency, &breaches);
    if (answer->value != verifier->value ||
        !(fabs(answer->covered.weight - verifier->weight) <= doubt))
        note(&breaches, REQUIRES_TOTALS, (Breach){.first = -1});
    if (leniency.value_factor == 0)
        check_bound(question, answer, &breaches);
    return breaches;
}

double verifier_weigh_change(Verifier *verifier, const IntVector *added, const IntVector *dropped)
{
    double gained = shift(verifier, NULL, added, 1);
    double lost = shift(verifier, NULL, dropped, -1);

    shift(verifier, NULL, dropped, 1);
    shift(verifier, NULL, added, -1);
    return fmax(verifier->weight + (gained - lost), 0);
}

Breaches verifier_check_change(Verifier *verifier, const Question *question, const IntVector *added,
                               const IntVector *dropped, const Answer *answer)
{
    const Zones *zones = &question->zones;
    Breaches breaches = {0};
    double most = verifier->weight + shift(verifier, zones, added, 1);
    double weight = most - shift(verifier, zones, dropped, -1);

    ASSERT(question->caps.count == 0);

    check_new_sites(verifier, added, false, &breaches);
    for (int i = 0; i < added->count; i++)
        check_zone(verifier, zones, zone_of(zones, added->items[i]), &breaches);
    for (int i = 0; i < dropped->count; i++) {
        check_zone(verifier, zones, zone_of(zones, dropped->items[i]), &breaches);
        if (verifier->times[dropped->items[i]] != 0)
            note(&breaches, REQUIRES_TOTALS, (Breach){.first = dropped->items[i]});
    }
    check_named_sites(verifier, question, &breaches);
    check_goal(verifier, question, question->target, weight, most * ROUNDING, STRICT, &breaches);
    if (question->has_target ? !(fabs(answer->covered.weight - weight) <= most * ROUNDING)
                             : answer->value != verifier->value)
        note(&breaches, REQUIRES_TOTALS, (Breach){.first = -1});
    check_bound(question, answer, &breaches);
    shift(verifier, zones, dropped, 1);
    shift(verifier, zones, added, -1);
    return breaches;
}

void verifier_demand(Host *host, const Breaches *breaches)
{
    static const char *const FAULTS[N_REQUIREMENTS] = {
        [REQUIRES_TARGET] = "misses its target",
        [REQUIRES_MAX_WEIGHT] = "has too much impact",
        [REQUIRES_ZONE_MINIMUM] = "is below a zone's minimum",
        [REQUIRES_ZONE_MAXIMUM] = "is above a zone's maximum",
        [REQUIRES_CAP] = "is too like an earlier one",
        [REQUIRES_SPACING] = "has sites too close together",
        [REQUIRES_FIXED] = "lacks a fixed site",
        [REQUIRES_REQUIRED] = "lacks a required site",
        [REQUIRES_REFUSED] = "has a refused site",
        [REQUIRES_TOTALS] = "has other totals than it states",
        [REQUIRES_BOUND] = "contradicts its bound"};

    for (int requirement = 0; requirement < N_REQUIREMENTS; requirement++)
        if (breaches->of[requirement].count > 0)
            host_fail(host, FAILURE_INTERNAL, "The plan %s.", FAULTS[requirement]);
}
