#include "document/page/recordings.h"

#include "document/page/recording_files.h"
#include "engine/layout/shapes.h"
#include "platform/words.h"

static bool has_attribute(const Tree *tree, NodeId element, Name name) {
    return tree_attribute(tree, element, name).data;
}

static void set_up_player(Player *player, MediaContext *media, const Tree *tree, NodeId element,
                          int64_t start) {
    player->is_muted = has_attribute(tree, element, NAME_muted);
    player->loops |= has_attribute(tree, element, NAME_loop);
    player->state = has_attribute(tree, element, NAME_autoplay) ? PLAYER_PLAYING : PLAYER_PAUSED;
    if (start)
        player_seek(player, media, start);
    player->wants_still = !has_attribute(tree, element, NAME_poster);
}

/* Not by the element's place, which moves as a page's data changes. */
static uint64_t key_of(const PageRecordings *recordings, NodeId element, uint64_t file_key) {
    RuleTable *rules = recordings->pictures->cascade->rules;
    uint64_t key = slice_hash(names_text(&rules->tree->names, rules_frame(rules, element)->url));
    FOR_EACH_RECORDING(recordings, recording)
        if (recording->player && recording->player->recording.key == file_key)
            key = hash_mix(key, 1);
    return key;
}

static Player *find_player(PageRecordings *recordings, const Reader *reader, NodeId element) {
    RuleTable *rules = recordings->pictures->cascade->rules;
    MediaContext *media = &recordings->players->media;
    RecordingFinder finder = {recordings->pictures->files,
                              rules,
                              reader,
                              slice_of(words_language()),
                              &media->recordings,
                              recordings->asker};
    RecordingSource source = recording_files_choose(&finder, element);
    Player *player = NULL;
    bool is_new = false;
    if (source.file) {
        uint64_t key = key_of(recordings, element, source.recording.key);
        player = players_claim(recordings->players, recordings, key, &source.file->content,
                               source.recording.key, &is_new);
    }
    if (player && !player->recording.is_known)
        player->recording = source.recording;
    if (player && is_new) {
        set_up_player(player, media, rules->tree, element, source.start);
        player->turn = recordings->asker->urgency == JOB_AHEAD ? PLAYER_TURN_NEXT : PLAYER_TURN_NOW;
        player->prepare_at = NEVER;
    }
    if (source.file)
        recording_files_load_subtitles(&finder, element, source.file, player ? &player->subtitles : NULL);
    return player;
}

void page_recordings_reset(PageRecordings *recordings) {
    players_unclaim(recordings->players, recordings);
    recordings->count = recordings->next_node = 0;
}

void page_recordings_promote(PageRecordings *recordings) {
    FOR_EACH_RECORDING(recordings, recording)
        if (recording->player && recording->player->turn != PLAYER_TURN_NOW)
            players_promote(recordings->players, recording->player);
}

void page_recordings_find(PageRecordings *recordings, const Reader *reader, uint32_t source_limit) {
    RuleTable *rules = recordings->pictures->cascade->rules;
    Tree *tree = rules->tree;
    for (; recordings->next_node < tree->nodes.count; recordings->next_node++) {
        NodeId id = recordings->next_node;
        Name tag = id ? tree_html_tag(tree, id) : NAME_NONE;
        if (tag != NAME_video && tag != NAME_audio)
            continue;
        if (tree_node(tree, id)->source_offset > source_limit)
            return;
        if (recordings->count == LIMIT_RECORDINGS) {
            diagnostics_report(rules->diagnostics, SEVERITY_WARNING, &tree->source, tree_position(tree, id),
                               "a page may have only %d videos and sounds, so this and the rest do not play",
                               LIMIT_RECORDINGS);
            recordings->next_node = UINT32_MAX;
            return;
        }
        recordings->list[recordings->count++] =
            (PageRecording){.element = id,
                            .player = find_player(recordings, reader, id),
                            .is_video = tag == NAME_video,
                            .has_controls = has_attribute(tree, id, NAME_controls)};
    }
}

