#include "engine/layout/contexts/grid.h"

#include <math.h>

enum { UNLIMITED = -1, MOST_ROUNDS = 32 };

typedef struct {
    Grid *grid;
    int axis;
    GridTrack *tracks, *end;
    Length whole, gap;
} Sizer;

static bool is_flexible(const GridTrack *track) {
    return track->most.kind == DIMENSION_NUMBER && !track->is_collapsed;
}

/* A percentage of a size that is not known yet counts as auto. */
static bool is_fixed(const Sizer *sizer, Dimension size) {
    return size.kind == DIMENSION_FIXED || (size.kind == DIMENSION_PERCENT && sizer->whole != INDEFINITE);
}

static double sum_of(const Sizer *sizer, const GridTrack *first, const GridTrack *end, bool counts_limits) {
    double sum = -sizer->gap;
    for (const GridTrack *track = first; track < end; track++)
        sum += track->is_collapsed
                   ? 0
                   : (double)sizer->gap + (counts_limits ? int_max(track->size, track->limit) : track->size);
    return fmax(0, sum);
}

/* The passes of 11.5: which of a track's sizes grows, and to which of the item's. */
typedef enum {
    GROW_LEAST,
    GROW_TO_MIN,
    GROW_TO_MAX,
    GROW_LIMIT_TO_MIN,
    GROW_LIMIT_TO_MAX,
    GROW_COUNT
} Growth;

static bool takes_part(const Sizer *sizer, const GridTrack *track, Growth growth, bool only_flexible) {
    if (only_flexible && !is_flexible(track))
        return false;
    if (growth >= GROW_LIMIT_TO_MIN)
        return !is_flexible(track) && (track->fits_content || !is_fixed(sizer, track->most)) &&
               (growth == GROW_LIMIT_TO_MIN || track->most.kind != DIMENSION_MIN_CONTENT);
    return growth == GROW_LEAST
               ? !is_fixed(sizer, track->least)
               : track->least.kind >= (growth == GROW_TO_MIN ? DIMENSION_MIN_CONTENT : DIMENSION_MAX_CONTENT);
}

static double headroom(const Sizer *sizer, const GridTrack *track, Growth growth) {
    if (growth == GROW_LIMIT_TO_MAX && track->fits_content && is_fixed(sizer, track->most))
        return int_max(0, dimension_resolve(track->most, sizer->whole) - int_max(track->size, track->limit));
    return growth >= GROW_LIMIT_TO_MIN || track->limit == UNLIMITED ? (double)INFINITY
                                                                    : int_max(0, track->limit - track->size);
}

static double weight_of(const GridTrack *track) {
    return is_flexible(track) ? fmax(1e-3, track->most.percent) : 1.0;
}

/* 11.5.1: all grow alike until each reaches its limit, and then past those if they must. */
static void plan_growth(const Sizer *sizer, const GridItem *item, Growth growth, bool only_flexible) {
    GridTrack *first = sizer->tracks + item->start[sizer->axis],
              *end = sizer->tracks + item->end[sizer->axis];
    Length wanted = growth == GROW_LEAST                                   ? item->least
                    : growth == GROW_TO_MIN || growth == GROW_LIMIT_TO_MIN ? item->min
                                                                           : item->max;
    double extra = fmax(0, wanted - sum_of(sizer, first, end, growth >= GROW_LIMIT_TO_MIN)), level = 0,
           left = extra;
    int growing = 0, beyond = 0;
    for (int round = 0; round < MOST_ROUNDS && left > 0.5; round++) {
        double weights = 0;
        growing = beyond = 0;
        left = extra;
        for (const GridTrack *track = first; track < end; track++) {
            if (!takes_part(sizer, track, growth, only_flexible))
                continue;
            left -= fmin(level * weight_of(track), headroom(sizer, track, growth));
            weights += headroom(sizer, track, growth) > level * weight_of(track) ? weight_of(track) : 0;
            growing++;
            beyond += !is_fixed(sizer, track->most);
        }
        if (weights == 0)
            break;
        level += left / weights;
    }
    for (GridTrack *track = first; track < end; track++) {
        if (!takes_part(sizer, track, growth, only_flexible))
            continue;
        bool overshoots =
            left > 0.5 && growth < GROW_LIMIT_TO_MIN && (!beyond || !is_fixed(sizer, track->most));
        double share = fmin(level * weight_of(track), headroom(sizer, track, growth)) +
                       (overshoots ? left / (beyond ? beyond : growing) : 0);
        track->planned = int_max(track->planned, length_of(share));
    }
}

static bool spans_flexible(const Sizer *sizer, const GridItem *item) {
    for (int i = item->start[sizer->axis]; i < item->end[sizer->axis]; i++)
        if (is_flexible(&sizer->tracks[i]))
            return true;
    return false;
}

