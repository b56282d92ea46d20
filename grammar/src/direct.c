// See direct.h. It serves a grammar without conflicts whose scanner keeps no state, as ours is.
#include "direct.h"
#include "direct-lexer.h"
#include "direct-names.h"

#include "parser.c"

enum {
  STACK_CAPACITY = 1 << 15,
  START_STATE = 1,
  // An open comment makes the lexer read to the end and come back. Many of them would take quadratic time.
  REREADS_PER_UNIT = 8,
  FREE_REREADS = 1 << 16,
};

// A token or a finished rule. `first` to `last` are its outermost visible nodes: itself, or else its children.
typedef struct {
  TSStateId state;
  bool is_visible;
  uint32_t start, end;
  uint32_t first, last;
  uint32_t name;
} Entry;

typedef struct {
  DirectOutcome outcome;
  DirectToken token;
  DirectLexer lexer;
  Names names;
  uint16_t kinds[SYMBOL_COUNT + ALIAS_COUNT];
  uint16_t fields[FIELD_COUNT + 1];
  const DirectEdit *edit, *edits_end;
  DirectNode *nodes;
  uint32_t capacity;
  int64_t rereads_left;
  Entry stack[STACK_CAPACITY];
  // The generated table is packed, and slow to search. Each row is unpacked when its state is first reached.
  bool is_unpacked[STATE_COUNT];
  uint16_t table[STATE_COUNT][SYMBOL_COUNT];
} Workspace;

__attribute__((noinline)) static void unpack(Workspace *self, TSStateId state) {
  uint16_t *row = self->table[state];
  self->is_unpacked[state] = true;
  if (state < LARGE_STATE_COUNT) {
    for (unsigned symbol = 0; symbol < SYMBOL_COUNT; symbol++) row[symbol] = ts_parse_table[state][symbol];
    return;
  }
  const uint16_t *data = &ts_small_parse_table[ts_small_parse_table_map[SMALL_STATE(state)]];
  for (unsigned groups = *data++; groups > 0; groups--) {
    uint16_t value = *data++;
    for (unsigned symbols = *data++; symbols > 0; symbols--) row[*data++] = value;
  }
}

// For a token, the index of its actions; for a rule, the next state. 0 if the state does not take the symbol.
static inline uint16_t look_up(Workspace *self, TSStateId state, TSSymbol symbol) {
  if (!self->is_unpacked[state]) unpack(self, state);
  return self->table[state][symbol];
}

static bool is_reserved(TSStateId state, TSSymbol symbol) {
  const TSSymbol *words = ts_reserved_words[ts_lex_modes[state].reserved_word_set_id];
  for (unsigned at = 0; at < MAX_RESERVED_WORD_SET_SIZE && words[at]; at++) {
    if (words[at] == symbol) return true;
  }
  return false;
}

static inline bool finish_token(Workspace *self, bool is_found, DirectToken *token) {
  DirectLexer *lexer = &self->lexer;
  uint32_t end = is_found ? lexer->token_end : lexer->token_start;
  self->rereads_left -= lexer->position - end;
  *token = (DirectToken){lexer->base.result_symbol, false, lexer->token_start, end, 0};
  return is_found;
}

static inline bool read_token(Workspace *self, TSStateId state, uint32_t position, DirectToken *token) {
  DirectLexer *lexer = &self->lexer;
  TSLexerMode mode = ts_lex_modes[state];
  if (mode.external_lex_state) {
    const bool *valid = ts_external_scanner_states[mode.external_lex_state];
    if (finish_token(self, tree_sitter_plsql_external_scanner_scan(NULL, lexer_at(lexer, position), valid), token)) {
      token->symbol = ts_external_scanner_symbol_map[token->symbol];
      return true;
    }
  }
  if (!finish_token(self, lex_by_table(lexer, position, mode.lex_state), token)) return false;
  if (token->symbol != sym_identifier) return true;
  token->name = number_of(&self->names, lexer->text + token->start, token->end - token->start);
  TSSymbol *known = &self->names.names[token->name].symbol;
  if (!token->name || !*known) {
    bool is_keyword = lex_by_table(lexer, token->start, KEYWORDS_STATE) && lexer->token_end == token->end;
    *known = is_keyword ? lexer->base.result_symbol : sym_identifier;
  }
  if (*known != sym_identifier) {
    TSSymbol keyword = *known;
    token->is_keyword = look_up(self, state, keyword) || is_reserved(state, keyword);
    if (token->is_keyword) token->symbol = keyword;
  }
  return true;
}

