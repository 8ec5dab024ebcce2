/* The files of a set that only go into its templates: their data and their partials. A sign's table may hold
 * more than the sign shows, so nothing offers those by themselves. */
#pragma once

#include "base/map.h"
#include "document/formats/format.h"

/* A zeroed one is empty, and reads the set's pages when it is first asked about a file that could be one. */
typedef struct {
    bool is_gathered;
    Ledger ledger;
    Arena memory;
    Map paths;
} TemplateInputs;

/* `template_inputs` must not move afterwards. */
bool template_inputs_include(TemplateInputs *template_inputs, const Reader *reader, const char *path);
/* At once, so that every partial is known. */
void template_inputs_gather(TemplateInputs *template_inputs, const Reader *reader);
void template_inputs_forget(TemplateInputs *template_inputs);
