/* Reading the helper's survey of a PDF, which is checked like any other input. */
#pragma once

#include "base/measure.h"

/* In points. */
typedef struct {
    double width, height;
} Paper;

typedef struct {
    int page_count; /* 0 if it made no sense */
    bool has_outline;
    bool is_wide, is_upright; /* all its pages are */
    bool is_printed;          /* one of them is upright, and of a size that paper has */
    double length;            /* of all pages in a column, in widths */
    Slice title, runs, plan;
} PdfSurvey;

PdfSurvey pdf_survey_read(Slice answer);
/* Whether its pages are made to fill a screen of that shape, one at a time. */
bool pdf_survey_is_slides(const PdfSurvey *survey, Size screen);
/* Cuts a run of equal pages off `runs`, and returns how many they are; 0 at the end. */
int pdf_survey_cut_run(Slice *runs, Paper *paper);
Paper pdf_survey_paper(const PdfSurvey *survey, int page);

/* Empty if it is one that a program made up, such as "Microsoft Word - Document1". */
Slice pdf_title_if_meant(Slice title);
