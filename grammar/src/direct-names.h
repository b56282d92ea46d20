// Numbers the words of the texts that direct.c reads. A few thousand make up nearly all of a code base, so the caller
// keeps one string for each number, and whether a word is a keyword is worked out once.
#pragma once

#include "tree_sitter/parser.h"

enum { MOST_NAMES = 1 << 16, NAME_SLOTS = MOST_NAMES * 2, NAME_UNITS = 1 << 20, LONGEST_NAME = 64, MOST_PROBES = 16 };

typedef struct {
  uint32_t start;
  uint16_t length;
  // The keyword that it spells, or else the identifier. 0 until that is known.
  TSSymbol symbol;
} Name;

typedef struct {
  uint32_t count, units_used;
  uint16_t slots[NAME_SLOTS];
  Name names[MOST_NAMES];
  uint16_t units[NAME_UNITS];
} Names;

static inline bool is_spelt(const Names *self, const Name *name, const uint16_t *word, uint32_t length) {
  if (name->length != length) return false;
  const uint16_t *known = &self->units[name->start];
  for (uint32_t at = 0; at < length; at++) {
    if (known[at] != word[at]) return false;
  }
  return true;
}

// 0 for a word that is too long, or for which there is no room.
static inline uint32_t number_of(Names *self, const uint16_t *word, uint32_t length) {
  if (length > LONGEST_NAME) return 0;
  uint32_t hash = 0;
  for (uint32_t at = 0; at < length; at++) hash = (hash ^ word[at]) * 0x01000193;
  hash ^= hash >> 15;
  for (unsigned probes = 0; probes < MOST_PROBES; probes++) {
    uint16_t *slot = &self->slots[(hash + probes) % NAME_SLOTS];
    if (*slot && is_spelt(self, &self->names[*slot], word, length)) return *slot;
    if (*slot) continue;
    if (self->count + 1 == MOST_NAMES || self->units_used + length > NAME_UNITS) return 0;
    *slot = ++self->count;
    self->names[*slot] = (Name){self->units_used, length, 0};
    for (uint32_t at = 0; at < length; at++) self->units[self->units_used++] = word[at];
    return *slot;
  }
  return 0;
}

// Returns whether it has done so.
static bool forget_if_full(Names *self) {
  if (self->count < MOST_NAMES / 8 * 7 && self->units_used < NAME_UNITS / 8 * 7) return false;
  self->count = self->units_used = 0;
  for (unsigned at = 0; at < NAME_SLOTS; at++) self->slots[at] = 0;
  return true;
}
