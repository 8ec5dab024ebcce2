/* Links, the outline and searching, through poppler's GLib interface, since the C++ one has no links. It is
 * opened on first use, so that the first screen does not wait for it. */
#pragma once

#include "base/library.h"
#include "base/slice.h"

#include <poppler.h>

/* clang-format off */
#define STRUCTURE_FUNCTIONS(X) \
    X(g_bytes_new_static) X(g_bytes_unref) X(g_object_unref) X(g_free) X(g_list_free_full) \
    X(poppler_document_new_from_bytes) X(poppler_document_get_page) X(poppler_document_find_dest) \
    X(poppler_dest_free) X(poppler_action_free) X(poppler_rectangle_free) X(poppler_named_dest_from_bytestring) \
    X(poppler_page_get_link_mapping) X(poppler_page_free_link_mapping) X(poppler_page_get_text) \
    X(poppler_page_get_text_layout) X(poppler_page_find_text_with_options) \
    X(poppler_index_iter_new) X(poppler_index_iter_next) X(poppler_index_iter_get_child) \
    X(poppler_index_iter_get_action) X(poppler_index_iter_free)
/* clang-format on */

typedef struct {
    STRUCTURE_FUNCTIONS(LIBRARY_POINTER)
    PopplerDocument *document;
} Structure;

/* NULL if it cannot be had. `bytes` must stay until it is closed. */
const Structure *structure_open(Slice bytes);
void structure_close(void);
