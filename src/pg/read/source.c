#include "pg/read/source.h"

#include "access/relation.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "tcop/dest.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/plancache.h"
#include "utils/rel.h"
#include "utils/varlena.h"

static const char *const QUALIFY_HINT =
    "Qualify each table, function and type with its schema, as in public.ST_Buffer: search_path "
    "may differ where a view or job runs, "
    "and from PostgreSQL 17 a materialized view has only pg_catalog on it. Put double quotes "
    "around a name with capitals or spaces.";

/* The names serve in messages after SPI's own memory is gone. */
static TupleDesc copy_columns(const Call *call, TupleDesc columns)
{
    MemoryContext outer = MemoryContextSwitchTo(call->context);

    columns = CreateTupleDescCopy(columns);
    MemoryContextSwitchTo(outer);
    return columns;
}

Source source_from_table(Call *call, const char *argument, Oid table)
{
    Relation relation = try_relation_open(table, AccessShareLock);

    if (!relation)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("the table given as %s does not exist", argument),
                errhint("A stored regclass is lost when its table is dropped, even if one of that "
                        "name is made again, as ogr2ogr -overwrite does. Store the name as text."));

    char kind = relation->rd_rel->relkind;

    if (kind != RELKIND_RELATION && kind != RELKIND_VIEW && kind != RELKIND_MATVIEW &&
        kind != RELKIND_PARTITIONED_TABLE && kind != RELKIND_FOREIGN_TABLE)
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("\"%s\", given as %s, is not a table or view",
                       RelationGetRelationName(relation), argument),
                errhint("Pass the name of a table or view."));

    Source source = {.call = call,
                     .argument = argument,
                     .columns = copy_columns(call, RelationGetDescr(relation)),
                     .table = table};

    relation_close(relation, NoLock);
    return source;
}

/* Passes on an error from the parser, with a hint that suits our callers. */
static void rethrow_with_hint(const char *argument)
{
    ErrorData *error = CopyErrorData();
    int code = error->sqlerrcode;

    FlushErrorState();
    if (code == ERRCODE_UNDEFINED_TABLE || code == ERRCODE_UNDEFINED_FUNCTION ||
        code == ERRCODE_UNDEFINED_OBJECT || code == ERRCODE_UNDEFINED_SCHEMA)
        error->hint =
            error->hint ? psprintf("%s %s", error->hint, QUALIFY_HINT) : pstrdup(QUALIFY_HINT);
    else if (code == ERRCODE_SYNTAX_ERROR && !error->hint)
        error->hint = psprintf("Give %s as one query, or as the name of a table or view, in double "
                               "quotes if it has capitals or spaces.",
                               argument);
    ReThrowError(error);
}

static SPIPlanPtr prepare(const char *argument, const char *query)
{
    MemoryContext context = CurrentMemoryContext;
    SPIPlanPtr volatile plan = NULL;

    PG_TRY();
    {
        plan = SPI_prepare(query, 0, NULL);
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);
        rethrow_with_hint(argument);
    }
    PG_END_TRY();
    if (!plan)
        elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
    return plan;
}

static bool only_reads(const CachedPlanSource *statement)
{
    if (list_length(statement->query_list) != 1 || !statement->resultDesc)
        return false;

    const Query *query = linitial(statement->query_list);

    return query->commandType == CMD_SELECT && !query->hasModifyingCTE && !query->rowMarks;
}

static Source source_from_query(Call *call, const char *argument, const char *query)
{
    SPIPlanPtr plan = prepare(argument, query);
    List *statements = SPI_plan_get_plan_sources(plan);

    if (list_length(statements) != 1)
        ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
                errmsg("%s holds %d statements", argument, list_length(statements)),
                errhint("Give one query, or the name of a table or view."));

    const CachedPlanSource *statement = linitial(statements);

    if (!only_reads(statement))
        ereport(
            ERROR, errcode(ERRCODE_READ_ONLY_SQL_TRANSACTION),
            errmsg("%s is not a query that only reads", argument),
            errhint("Give a SELECT, VALUES or TABLE query that neither writes nor locks rows."));
    const RawStmt *raw = statement->raw_parse_tree;

    return (Source){.call = call,
                    .query = raw->stmt_len > 0
                                 ? pnstrdup(query, raw->stmt_location + raw->stmt_len) +
                                       raw->stmt_location
                                 : pstrdup(query + raw->stmt_location),
                    .argument = argument,
                    .columns = copy_columns(call, statement->resultDesc),
                    .plan = plan};
}

Source source_from_text(Call *call, const char *argument, const char *text)
{
    List *parts = NIL;
    List *name = NIL;
    ListCell *part = NULL;

    if (!SplitIdentifierString(pstrdup(text), '.', &parts) || parts == NIL ||
        list_length(parts) > 3)
        return source_from_query(call, argument, text);
    foreach (part, parts)
        name = lappend(name, makeString(lfirst(part)));

    /* A query without spaces, such as VALUES(...), splits like a name, but is none. */
    bool quoted = false;

    for (const char *at = text; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && strchr("(*;/", *at))
            return source_from_query(call, argument, text);
    }

    Oid table = RangeVarGetRelid(makeRangeVarFromNameList(name), AccessShareLock, true);

    if (!OidIsValid(table))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("relation \"%s\", given as %s, does not exist", NameListToString(name),
                       argument),
                errhint("%s", QUALIFY_HINT));
    return source_from_table(call, argument, table);
}

