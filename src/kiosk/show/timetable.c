/* Time is cut into periods in which the same slides are due, and each period into equal rounds. To find a
 * turn is to walk through its round. */
#include "kiosk/show/timetable.h"

#include "document/formats/formats.h"
#include "platform/memory.h"
#include "sources/data/moment.h"

enum { MOST_SPANS = 4 * LIMIT_PLAYLIST_ENTRIES, MOST_PASSES = 60, SHORTEST_BUILD = 2000 };

/* A step of one entry, and how long it lasts. */
typedef struct {
    int part, build;
    int64_t duration;
} Span;

/* It is only reserved. */
struct Memory {
    Span spans[MOST_SPANS];
    int first_span[LIMIT_PLAYLIST_ENTRIES + 1];
    int order[LIMIT_PLAYLIST_ENTRIES], order_before[LIMIT_PLAYLIST_ENTRIES];
};

static int64_t usual_time(const Plan *plan, const Slide *slide) {
    return time_later(plan->shortest, slide->duration ? slide->duration : plan->usual);
}

/* The playlist's time comes before the file's own, as it does out of step. */
static int64_t duration_of(const Plan *plan, const Slide *slide, const Staging *staging) {
    int64_t usual = usual_time(plan, slide);
    if (staging->time && (staging->is_passing || staging->is_exhibit || !slide->duration))
        return staging->is_passing ? staging->time : time_later(plan->shortest, staging->time);
    return staging->shares > 1
               ? time_later(slide->duration ? plan->shortest : SHORTEST_BUILD, usual / staging->shares)
               : usual;
}

/* Returns false if the helper has not answered yet. A file that cannot be read is one usual slide. */
static bool measure_entry(Timetable *timetable, const Plan *plan, Engine *engine) {
    struct Memory *memory = timetable->memory;
    const Slide *slide = playlist_slide(plan->playlist, timetable->measured);
    const Format *format = format_by_name(slice_of(slide->path));
    const Viewer *viewer = format_viewer(format);
    int count = memory->first_span[timetable->measured],
        room = MOST_SPANS - (playlist_count(plan->playlist) - timetable->measured);
    char path[LIMIT_URL_BYTES];
    FileInfo info = {0};
    string_set(path, sizeof path, slice_of(slide->path));
    bool asks = viewer->find_course && !(viewer->plays && slide->duration);
    LoadStatus status = asks ? set_find(&engine->set, path, &info) : LOAD_MISSING;
    FormatFile file = engine_file(engine, format, path, &info);
    Course course;
    int part = int_max(1, slide->page), build = 0;
    do {
        course = status == LOAD_OK ? viewer->find_course(&file, part, build)
                                   : (Course){.is_pending = status == LOAD_PENDING};
        if (course.is_pending)
            return false;
        memory->spans[count++] = (Span){part, build, duration_of(plan, slide, &course.staging)};
        build = course.staging.next_build;
        part += !build;
    } while (count <= room && (build || (!slide->page && part <= course.part_count)));
    memory->first_span[++timetable->measured] = count;
    return true;
}

bool timetable_measure(Timetable *timetable, const Plan *plan, Engine *engine) {
    uint64_t version = hash_mix(hash_mix(plan->playlist->version, (uint64_t)playlist_count(plan->playlist)),
                                (uint64_t)plan->usual);
    if (version != timetable->version)
        timetable->measured = 0;
    timetable->version = version;
    if (!timetable->memory && !(timetable->memory = memory_reserve(sizeof *timetable->memory)))
        return false;
    while (timetable->measured < playlist_count(plan->playlist))
        if (!measure_entry(timetable, plan, engine))
            return false;
    return true;
}

void timetable_close(Timetable *timetable) {
    memory_release(timetable->memory, sizeof *timetable->memory);
    *timetable = (Timetable){0};
}

/* With schedules, a period also starts at each midnight, so that nobody need look further back. */
static int64_t start_of_period(const Playlist *playlist, int64_t time) {
    enum { LONGEST_DAY = 25 * 3600 };
    int64_t midnight = 0;
    for (int64_t next = time / 1000 - LONGEST_DAY;
         playlist->has_schedules && (next = moment_next_midnight(next)) <= time / 1000;)
        midnight = next * 1000;
    int64_t start = midnight;
    for (int i = 0; playlist->has_schedules && i < playlist_count(playlist); i++) {
        const Schedule *schedule = playlist_slide(playlist, i)->schedule;
        if (!schedule || (i && schedule == playlist_slide(playlist, i - 1)->schedule))
            continue;
        for (int64_t next = start; (next = schedule_next_change(schedule, next)) <= time;)
            if (schedule_includes(schedule, next) != schedule_includes(schedule, next - 1))
                start = next;
    }
    return start;
}

typedef struct {
    const Timetable *timetable;
    const Plan *plan;
    int64_t time;
    int count;  /* of the entries in `order` */
    int passes; /* through those that make a round, so that each interlude's slides all come */
    bool has_interludes;
    int64_t target, gone; /* into the round */
    int turns;
    TimedStep found; /* its times count from the round's start */
} Walk;

static bool is_of_line(const Walk *walk, int entry, int interlude) {
    const Slide *slide = playlist_slide(walk->plan->playlist, entry);
    return slide->interlude == interlude && slide_is_due(slide, walk->time);
}

