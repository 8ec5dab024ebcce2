/* The subcommands. Each returns the exit status. */
#pragma once

#include "browser/browser.h"
#include "screen/screen.h"

enum { EXIT_BAD_USAGE = 2 };

/* output.c: writers and diagnostics on the standard streams. */
enum { STREAM_BUFFER_BYTES = 1 << 14 };
Writer writer_to_stdout(char buffer[STREAM_BUFFER_BYTES]);
void print_diagnostic(void *unused, const Diagnostic *diagnostic);
/* Prints "subject: error: cause", and returns EXIT_FAILURE. */
int print_error(const char *subject, const char *cause);

/* document.c: one page, without a browser around it. */
/* Opens the argument's set, and makes `page` ready to read `location`. False after reporting why not. */
bool document_prepare(Engine *engine, const char *argument, Page *page, Location *location);
/* Waits for its files if they come from a server. False when it shows an error page instead. */
bool document_load(Page *page, Location *location);

/* Paints the top left of the page into a PNG, reduced to `width` pixels unless that is 0. */
bool document_save_picture(Page *page, Size size, int width, const char *path);
int run_render(Engine *engine, const char *argument);
int run_dump(Engine *engine, const char *what, const char *argument);
int run_tidy(Engine *engine, const char *argument);

int run_check(Engine *engine, const char *argument);
int run_calibrate(Engine *engine);

/* session.c: `argument` is NULL for the demo set. */
int run_script(Engine *engine, const char *argument);
int run_screen(Engine *engine, const char *argument);
