/* The text of a workbook's shared string or cell, which may be in runs of their own fonts. */
#pragma once

#include "sources/data/xml.h"

/* A zeroed one is reading nothing. */
typedef struct {
    Writer out;
    bool is_in_text, is_in_reading_aid, is_struck;
} XlsxText;

/* Nothing else may be taken from `memory` between these two. */
void xlsx_text_begin(XlsxText *text, Arena *memory);
Slice xlsx_text_keep(XlsxText *text, Arena *memory);
/* Takes every token in between. */
void xlsx_text_start_tag(XlsxText *text, const Token *tag);
void xlsx_text_end_tag(XlsxText *text, const Token *tag);
void xlsx_text_data(XlsxText *text, const Token *data);

/* A font's <strike/>, unless that says no. */
static inline bool xlsx_strikes(const Token *tag) {
    return xml_is(tag, "strike") && xml_number(tag, "val", 1);
}
