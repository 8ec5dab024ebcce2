/* Thompson's construction, run by keeping every live state at once.
 *
 *   choice:   sequence ("|" sequence)*
 *   sequence: (atom ("*" | "+" | "?")*)*
 *   atom:     "(" choice ")" | "[" set "]" | "\" any | any
 */
#include "engine/style/sheets/pattern.h"

#include "base/limits.h"

/* A state with a test passes one byte on to `next`; one without leads to `next` and `other` at no cost. */
typedef struct {
    Slice test;
    uint16_t next, other;
} State;

typedef struct {
    uint16_t entry, exit;
} Piece;

enum { MOST_STATES = 4 * LIMIT_PATTERN_BYTES + 8 };

typedef struct {
    State states[MOST_STATES]; /* state 0 stands for none */
    uint16_t count;
    Slice rest;
    bool malformed;
} Machine;

static uint16_t add_state(Machine *machine, Slice test, uint16_t next, uint16_t other) {
    machine->states[++machine->count] = (State){test, next, other};
    return machine->count;
}

static bool take(Machine *machine, char byte) {
    if (!machine->rest.length || machine->rest.data[0] != byte)
        return false;
    machine->rest = slice_skip(machine->rest, 1);
    return true;
}

static Piece parse_choice(Machine *machine);

static Piece parse_atom(Machine *machine) {
    if (take(machine, '(')) {
        Piece inner = parse_choice(machine);
        machine->malformed |= !take(machine, ')');
        return inner;
    }
    Slice rest = machine->rest;
    size_t length = rest.data[0] == '\\' ? 2 : 1;
    if (rest.data[0] == '[') {
        size_t first_member_end = slice_starts_with(rest, "[^") ? 3 : 2;
        length = first_member_end + slice_find_byte(slice_skip(rest, first_member_end), ']') + 1;
    }
    machine->malformed |= length > rest.length;
    machine->rest = slice_skip(rest, length);
    uint16_t exit = add_state(machine, (Slice){0}, 0, 0);
    return (Piece){add_state(machine, slice_head(rest, length), exit, 0), exit};
}

static Piece parse_sequence(Machine *machine) {
    uint16_t entry = add_state(machine, (Slice){0}, 0, 0), exit = entry;
    while (machine->rest.length && machine->rest.data[0] != '|' && machine->rest.data[0] != ')') {
        Piece piece = parse_atom(machine);
        for (char repeat; machine->rest.length && strchr("*+?", repeat = machine->rest.data[0]) &&
                          take(machine, repeat);) {
            uint16_t after = add_state(machine, (Slice){0}, 0, 0),
                     fork = add_state(machine, (Slice){0}, piece.entry, after);
            machine->states[piece.exit].next = repeat == '?' ? after : fork;
            piece = (Piece){repeat == '+' ? piece.entry : fork, after};
        }
        machine->states[exit].next = piece.entry;
        exit = piece.exit;
    }
    return (Piece){entry, exit};
}

static Piece parse_choice(Machine *machine) {
    Piece choice = parse_sequence(machine);
    while (take(machine, '|')) {
        Piece other = parse_sequence(machine);
        machine->states[other.exit].next = choice.exit;
        choice.entry = add_state(machine, (Slice){0}, choice.entry, other.entry);
        choice.exit = machine->states[choice.exit].next = add_state(machine, (Slice){0}, 0, 0);
    }
    return choice;
}

static bool passes(Slice test, char byte) {
    byte = ascii_lower(byte);
    if (test.data[0] != '[')
        return slice_is(test, ".") || (!slice_is(test, "^") && !slice_is(test, "$") &&
                                       ascii_lower(test.data[test.length - 1]) == byte);
    bool negated = test.data[1] == '^';
    for (size_t i = 1 + (size_t)negated; i + 1 < test.length; i++) {
        char low = ascii_lower(test.data[i]);
        if (i + 3 < test.length && test.data[i + 1] == '-')
            i += 2;
        if (byte >= low && byte <= ascii_lower(test.data[i]))
            return !negated;
    }
    return negated;
}

static void enter(const Machine *machine, bool *live, uint16_t index, bool at_start, bool at_end) {
    if (!index || live[index])
        return;
    live[index] = true;
    const State *state = &machine->states[index];
    if (state->test.length && !(at_start && slice_is(state->test, "^")) &&
        !(at_end && slice_is(state->test, "$")))
        return;
    enter(machine, live, state->next, at_start, at_end);
    enter(machine, live, state->other, at_start, at_end);
}

bool pattern_matches(Slice pattern, Slice text) {
    if (pattern.length > LIMIT_PATTERN_BYTES)
        return false;
    Machine machine = {.rest = pattern};
    Piece whole = parse_choice(&machine);
    if (machine.malformed || machine.rest.length)
        return false;
    bool live[MOST_STATES] = {0};
    for (size_t at = 0;; at++) {
        enter(&machine, live, whole.entry, at == 0, at == text.length);
        if (live[whole.exit] || at == text.length)
            return live[whole.exit];
        bool next[MOST_STATES] = {0};
        for (uint16_t i = 1; i <= machine.count; i++)
            if (live[i] && machine.states[i].test.length && passes(machine.states[i].test, text.data[at]))
                enter(&machine, next, machine.states[i].next, false, at + 1 == text.length);
        memcpy(live, next, sizeof live);
    }
}