int source_want(Source *source, int column)
{
    if (column == NO_COLUMN || source->plan)
        return column;
    source->wanted = lappend_int(source->wanted, column);
    return list_length(source->wanted) - 1;
}

const char *source_row(const Source *source)
{
    if (source->condition && source->place && !box_is_empty(source->place))
        return psprintf("the row of %s at (%.9g %.9g)", source->argument, source->place->min_x,
                        source->place->min_y);
    return psprintf("row " INT64_FORMAT " of %s", source->n_rows, source->argument);
}

bool source_origin(const Source *source, int column, Oid *table, AttrNumber *number)
{
    *table = source->table;
    *number = (AttrNumber)(column + 1);
    if (source->plan) {
        const CachedPlanSource *statement = linitial(SPI_plan_get_plan_sources(source->plan));
        const TargetEntry *entry =
            list_nth(linitial_node(Query, statement->query_list)->targetList, column);

        *table = entry->resorigtbl;
        *number = entry->resorigcol;
    }
    return OidIsValid(*table);
}

/* A query's columns may lack names, or share them. */
const char *source_column_sql(const Source *source, int column)
{
    if (source->plan)
        return psprintf("column_%d", column + 1);
    return quote_identifier(NameStr(TupleDescAttr(source->columns, column)->attname));
}

const char *table_sql(Oid table)
{
    return quote_qualified_identifier(get_namespace_name(get_rel_namespace(table)),
                                      get_rel_name(table));
}

static char *query_where(const Source *source, const char *condition)
{
    StringInfoData query;
    ListCell *column = NULL;

    initStringInfo(&query);
    if (source->plan) {
        appendStringInfo(&query, "SELECT * FROM (%s\n) given (", source->query);
        for (int i = 0; i < source->columns->natts; i++)
            appendStringInfo(&query, "%s%s", i > 0 ? ", " : "", source_column_sql(source, i));
        appendStringInfoChar(&query, ')');
    } else {
        appendStringInfoString(&query, "SELECT ");
        foreach (column, source->wanted)
            appendStringInfo(&query, "%s%s", foreach_current_index(column) > 0 ? ", " : "",
                             source_column_sql(source, lfirst_int(column)));
        appendStringInfo(&query, " FROM %s", table_sql(source->table));
    }
    if (condition)
        appendStringInfo(&query, " WHERE %s", condition);
    return query.data;
}

double source_estimate(const Source *source, const char *condition, double *cost)
{
    CachedPlan *cached =
        SPI_plan_get_cached_plan(prepare(source->argument, query_where(source, condition)));
    const Plan *plan = linitial_node(PlannedStmt, cached->stmt_list)->planTree;
    double rows = plan->plan_rows;

    *cost = plan->total_cost;
    ReleaseCachedPlan(cached, NULL);
    return rows;
}

/* Rows come straight from the executor; a cursor would copy each one. */
typedef struct Receiver {
    DestReceiver base;
    Source *source;
    RowVisitor visit;
    void *context;
} Receiver;

/* Values are taken by position and type, so the query must still be the one that was described. */
static void check_columns(DestReceiver *self, int operation, TupleDesc columns)
{
    const Source *source = ((Receiver *)self)->source;
    int count = source->plan ? source->columns->natts : list_length(source->wanted);
    bool same = operation == CMD_SELECT && columns->natts == count;

    for (int i = 0; i < count && same; i++) {
        int column = source->plan ? i : list_nth_int(source->wanted, i);

        same =
            TupleDescAttr(columns, i)->atttypid == TupleDescAttr(source->columns, column)->atttypid;
    }
    if (!same)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the columns of %s changed during the call", source->argument),
                errhint("Run the call again."));
}

static bool receive_row(TupleTableSlot *slot, DestReceiver *self)
{
    Receiver *receiver = (Receiver *)self;
    Call *call = receiver->source->call;

    slot_getallattrs(slot);

    MemoryContext outer = MemoryContextSwitchTo(call->row_context);

    receiver->source->n_rows++;
    receiver->visit(receiver->context, slot->tts_values, slot->tts_isnull);
    MemoryContextSwitchTo(outer);
    if (!call->row_context->isReset)
        MemoryContextReset(call->row_context);
    return !receiver->source->stopped;
}

static void do_nothing(DestReceiver *self)
{
    (void)self;
}

void source_read(Source *source, RowVisitor visit, void *context)
{
    /* Any kind will do but DestSPI, for which SPI expects a table of its own. */
    Receiver receiver = {{receive_row, check_columns, do_nothing, do_nothing, DestTuplestore},
                         source,
                         visit,
                         context};
    SPIExecuteOptions options = {.read_only = true, .dest = &receiver.base};
    SPIPlanPtr plan = source->plan && !source->condition
                          ? source->plan
                          : prepare(source->argument, query_where(source, source->condition));
    MemoryContext outer = CurrentMemoryContext;
    bool was_read_only = XactReadOnly;

    /* SPI's read_only does not reach into the volatile functions that a query calls. */
    XactReadOnly = true;
    PG_TRY();
    {
        int result = SPI_execute_plan_extended(plan, &options);

        if (result < 0)
            elog(ERROR, "SPI_execute_plan_extended failed: %s", SPI_result_code_string(result));
    }
    PG_FINALLY();
    {
        XactReadOnly = was_read_only;
    }
    PG_END_TRY();
    MemoryContextSwitchTo(outer);
}
