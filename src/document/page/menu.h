/* A folder's page: a tile for each document, picture and folder in it. */
#pragma once

#include "document/page/page.h"

void menu_write(Page *page, const char *folder, Writer *out);
