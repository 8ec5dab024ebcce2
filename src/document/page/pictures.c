/* A picture is measured from its header when layout first asks for it. Painting looks its pixels up in the
 * cache, and a miss is noted for the view, which has a helper decode it. */
#include "document/page/pictures.h"

#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/formats/recording.h"
#include "document/page/drawing_file.h"
#include "document/page/zones.h"
#include "engine/layout/drawings/drawing_links.h"
#include "engine/style/source_set.h"
#include "engine/style/values/packed.h"
#include "graphics/paint/icon.h"
#include "media/pictures/measure.h"
#include "media/pictures/qr.h"
#include "sources/sets/data_url.h"

#define LACKING UINT32_MAX

/* Pictures that fit neither in the cache nor beside it would push each other out for ever. */
enum { MOST_ARRIVALS = 4 };
/* How often a camera is asked whether it has a new frame. */
enum { CAMERA_INTERVAL = 40 };

struct LackingPicture {
    LackingPicture *next;
    Slice base, url;
};

void page_pictures_reset(PagePictures *pictures, PageFiles *files, Cascade *cascade, Pictures *decoded) {
    *pictures = (PagePictures){
        .files = files, .cascade = cascade, .decoded = decoded, .ids = {.arena = &files->names}};
    pictures->rounds = pictures->ids;
    pictures->misses =
        pool_carve(&files->names, arena_share(&files->names, 12), sizeof(PictureMiss), "pictures and sheets");
}

static uint64_t key_of(Slice base, Slice url) {
    return hash_mix(slice_hash(base), slice_hash(url));
}

static const char *measure_file(const DocumentSet *set, PageFile *file) {
    PictureHeader header;
    const char *fault = picture_measure(set, &file->content, &header);
    if (!fault)
        file->size = header.size;
    file->is_drawing = header.format == FORMAT_SVG;
    return fault;
}

static void draw_code(PageFile *file, Slice text, Arena *memory) {
    enum { MODULE_PIXELS = 4 };
    file->code = qr_draw(text, memory);
    if (file->code.pixels)
        file->size = (NaturalSize){.width = MODULE_PIXELS * file->code.width,
                                   .height = MODULE_PIXELS * file->code.height};
    else
        file->fault = "its text is empty, or too long for a QR code";
}

static void read_icon(PageFile *file, Slice text, Arena *memory) {
    Icon *icon = ARENA_TAKE(memory, Icon, 1);
    if (!icon)
        return;
    *icon = icon_read(text);
    file->icon = icon;
    file->size = (NaturalSize){.width = ICON_SIDE, .height = ICON_SIDE};
}

static void name_canvas(PageFile *file, Slice text, Arena *memory) {
    int element = 0;
    (void)memory;
    slice_to_integer(text, 0, INT32_MAX, &element);
    file->canvas = (uint32_t)element;
    file->size = (NaturalSize){.width = element > 0, .height = 1};
}

/* Pictures that are no files. Their addresses hold all that there is to them. */
static const struct {
    const char *prefix;
    void (*make)(PageFile *file, Slice text, Arena *memory);
} own_pictures[] = {
    {QR_PREFIX, draw_code},
    {"placard:icon?", read_icon},
    {CANVAS_PREFIX, name_canvas},
};

