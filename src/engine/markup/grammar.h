/* Grammars: what each element may contain, and which tags to supply when a token is rejected.
 * docs/markup.md describes the file format; assets/grammars/ holds the ones that ship. */
#pragma once

#include "base/diagnostics.h"
#include "base/limits.h"

typedef uint16_t Symbol;
enum {
    SYMBOL_OTHER, /* <*>, any element that the grammar does not name */
    SYMBOL_PCDATA,
    SYMBOL_WHITESPACE,
    SYMBOL_EOF,
    SYMBOL_DOCUMENT,
    SYMBOL_FOREIGN, /* an element inside SVG or MathML */
    SYMBOL_BRIDGE,  /* one of those that holds HTML again */
    SYMBOL_FIRST_NAMED,
};

typedef struct {
    uint32_t bits[LIMIT_GRAMMAR_SYMBOLS / 32];
} SymbolSet;

static inline bool symbol_set_has(const SymbolSet *set, Symbol symbol) {
    return set->bits[symbol / 32] >> (symbol % 32) & 1;
}

/* In the order of their words in TRAIT_WORDS. */
typedef enum {
    TRAIT_EMPTY = 1 << 0,
    TRAIT_STRUCTURAL = 1 << 1,
    TRAIT_RCDATA = 1 << 2,
    TRAIT_CDATA = 1 << 3,
    TRAIT_SCRIPT = 1 << 4,
    TRAIT_PLAINTEXT = 1 << 5,
    TRAIT_PREFORMATTED = 1 << 6,
    TRAIT_BLOCK = 1 << 7,
    TRAIT_OPTIONAL_END = 1 << 8,
    TRAIT_FORMATTING = 1 << 9,
    TRAIT_SPECIAL = 1 << 10,
    TRAIT_MARKER = 1 << 11,
    TRAIT_FOSTERING = 1 << 12,
    TRAIT_SEALED = 1 << 13,
    TRAIT_RESUMABLE = 1 << 14,
    TRAIT_HEADING = 1 << 15,
    TRAIT_FOREIGN = 1 << 16,
    TRAIT_BRIDGE = 1 << 17,
    TRAIT_NATIVE = 1 << 18,
    TRAIT_UNNESTED = 1 << 19,
    TRAIT_TOGGLING = 1 << 20,
    TRAIT_SUBSTANTIAL = 1 << 21,
    TRAITS_RAW = TRAIT_RCDATA | TRAIT_CDATA | TRAIT_SCRIPT | TRAIT_PLAINTEXT,
} Trait;
#define TRAIT_WORDS \
    "empty structural rcdata cdata script plaintext preformatted block optional-end formatting special marker fostering sealed resumable heading foreign bridge native unnested toggling substantial"

typedef struct {
    uint8_t count;
    Symbol tags[LIMIT_GRAMMAR_RUBIES];
} Rubies;

typedef struct {
    Slice name;
    uint32_t traits;
    /* Each child element moves its parent on a step; the last step repeats. */
    uint8_t last_step;
    SymbolSet content[LIMIT_GRAMMAR_STEPS];
    SymbolSet yields_to, end_stops_at;
    /* One bit for each "excludes" statement. */
    uint32_t imposes, lifts, barred_by;
    Rubies rubies, end_rubies;
    Symbol means, replaces;
} SymbolRule;

typedef struct {
    SymbolRule *rules;
    Symbol count;
    uint32_t standards_only; /* the exclusions that quirks mode drops */
    Slice spellings;         /* foreign names in their proper letter case, separated by spaces */
} Grammar;

/* Reads `source`. One that says nothing of content only changes the lists and rubies of `base`,
 * which may be NULL. The sources must outlive the grammar. False after reporting an error. */
bool grammar_parse(Grammar *grammar, Source *source, Source *base, Arena *arena,
                   const Diagnostics *diagnostics);
