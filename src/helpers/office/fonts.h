/* Which fonts stand in for those of Office. */
#pragma once

/* For this process, before anything has used fontconfig. It writes into the working directory, `folder`. */
void fonts_add_stand_ins(const char *folder);
/* NULL if the family itself is installed. */
const char *fonts_find_stand_in(const char *family);
