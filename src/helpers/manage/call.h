/* One request being answered, for the files that hold the routes. Each has a thread to itself, and may wait.
 */
#pragma once

#include "sources/sets/path.h"

#include <microhttpd.h>
#include <stdio.h>

typedef struct {
    struct MHD_Connection *connection;
    Path name;   /* what follows the route's own path; it has passed request_read_name */
    Slice body;  /* unless that is a file */
    Path upload; /* then it has been written here, whole */
    int upload_file;
    char device[65]; /* the id of the one that asks */
    struct MHD_Response *response;
    unsigned status;
} Call;

/* Each of these sets the answer. */
void call_answer(Call *call, unsigned status, const char *type, Slice bytes);
/* Takes over `file`. With -1 it says that there is none. */
void call_answer_file(Call *call, const char *type, int file);
/* In plain words, for the owner to read. */
void call_fail(Call *call, unsigned status, const char *cause);
/* `fault` is an errno, or 0 for an empty answer that says that all is well. */
void call_conclude(Call *call, int fault);
/* For an address that changes with its content. */
void call_let_keep(Call *call);

/* Text of any length. It must not move once it is open. */
typedef struct {
    Writer out;
    FILE *stream;
    char *bytes;
    size_t length;
    char buffer[4096];
} Text;

Writer *text_open(Text *text);
/* Makes it the answer, and closes it. */
void call_answer_json(Call *call, Text *text);

/* Both are empty if there is none. */
Slice call_header(const Call *call, const char *name);
Slice call_argument(const Call *call, const char *name);
