#include "page/thumbnail.h"

#include "media/scale.h"
#include "page/pipeline.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEADLINE_SECONDS = 10, NICENESS = 10 };

static void ignore(void *context, const Diagnostic *diagnostic) {
    (void)context;
    (void)diagnostic;
}

/* A film often starts with black, so its tile is from a little way in. */
static void take_stills(Page *page, Rect screen) {
    Players *players = &page->engine->players;
    Player *own = page_own_player(page);
    if (own)
        player_seek(own, &players->cinema, own->clip.facts.length / 10);
    FOR_EACH_CLIP(&page->clips, clip) {
        if (!clip->player)
            continue;
        clip->player->wants_still |= !clip->player->is_paused;
        clip->player->is_paused = true;
    }
    players_learn(players);
    page_clips_place(&page->clips, display_list_cursor(&page->list, screen, (Point){0, 0}));
    players_advance(players, 1);
}

static void paint_first_screen(Page *page, const Bitmap *target) {
    if (page->clips.count)
        take_stills(page, bitmap_rect(target));
    Painter painter = page_painter(page);
    painter_ask_for_pictures(&painter, bitmap_rect(target));
    while (page_pictures_wish(&page->pictures))
        page_pictures_decode_wish(&page->pictures);
    pdf_pages_draw_wants(&page->pictures.pdf);
    Canvas canvas = canvas_over(*target, bitmap_rect(target), page->engine->gamma);
    painter_paint(&painter, &canvas);
    /* A screen's pixels have no alpha. */
    for (uint32_t *pixel = target->pixels; pixel < bitmap_at(target, 0, target->height); pixel++)
        *pixel |= COLOR_BLACK;
}

/* In the new process, which has no other thread and so must not reach for a server. */
static bool make(Engine *engine, const DocumentSet *set, Location location, const Bitmap *result) {
    signal(SIGTERM, SIG_DFL);
    signal(SIGINT, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    alarm(DEADLINE_SECONDS);
    setpriority(PRIO_PROCESS, 0, NICENESS);
    for (size_t i = 0; i < PICTURE_HELPERS; i++)
        helper_disown(&engine->pictures.helpers[i]);
    engine->pictures.expect_drawing = (Callback){0};
    engine->pictures.rules.budget = NULL;
    pdfs_disown(&engine->pdfs);
    players_disown(&engine->players);
    engine->set = *set;
    engine->set.servers = (Servers){0};
    engine->web = NULL;
    engine->options.moves = false;
    engine->diagnostics.listen = engine->pictures.rules.log.listen = ignore;
    Size size = {THUMBNAIL_PAGE_WIDTH, THUMBNAIL_PAGE_HEIGHT};
    Bitmap whole = {memory_reserve((size_t)size.width * (size_t)size.height * sizeof(uint32_t)), size.width,
                    size.height, size.width};
    Page page = {.engine = engine, .viewport = size, .zoom = 1, .look.fills = true};
    if (!whole.pixels || !page_load(&page, &location, EXTENT_FIRST_SCREEN))
        return false;
    paint_first_screen(&page, &whole);
    helper_stop(&engine->pictures.helpers[0]);
    pdfs_close(&engine->pdfs);
    players_close(&engine->players);
    scale_down(&whole, result);
    return true;
}

bool thumbnail_start(Thumbnail *thumbnail, Engine *engine, const char *path, Size size) {
    DecodeReply head = {.size = size, .frames = 1, .plays = 1, .is_opaque = true};
    DocumentSet set = {0};
    int ends[2];
    uint32_t *words =
        mmap(NULL, decoded_bytes(&head), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (words == MAP_FAILED)
        return false;
    thumbnail->result = (Decoded){head, {words, decoded_bytes(&head)}};
    /* The two processes would share the position in a zip. */
    bool has_pipe = set_duplicate(&set, &engine->set) && pipe2(ends, O_CLOEXEC) == 0;
    pid_t process = has_pipe ? fork() : -1;
    if (process == 0) {
        set.is_confined = engine->set.is_confined;
        Bitmap result = {words + 1, size.width, size.height, size.width};
        _exit(make(engine, &set, location_of_file(slice_of(path)), &result) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    set_close(&set);
    if (has_pipe)
        close(ends[1]);
    if (process > 0) {
        thumbnail->process = process;
        thumbnail->ended = ends[0];
        thumbnail->budget = &engine->helper_budget;
        thumbnail->budget->limit = helper_total_memory_limit(&engine->pictures.rules);
        budget_note(thumbnail->budget,
                    (BudgetMember){process, "placard", SIZE_MAX / BUDGET_MEMBERS, .use = HELPER_WORKS_AHEAD});
        return true;
    }
    if (has_pipe)
        close(ends[0]);
    helper_release_output(&thumbnail->result.output);
    return false;
}

bool thumbnail_is_done(const Thumbnail *thumbnail) {
    return thumbnail->process && poll(&(struct pollfd){thumbnail->ended, POLLIN, 0}, 1, 0) > 0;
}

Decoded thumbnail_finish(Thumbnail *thumbnail) {
    int status = EXIT_FAILURE;
    waitid(P_PID, (id_t)thumbnail->process, &(siginfo_t){0}, WEXITED | WNOWAIT);
    Eviction eviction = budget_leave(thumbnail->budget, thumbnail->process);
    waitpid(thumbnail->process, &status, 0);
    close(thumbnail->ended);
    thumbnail->process = 0;
    if (status == 0)
        return thumbnail->result;
    helper_release_output(&thumbnail->result.output);
    return (Decoded){.head.fault = eviction == EVICTION_FOR_OTHERS ? DECODE_CROWDED_OUT : DECODE_DAMAGED};
}

void thumbnail_abandon(Thumbnail *thumbnail) {
    if (!thumbnail->process)
        return;
    kill(thumbnail->process, SIGKILL);
    Decoded decoded = thumbnail_finish(thumbnail);
    helper_release_output(&decoded.output);
}
