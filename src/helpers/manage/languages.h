/* The page's words, in the language of the owner's browser. */
#pragma once

#include "helpers/manage/call.h"

/* A JSON object: `language`, and `words`, which has each translation under its English. */
void languages_list_words(Call *call);
/* A file of assets/owner/ whose words are between {{#_}} and {{/_}}. */
void languages_answer_page(Call *call, const char *name, unsigned status);
