/* The documents in a page's <iframe> and <frame> elements. Each joins the page's tree apart from the rest,
 * with sheets of its own, so that one layout and one display list serve them all. */
#pragma once

#include "document/page/page.h"

/* Reads the documents of the frames that the last layout found empty, which spoils that. Returns whether it
 * did. */
bool frames_load_lacking(Page *page);

/* Whether each still has the size that its document was read for. */
bool frames_fit(const Page *page);

/* NULL unless the element is a frame. */
const Frame *frames_find(const Page *page, NodeId owner);
/* The frame that a `target` means, for a link in `own`. */
const Frame *frames_named(Page *page, const Frame *own, Slice target);
/* Where a link's document is to be shown. */
const Frame *frames_target_of(Page *page, NodeId link);
/* Makes `whole` the page with `target` in that frame. False when that is too long. */
bool frames_send(Page *page, const Frame *frame, const Location *target, Location *whole);

/* Names a node in a way that stays the same while other frames go to other documents. */
uint64_t frames_key_of(Page *page, NodeId node);
