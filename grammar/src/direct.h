// Runs the tables and the lexer that tree-sitter generated, straight into a flat list of nodes.
// tree-sitter's runtime also keeps what ambiguity and editing need, which takes most of its time.
// src/syntax/plsql/parse-tables.ts reads these structures. At a fault, its caller steps through the tables itself to find
// the edits that let the parse go on.
#pragma once

#include <stdint.h>

#define EXPORTED __attribute__((visibility("default")))

// Nodes are known by their place in the list, and 0 stands for "none".
// Comments and other extras are in the list, in order, and are nobody's child.
typedef struct {
  uint16_t kind;
  // What it is to its parent, or 0.
  uint16_t field;
  uint32_t start;
  uint32_t end;
  uint32_t first_child;
  uint32_t next_sibling;
  // For a word: a number that is the same for words that are spelt alike, or 0.
  uint32_t name;
} DirectNode;

// The text from `start` to `end`, which may be empty, is read as one token, or is passed over if `symbol` is 0.
typedef struct {
  uint32_t symbol;
  uint32_t start, end;
} DirectEdit;

enum { DIRECT_NO_TOKEN = 0xffff };

typedef struct {
  uint32_t symbol;
  // It would be an identifier where the keyword makes no sense.
  uint32_t is_keyword;
  uint32_t start, end;
  uint32_t name;
} DirectToken;

typedef enum { DIRECT_SOUND, DIRECT_STOPPED, DIRECT_TOO_DEEP } DirectStatus;

typedef struct {
  uint32_t status;
  uint32_t node_count;
  uint32_t root;
  // Where it stopped, and where the last item of the top level began.
  uint32_t stopped_at;
  uint32_t item_start;
} DirectOutcome;

// The lowest four bits of an action. Bits 4 to 11 count a rule's children. The rest are the next state, or the rule.
typedef enum { DIRECT_REFUSE, DIRECT_RESERVED, DIRECT_PASS, DIRECT_SHIFT, DIRECT_REDUCE, DIRECT_ACCEPT } DirectAction;

// The caller provides this many zeroed bytes as `workspace`, and may use them for any number of parses.
EXPORTED uint32_t direct_workspace_size(void);

// NULL past the last one.
EXPORTED const char *direct_symbol_name(uint32_t symbol);
EXPORTED const char *direct_field_name(uint32_t field);

// The numbers that nodes get. Several symbols share a name, and the caller has kinds and fields of its own.
EXPORTED void direct_number_kind(void *workspace, uint32_t symbol, uint32_t kind);
EXPORTED void direct_number_field(void *workspace, uint32_t field, uint32_t number);

// Returns whether the numbers of words start afresh, which they do once there are many.
EXPORTED uint32_t direct_renumber_names(void *workspace);

// Sets the text for the calls below. It is UTF-16, and offsets count its code units from its start.
EXPORTED void direct_start(void *workspace, const uint16_t *text, uint32_t from, uint32_t to);

// Adds to the `node_count` nodes that are there. The edits are in order.
EXPORTED const DirectOutcome *direct_parse(void *workspace, uint32_t from, const DirectEdit *edits, uint32_t edit_count,
                                           DirectNode *nodes, uint32_t node_count, uint32_t capacity);

// Single steps, which make no nodes.
EXPORTED const DirectToken *direct_token(void *workspace, uint32_t state, uint32_t position);
EXPORTED uint32_t direct_action(void *workspace, uint32_t state, uint32_t symbol);
EXPORTED uint32_t direct_state_after(void *workspace, uint32_t state, uint32_t rule);
