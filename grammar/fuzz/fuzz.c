// Feeds arbitrary text to the direct parser, the lexer and the scanner, under libFuzzer and the sanitizers.
#include "direct.c"

#include <assert.h>

// A byte above 127 stands for one of these. facts.js reads the inputs in the same way.
static const uint16_t BEYOND_ASCII[] = {0xa0, 0xe9, 0x2003, 0x3000, 0xd83d, 0xde00, 0xfeff, 0xffff};

static void check_nodes(const DirectNode *nodes, uint32_t count, uint32_t length) {
  for (const DirectNode *node = nodes + 1; node < nodes + count; node++) {
    assert(node->start <= node->end && node->end <= length);
    uint32_t reached = node->start;
    for (uint32_t child = node->first_child; child; child = nodes[child].next_sibling) {
      assert(child < count && nodes[child].start >= reached && nodes[child].end <= node->end);
      reached = nodes[child].end;
    }
  }
}

// tree-sitter's runtime also calls the scanner while it recovers from an error, in states that sound text never reaches.
static void scan_in_every_state(const uint16_t *text, uint32_t length, uint32_t from) {
  DirectLexer lexer;
  start_lexer(&lexer, text, length);
  for (size_t state = 1; state < sizeof ts_external_scanner_states / sizeof *ts_external_scanner_states; state++) {
    if (tree_sitter_plsql_external_scanner_scan(NULL, lexer_at(&lexer, from), ts_external_scanner_states[state])) {
      assert(from <= lexer.token_start && lexer.token_start <= lexer.token_end && lexer.token_end <= length);
    }
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static Workspace workspace;
  uint32_t length = (uint32_t)size;
  // Sometimes too few, so that running out is tried as well.
  uint32_t capacity = length % 8 ? length * 2 + 64 : length / 4 + 1;
  uint16_t *text = malloc(length * sizeof *text);
  DirectNode *nodes = malloc(capacity * sizeof *nodes);
  for (uint32_t at = 0; at < length; at++) text[at] = data[at] < 128 ? data[at] : BEYOND_ASCII[data[at] % 8];

  direct_renumber_names(&workspace);
  direct_start(&workspace, text, 0, length);
  const DirectOutcome *outcome = direct_parse(&workspace, 0, NULL, 0, nodes, 1, capacity);
  assert(outcome->item_start <= outcome->stopped_at && outcome->stopped_at <= length);
  if (outcome->status == DIRECT_SOUND) check_nodes(nodes, outcome->node_count, length);
  else scan_in_every_state(text, length, outcome->stopped_at);
  free(nodes);
  free(text);
  return 0;
}