/* With nothing to come between, interludes take turns as any slides do. */
static void list_entries(Walk *walk, int *order) {
    const Playlist *playlist = walk->plan->playlist;
    walk->count = 0;
    for (int entry = 0; entry < playlist_count(playlist); entry++)
        if (is_of_line(walk, entry, 0))
            order[walk->count++] = entry;
    walk->has_interludes = walk->count && playlist->interlude_count;
    for (int entry = 0, had_none = !walk->count; had_none && entry < playlist_count(playlist); entry++)
        if (slide_is_due(playlist_slide(playlist, entry), walk->time))
            order[walk->count++] = entry;
}

static int count_passes(const Walk *walk) {
    const Playlist *playlist = walk->plan->playlist;
    int64_t passes = 1;
    for (int line = 0; walk->has_interludes && line < playlist->interlude_count; line++) {
        int slides = 0;
        for (int entry = 0; entry < playlist_count(playlist); entry++)
            slides += is_of_line(walk, entry, line + 1);
        passes = time_earlier(MOST_PASSES, passes * int_max(1, slides * (playlist->every[line] - 1)));
    }
    return (int)passes;
}

static void swap(int *a, int *b) {
    int kept = *a;
    *a = *b;
    *b = kept;
}

static void shuffle(Walk *walk, int *order, int64_t pass) {
    list_entries(walk, order);
    for (int i = walk->count - 1; i > 0; i--)
        swap(&order[i], &order[(hash_pair((uint64_t)pass, (uint64_t)i) >> 32) % (uint64_t)(i + 1)]);
}

/* None comes twice in a row. The swap leaves the last where it is, so no pass depends on more than the one
 * before. */
static void arrange(Walk *walk, int64_t pass) {
    struct Memory *memory = walk->timetable->memory;
    if (!walk->plan->shuffles || walk->count < 3)
        return;
    shuffle(walk, memory->order_before, pass - 1);
    shuffle(walk, memory->order, pass);
    if (memory->order[0] == memory->order_before[walk->count - 1])
        swap(&memory->order[0], &memory->order[1]);
}

static int count_spans(const Walk *walk, int entry) {
    const int *first = walk->timetable->memory->first_span;
    return entry < walk->timetable->measured ? first[entry + 1] - first[entry] : 1;
}

static Span span_of(const Walk *walk, int entry, int index) {
    const struct Memory *memory = walk->timetable->memory;
    return entry < walk->timetable->measured
               ? memory->spans[memory->first_span[entry] + index]
               : (Span){1, 0, usual_time(walk->plan, playlist_slide(walk->plan->playlist, entry))};
}

static void pass_span(Walk *walk, int entry, Span span) {
    if (walk->gone <= walk->target)
        walk->found =
            (TimedStep){{entry, span.part, span.build}, walk->gone, walk->gone + span.duration, {0}};
    walk->gone += span.duration;
    walk->turns++;
}

typedef struct {
    int waited, next_entry;
} Interlude;

/* Call after each ordinary slide. */
static void pass_interludes(Walk *walk, Interlude *lines) {
    const Playlist *playlist = walk->plan->playlist;
    for (int line = 0; walk->has_interludes && line < playlist->interlude_count; line++) {
        if (++lines[line].waited < playlist->every[line] - 1)
            continue;
        lines[line].waited = 0;
        for (int tries = 0; tries < playlist_count(playlist); tries++) {
            int entry = lines[line].next_entry++ % playlist_count(playlist);
            if (!is_of_line(walk, entry, line + 1))
                continue;
            for (int index = 0; index < count_spans(walk, entry); index++)
                pass_span(walk, entry, span_of(walk, entry, index));
            break;
        }
    }
}

static void walk_round(Walk *walk, int64_t round) {
    Interlude lines[LIMIT_INTERLUDES] = {0};
    walk->gone = walk->turns = 0;
    for (int pass = 0; pass < walk->passes; pass++) {
        arrange(walk, round * walk->passes + pass);
        for (int i = 0; i < walk->count; i++) {
            int entry = walk->timetable->memory->order[i], spans = count_spans(walk, entry);
            for (int index = 0; index < spans; index++) {
                pass_span(walk, entry, span_of(walk, entry, index));
                if (index + 1 == spans || !span_of(walk, entry, index + 1).build)
                    pass_interludes(walk, lines);
            }
        }
    }
}

TimedStep timetable_find(const Timetable *timetable, const Plan *plan, int64_t time) {
    Walk walk = {timetable, plan, .time = time};
    if (timetable->memory)
        list_entries(&walk, timetable->memory->order);
    if (!walk.count)
        return (TimedStep){NO_STEP, time, NEVER, {0}};
    walk.passes = count_passes(&walk);
    walk_round(&walk, 0);

    int64_t period = start_of_period(plan->playlist, time), length = walk.gone;
    /* A zone goes by the time that its slide has had. */
    int64_t origin = plan->away ? plan->away : period, round = time_later(0, time - origin) / length;
    walk.target = time_later(0, time - origin) % length;
    walk_round(&walk, round);
    TimedStep turn = walk.found;
    int64_t had = round * (turn.until - turn.since);
    turn.since += origin + round * length;
    turn.until += origin + round * length;
    /* One that is alone never leaves. */
    turn.pace = walk.turns == 1 ? (Pace){origin, origin} : (Pace){turn.since, turn.since - had};
    return turn;
}
