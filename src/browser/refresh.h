/* A page's wish to be loaded again, or to lead to another, after some time. */
#pragma once

#include "page/page.h"

/* Returns the delay in milliseconds, or NEVER if it has no such wish. */
int64_t refresh_of_page(const Page *page, Location *target);
