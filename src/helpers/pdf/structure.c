#include "helpers/pdf/structure.h"

static Structure structure;

const Structure *structure_open(Slice bytes) {
    if (structure.document)
        return &structure;
    if (!structure.g_bytes_unref &&
        !library_open("libpoppler-glib.so.8", STRUCTURE_FUNCTIONS(LIBRARY_NAME), &structure))
        return NULL;
    GBytes *wrapped = structure.g_bytes_new_static(bytes.data, bytes.length);
    structure.document = structure.poppler_document_new_from_bytes(wrapped, NULL, NULL);
    structure.g_bytes_unref(wrapped);
    return structure.document ? &structure : NULL;
}

void structure_close(void) {
    /* The brackets keep GLib's macro of the same name out of it. */
    if (structure.document)
        (structure.g_object_unref)(structure.document);
    structure.document = NULL;
}
