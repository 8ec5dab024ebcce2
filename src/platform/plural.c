#include "platform/plural.h"

typedef struct {
    Slice rest;
    int64_t n;
} Rule;

static bool cut(Rule *rule, Slice sign) {
    rule->rest = slice_trim_start(rule->rest);
    bool is_there = slice_equal(slice_head(rule->rest, sign.length), sign);
    rule->rest = slice_skip(rule->rest, is_there ? sign.length : 0);
    return is_there;
}

static int64_t choice(Rule *rule);

static int64_t operand(Rule *rule) {
    double number = 0;
    if (cut(rule, SLICE("n")))
        return rule->n;
    if (!cut(rule, SLICE("(")))
        return slice_cut_number(&rule->rest, &number) ? (int64_t)number : 0;
    int64_t value = choice(rule);
    cut(rule, SLICE(")"));
    return value;
}

/* The operators go from the loosest to the tightest, which is tried first: so "<=" is not taken for "<". */
static int64_t operation(Rule *rule, int level) {
    Slice sign = slice_word_at("|| && == != < > <= >= %", level);
    if (!sign.length)
        return operand(rule);
    int64_t left = operation(rule, level + 1);
    while (cut(rule, sign)) {
        int64_t right = operation(rule, level + 1);
        const int64_t results[] = {left || right, left && right,  left == right,
                                   left != right, (left < right), (left > right),
                                   left <= right, left >= right,  right ? left % right : 0};
        left = results[level];
    }
    return left;
}

static int64_t choice(Rule *rule) {
    int64_t condition = operation(rule, 0);
    if (!cut(rule, SLICE("?")))
        return condition;
    int64_t first = choice(rule);
    cut(rule, SLICE(":"));
    int64_t second = choice(rule);
    return condition ? first : second;
}

int64_t plural_form(Slice rule, int64_t n) {
    enum { LONGEST = 400 }; /* which bounds the recursion */
    return choice(&(Rule){slice_head(rule, LONGEST), n});
}
