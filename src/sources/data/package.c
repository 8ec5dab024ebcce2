#include "sources/data/package.h"

#include "sources/data/xml.h"
#include "sources/sets/location.h"

Slice package_relationships_of(Slice source, Path buffer) {
    Writer path = writer_over(buffer, sizeof(Path));
    Slice name = path_name(source);
    writer_put(&path, slice_head(source, source.length - name.length));
    writer_put_string(&path, "_rels/");
    writer_put(&path, name);
    writer_put_string(&path, ".rels");
    return writer_text(&path);
}

typedef struct {
    RelationKey key;
    Slice wanted, target;
} Search;

static void compare(Xml *xml, const Token *tag) {
    Search *search = xml->context;
    Slice own =
        search->key == RELATION_BY_ID ? xml_attribute(tag, "Id") : path_name(xml_attribute(tag, "Type"));
    if (!own.length || !slice_equal(own, search->wanted))
        return;
    search->target = xml_attribute(tag, "Target");
    xml->lexer.stopped = true;
}

Slice package_follow(Slice relationships, Slice source, RelationKey key, Slice wanted, Path buffer) {
    Search search = {key, wanted, {0}};
    Location target;
    xml_read(&(Xml){compare, .context = &search}, relationships, DIALECT_XML);
    path_join(buffer, sizeof(Path), SLICE("/"), source);
    if (!search.target.length || !location_resolve(&target, slice_of(buffer), SLICE(""), search.target) ||
        target.scheme != SCHEME_FILE)
        return SLICE("");
    string_set(buffer, sizeof(Path), slice_of(target.path + 1));
    return slice_of(buffer);
}
