// The tokens that depend on lines or on a chosen delimiter. The scanner keeps no state.
#include "tree_sitter/parser.h"

enum Token {
  TERMINATOR,
  SQLPLUS_COMMAND,
  EXEC_COMMAND,
  UNKNOWN_LINE,
  SQL_END,
  Q_STRING_REST,
  TEXT_UNTIL_TERMINATOR,
  INLINE_CODE,
  ERROR_SENTINEL,
};

enum { WORD_CAPACITY = 32, DELIMITER_CAPACITY = 16, CTRL_Z = 0x1a };

// Words that start something which the grammar reads itself.
static const char *const GRAMMAR_WORDS[] = {
    "administer", "alter",    "analyze", "associate", "audit",     "begin",    "call",      "comment",
    "commit",     "create",   "declare", "delete",    "disassociate", "drop",  "explain",   "flashback",
    "function",   "grant",    "insert",  "lock",      "merge",     "noaudit",  "package",   "procedure",
    "purge",      "rename",   "revoke",  "rollback",  "savepoint", "select",   "trigger",   "truncate",
    "type",       "update",   "with",    NULL,
};

// SQL*Plus and SQLcl commands. What follows a `|` may be cut short.
static const char *const COMMANDS[] = {
    "acc|ept",   "alias",      "apex",     "archive",  "attr|ibute", "bre|ak",   "bti|tle",  "cd",
    "cl|ear",    "col|umn",    "comp|ute", "conn|ect", "copy",       "ctas",     "ddl",      "def|ine",
    "desc|ribe", "disc|onnect", "ed|it",   "exit",     "get",        "help",     "hist|ory", "ho|st",
    "info|rmation", "lb",      "liquibase", "l|ist",   "load",       "passw|ord", "pau|se",  "pri|nt",
    "pro|mpt",   "quit",       "recover",  "rem|ark",  "repf|ooter", "reph|eader", "r|un",   "sav|e",
    "set",       "sho|w",      "shutdown", "soda",     "spo|ol",     "sta|rt",   "startup",  "store",
    "timi|ng",   "tti|tle",    "undef|ine", "unload",  "var|iable",  "whenever", "xquery",   NULL,
};

// More of them, whose names are also likely names of variables and routines.
static const char *const RARER_COMMANDS[] = {
    "app|end",  "arg|ument",       "awr",     "background",   "bg",       "blockchain_table", "bridge",  "certificate",
    "cha|nge",  "cloudstorage",    "cm",      "codescan",     "connmgr",  "cs",               "datapump", "dbccred",
    "del",      "dg",              "diff",    "dp",           "find",     "format",           "inp|ut",  "immutable_table",
    "jobs",     "migrateadvisor",  "mkstore", "mle",          "modeler",  "net",              "oci",     "oerr",
    "orapki",   "ping",            "proj|ect", "pwd",         "repeat",   "reserved_words",   "rest",    "script",
    "secret",   "sshtunnel",       "tnsping", "tosub",        "vault",    "version",          "wait4",   "which",
    NULL,
};

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }
static bool is_line_break(int32_t c) { return c == '\n' || c == '\r'; }
static bool at_line_end(TSLexer *lexer) { return lexer->eof(lexer) || is_line_break(lexer->lookahead); }

static bool is_blank(int32_t c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == CTRL_Z || c == 0xa0 || c == 0xfeff ||
         c == 0x3000 || (c >= 0x2000 && c <= 0x200b);
}

static bool is_word_part(int32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '$' || c == '#';
}

static bool emit(TSLexer *lexer, enum Token token) {
  lexer->mark_end(lexer);
  lexer->result_symbol = token;
  return true;
}

// Returns whether it passed a line break.
static bool skip_space(TSLexer *lexer) {
  bool new_line = false;
  while (is_blank(lexer->lookahead) || is_line_break(lexer->lookahead)) {
    new_line |= is_line_break(lexer->lookahead);
    lexer->advance(lexer, true);
  }
  return new_line;
}

static void pass_blanks(TSLexer *lexer) {
  while (is_blank(lexer->lookahead)) advance(lexer);
}

