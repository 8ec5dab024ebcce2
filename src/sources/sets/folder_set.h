/* A folder as a document set. */
#pragma once

#include "sources/sets/set.h"

/* For the files that the operator names, which no set confines. */
extern const DocumentSet set_of_machine;

/* `opened` has its roots. */
void folder_set_open(DocumentSet *opened);
