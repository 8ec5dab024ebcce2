#include "sources/data/intake.h"

#include <stdarg.h>
#include <stdio.h>

Datum *intake_fail(Intake *intake, const char *at, const char *format, ...) {
    if (intake->cause[0])
        return NULL;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(intake->cause, sizeof intake->cause, format, arguments);
    va_end(arguments);
    diagnostics_report(intake->diagnostics, SEVERITY_WARNING, &intake->source, at, "cannot be read: %s",
                       intake->cause);
    return NULL;
}
