/* The formats that are markup already. */
#pragma once

#include "document/formats/format.h"

extern const Format format_html, format_xhtml, format_xml, format_sgml, format_sml;
