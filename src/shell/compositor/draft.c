#include "shell/compositor/draft.h"

#include "document/page/locate.h"
#include "document/page/pipeline.h"

static uint64_t key_of(const PageSetup *setup) {
    const PictureLook *look = &setup->look;
    const double numbers[] = {setup->viewport.width,
                              setup->viewport.height,
                              setup->zoom,
                              look->scale,
                              look->fills,
                              look->is_named,
                              look->is_slide,
                              look->has_controls,
                              (double)look->pace.start,
                              (double)look->pace.away};
    return hash_mix(slice_hash((Slice){(const char *)numbers, sizeof numbers}), slice_hash(look->caption));
}

/* The page itself stays, since callers up the stack may still look at the one that it has replaced. */
void draft_drop(Draft *draft) {
    Page *page = draft->view.page;
    if (!page || !draft->setup_key)
        return;
    page_leave(page);
    page->is_draft = true;
    page->visitor = NULL;
    page_reset(page, &(Location){0}, (Room){0});
    draft->setup_key = 0;
}

void draft_drop_if_served(Draft *draft) {
    if (draft->setup_key && page_files_use_servers(&draft->view.page->files))
        draft_drop(draft);
}

Page *draft_begin(Draft *draft, const View *model, PageSetup setup) {
    View *view = &draft->view;
    Engine *engine = model->all->engine;
    draft_drop(draft);
    if (!view->page && !view_open(view, model->all, page_open(engine, model->page->role), LEVEL_HIDDEN))
        return NULL;
    Page *page = view->page;
    page->setup = setup;
    page->owner = model->page->owner;
    page->host = model->page->host;
    page->pictures.place_in_host = model->page->pictures.place_in_host;
    page->is_draft = true;
    engine->now = loop_unix_time(model->all->loop);
    view->wanted = (ViewState){.place = {0, 0, setup.viewport.width, setup.viewport.height}};
    view_invalidate(view);
    draft->setup_key = key_of(&setup);
    return page;
}

bool draft_load_guarded(Page *page, const Location *location, PageExtent extent) {
    const CrashGuard *guard = &page->engine->guard;
    if (!guard->enter)
        return page_load(page, location, extent);
    bool may_load = guard->enter(guard->context, location);
    if (!may_load)
        page_show_failure(page, location, "Placard stopped three times while showing it");
    bool is_loaded = may_load && page_load(page, location, extent);
    guard->leave(guard->context);
    return is_loaded;
}

Page *draft_load(Draft *draft, const View *model, PageSetup setup, const Location *wanted) {
    Page *page = draft_begin(draft, model, setup);
    Location location = *wanted;
    if (page && page_locate(page, &location) == LOAD_OK && draft_load_guarded(page, &location, EXTENT_WHOLE))
        return page;
    draft_drop(draft);
    return NULL;
}

static bool is_wanted(const Draft *draft, const Page *old, const Location *location) {
    const Page *page = draft->view.page;
    return page && page->is_ready && !page->fault.is_set && draft->setup_key == key_of(&old->setup) &&
           location_is_same_document(location, &page->location) &&
           !strcmp(location->fragment, page->location.fragment) && !page_files_are_stale(&page->files);
}

bool draft_adopt(Draft *draft, View *view, const Location *location) {
    Page *old = view->page, *page = draft->view.page;
    if (!is_wanted(draft, old, location))
        return false;
    Visitor *visitor = old->visitor;
    view_leave_layout(view);
    page->setup = old->setup;
    view->page = page;
    view->awaited = draft->view.awaited;
    draft->view.page = old;
    draft->view.awaited.count = 0;
    draft_drop(draft);
    page_take_stage(page, visitor);
    return true;
}
