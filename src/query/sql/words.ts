// The words that the grammar treats specially. As in Spark, nearly any keyword may also name a column.

const setOf = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Words that name a column or a table only in backticks. */
export const RESERVED = setOf('select from where having union case when then else and or not distinct join on as');

/** Words that are an alias only after AS. */
export const NOT_ALIASES = setOf(`select from where group having order limit offset union intersect except minus
  join inner cross left right full semi anti natural on using pivot unpivot lateral tablesample window qualify
  sort cluster distribute for in is not and or between like ilike rlike regexp when then else with as fetch into`);

export const SPECIAL_FORMS = setOf(`true false null case cast try_cast exists date timestamp interval extract
  timestamp_ltz timestamp_ntz substring substr position trim timestampadd timestampdiff`);

/** Functions whose arguments are not a plain list. */
export const OWN_SYNTAX = setOf(
  'cast try_cast exists extract substring substr position trim timestampadd timestampdiff',
);

export const SET_OPERATORS = setOf('union intersect except minus');
export const QUERY_TAILS = setOf('union intersect except minus order limit offset');
export const BY_CLAUSES = setOf('sort cluster distribute');
export const OTHER_CLAUSES = setOf('window qualify lateral unpivot tablesample fetch into');
export const STATEMENTS = setOf(`insert update delete merge create drop alter truncate use set reset show describe desc
  explain cache uncache analyze load grant revoke refresh declare call begin commit rollback copy`);
