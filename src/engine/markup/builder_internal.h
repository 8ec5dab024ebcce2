/* The builder's state, shared by its files:
 *   builder.c             what to do with each token
 *   builder_stack.c       the open elements, and making nodes
 *   builder_rubies.c      finding a place for a rejected token
 *   builder_formatting.c  misnested formatting tags
 *   builder_sml.c         SML's strictness */
#pragma once

#include "engine/markup/builder.h"
#include "engine/markup/lexer.h"

typedef struct {
    NodeId node;
    Name name; /* as end tags spell it */
    Symbol symbol;
    uint8_t step;
    bool resumed;        /* reopened for one late child */
    uint32_t exclusions; /* those in force inside it */
} OpenElement;

enum {
    /* One token may still bring its rubies after the depth has been checked. */
    STACK_CAPACITY = LIMIT_TREE_DEPTH + LIMIT_GRAMMAR_RUBIES + 4,
    FORMATTING_CAPACITY = LIMIT_FORMATTING_ELEMENTS + STACK_CAPACITY,
};

typedef struct {
    Tree *tree;
    BuildOptions options;
    Lexer lexer;
    const char *position; /* of the current token */
    Name symbol_names[LIMIT_GRAMMAR_SYMBOLS];

    OpenElement stack[STACK_CAPACITY]; /* [0] is the document */
    int top;
    uint32_t exclusion_mask;

    /* Formatting elements that carry on after their parent ends; 0 marks a cell's edge. */
    NodeId formatting[FORMATTING_CAPACITY];
    int formatting_count;

    NodeId comment_parent; /* set after </body> or </html>, until content resumes */
    bool drops_newline, has_substance, has_doctype, reported_depth, failed;
} Builder;

static inline const SymbolRule *builder_rule(const Builder *builder, Symbol symbol) {
    return &builder->options.grammar->rules[symbol];
}
static inline OpenElement *builder_current(Builder *builder) {
    return &builder->stack[builder->top];
}
static inline bool builder_open_is(const Builder *builder, int level, uint32_t traits) {
    return builder_rule(builder, builder->stack[level].symbol)->traits & traits;
}
static inline NameEntry *builder_name_entry(const Builder *builder, Name name) {
    return names_entry(&builder->tree->names, name);
}

/* builder_stack.c. A NodeId of 0 means that the pool is full, which also stops the lexer. */
NodeId builder_new_node(Builder *builder, NodeKind kind);
NodeId builder_clone(Builder *builder, NodeId element);
Name builder_intern(Builder *builder, Slice name);
Slice builder_decode(Builder *builder, Slice text, bool in_attribute);
/* Gives `element` those of the token's attributes that it lacks. */
void builder_add_attributes(Builder *builder, NodeId element, const Token *token);
/* Appends to the open element at `level` or, if that is a table with no place for it, before the table. */
void builder_insert(Builder *builder, int level, NodeId node, Symbol symbol);
void builder_push(Builder *builder, NodeId element, Name name, Symbol symbol);
typedef enum { END_WRITTEN, END_SUPPLIED } EndKind;
void builder_pop(Builder *builder, EndKind kind);
/* Ends the element at `level`, supplying the end tags of those inside it. */
void builder_pop_through(Builder *builder, int level, EndKind kind);
/* Takes the entry at `level` out of the stack, or puts one in, leaving the others open. */
void builder_remove_open(Builder *builder, int level);
void builder_insert_open(Builder *builder, int level, OpenElement open);
/* The level of an open element, or 0. */
int builder_level_of(const Builder *builder, NodeId element);

/* builder_rubies.c */
bool builder_contains(const Builder *builder, int level, Symbol symbol);
static inline bool builder_accepts(const Builder *builder, int level, Symbol symbol) {
    const OpenElement *open = &builder->stack[level];
    const SymbolRule *rule = builder_rule(builder, open->symbol);
    return symbol_set_has(&rule->content[open->step], symbol) && !symbol_set_has(&rule->yields_to, symbol) &&
           !(open->exclusions & builder_rule(builder, symbol)->barred_by);
}
/* Supplies start and end tags until `symbol` can be inserted. False when it is cruft. */
bool builder_make_room(Builder *builder, Symbol symbol, const Rubies *rubies);
void builder_supply_start_tag(Builder *builder, Symbol symbol);

/* builder_formatting.c */
void formatting_remember(Builder *builder, NodeId element_or_marker);
void formatting_clear_to_marker(Builder *builder);
void formatting_reopen(Builder *builder);
/* Handles a formatting element's end tag. False when it is an ordinary end tag after all. */
bool formatting_end(Builder *builder, Name name);
/* Ends an earlier element of this name, as a second <a> does the first. */
void formatting_end_earlier(Builder *builder, Name name);

/* builder_sml.c. Each reports the fault and stops the parse. */
bool sml_check_token(Builder *builder, const Token *token);
void sml_check_end_of_file(Builder *builder);
