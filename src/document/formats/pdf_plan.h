/* Reading the plan at the end of a PDF's survey (media/pictures/plan_protocol.h), which is checked like any
 * other input. */
#pragma once

#include "document/formats/format.h"
#include "media/pictures/plan_protocol.h"

typedef struct {
    int slide, page;
    Staging staging;
} PlanStep;

/* The step that `build` names, or else the slide's first. A slide that the plan lacks is its own page. */
PlanStep pdf_plan_find(Slice plan, int slide, int build);
/* Where it comes to rest without a tap. */
PlanStep pdf_plan_settle(Slice plan, PlanStep step);
/* The PDF's pages, with those of builds and hidden slides; 0 if the plan does not say. */
int pdf_plan_count_pages(Slice plan);

/* Writes what plays on that page. */
void pdf_plan_write_media(const FormatFile *file, Slice plan, int page, Writer *html);
void pdf_plan_report_losses(const FormatFile *file, Slice plan);
