/*
 * Every word of the report, so that it can be translated here alone. `{0}` is a slot, and
 * `{0|site|sites}` picks a form by whether that slot's number is 1. The text is HTML in ASCII.
 * Warnings and broken conditions are the messages of the SQL functions, and are quoted as they are.
 */
#ifndef MINPU_WORDS_H
#define MINPU_WORDS_H

#define W_LANGUAGE "en"
#define W_DECIMAL_POINT "."
#define W_THOUSANDS ","
#define W_MONTHS                                                                                   \
    {                                                                                              \
        "January", "February", "March", "April", "May", "June", "July", "August", "September",     \
            "October", "November", "December"                                                      \
    }

/* Quantities. */
#define W_PEOPLE "{0} {0|person|people}"
#define W_SITES "{0} {0|site|sites}"
#define W_VALUE_IN_UNIT "{0}&nbsp;{1}"
#define W_VALUE_ALONE "a value of {0}"
#define W_IMPACT "an impact of {0}"
#define W_METRES "{0}&nbsp;m"
#define W_KILOMETRES "{0}&nbsp;km"
#define W_MAP_UNITS "{0} map {0|unit|units}"
#define W_PERCENT "{0}%"
#define W_LIST "{0}, {1}"

/* The result. */
#define W_TITLE "A siting plan"
#define W_DATE "Worked out on {0} {1} {2}"
#define W_BUILT "<b>{0}</b> at {1}"
#define W_BUILT_SITES "<b>{0}</b>"
#define W_BUILT_WITH_EXISTING "{0}, counting {1} that {1|exists|exist},"
#define W_AFFECTS "<b>{0}</b>"
#define W_AFFECTS_WEIGHED "<b>{0}</b>, which is weighed as {1}"
#define W_RESULT_FOR_TARGET "For a target of {0}, this plan has {1} and affects {2}. "
#define W_RESULT_FOR_LIMIT "Within a limit of {0}, this plan has {1} and affects {2}. "
#define W_RESULT_WITHOUT_LIMIT "This plan has {1} and affects {2}. "
#define W_PROVEN_FEWEST "It is proven that no plan meets the same conditions and affects fewer."
#define W_PROVEN_LEAST "It is proven that no plan meets the same conditions with less impact."
#define W_PROVEN_MOST "It is proven that no plan has more within the same conditions."
#define W_BOUND_ON_PEOPLE                                                                          \
    "A better plan may exist, but it is proven that every plan affects at least {0}, which is "    \
    "{1} fewer."
#define W_BOUND_ON_IMPACT                                                                          \
    "A better plan may exist, but it is proven that every plan has an impact of at least {0}, "    \
    "which is {1} less."
#define W_BOUND_ON_VALUE "A better plan may exist, but it is proven that none has more than {0}."
#define W_PROPOSAL "The proposal has {0} and affects {1}{2}. "
#define W_GREEDY                                                                                   \
    "The usual method takes the least harmful site again and again. Here it would give {0} and "   \
    "affect {1}{2}."
#define W_MORE_THAN_PLAN ": {0} more than this plan"
#define W_LESS_THAN_PLAN ": {0} less than this plan"
#define W_VALUE_MORE_THAN_PLAN ". It has {0} more than this plan"
#define W_VALUE_LESS_THAN_PLAN ". It has {0} less than this plan"
#define W_PROPOSAL_MEETS "It meets every condition."
#define W_PROPOSAL_BREAKS "It breaks {0|this condition|these conditions}:"
#define W_LACKED_MEMORY "The memory limit cut the work short, so parts of this page are missing."

/* The data. */
#define W_DATA "The data as it was read"
#define W_REMARK "<b>Check this:</b> {0}."
#define W_READ_PEOPLE "<b>{0}</b> {0|is|are} within reach of any site. {1} {2}"
#define W_COUNTED_BY_COLUMN "They are counted from the column <i>{0}</i>,"
#define W_COUNTED_BY_BAND "They are counted from band 1,"
#define W_COUNTED_BY_ROW "No column counts them, so each row is one person,"
#define W_AS_POINTS "and stand at points."
#define W_AS_POLYGONS "and are spread evenly over polygons."
#define W_AS_POINTS_AND_POLYGONS "and stand at points or are spread evenly over polygons."
#define W_AS_CELLS "and are spread evenly over the cells of a raster."
#define W_AS_LISTS "and the data itself says which sites affect them."
#define W_READ_SITES "There {0|is|are} <b>{0}</b> to choose from."
#define W_READ_SITES_WITH_VALUE                                                                    \
    "There {0|is|are} <b>{0}</b> to choose from, with {1} in all by the column <i>{2}</i>."
#define W_READ_FIXED " Of these, {0} {0|exists|exist} already."
#define W_READ_REQUIRED " {0} {0|is|are} required."
#define W_READ_REFUSED " {0} {0|is|are} refused."
#define W_READ_COST " The column <i>{0}</i> adds to a site&#39;s impact."
#define W_LENGTH_BY_COLUMN "what the column <i>{1}</i> says, usually {0}"
#define W_READ_RADIUS "A site&#39;s reach is <b>{0}</b>. "
#define W_READ_NO_RADIUS "A site reaches those within its own outline. "
#define W_READ_FADE "From the innermost ring of it outwards, a person counts {0}. "
#define W_READ_SUM "A person counts once for each site that reaches them. "
#define W_READ_SPACING "The least distance between new sites is {0}. "
#define W_MEASURED_ON_GLOBE "Distances were measured in metres on the globe."
#define W_MEASURED_ON_MAP "Distances were measured in metres on the map projection with SRID {0}."
#define W_MEASURED_UNKNOWN                                                                         \
    "The coordinates have no known system, so distances are in their own units."