// Makes a node of the entry, with the entry's nodes as its children.
static inline void make_visible(Workspace *self, Entry *entry, TSSymbol symbol) {
  uint32_t index = self->outcome.node_count++;
  self->nodes[index] = (DirectNode){self->kinds[symbol], 0, entry->start, entry->end, entry->first, 0, entry->name};
  entry->first = entry->last = index;
  entry->is_visible = true;
}

// A field on a hidden child goes to each of its nodes that has no field from further in.
static inline void assign_fields(Workspace *self, const Entry *children, uint16_t production) {
  TSMapSlice slice = ts_field_map_slices[production];
  for (const TSFieldMapEntry *field = &ts_field_map_entries[slice.index]; slice.length--; field++) {
    if (field->inherited) continue;
    const Entry *child = &children[field->child_index];
    for (uint32_t at = child->first; at; at = at == child->last ? 0 : self->nodes[at].next_sibling) {
      if (!self->nodes[at].field) self->nodes[at].field = self->fields[field->field_id];
    }
  }
}

// Replaces the rule's children, which end at `top`, by the rule. Returns the new top.
static inline Entry *reduce(Workspace *self, Entry *top, TSParseAction action) {
  Entry *rule = top - action.reduce.child_count + 1;
  const TSSymbol *aliases = ts_alias_sequences[action.reduce.production_id];
  uint32_t first = 0, last = 0;
  for (Entry *child = rule; child <= top; child++) {
    TSSymbol alias = action.reduce.production_id ? aliases[child - rule] : 0;
    if (alias && child->is_visible) self->nodes[child->first].kind = self->kinds[alias];
    else if (alias) make_visible(self, child, alias);
    if (!child->first) continue;
    if (last) self->nodes[last].next_sibling = child->first;
    else first = child->first;
    last = child->last;
  }
  if (action.reduce.production_id) assign_fields(self, rule, action.reduce.production_id);
  TSSymbol symbol = action.reduce.symbol;
  uint32_t start = rule > top ? top->end : rule->start;
  *rule = (Entry){look_up(self, rule[-1].state, symbol), false, start, top->end, first, last, rule == top ? top->name : 0};
  if (ts_symbol_metadata[symbol].visible) make_visible(self, rule, symbol);
  return rule;
}

