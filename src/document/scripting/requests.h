/* What a script has asked for and not yet got: files, answers from servers, other scripts and pictures.
 *
 * It reaches what its page could and no more. Only a set's own page may read the set's files, and only inside
 * the set. A server's files are had as the page's are, from the last good copy. */
#pragma once

#include "document/page/page.h"
#include "document/scripting/fetch.h"

typedef struct ScriptRequest ScriptRequest;

/* Set `page`, and leave the rest zero. */
typedef struct {
    Page *page;
    ScriptRequest *first;
    size_t count;
} Requests;

/* Obeys REQUEST. False if too many are open, which no sound helper lets happen. */
bool requests_add(Requests *requests, const Message *message);

/* With 0, all of them. */
void requests_abort(Requests *requests, uint32_t number);

/* Writes the RESPONSE of one that is ready: that with this number or, with 0, any. False if there is none. */
bool requests_write_response(Requests *requests, uint32_t number, Writer *out);

/* For a script of commands: sleeps until one may have become ready. */
void requests_sleep(Requests *requests);

/* The answer to PICTURE: whether it is known yet, and its width and height, or 0 if it cannot be shown. */
Message requests_measure_picture(Page *page, Slice url);

/* The origin that a page's storage belongs to. */
Slice requests_storage_origin(const Page *page);