static PictureId make_own(PagePictures *pictures, size_t kind, Slice base, Slice url) {
    PageFiles *files = pictures->files;
    const char *prefix = own_pictures[kind].prefix;
    char buffer[2 * LIMIT_URL_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    url_write_decoded(slice_skip(url, strlen(prefix)), &text);
    PageFile *file = page_files_add(files, prefix, &(FileInfo){.version = slice_hash(url)});
    if (!file || !map_put(&pictures->ids, key_of(base, url), files->records.count))
        return 0;
    file->is_data = true;
    file->content.inside = slice_of(prefix);
    own_pictures[kind].make(file, writer_text(&text), &files->names);
    return files->records.count;
}

/* 0 when there is no room. */
static PictureId measure(PagePictures *pictures, Slice base, Slice url) {
    PageFiles *files = pictures->files;
    PictureId known = map_get(&pictures->ids, key_of(base, url));
    if (known && known != LACKING)
        return known;
    for (size_t i = 0; i < COUNT_OF(own_pictures); i++)
        if (slice_starts_with(url, own_pictures[i].prefix))
            return make_own(pictures, i, base, url);
    Location location = {0};
    FileInfo info;
    LoadStatus status = page_files_follow(files, base, url, &location, &info);
    PageFile *file = page_files_add(files, status == LOAD_NOT_LOCAL ? "" : location.path,
                                    status == LOAD_OK ? &info : NULL);
    if (!file || !map_put(&pictures->ids, key_of(base, url), files->records.count))
        return 0;
    if (status == LOAD_OK && info.is_folder)
        status = LOAD_NOT_A_FILE;
    file->is_thumbnail = status == LOAD_OK && location.scheme == SCHEME_FILE &&
                         !strcmp(location.fragment, "placard-thumbnail");
    if (file->is_thumbnail)
        file->size = (NaturalSize){.width = THUMBNAIL_PAGE_WIDTH, .height = THUMBNAIL_PAGE_HEIGHT};
    else if (status == LOAD_OK)
        file->fault = measure_file(files->set, file);
    else if (status != LOAD_PENDING)
        file->fault = page_files_describe(files, location.path, status);
    if (file->is_drawing)
        pictures_warm_up_for_drawings(pictures->decoded);
    return files->records.count;
}

static void report(PagePictures *pictures, Slice base, Slice url, const char *cause) {
    enum { MOST_SEARCHES = 500 };
    RuleTable *rules = pictures->cascade->rules;
    Source *source = &rules->tree->source;
    for (uint32_t i = 0; i < rules->sheets.count; i++) {
        Source *sheet = &POOL_AT(&rules->sheets, Sheet, i)->source;
        if (slice_equal(sheet->name, base) && !slice_equal(source->name, base))
            source = sheet;
    }
    /* A URL from a sheet is a copy by now, so its place has to be looked for. */
    size_t offset = (uintptr_t)url.data - (uintptr_t)source->text.data;
    if (offset >= source->text.length && pictures->files->records.count < MOST_SEARCHES)
        offset = slice_find(source->text, url);
    const char *position = offset < source->text.length ? source->text.data + offset : NULL;
    diagnostics_report(rules->diagnostics, SEVERITY_WARNING, source, position,
                       N_("cannot show the picture \"%.*s\": %s"), SLICE_ARGUMENTS(slice_head(url, 100)),
                       cause);
}

static void note_lacking(PagePictures *pictures, Slice base, Slice url) {
    Arena *memory = &pictures->files->names;
    LackingPicture *lacking = ARENA_TAKE(memory, LackingPicture, 1);
    if (!lacking || !map_put(&pictures->ids, key_of(base, url), LACKING))
        return;
    *lacking = (LackingPicture){pictures->lacking, base, arena_copy(memory, url)};
    pictures->lacking = lacking;
}

static void report_failure(PagePictures *pictures, const PageFile *file, DecodeFault fault) {
    RuleTable *rules = pictures->cascade->rules;
    char buffer[256];
    Writer cause = writer_over(buffer, sizeof buffer);
    decode_write_fault(fault, pictures->decoded->jobs->rules, &cause);
    if (file->content.inside.length)
        diagnostics_report(rules->diagnostics, SEVERITY_WARNING, &rules->tree->source, NULL,
                           "a picture inside it %s", writer_string(&cause));
    else if (!file->is_thumbnail)
        diagnostics_report(rules->diagnostics, SEVERITY_WARNING,
                           &(Source){.name = slice_of(file->content.path)}, NULL, "the picture %s",
                           writer_string(&cause));
}

/* Whether its decoder has failed on it. From then on it has no size. */
static bool notice_failure(PagePictures *pictures, PageFile *file) {
    PictureFailure *failure =
        pictures->decoded->failure_count ? pictures_failure(pictures->decoded, page_file_key(file)) : NULL;
    if (!failure)
        return false;
    if (!failure->is_reported) {
        report_failure(pictures, file, failure->fault);
        failure->is_reported = true;
    }
    file->size = (NaturalSize){0};
    return true;
}

PictureId page_pictures_size(void *context, Slice base, Slice url, NaturalSize *size) {
    PagePictures *pictures = context;
    PictureId id = pdf_pages_find(&pictures->pdf, base, url);
    if (id && pdf_pages_has_failed(&pictures->pdf, id))
        return 0;
    if (id) {
        *size = (NaturalSize){.width = PDF_UNITS, .height = PDF_UNITS, .is_tiled = true};
        return id;
    }
    if ((id = zone_frames_find(&pictures->zones, url))) {
        *size = (NaturalSize){.width = 1, .height = 1, .is_zone = true};
        return id;
    }
    id = map_get(&pictures->ids, key_of(base, url));
    /* A data: URL holds its picture, so there is nothing to fetch. */
    if (!id && data_url_is(url))
        id = measure(pictures, base, url);
    else if (!id)
        note_lacking(pictures, base, url);
    if (!id || id == LACKING)
        return 0;
    PageFile *file = page_file(pictures->files, id);
    size->is_document = file->is_document;
    if (file->fault)
        report(pictures, base, url, file->fault);
    file->fault = NULL;
    /* An inline drawing's URL is written anew by each layout. */
    if (file->content.is_data_url)
        file->content.inside = url;
    if (!file->size.width || notice_failure(pictures, file))
        return 0;
    *size = file->size;
    return id;
}

Slice page_pictures_links(void *context, PictureId id) {
    PagePictures *pictures = context;
    if (id & ZONE_BIT && !is_pdf_page(id))
        return SLICE("");
    return is_pdf_page(id) ? pdf_pages_links(&pictures->pdf, id) : page_file(pictures->files, id)->links;
}

Tiles page_pictures_tiles(void *context, PictureId id, Size shown, Rect part) {
    PagePictures *pictures = context;
    Tiles tiles = pdf_pages_tiles(&pictures->pdf, id, shown, part);
    pictures->has_lost |= !tiles.is_complete && pdf_pages_has_failed(&pictures->pdf, id);
    return tiles;
}

static Slice url_of_element(PagePictures *pictures, const RuleTable *rules, NodeId element) {
    switch (tree_html_tag(rules->tree, element)) {
    case NAME_img: return source_set_choose(rules->tree, element, &rules->device).url;
    case NAME_embed: return tree_attribute(rules->tree, element, NAME_src);
    case NAME_object: return tree_attribute(rules->tree, element, NAME_data);
    case NAME_video:
    case NAME_audio:
        pictures->has_recordings = true;
        return tree_attribute(rules->tree, element, NAME_poster);
    default: return SLICE("");
    }
}

/* One that lacks its package becomes a frame too, which then says so. */
static void notice_document(const Reader *reader, PageFile *file) {
    if (!file->fault || !file->version || file->content.inside.length)
        return;
    const Format *format = format_of_file(reader, file->content.path);
    file->is_document = format_has_parts(format) || format->viewer.plays || format->refusal;
    if (file->is_document)
        file->fault = NULL;
}

static bool is_file(const PagePictures *pictures, Slice base, Slice url) {
    return !pdf_pages_find(&pictures->pdf, base, url) && !zone_frames_find(&pictures->zones, url);
}

void page_pictures_measure_elements(PagePictures *pictures, const Reader *reader, uint32_t source_limit) {
    RuleTable *rules = pictures->cascade->rules;
    const Tree *tree = rules->tree;
    if (rules->device.delays_pictures)
        return;
    for (NodeId id = NODE_ROOT; id < tree->nodes.count && tree_node(tree, id)->source_offset <= source_limit;
         id++) {
        Slice url = url_of_element(pictures, rules, id);
        if (!url.length || !(url = slice_trim(url)).length || data_url_is(url))
            continue;
        Slice base = names_text(&tree->names, rules_frame(rules, id)->url);
        PictureId picture = is_file(pictures, base, url) ? measure(pictures, base, url) : 0;
        PageFile *file = picture ? page_file(pictures->files, picture) : NULL;
        if (file && (tree_html_tag(tree, id) == NAME_object || tree_html_tag(tree, id) == NAME_embed))
            notice_document(reader, file);
        if (file && file->is_drawing && !file->links.data && drawing_links_count_in(tree, id))
            file->links = drawing_file_links(pictures->files, file, pictures->grammar);
    }
}

typedef void (*BackgroundVisitor)(PagePictures *pictures, Slice base, Slice url);

static void visit_picture(PagePictures *pictures, Reference picture, BackgroundVisitor visit) {
    const Names *names = &pictures->cascade->rules->tree->names;
    if (picture.url)
        visit(pictures, names_text(names, picture.base), names_text(names, picture.url));
}

static void visit_backgrounds(PagePictures *pictures, StyleId first, BackgroundVisitor visit) {
    const Cascade *cascade = pictures->cascade;
    const Names *names = &cascade->rules->tree->names;
    for (StyleId id = first; id < cascade->styles.count; id++) {
        const Style *style = cascade_style(cascade, id);
        const Name lists[] = {style->background.images, style->mask.images};
        for (size_t list = 0; list < COUNT_OF(lists); list++)
            for (size_t i = 0; i < PACKED_COUNT(names, lists[list], Image); i++)
                visit_picture(pictures, PACKED_AT(names, lists[list], Image, i).source, visit);
        visit_picture(pictures, style->border_image.source, visit);
    }
}

static void measure_background(PagePictures *pictures, Slice base, Slice url) {
    if (!data_url_is(url))
        measure(pictures, base, url);
}

void page_pictures_measure_backgrounds(PagePictures *pictures) {
    visit_backgrounds(pictures, pictures->styles_seen + 1, measure_background);
    pictures->styles_seen = pictures->cascade->styles.count - 1;
}

bool page_pictures_measure_lacking(PagePictures *pictures) {
    bool was_lacking = pictures->lacking;
    for (; pictures->lacking; pictures->lacking = pictures->lacking->next)
        measure(pictures, pictures->lacking->base, pictures->lacking->url);
    return was_lacking;
}

PageFile *page_pictures_file(PagePictures *pictures, Slice base, Slice url) {
    /* A data: URL is its picture, and so has to last. */
    if (data_url_is(url) && !map_get(&pictures->ids, key_of(base, url)))
        url = arena_copy(&pictures->cascade->rules->tree->text, url);
    PictureId id = url.length ? measure(pictures, base, url) : 0;
    return id ? page_file(pictures->files, id) : NULL;
}

PageFile *page_pictures_measure_again(PagePictures *pictures, Slice base, Slice url) {
    map_put(&pictures->ids, key_of(base, url), LACKING);
    return page_pictures_file(pictures, base, url);
}

void page_pictures_check(PagePictures *pictures, Slice base, Slice url) {
    if (is_file(pictures, base, url) && measure(pictures, base, url))
        page_pictures_size(pictures, base, url, &(NaturalSize){0});
}

void page_pictures_check_backgrounds(PagePictures *pictures) {
    visit_backgrounds(pictures, STYLE_INITIAL, page_pictures_check);
}

static PictureMiss *miss_at(const PagePictures *pictures, uint32_t index) {
    return POOL_AT(&pictures->misses, PictureMiss, index);
}

const PictureMiss *page_pictures_miss(const PagePictures *pictures) {
    return pictures->first_miss < pictures->misses.count ? miss_at(pictures, pictures->first_miss) : NULL;
}

PictureRequest page_file_request(const PagePictures *pictures, const PageFile *file, Size shown) {
    if (!file->is_drawing)
        return pictures_request(pictures->decoded, page_file_key(file),
                                (Size){file->size.width, file->size.height}, shown, 0);
    /* A drawing is sharp at any size. */
    float zoom = pictures->is_alone ? 1 : pictures->cascade->rules->device.zoom;
    return pictures_request(pictures->decoded, page_file_key(file), shown, shown, zoom);
}

PictureRequest page_pictures_request(const PagePictures *pictures, PictureMiss miss) {
    return page_file_request(pictures, page_file(pictures->files, miss.id), miss.size);
}

static bool is_requested(const PagePictures *pictures, PictureMiss miss) {
    /* Backwards from its last miss, which is nearly always the same one. */
    uint32_t end = page_file(pictures->files, miss.id)->last_miss;
    for (uint32_t i = end; i > pictures->first_miss && i <= pictures->misses.count; i--)
        if (!memcmp(miss_at(pictures, i - 1), &miss, sizeof miss))
            return true;
    return false;
}

static void note_miss(PagePictures *pictures, PictureMiss miss) {
    PageFile *file = page_file(pictures->files, miss.id);
    if (is_requested(pictures, miss) ||
        (file->arrived_in == pictures->round && file->arrival_count >= MOST_ARRIVALS))
        return;
    PictureMiss *added = POOL_ADD(&pictures->misses, PictureMiss);
    if (added)
        *added = miss;
    file->last_miss = pictures->misses.count;
}

void page_pictures_note_camera(PagePictures *pictures, PictureId id, uint32_t frame) {
    PageFile *file = page_file(pictures->files, id);
    file->is_outdated |= frame != file->frame;
    file->frame = frame;
    if (file->is_outdated)
        note_miss(pictures, (PictureMiss){id, file->shown});
}

void page_pictures_drop_miss(PagePictures *pictures) {
    if (++pictures->first_miss < pictures->misses.count)
        return;
    pool_truncate(&pictures->misses, 0);
    pictures->first_miss = 0;
}

/* Another helper for it costs little: its library loads at once, and all of them together stay within the
 * memory of one even if each holds its whole picture. */
static bool is_light(const PagePictures *pictures, const PageFile *file) {
    uint64_t bytes = (uint64_t)file->size.width * (uint64_t)file->size.height * sizeof(uint32_t);
    return !file->is_drawing && !file->is_camera &&
           bytes <= helper_memory_limit(pictures->decoded->jobs->rules) / THREAD_POOL_MOST_CORES;
}

bool page_pictures_decode_miss(PagePictures *pictures, JobUrgency urgency) {
    PictureMiss miss = *page_pictures_miss(pictures);
    PictureRequest request = page_pictures_request(pictures, miss);
    PageFile *file = page_file(pictures->files, miss.id);
    /* The others on screen have pushed it out of the cache since it came, and would do so again. */
    bool was_pushed_out = map_get(&pictures->rounds, request.key) == pictures->round + 1u &&
                          !pictures_find(pictures->decoded, request, 0, &(Picture){0});
    PictureOrder order = {request,
                          &file->content,
                          .is_light = is_light(pictures, file),
                          .should_hold = was_pushed_out,
                          .is_camera = file->is_camera,
                          .is_drawing = file->is_drawing};
    if (!pictures_decode(pictures->decoded, urgency, order))
        return false;
    if (file->arrived_in != pictures->round)
        file->arrival_count = 0;
    file->arrived_in = pictures->round;
    file->arrival_count += was_pushed_out;
    file->is_outdated = false;
    map_put(&pictures->rounds, request.key, pictures->round + 1u);
    return true;
}

static void keep_animating(PagePictures *pictures, PictureId id, int delay) {
    for (size_t i = 0; i < pictures->animation_count; i++)
        if (pictures->animations[i].id == id)
            return;
    if (pictures->animation_count < LIMIT_ANIMATIONS)
        pictures->animations[pictures->animation_count++] = (Animation){id, delay, 0};
}

Picture page_pictures_pixels(void *context, PictureId id, Size shown) {
    PagePictures *pictures = context;
    PageFile *file = page_file(pictures->files, id);
    PictureMiss miss = {id, pictures->unmagnified.width ? pictures->unmagnified : shown};
    Picture picture = {0};
    if (shown.width <= 0 || shown.height <= 0 || !file->size.width)
        return picture;
    if (file->canvas) {
        const Bitmap *drawn = canvases_find(*pictures->canvases, file->canvas);
        return drawn ? (Picture){.bitmap = *drawn} : picture;
    }
    if (file->icon)
        return (Picture){.icon = file->icon};
    if (file->code.pixels)
        return (Picture){file->code, .is_opaque = true, .is_pixelated = true};
    PictureRequest request = page_pictures_request(pictures, miss);
    if (!pictures_find(pictures->decoded, request, file->frame, &picture)) {
        if (notice_failure(pictures, file))
            pictures->has_lost = true;
        else
            note_miss(pictures, miss);
    }
    if (file->is_camera) {
        file->shown = miss.size;
        picture.delay = CAMERA_INTERVAL;
    }
    if (picture.delay)
        keep_animating(pictures, id, picture.delay);
    if (!pictures->is_alone)
        picture.ground = 0;
    const CloseUp *close_up = &pictures->decoded->close_up;
    if (pictures->unmagnified.width && close_up->file_key == request.file_key &&
        close_up->decoded.head.frames)
        picture.close_up = close_up;
    return picture;
}
