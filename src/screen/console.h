/* The text console behind the page. */
#pragma once

/* Puts it in graphics mode, so that no cursor blinks through, and turns its keyboard off, so that no
 * keystroke reaches a login prompt. Does nothing where there is none that may be used. */
void console_take(void);
/* Also happens if the process crashes. */
void console_release(void);