/* Items are taken in groups by their span, and those across flexible tracks last. */
static int group_of(const Sizer *sizer, const GridItem *item) {
    return spans_flexible(sizer, item) ? INT32_MAX : item->end[sizer->axis] - item->start[sizer->axis];
}

/* Returns the next group, or 0. */
static int fit_group(const Sizer *sizer, int group) {
    const Grid *grid = sizer->grid;
    int next = 0;
    for (int growth = 0; growth < GROW_COUNT; growth++) {
        for (const GridItem *item = grid->items; item < grid->items + grid->count; item++) {
            int own = group_of(sizer, item);
            if (own == group)
                plan_growth(sizer, item, (Growth)growth, group == INT32_MAX);
            next = own > group && (!next || own < next) ? own : next;
        }
        for (GridTrack *track = sizer->tracks; track < sizer->end; track++->planned = UNLIMITED) {
            if (track->planned == UNLIMITED)
                continue;
            if (growth >= GROW_LIMIT_TO_MIN)
                track->limit = length_add(int_max(track->size, track->limit), track->planned);
            else
                track->size = length_add(track->size, track->planned);
            track->limit = track->limit == UNLIMITED ? UNLIMITED : int_max(track->limit, track->size);
        }
    }
    return next;
}

/* 11.6 and 11.8: equal shares of what is spare, for the tracks below their limits or for the auto ones. */
static void share_spare(const Sizer *sizer, Length room, bool stretches) {
    for (int round = 0; round < MOST_ROUNDS; round++) {
        int takers = 0;
        for (GridTrack *track = sizer->tracks; track < sizer->end; track++) {
            if (stretches && track->most.kind == DIMENSION_AUTO && !track->is_collapsed)
                track->limit = LENGTH_MAX;
            takers += track->size < track->limit;
        }
        Length share =
            takers ? length_of((room - sum_of(sizer, sizer->tracks, sizer->end, false)) / takers) : 0;
        if (share <= 0)
            return;
        for (GridTrack *track = sizer->tracks; track < sizer->end; track++)
            track->size = int_clamp(length_add(track->size, share), track->size, track->limit);
    }
}

/* 11.7.1 */
static double find_fr(const Sizer *sizer, const GridTrack *first, const GridTrack *end, Length room) {
    double fr = INFINITY, spare = room - sum_of(sizer, first, end, false);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        double left = spare, factors = 0, before = fr;
        for (const GridTrack *track = first; track < end; track++) {
            if (!is_flexible(track) || track->most.percent == 0 || fr * track->most.percent < track->size)
                continue;
            left += track->size;
            factors += track->most.percent;
        }
        fr = fmin(before, fmax(0, left) / fmax(1, factors));
        if (fr == before)
            break;
    }
    return fr;
}

static void expand_flexible(const Sizer *sizer, Length room) {
    const Grid *grid = sizer->grid;
    double fr = room == INDEFINITE ? 0 : find_fr(sizer, sizer->tracks, sizer->end, room);
    for (const GridTrack *track = sizer->tracks; room == INDEFINITE && track < sizer->end; track++)
        if (is_flexible(track))
            fr = fmax(fr, track->size / fmax(1, track->most.percent));
    for (const GridItem *item = grid->items; room == INDEFINITE && item < grid->items + grid->count; item++)
        if (spans_flexible(sizer, item))
            fr = fmax(fr, find_fr(sizer, sizer->tracks + item->start[sizer->axis],
                                  sizer->tracks + item->end[sizer->axis], item->max));
    for (GridTrack *track = sizer->tracks; track < sizer->end; track++)
        if (is_flexible(track))
            track->size = int_max(track->size, length_of(fr * track->most.percent));
}

Length grid_size_tracks(Grid *grid, int axis, Length room) {
    const GridAxis *own = &grid->axes[axis];
    Sizer sizer = {grid, axis, own->tracks, own->tracks + own->count, own->size, own->gap};
    for (GridTrack *track = sizer.tracks; track < sizer.end; track++) {
        track->size = is_fixed(&sizer, track->least) && !track->is_collapsed
                          ? int_max(0, dimension_resolve(track->least, own->size))
                          : 0;
        track->limit = is_fixed(&sizer, track->most) && !track->fits_content && !track->is_collapsed
                           ? int_max(track->size, dimension_resolve(track->most, own->size))
                           : UNLIMITED;
        track->planned = UNLIMITED;
    }
    for (int group = 1; group;)
        group = fit_group(&sizer, group);
    for (GridTrack *track = sizer.tracks; room == INDEFINITE && track < sizer.end; track++)
        track->size = int_max(track->size, track->limit);
    share_spare(&sizer, room, false);
    expand_flexible(&sizer, room);
    if ((axis ? grid->style->align_content : grid->style->justify_content) <= PLACE_STRETCH)
        share_spare(&sizer, room, true);
    return length_of(sum_of(&sizer, sizer.tracks, sizer.end, false));
}
