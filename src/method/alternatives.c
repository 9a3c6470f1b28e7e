#include "method/alternatives.h"

typedef struct Seeker {
    Arena *scratch;
    Question question;
    bool *is_given; /* fixed or required */
    uint32_t *caps_of_site;
    WholeValue most[MAX_CAPS], own[MAX_CAPS];
} Seeker;

static IntVector own_sites(const Seeker *seeker, const Answer *answer)
{
    IntVector sites = {0};

    for (int i = 0; i < answer->n_sites; i++)
        if (!seeker->is_given[answer->sites[i]])
            PUSH(seeker->scratch, sites, answer->sites[i]);
    return sites;
}

static void add_cap(Seeker *seeker, const Variety *variety, const IntVector *sites)
{
    const Instance *instance = seeker->question.instance;
    bool *is_near = NEW_ZEROED(seeker->scratch, bool, instance->n_sites);
    int cap = seeker->question.caps.count++;

    ASSERT(cap < MAX_CAPS);
    variety->mark_near(variety->context, sites, is_near);
    for (int i = 0; i < sites->count; i++) {
        is_near[sites->items[i]] = true;
        seeker->own[cap] += instance_value(instance, sites->items[i]);
    }
    for (int site = 0; site < instance->n_sites; site++)
        seeker->caps_of_site[site] |= (uint32_t)(is_near[site] && !seeker->is_given[site]) << cap;
    /* Seven of ten sites are within 1 - 0.3 of them, however that rounds. */
    seeker->most[cap] =
        LESSER((WholeValue)((double)seeker->own[cap] * (1 - variety->differ) * (1 + 0x1p-48)),
               seeker->own[cap] - 1);
    arena_free(seeker->scratch, is_near);
}

static double difference(const Seeker *seeker, const Answer *answer)
{
    const Caps *caps = &seeker->question.caps;
    WholeValue near[MAX_CAPS] = {0};
    double least = 1;

    for (int i = 0; i < answer->n_sites; i++)
        FOR_CAPS(cap, *caps, answer->sites[i])
    near[cap] += instance_value(seeker->question.instance, answer->sites[i]);
    for (int cap = 0; cap < caps->count; cap++)
        least = fmin(least, (double)(seeker->own[cap] - near[cap]) / (double)seeker->own[cap]);
    return least;
}

Alternatives alternatives_find(Arena *arena, const Question *question, const Options *options,
                               const Answer *first, Variety variety)
{
    Host *host = arena->host;
    Arena *scratch = arena_open(host);
    int n = question->instance->n_sites;
    Seeker seeker = {scratch, *question, question_given(scratch, question),
                     .caps_of_site = NEW_ZEROED(scratch, uint32_t, n)};
    Alternatives alternatives = {.verdict = VERDICT_ANSWERED};
    Options own = *options;
    int64_t end = host->work + (int64_t)(SHARED_PART * (double)options->max_work);

    seeker.question.caps = (Caps){0, seeker.caps_of_site, seeker.most};
    own.is_quiet = true;
    PUSH(arena, alternatives.found, (Alternative){*first, NAN});
    for (IntVector sites = own_sites(&seeker, first); alternatives.found.count < variety.count;) {
        alternatives.verdict = VERDICT_CANNOT_FIT;
        if (sites.count == 0)
            break;
        add_cap(&seeker, &variety, &sites);
        own.max_work = GREATER(end - host->work, 0) / (variety.count - alternatives.found.count);

        Arena *solving = arena_open(host);
        Solution solution = question_solve(solving, &seeker.question, &own);
        Answer answer = solution.verdict == VERDICT_ANSWERED ? *solution.answers : (Answer){0};

        answer.sites = ints_copy(arena, answer.sites, answer.n_sites);
        arena_close(solving);
        sites = own_sites(&seeker, &answer);
        /* Within max_impact, the given sites alone would always do. */
        if (sites.count == 0) {
            alternatives.verdict =
                solution.verdict == VERDICT_NO_FIT_FOUND || answer.status == STATUS_LIMIT_REACHED
                    ? VERDICT_NO_FIT_FOUND
                    : VERDICT_CANNOT_FIT;
            break;
        }
        alternatives.verdict = VERDICT_ANSWERED;
        PUSH(arena, alternatives.found, (Alternative){answer, difference(&seeker, &answer)});
    }
    arena_close(scratch);
    return alternatives;
}
