#include "engine/style/values/easing.h"

#include "engine/style/sheets/css_scanner.h"

#include <math.h>

static bool parse_steps(Slice inside, Easing *easing) {
    enum { START, JUMP_START, BOTH, NONE };
    double count = css_next(&inside).number;
    int jumps = css_take_delimiter(&inside, ',')
                    ? css_take_keyword_of(&inside, "start jump-start jump-both jump-none")
                    : -1;
    *easing = (Easing){.steps = (int)fmax(1, fmin(1e6, count)),
                       .jumps_at_start = jumps >= START && jumps <= BOTH,
                       .jumps_at_end = jumps < 0 || jumps == BOTH};
    return count >= 1;
}

/* The points of a linear() are passed over. */
bool easing_parse(Slice text, Easing *easing) {
    static const Easing named[] = {
        {0, 0, 1, 1, 0, false, false},         {0.25f, 0.1f, 0.25f, 1, 0, false, false},
        {0.42f, 0, 1, 1, 0, false, false},     {0, 0, 0.58f, 1, 0, false, false},
        {0.42f, 0, 0.58f, 1, 0, false, false}, {.steps = 1, .jumps_at_start = true},
        {.steps = 1, .jumps_at_end = true}};
    CssToken token = css_next(&text);
    int index = slice_word_index(token.text, "linear ease ease-in ease-out ease-in-out step-start step-end");
    if (index >= 0)
        *easing = named[index];
    if (index >= 0 || token.kind != CSS_FUNCTION)
        return index >= 0;
    if (slice_is(token.text, "steps"))
        return parse_steps(text, easing);
    float n[4];
    for (size_t i = 0; i < COUNT_OF(n); i++, css_take_delimiter(&text, ','))
        n[i] = (float)fmax(i % 2 ? -100 : 0, fmin(i % 2 ? 100 : 1, css_next(&text).number));
    *easing = (Easing){n[0], n[1], n[2], n[3], 0, false, false};
    return slice_is(token.text, "cubic-bezier");
}

static double along_curve(double first, double second, double t) {
    return 3 * (1 - t) * (1 - t) * t * first + 3 * (1 - t) * t * t * second + t * t * t;
}

double easing_apply(const Easing *easing, double share) {
    if (easing->steps) {
        double jumps = fmax(1, easing->steps - 1 + easing->jumps_at_start + easing->jumps_at_end);
        return fmin(1, (floor(share * easing->steps) + easing->jumps_at_start) / jumps);
    }
    if (share <= 0 || share >= 1 || (easing->x1 == easing->y1 && easing->x2 == easing->y2))
        return share;
    double t = 0.5;
    for (int halvings = 2; halvings < 24; halvings++)
        t += ldexp(along_curve(easing->x1, easing->x2, t) < share ? 1 : -1, -halvings);
    return along_curve(easing->y1, easing->y2, t);
}
