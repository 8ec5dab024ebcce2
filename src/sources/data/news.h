/* Feeds: RSS, RDF and Atom. */
#pragma once

#include "sources/data/intake.h"

/* By its root element. */
bool news_is_feed(Slice text);
/* The list has the extra `title`. */
Datum *news_read(Intake *intake);
