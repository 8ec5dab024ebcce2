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
    bool is_slides; /* all its pages are wider than high */
    double length;  /* of all pages in a column, in widths */
    Slice title, runs;
} PdfSurvey;

PdfSurvey pdf_survey_read(Slice answer);
/* Cuts a run of equal pages off `runs`, and returns how many they are; 0 at the end. */
int pdf_survey_cut_run(Slice *runs, Paper *paper);
Paper pdf_survey_paper(const PdfSurvey *survey, int page);

/* Empty if it is one that a program made up, such as "Microsoft Word - Document1". */
Slice pdf_title_if_meant(Slice title);