static DirectStatus run(Workspace *self, uint32_t from) {
  Entry *top = self->stack;
  *top = (Entry){.state = START_STATE, .start = from, .end = from};
  DirectToken token = {.end = from};
  for (bool needs_token = true;;) {
    if (needs_token) {
      bool is_found = read_token(self, top->state, token.end, &token);
      self->outcome.stopped_at = token.start;
      if (self->edit < self->edits_end && token.start >= self->edit->start) {
        token = (DirectToken){self->edit->symbol, false, self->edit->start, self->edit->end, 0};
        self->edit++;
        is_found = true;
        if (!token.symbol) continue;
      }
      if (!is_found || self->rereads_left < 0) return DIRECT_STOPPED;
      needs_token = false;
    }
    if (self->outcome.node_count + MAX_ALIAS_SEQUENCE_LENGTH >= self->capacity) return DIRECT_STOPPED;
    if (top == &self->stack[STACK_CAPACITY - 1]) return DIRECT_TOO_DEEP;

    uint16_t actions = look_up(self, top->state, token.symbol);
    if (!actions) {
      // It was taken for a keyword before the rules that end here were finished, and now it may be a name.
      if (!token.is_keyword || is_reserved(top->state, token.symbol)) return DIRECT_STOPPED;
      token = (DirectToken){sym_identifier, false, token.start, token.end, token.name};
      continue;
    }
    // A second action is only ever the shift of a repetition, which serves incremental parsing.
    TSParseAction action = ts_parse_actions[actions + 1].action;
    if (action.type == TSParseActionTypeReduce) {
      top = reduce(self, top, action);
    } else if (action.type == TSParseActionTypeShift) {
      Entry entry = {action.shift.state, false, token.start, token.end, 0, 0, token.name};
      if (ts_symbol_metadata[token.symbol].visible) make_visible(self, &entry, token.symbol);
      if (!action.shift.extra) {
        bool starts_item = top <= self->stack + 1 && look_up(self, top->state, ts_builtin_sym_end);
        if (starts_item) self->outcome.item_start = token.start;
        *++top = entry;
      }
      needs_token = true;
    } else {
      self->outcome.root = top->first;
      return DIRECT_SOUND;
    }
  }
}

uint32_t direct_workspace_size(void) { return sizeof(Workspace); }

const char *direct_symbol_name(uint32_t symbol) {
  return symbol < SYMBOL_COUNT + ALIAS_COUNT ? ts_symbol_names[symbol] : NULL;
}

const char *direct_field_name(uint32_t field) { return field == 0 ? "" : field <= FIELD_COUNT ? ts_field_names[field] : NULL; }

void direct_number_kind(void *workspace, uint32_t symbol, uint32_t kind) { ((Workspace *)workspace)->kinds[symbol] = kind; }

void direct_number_field(void *workspace, uint32_t field, uint32_t number) { ((Workspace *)workspace)->fields[field] = number; }

uint32_t direct_renumber_names(void *workspace) { return forget_if_full(&((Workspace *)workspace)->names); }

void direct_start(void *workspace, const uint16_t *text, uint32_t from, uint32_t to) {
  Workspace *self = workspace;
  start_lexer(&self->lexer, text, to);
  self->rereads_left = (int64_t)(to - from) * REREADS_PER_UNIT + FREE_REREADS;
}

const DirectOutcome *direct_parse(void *workspace, uint32_t from, const DirectEdit *edits, uint32_t edit_count,
                                  DirectNode *nodes, uint32_t node_count, uint32_t capacity) {
  Workspace *self = workspace;
  self->edit = edits;
  self->edits_end = edit_count ? edits + edit_count : edits;
  self->nodes = nodes;
  self->capacity = capacity;
  self->outcome = (DirectOutcome){.node_count = node_count, .item_start = from};
  self->outcome.status = run(self, from);
  return &self->outcome;
}

const DirectToken *direct_token(void *workspace, uint32_t state, uint32_t position) {
  Workspace *self = workspace;
  if (!read_token(self, state, position, &self->token)) self->token.symbol = DIRECT_NO_TOKEN;
  return &self->token;
}

uint32_t direct_action(void *workspace, uint32_t state, uint32_t symbol) {
  uint16_t actions = symbol < TOKEN_COUNT ? look_up(workspace, state, symbol) : 0;
  if (!actions) return symbol < TOKEN_COUNT && is_reserved(state, symbol) ? DIRECT_RESERVED : DIRECT_REFUSE;
  TSParseAction action = ts_parse_actions[actions + 1].action;
  if (action.type == TSParseActionTypeReduce) return DIRECT_REDUCE | action.reduce.child_count << 4 | action.reduce.symbol << 12;
  if (action.type != TSParseActionTypeShift) return DIRECT_ACCEPT;
  return action.shift.extra ? DIRECT_PASS : DIRECT_SHIFT | action.shift.state << 12;
}

uint32_t direct_state_after(void *workspace, uint32_t state, uint32_t rule) { return look_up(workspace, state, rule); }
