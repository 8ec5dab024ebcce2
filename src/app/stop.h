/* SIGTERM and SIGINT. They ask the loop to end, and end the process themselves if that takes nearly a second,
 * as it could in a long layout or on a stuck disk. */
#pragma once

/* Returns a descriptor that is readable once one has come. */
int stop_catch_signals(void);
