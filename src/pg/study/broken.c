#include "pg/study/broken.h"

#include "pg/measure/spacing.h"

static const char *key_of(const Input *input, int site)
{
    return sites_key(input->sites, input->instance.rank[site]);
}

/* As in "; so are 3 more pairs". */
static const char *others(const Breach *breach, const char *one, const char *many, const char *noun)
{
    int count = breach->count - 1;

    return count == 0 ? ""
                      : psprintf("; so %s %d more %s%s", count == 1 ? one : many, count, noun,
                                 count == 1 ? "" : "s");
}

static const char *too_close(const Input *input, const Breach *breach)
{
    Sites *sites = input->sites;
    const int *rank = input->instance.rank;
    const Vertex *centroids = spacing_centroids(sites, &input->layout);
    double apart = postgis_distance(sites->call->postgis, sites->space, centroids[breach->first],
                                    centroids[breach->second]) *
                   sites->unit;
    double wanted = fmax(sites_distance(sites, rank[breach->first]),
                         sites_distance(sites, rank[breach->second]));

    /* Rounded, it must still be short. */
    return psprintf("min_distance: sites %s and %s are %.*g m apart, not %.15g%s",
                    key_of(input, breach->first), key_of(input, breach->second),
                    wanted - apart >= 1 ? 15 : 10,
                    wanted - apart >= 1 && apart >= 10 ? round(apart)
                    : wanted - apart >= 1              ? round(apart * 10) / 10
                                                       : apart,
                    wanted, others(breach, "is", "are", "pair"));
}

static const char *describe(const Study *study, const Answer *answer, Requirement requirement,
                            const Breach *breach)
{
    const Input *input = study->input;
    const Zoning *zoning = &input->zoning;
    double value = value_as_number(&input->values, breach->value);

    switch (requirement) {
    case REQUIRES_TARGET:
        return psprintf("target: the sites reach %.15g, not %.15g", value, study->goal);
    case REQUIRES_MAX_WEIGHT:
        return psprintf("max_impact: the impact is %.12g, above %.15g", answer->covered.weight,
                        study->goal);
    case REQUIRES_ZONE_MINIMUM:
        return psprintf("zone_min: zone %s has %.15g, not %.15g%s", zoning->names[breach->first],
                        value, zoning->minimum[breach->first],
                        breach->count > 1
                            ? psprintf("; %d more %s short too", breach->count - 1,
                                       breach->count > 2 ? "zones fall" : "zone falls")
                            : "");
    case REQUIRES_ZONE_MAXIMUM:
        return psprintf("zone_max: zone %s has %.15g, above its %.15g%s",
                        zoning->names[breach->first], value, zoning->maximum[breach->first],
                        others(breach, "is", "are", "zone"));
    case REQUIRES_SPACING:
        return too_close(input, breach);
    case REQUIRES_REFUSED:
        return psprintf("refuse: site %s is refused%s", key_of(input, breach->first),
                        others(breach, "is", "are", "site"));
    default:
        elog(ERROR, "a plan fails requirement %d, which it keeps by its making", requirement);
    }
}

Sentences broken_conditions(const Study *study, const Answer *answer)
{
    Arena *scratch = arena_open(&study->call->host);
    Breaches breaches =
        verifier_check(verifier_create(scratch, study->question.instance, answer, 1),
                       &study->question, answer, STRICT);
    Sentences sentences = {0};

    arena_close(scratch);
    for (Requirement requirement = 0; requirement < N_REQUIREMENTS; requirement++)
        if (breaches.of[requirement].count > 0)
            PUSH(study->call->arena, sentences,
                 describe(study, answer, requirement, &breaches.of[requirement]));
    return sentences;
}
