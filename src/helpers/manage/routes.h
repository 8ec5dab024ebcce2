/* The one table of what may be asked. docs/owner.md lists it. */
#pragma once

#include "helpers/manage/call.h"

enum {
    ROUTE_IS_OPEN = 1,     /* it needs no cookie */
    ROUTE_IS_ENTRANCE = 2, /* a link elsewhere may lead to it */
    ROUTE_TAKES_FILE = 4,
    ROUTE_TAKES_NAME = 8, /* after its path */
};

typedef struct {
    const char *method, *path;
    void (*answer)(Call *call);
    unsigned flags;
} Route;

/* NULL if there is none. */
const Route *routes_find(const char *method, const char *path);
