#include "document/page/parts.h"

#include "document/formats/formats.h"

#include <stdio.h>

#define PART_NAME "part:"

static const MimePart *part_at(const Bundle *bundle, uint32_t index) {
    return POOL_AT(&bundle->parts, MimePart, index);
}

static bool is_of_kind(const MimePart *part, FormatKind kind) {
    return format_is(format_by_label(part->type, part->location), kind);
}

static bool resolve(Slice base, Slice reference, Location *location) {
    Location own;
    return location_resolve(&own, SLICE("/"), SLICE("/"), base) &&
           location_resolve(location, slice_of(own.path), SLICE("/"), reference);
}

static uint64_t key_of(const Location *location) {
    return slice_hash_folded(slice_of(location->path));
}

void parts_add(Parts *parts, const Markup *markup, Arena *memory) {
    if (!markup->parts.count || parts->count == COUNT_OF(parts->bundles))
        return;
    Bundle *bundle = &parts->bundles[parts->count++];
    *bundle = (Bundle){markup->source.name, markup->parts, markup->main_part, {.arena = memory}};
    Slice base = part_at(bundle, bundle->main_part)->location;
    /* From the last to the first, so that of two with one address the first stays. */
    for (uint32_t i = bundle->parts.count; i-- > 0;) {
        const MimePart *part = part_at(bundle, i);
        Location location;
        if (part->location.length && resolve(base, part->location, &location))
            map_put(&bundle->ids, key_of(&location), i + 1);
        if (part->id.length)
            map_put(&bundle->ids, slice_hash_folded(part->id), i + 1);
    }
}

static void name_part(const Parts *parts, const Bundle *bundle, uint32_t index, Location *location) {
    location->scheme = SCHEME_OTHER;
    snprintf(location->path, sizeof location->path, PART_NAME "%d",
             (int)(bundle - parts->bundles) * LIMIT_PARTS + (int)index);
}

/* NULL unless `name` is a part's. */
static const Bundle *bundle_of_part(const Parts *parts, Slice name, uint32_t *index) {
    int number;
    if (!parts->count || !slice_starts_with(name, PART_NAME) ||
        !slice_to_integer(slice_skip(name, strlen(PART_NAME)), 0, (int)parts->count * LIMIT_PARTS - 1,
                          &number))
        return NULL;
    const Bundle *bundle = &parts->bundles[number / LIMIT_PARTS];
    *index = (uint32_t)number % LIMIT_PARTS;
    return *index < bundle->parts.count ? bundle : NULL;
}

static const Bundle *bundle_of_document(const Parts *parts, Slice path) {
    for (size_t i = 0; i < parts->count; i++)
        if (slice_equal(parts->bundles[i].path, path))
            return &parts->bundles[i];
    /* A page from a server may have given itself another <base>. */
    return parts->count && url_is_web(path) && url_is_web(parts->bundles[0].path) ? parts->bundles : NULL;
}

const MimePart *parts_named(const Parts *parts, Slice name) {
    uint32_t index;
    const Bundle *bundle = bundle_of_part(parts, name, &index);
    return bundle ? part_at(bundle, index) : NULL;
}

Slice parts_document_of(const Parts *parts, Slice name) {
    const Bundle *bundle = bundle_of_part(parts, name, &(uint32_t){0});
    return bundle ? bundle->path : name;
}

bool parts_find(const Parts *parts, Slice base, Slice url, Location *location) {
    const Bundle *bundle = bundle_of_part(parts, base, &(uint32_t){0});
    if (!bundle && !(bundle = bundle_of_document(parts, base)))
        return false;
    const MimePart *from = parts_named(parts, base);
    if (!from || !from->location.length || slice_starts_with(from->location, "cid:"))
        from = part_at(bundle, bundle->main_part);
    uint32_t found = resolve(from->location, url, location) ? map_get(&bundle->ids, key_of(location)) : 0;
    if (!found && slice_starts_with(url, "cid:"))
        found = map_get(&bundle->ids, slice_hash_folded(slice_skip(url, strlen("cid:"))));
    if (found)
        name_part(parts, bundle, found - 1, location);
    return found;
}

static bool is_mentioned(const Bundle *bundle, const MimePart *sheet) {
    Slice name = sheet->location.length ? path_name(url_without_query(sheet->location)) : sheet->id;
    for (uint32_t i = 0; name.length && i < bundle->parts.count; i++) {
        const MimePart *other = part_at(bundle, i);
        if (!is_of_kind(other, KIND_PICTURE) && slice_find(other->content, name) < other->content.length)
            return true;
    }
    return false;
}

bool parts_next_loose_sheet(const Parts *parts, Slice base, uint32_t *index, Location *location) {
    const Bundle *bundle = bundle_of_document(parts, base);
    while (bundle && *index < bundle->parts.count && *index < LIMIT_SHEETS) {
        const MimePart *part = part_at(bundle, (*index)++);
        if (!is_of_kind(part, KIND_SHEET) || is_mentioned(bundle, part))
            continue;
        name_part(parts, bundle, *index - 1, location);
        return true;
    }
    return false;
}
