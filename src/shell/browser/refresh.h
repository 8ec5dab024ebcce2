/* A page's request to be loaded again, or to lead to another, after some time. */
#pragma once

#include "document/page/page.h"

/* Returns the delay in milliseconds, or NEVER if it asks for none. */
int64_t refresh_of_page(const Page *page, Location *target);