static void read_word(TSLexer *lexer, char word[WORD_CAPACITY]) {
  size_t length = 0;
  for (; is_word_part(lexer->lookahead); advance(lexer)) {
    int32_t c = lexer->lookahead;
    if (length < WORD_CAPACITY - 1) word[length++] = (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
  }
  word[length] = '\0';
}

static bool spells(const char *word, const char *pattern) {
  bool may_stop = false;
  for (; *pattern; pattern++) {
    if (*pattern == '|') may_stop = true;
    else if (*word == '\0') return may_stop;
    else if (*word++ != *pattern) return false;
  }
  return *word == '\0';
}

static bool is_listed(const char *word, const char *const *patterns) {
  for (; *patterns; patterns++) {
    if (spells(word, *patterns)) return true;
  }
  return false;
}

static void pass_line_break(TSLexer *lexer) {
  if (lexer->lookahead == '\r') advance(lexer);
  if (lexer->lookahead == '\n') advance(lexer);
}

// A hyphen at the end of a line continues a command; a row of them is decoration. Returns the last character.
static int32_t read_line(TSLexer *lexer, bool may_continue) {
  int32_t last = 0, before_last = 0;
  for (;;) {
    for (; !at_line_end(lexer); advance(lexer)) {
      if (is_blank(lexer->lookahead)) continue;
      before_last = last;
      last = lexer->lookahead;
    }
    if (!may_continue || last != '-' || before_last == '-' || lexer->eof(lexer)) return last;
    last = 0;
    pass_line_break(lexer);
  }
}

// EXEC also runs on while a bracket is open, as SQLcl allows, but never past a semicolon's line.
static void read_exec(TSLexer *lexer) {
  int depth = 0;
  bool in_string = false;
  for (;;) {
    int32_t last = 0;
    bool in_comment = false;
    for (; !at_line_end(lexer); advance(lexer)) {
      int32_t c = lexer->lookahead;
      if (in_comment || is_blank(c)) continue;
      if (c == '\'') in_string = !in_string;
      if (!in_string) {
        depth += (c == '(') - (c == ')');
        in_comment = c == '-' && last == '-';
      }
      last = in_comment ? ' ' : c;
    }
    bool continues = last == '-' || (depth > 0 && last != ';' && last != 0);
    if (!continues || lexer->eof(lexer)) return;
    pass_line_break(lexer);
  }
}

// At a slash: is it alone on the rest of its line?
static bool read_lone_slash(TSLexer *lexer) {
  advance(lexer);
  pass_blanks(lexer);
  return at_line_end(lexer);
}

// After SET: these few are SQL, and the rest belong to SQL*Plus.
static bool sets_session_state(TSLexer *lexer) {
  static const char *const SUBJECTS[] = {"transaction", "constraint|s", "role", NULL};
  char word[WORD_CAPACITY];
  pass_blanks(lexer);
  read_word(lexer, word);
  return is_listed(word, SUBJECTS);
}

// After a word: does `.name`, `(`, `%` or `:=` follow, as in PL/SQL that has strayed out of its block?
static bool continues_as_code(TSLexer *lexer) {
  if (lexer->lookahead == '.') return true;
  pass_blanks(lexer);
  return lexer->lookahead == '(' || lexer->lookahead == '%' || lexer->lookahead == ':';
}

// Reads a command of several lines: up to a lone slash or, if `semicolon_ends`, through a line that ends in a semicolon.
static bool read_lines(TSLexer *lexer, bool semicolon_ends) {
  for (;;) {
    int32_t last = read_line(lexer, false);
    emit(lexer, SQLPLUS_COMMAND);
    if ((semicolon_ends && last == ';') || lexer->eof(lexer)) return true;
    pass_line_break(lexer);
    pass_blanks(lexer);
    if (lexer->lookahead == '/' && read_lone_slash(lexer)) return true;
  }
}

// `ALIAS name=` defines a statement, a block or a script. The command's other forms take one line.
static bool read_alias(TSLexer *lexer) {
  static const char *const ENDED_BY_SLASH[] = {"begin", "declare", "script", NULL};
  while (!at_line_end(lexer) && lexer->lookahead != '=') advance(lexer);
  if (at_line_end(lexer)) return emit(lexer, SQLPLUS_COMMAND);
  do advance(lexer);
  while (is_blank(lexer->lookahead) || is_line_break(lexer->lookahead));
  char word[WORD_CAPACITY];
  read_word(lexer, word);
  return read_lines(lexer, !is_listed(word, ENDED_BY_SLASH));
}

// After a dot: a Forms library names the libraries that it uses in lines such as `.attach LIBRARY base END NOCONFIRM`.
static void read_attach(TSLexer *lexer) {
  char word[WORD_CAPACITY];
  read_word(lexer, word);
  if (!spells(word, "attach")) return;
  read_line(lexer, false);
  emit(lexer, SQLPLUS_COMMAND);
}

static bool scan_script_item(TSLexer *lexer) {
  skip_space(lexer);
  int32_t first = lexer->lookahead;
  if (lexer->eof(lexer) || first == ';' || first == '(' || first == '<') return false;
  if (first == '/' || first == '.') {
    advance(lexer);
    if (lexer->lookahead == '*') return false;
    emit(lexer, TERMINATOR);
    if (first == '.') read_attach(lexer);
    return true;
  }
  if (first == '-') {
    advance(lexer);
    if (lexer->lookahead == '-') return false;
  }
  char word[WORD_CAPACITY];
  read_word(lexer, word);
  if (first != '-' && is_listed(word, GRAMMAR_WORDS)) return false;
  static const char *const DIRECTIVES[] = {"$if", "$elsif", "$else", "$end", "$error", NULL};
  if (is_listed(word, DIRECTIVES)) return false;
  if (spells(word, "set") && sets_session_state(lexer)) return false;
  if (spells(word, "exec|ute")) {
    read_exec(lexer);
    return emit(lexer, EXEC_COMMAND);
  }
  if (spells(word, "alias")) return read_alias(lexer);
  bool is_rarer = is_listed(word, RARER_COMMANDS) && !continues_as_code(lexer);
  // SCRIPT without a file's name is followed by JavaScript.
  if (spells(word, "xquery") || (is_rarer && spells(word, "script") && at_line_end(lexer))) return read_lines(lexer, false);
  if (is_rarer && spells(word, "bridge") && !at_line_end(lexer)) return read_lines(lexer, true);
  bool is_remark = first == '#' || spells(word, "rem|ark");
  bool has_sign = first == '@' || first == '!' || first == '&' || first == '$';
  bool is_command = is_remark || has_sign || is_rarer || is_listed(word, COMMANDS);
  read_line(lexer, is_command && !is_remark);
  return emit(lexer, is_command ? SQLPLUS_COMMAND : UNKNOWN_LINE);
}

// Looks ahead for the file's end, or a line with a lone slash, CREATE OR REPLACE or ALTER TYPE; optionally for a block too.
static bool precedes_new_command(TSLexer *lexer, bool blocks_count) {
  static const char *const BLOCK_WORDS[] = {"declare", "begin", "exec", NULL};
  bool new_line = false;
  for (; is_blank(lexer->lookahead) || is_line_break(lexer->lookahead); advance(lexer)) {
    new_line |= is_line_break(lexer->lookahead);
  }
  if (lexer->eof(lexer)) return true;
  if (!new_line) return false;
  if (lexer->lookahead == '/') return read_lone_slash(lexer);
  char word[WORD_CAPACITY];
  read_word(lexer, word);
  // DBMS_METADATA puts an evolved type's ALTER TYPE straight after its CREATE.
  const char *second = spells(word, "create") ? "or" : spells(word, "alter") ? "type" : NULL;
  if (!second && !(blocks_count && is_listed(word, BLOCK_WORDS))) return false;
  pass_blanks(lexer);
  read_word(lexer, word);
  // ALTER TABLESPACE has a BEGIN BACKUP.
  return second ? spells(word, second) : !spells(word, "backup");
}

// An empty token that ends SQL which has no semicolon, so that it cannot swallow the next command.
static bool scan_sql_end(TSLexer *lexer) { return emit(lexer, SQL_END) && precedes_new_command(lexer, true); }

static int32_t closing_of(int32_t opening) {
  switch (opening) {
  case '[': return ']';
  case '{': return '}';
  case '(': return ')';
  case '<': return '>';
  default: return opening;
  }
}

static bool scan_q_string_rest(TSLexer *lexer) {
  if (lexer->eof(lexer)) return false;
  int32_t closing = closing_of(lexer->lookahead);
  advance(lexer);
  while (!lexer->eof(lexer)) {
    bool may_close = lexer->lookahead == closing;
    advance(lexer);
    if (may_close && lexer->lookahead == '\'') {
      advance(lexer);
      return emit(lexer, Q_STRING_REST);
    }
  }
  return false;
}

// Wrapped code or Java source. It ends at a lone slash, or where the next CREATE OR REPLACE starts a line.
static bool scan_text_until_terminator(TSLexer *lexer) {
  for (;;) {
    read_line(lexer, false);
    emit(lexer, TEXT_UNTIL_TERMINATOR);
    if (precedes_new_command(lexer, false)) return true;
  }
}

// JavaScript between a delimiter and its mirror image, such as {{ and }}.
static bool scan_inline_code(TSLexer *lexer) {
  skip_space(lexer);
  int32_t closing[DELIMITER_CAPACITY];
  size_t length = 0;
  if (lexer->lookahead == '\'') return false;
  while (!at_line_end(lexer) && !is_blank(lexer->lookahead) && !is_word_part(lexer->lookahead)) {
    if (length == DELIMITER_CAPACITY) return false;
    closing[length++] = closing_of(lexer->lookahead);
    advance(lexer);
  }
  if (length == 0) return false;
  for (size_t matched = 0; !lexer->eof(lexer);) {
    if (lexer->lookahead == closing[length - 1 - matched]) matched++;
    else matched = lexer->lookahead == closing[length - 1];
    advance(lexer);
    if (matched == length) return emit(lexer, INLINE_CODE);
  }
  return false;
}

// After an error, a lone slash lets the parser start afresh.
static bool scan_recovery(TSLexer *lexer) {
  bool new_line = skip_space(lexer);
  return new_line && lexer->lookahead == '/' && read_lone_slash(lexer) && emit(lexer, TERMINATOR);
}

bool tree_sitter_plsql_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  (void)payload;
  if (valid[ERROR_SENTINEL]) return scan_recovery(lexer);
  if (valid[Q_STRING_REST]) return scan_q_string_rest(lexer);
  if (valid[TEXT_UNTIL_TERMINATOR]) return scan_text_until_terminator(lexer);
  if (valid[INLINE_CODE]) return scan_inline_code(lexer);
  if (valid[SQLPLUS_COMMAND]) return scan_script_item(lexer);
  return valid[SQL_END] && scan_sql_end(lexer);
}

void *tree_sitter_plsql_external_scanner_create(void) { return NULL; }

void tree_sitter_plsql_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_plsql_external_scanner_serialize(void *payload, char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_plsql_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