static PageRecording *recording_of_id(PageRecordings *recordings, PictureId id) {
    return id & RECORDING_BIT ? &recordings->list[id & ~(PictureId)RECORDING_BIT] : NULL;
}

PageRecording *page_recording_of_item(PageRecordings *recordings, const Layout *layout, const Item *item) {
    const Box *box = item && item->kind == ITEM_PICTURE ? layout_box(layout, item->box) : NULL;
    return box && box_is_recording(box) ? recording_of_id(recordings, box->metrics->picture.id) : NULL;
}

static VideoShape shape_of(PageRecordings *recordings, const PageRecording *recording) {
    RuleTable *rules = recordings->pictures->cascade->rules;
    VideoShape shape = {.id = page_recording_id(recordings, recording)};
    if (!recording->is_video)
        return shape;
    Slice poster = slice_trim(tree_attribute(rules->tree, recording->element, NAME_poster));
    if (poster.length)
        shape.poster =
            page_pictures_size(recordings->pictures,
                               names_text(&rules->tree->names, rules_frame(rules, recording->element)->url),
                               poster, &shape.poster_size);
    if (recording->player) {
        shape.frame_size = recording->player->recording.facts.size;
        shape.has_frame = recording->player->presentation.frame.size.width;
        shape.subtitle = slice_of(recording->player->presentation.subtitle);
    }
    return shape;
}

VideoShape page_recordings_shape(void *context, uint32_t element) {
    PageRecordings *recordings = context;
    FOR_EACH_RECORDING(recordings, recording)
        if (recording->element == element)
            return shape_of(recordings, recording);
    return (VideoShape){0};
}

const Presentation *page_recordings_presentation(void *recordings, PictureId id) {
    const Player *player = recording_of_id(recordings, id)->player;
    return player ? &player->presentation : NULL;
}

Size page_recordings_frame_size(Size size) {
    while (size.width > 0 && size.height > 0 && !frame_size_fits(size))
        size = (Size){(size.width + 1) / 2, (size.height + 1) / 2};
    return size;
}

void page_recordings_place(PageRecordings *recordings, ItemCursor items, Rect window) {
    const Layout *layout = items.list->layout;
    FOR_EACH_RECORDING(recordings, recording)
        recording->is_in_view = false;
    for (const Item *item; (item = item_cursor_next(&items));) {
        PageRecording *recording = page_recording_of_item(recordings, layout, item);
        if (!recording || !recording->player)
            continue;
        recording->is_in_view = true;
        Rect frame = shape_of_frame(layout, layout_box(layout, item->box));
        if (rect_is_empty(frame))
            continue;
        /* Up to a common screen's size, all of it costs little. */
        Rect part = rect_moved(rect_intersection(frame, window), -frame.x, -frame.y);
        bool is_cut =
            !item->plane && !rect_is_empty(part) && (int64_t)frame.width * frame.height > 1920 * 1088;
        Size size = {frame.width, frame.height};
        recording->player->part = is_cut ? part : (Rect){0};
        recording->player->size = is_cut ? size : page_recordings_frame_size(size);
    }
    FOR_EACH_RECORDING(recordings, recording)
        if (recording->player)
            recording->player->is_resting = recording->is_video && !recording->is_in_view;
}

bool page_recordings_are_watched(const PageRecordings *recordings) {
    FOR_EACH_RECORDING(recordings, recording) {
        const Player *player = recording->player;
        if (player && player->is_chosen && player->state == PLAYER_PLAYING && !player->is_resting &&
            (!player->loops || player->stop_at))
            return true;
    }
    return false;
}

int64_t page_recordings_time_left(const PageRecordings *recordings) {
    int64_t left = 0;
    FOR_EACH_RECORDING(recordings, recording) {
        const Player *player = recording->player;
        if (player && player->state == PLAYER_PLAYING && !player->is_resting &&
            player_ticks_left(player) != NEVER)
            left = time_later(left, player_ticks_left(player) / TICKS_A_MILLISECOND);
    }
    return left;
}