/* The map. */
#define W_MAP "Where the sites are"
#define W_MAP_LABEL "A map of the plan"
#define W_KEY_CHOSEN "Chosen, with its reach"
#define W_KEY_EXISTING "Existing, with its reach"
#define W_KEY_CANDIDATE "Other candidate"
#define W_KEY_AREA "Area"
#define W_KEY_PEOPLE "People, up to {0} in a square of {1}"

/* The headings of columns. */
#define W_COLUMN_AREA "Area"
#define W_COLUMN_WHERE "Where"
#define W_COLUMN_SITE "Site"
#define W_COLUMN_SITES "Sites"
#define W_COLUMN_ID "Id"
#define W_COLUMN_VALUE "Value"
#define W_COLUMN_AFFECTED "People affected"
#define W_COLUMN_IMPACT "Impact"
#define W_COLUMN_MORE_PEOPLE "More people without it"
#define W_COLUMN_MORE_IMPACT "More impact without it"
#define W_COLUMN_LESS_VALUE "{0} lost without it"
#define W_COLUMN_WHO "Who"
#define W_COLUMN_WITHIN "Within"
#define W_COLUMN_REACHABLE "In reach of any site"
#define W_COLUMN_SHARE "Share"
#define W_COLUMN_ZONE "Zone"
#define W_COLUMN_LEAST "At least"
#define W_COLUMN_MOST "At most"
#define W_COLUMN_GAUGE "Against its limits"
#define W_COLUMN_LATITUDE "Latitude"
#define W_COLUMN_LONGITUDE "Longitude"
#define W_COLUMN_X "x"
#define W_COLUMN_Y "y"

/* The areas. */
#define W_AREAS "The {0|area|areas} of the plan"
#define W_AREAS_ARE                                                                                \
    "Sites within {0} of each other form an area. The last column is what it would cost to build " \
    "nothing new in it or that near to it, and to make up for it elsewhere. People near two "      \
    "areas count in both."
#define W_AREAS_TOUCH                                                                              \
    "Sites that touch form an area. The last column is what it would cost to build nothing new "   \
    "in it or next to it, and to make up for it elsewhere."
#define W_LONE_SITES "What each site is worth"
#define W_LONE_SITES_ARE                                                                           \
    "The sites have no places, so there is no map. The last column is what it would cost to do "   \
    "without a site."
#define W_ABOUT "about {0}"
#define W_ABOUT_MEANS                                                                              \
    "The limit cut the work short: &ldquo;about&rdquo; marks the best figure found, which is not " \
    "proven."
#define W_AREA_IS_GIVEN "must stay"
#define W_AREA_IS_NEEDED "no plan can do without it"
#define W_AREA_UNKNOWN "none found"
#define W_OTHER_AREAS "Another {0} smaller {0|area has|areas have} {1}."

/* Who is affected. */
#define W_BURDEN "Who is affected"
#define W_EVERYONE "Everyone"
#define W_RING_OF_RADIUS "{0} of the reach"
#define W_WHOLE_REACH "the reach"

/* The alternatives. */
#define W_ALTERNATIVES "What else we could do"
#define W_ALTERNATIVES_ARE                                                                         \
    "Each alternative meets every condition, moves at least {0} of each plan before it to other "  \
    "places, and is the best that was found."
#define W_ELSEWHERE_MEANS "The darkest marks are sites outside the areas of this plan."
#define W_THIS_PLAN "This plan"
#define W_ALTERNATIVE "Alternative {0}"
#define W_ALTERNATIVE_DIFFERS "{0} differs"
#define W_ALTERNATIVE_ADDS "It adds {0}"
#define W_AND_MORE "{0} and {1} more"
#define W_NO_ALTERNATIVE "It is proven that no {0|other|further} plan differs by {1}."
#define W_NO_ALTERNATIVE_FOUND                                                                     \
    "No {0|other|further} plan that differs by {1} was found within the limit."

/* The trade-off. */
#define W_AIMED_LOWER "What if we aimed lower?"
#define W_ALLOWED_LESS "What if we allowed less?"
#define W_CHART_LABEL "The trade-off"
#define W_KEY_FOUND "Best plan found"
#define W_KEY_LOWER_BOUND "Proven: no plan is below this"
#define W_KEY_UPPER_BOUND "Proven: no plan is above this"
#define W_UNPROVEN_STEPS "The limit cut the work short: {0} of these steps {0|is|are} not proven."

/* The zones, the sites and the study. */
#define W_ZONES "Each zone against its limits"
#define W_GAUGE_MEANS "A bar is what the plan has there, and a tick is a limit."
#define W_OTHER_ZONES "Another {0} {0|zone is|zones are} not listed. All are within their limits."
#define W_CHOSEN_SITES "The chosen sites"
#define W_EXISTS " (exists)"
#define W_OTHER_SITES                                                                              \
    "Another {0} {0|site is|sites are} not listed. The rows that come with this report hold them " \
    "all."
#define W_STUDY "The study"
#define W_STUDY_IS "Give this to minpu to run it again."
#define W_STUDY_IS_CUT "It is too long to be shown whole."
#define W_FOOTER                                                                                   \
    "Made by minpu. The proof is about these data and this question, and about nothing that they " \
    "leave out."

#endif
