// The nodes that src/syntax/sql/ makes of SQL's tokens: for each kind, its fields and what they hold.
// Expressions are the grammar's own nodes, with a few more. `value` stands for any of them.
export const SQL_VALUES = "star prefixed analytic phrase pivot opaque";

const source = "table_source query_source function_source joined_source opaque";
const aliased = { alias: "identifier", columns: "column_list", modifier: "phrase opaque" };
const filtered = { where: "value", returning: "returning_clause", errors: "error_logging", rest: "opaque" };
const element = { column: "column_definition opaque", constraint: "constraint options opaque" };
const relation = {
  name: "qualified_name",
  elements: "elements",
  query: "query opaque",
  options: "options",
  rest: "opaque",
};

export const SQL_NODES = {
  // A clause that we do not know. Its children are its tokens, with the subqueries and plain calls among them read.
  opaque: {},
  star: {},
  outer_join: {},
  // `a[1]` in a JSON path, or a cell of MODEL.
  subscript: {},
  // PRIOR, EXISTS, ANY, CURSOR, CURRENT OF and the like, with what follows.
  prefixed: { operator: "operator", operand: "value" },
  analytic: { call: "value", clause: "phrase" },
  // Keywords and values in a row, as in `leading '0' from code` or `partition by a order by b`.
  phrase: {
    word: "keyword",
    value: "value",
    alias: "identifier",
    type: "type_name",
    order: "order_by",
    column: "column_definition",
  },
  column_list: { name: "identifier reference opaque" },

  query: {
    with: "with_clause",
    body: "select_block set_operation subquery values_clause opaque",
    order: "order_by",
    limit: "row_limit",
    locking: "for_update",
    rest: "opaque",
  },
  with_clause: { function: "routine", query: "named_query" },
  named_query: { name: "identifier", columns: "column_list", query: "subquery", rest: "phrase opaque" },
  set_operation: { operand: "select_block subquery", operator: "operator" },
  select_block: {
    distinct: "keyword",
    column: "select_item opaque",
    into: "into_clause",
    source: `${source} join`,
    where: "value",
    start_with: "value",
    connect_by: "value",
    group_by: "group_by",
    having: "value",
    window: "phrase",
    qualify: "value",
    rest: "opaque",
  },
  select_item: { value: "value", alias: "identifier" },
  table_source: { name: "qualified_name", link: "database_link", ...aliased },
  query_source: { lateral: "keyword", query: "subquery", ...aliased },
  function_source: { call: "value", ...aliased },
  joined_source: { source: `${source} join`, ...aliased },
  join: { word: "keyword", modifier: "phrase", source, on: "value", using: "column_list" },
  pivot: { column: "select_item", for: "value", in: "parenthesized" },
  group_by: { value: "value" },
  order_by: { item: "sort_item opaque" },
  sort_item: { value: "value", word: "keyword" },
  row_limit: { offset: "value", count: "value", word: "keyword" },
  for_update: { column: "value", word: "keyword", wait: "value" },
  values_clause: { row: "value" },

  insert_statement: { into: "insert_into insert_branch", query: "query", ...filtered },
  insert_branch: { condition: "value", into: "insert_into" },
  insert_into: {
    target: source,
    columns: "column_list",
    values: "values_clause",
    set: "column_assignment",
    errors: "error_logging",
    where: "value",
  },
  update_statement: { target: source, set: "column_assignment opaque", source: `${source} join`, ...filtered },
  column_assignment: { target: "value", value: "value" },
  delete_statement: { target: source, source: `${source} join`, ...filtered },
  merge_statement: { target: source, source, on: "value", update: "merge_update", insert: "insert_into", ...filtered },
  merge_update: { set: "column_assignment opaque", where: "value", delete_where: "value" },
  returning_clause: { value: "value", into: "into_clause" },
  error_logging: { target: "qualified_name", value: "value" },

  // `options` are tokens that name no column and no value: storage, states, partitioning.
  options: {},
  table: relation,
  view: relation,
  elements: element,
  index: {
    name: "qualified_name",
    target: "qualified_name",
    alias: "identifier",
    order: "order_by",
    options: "options",
  },
  column_definition: {
    name: "identifier",
    type: "type_name",
    default: "value",
    generated: "value",
    constraint: "constraint",
    options: "options phrase",
  },
  constraint: {
    name: "identifier",
    kind: "keyword",
    columns: "column_list",
    condition: "value",
    target: "qualified_name",
    target_columns: "column_list",
    options: "options",
  },
  alter_table: {
    name: "qualified_name",
    action: "add_columns modify_columns drop_columns rename_column options opaque",
    rest: "opaque",
  },
  add_columns: { elements: "elements", ...element },
  modify_columns: { elements: "elements", ...element },
  drop_columns: { name: "identifier", columns: "column_list" },
  rename_column: { name: "identifier", to: "identifier" },
  trigger_heading: {
    word: "keyword",
    column: "identifier",
    target: "qualified_name",
    correlation: "correlation",
    condition: "value",
  },
  correlation: { word: "keyword", alias: "identifier" },
};
