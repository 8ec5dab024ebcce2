/* Takes the place of jobs/helper.c, and of every helper. It starts no process, which would take longer than
 * all the rest, and its replies can be anything. */
#pragma once

#include "base/slice.h"

/* Until this is called, or with an empty `script`, its replies are sound and dull. Otherwise:
 *
 *     pictures  each reply is XORed with the next bytes
 *     PDF       the answers are the parts between form feeds, one for each PdfTopic. After a "!" comes a
 *               PdfReply
 *     video     each time that Placard looks, the next few bytes say which word to change in what they share
 */
void stand_in_follow(Slice script);
