#include "page/clips.h"

#include "layout/shapes.h"
#include "page/clip_files.h"

static bool has_attribute(const Tree *tree, NodeId element, Name name) {
    return tree_attribute(tree, element, name).data;
}

static void set_up_player(Player *player, Cinema *cinema, const Tree *tree, NodeId element, int64_t start) {
    player->is_muted = has_attribute(tree, element, NAME_muted);
    player->loops |= has_attribute(tree, element, NAME_loop);
    player->state = has_attribute(tree, element, NAME_autoplay) ? PLAYER_PLAYING : PLAYER_PAUSED;
    if (start)
        player_seek(player, cinema, start);
    player->wants_still = !has_attribute(tree, element, NAME_poster);
}

/* Not by the element's place, which moves as a page's data changes. */
static uint64_t key_of(const PageClips *clips, NodeId element, uint64_t file_key) {
    RuleTable *rules = clips->pictures->cascade->rules;
    uint64_t key = slice_hash(names_text(&rules->tree->names, rules_frame(rules, element)->url));
    FOR_EACH_CLIP(clips, clip)
        if (clip->player && clip->player->clip.key == file_key)
            key = hash_mix(key, 1);
    return key;
}

static Player *find_player(PageClips *clips, const Reader *reader, NodeId element) {
    RuleTable *rules = clips->pictures->cascade->rules;
    Cinema *cinema = &clips->players->cinema;
    ClipFinder finder = {clips->pictures->files,          rules,          reader,
                         slice_of(reader->set->language), &cinema->clips, clips->asker};
    ClipSource source = clip_files_choose(&finder, element);
    Player *player = NULL;
    bool is_new = false;
    if (source.file) {
        uint64_t key = key_of(clips, element, source.clip.key);
        player = players_claim(clips->players, clips, key, &source.file->content, source.clip.key, &is_new);
    }
    if (player && !player->clip.is_known)
        player->clip = source.clip;
    if (player && is_new) {
        set_up_player(player, cinema, rules->tree, element, source.start);
        player->turn = clips->asker->urgency == JOB_AHEAD ? PLAYER_TURN_NEXT : PLAYER_TURN_NOW;
        player->prepare_at = NEVER;
    }
    if (source.file)
        clip_files_load_subtitles(&finder, element, source.file, player ? &player->subtitles : NULL);
    return player;
}

void page_clips_reset(PageClips *clips) {
    players_unclaim(clips->players, clips);
    clips->count = clips->next_node = 0;
}

void page_clips_promote(PageClips *clips) {
    FOR_EACH_CLIP(clips, clip)
        if (clip->player && clip->player->turn != PLAYER_TURN_NOW)
            players_promote(clips->players, clip->player);
}

void page_clips_find(PageClips *clips, const Reader *reader, uint32_t source_limit) {
    RuleTable *rules = clips->pictures->cascade->rules;
    Tree *tree = rules->tree;
    for (; clips->next_node < tree->nodes.count; clips->next_node++) {
        NodeId id = clips->next_node;
        Name tag = id ? tree_html_tag(tree, id) : NAME_NONE;
        if (tag != NAME_video && tag != NAME_audio)
            continue;
        if (tree_node(tree, id)->source_offset > source_limit)
            return;
        if (clips->count == LIMIT_CLIPS) {
            diagnostics_report(rules->diagnostics, SEVERITY_WARNING, &tree->source, tree_position(tree, id),
                               "a page may have only %d videos and sounds, so this and the rest do not play",
                               LIMIT_CLIPS);
            clips->next_node = UINT32_MAX;
            return;
        }
        clips->list[clips->count++] = (PageClip){.element = id,
                                                 .player = find_player(clips, reader, id),
                                                 .is_video = tag == NAME_video,
                                                 .has_controls = has_attribute(tree, id, NAME_controls)};
    }
}

static PageClip *clip_of_id(PageClips *clips, PictureId id) {
    return id & CLIP_BIT ? &clips->list[id & ~(PictureId)CLIP_BIT] : NULL;
}

PageClip *page_clip_of_item(PageClips *clips, const Layout *layout, const Item *item) {
    const Box *box = item && item->kind == ITEM_PICTURE ? layout_box(layout, item->box) : NULL;
    return box && box_is_clip(box) ? clip_of_id(clips, box->metrics->picture.id) : NULL;
}

static VideoShape shape_of(PageClips *clips, const PageClip *clip) {
    RuleTable *rules = clips->pictures->cascade->rules;
    VideoShape shape = {.id = page_clip_id(clips, clip)};
    if (!clip->is_video)
        return shape;
    Slice poster = slice_trim(tree_attribute(rules->tree, clip->element, NAME_poster));
    if (poster.length)
        shape.poster = page_pictures_size(
            clips->pictures, names_text(&rules->tree->names, rules_frame(rules, clip->element)->url), poster,
            &shape.poster_size);
    if (clip->player) {
        shape.frame_size = clip->player->clip.facts.size;
        shape.has_frame = clip->player->sight.frame.size.width;
        shape.subtitle = slice_of(clip->player->sight.subtitle);
    }
    return shape;
}

VideoShape page_clips_shape(void *context, uint32_t element) {
    PageClips *clips = context;
    FOR_EACH_CLIP(clips, clip)
        if (clip->element == element)
            return shape_of(clips, clip);
    return (VideoShape){0};
}

const ClipSight *page_clips_sight(void *clips, PictureId id) {
    const Player *player = clip_of_id(clips, id)->player;
    return player ? &player->sight : NULL;
}

Size page_clips_frame_size(Size size) {
    while (size.width > 0 && size.height > 0 && !frame_size_fits(size))
        size = (Size){(size.width + 1) / 2, (size.height + 1) / 2};
    return size;
}

void page_clips_place(PageClips *clips, ItemCursor items) {
    const Layout *layout = items.list->layout;
    FOR_EACH_CLIP(clips, clip)
        clip->is_in_view = false;
    for (const Item *item; (item = item_cursor_next(&items));) {
        PageClip *clip = page_clip_of_item(clips, layout, item);
        if (!clip || !clip->player)
            continue;
        clip->is_in_view = true;
        Rect frame = shape_of_frame(layout, layout_box(layout, item->box));
        if (!rect_is_empty(frame))
            clip->player->size = page_clips_frame_size((Size){frame.width, frame.height});
    }
    FOR_EACH_CLIP(clips, clip)
        if (clip->player)
            clip->player->is_resting = clip->is_video && !clip->is_in_view;
}

bool page_clips_are_watched(const PageClips *clips) {
    FOR_EACH_CLIP(clips, clip) {
        const Player *player = clip->player;
        if (player && player->is_chosen && player->state == PLAYER_PLAYING && !player->is_resting &&
            (!player->loops || player->stop_at))
            return true;
    }
    return false;
}
