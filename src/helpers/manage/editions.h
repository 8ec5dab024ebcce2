/* Putting content on the screen, in one step that a power cut leaves done or undone. */
#pragma once

#include <stdbool.h>

/* While one thread holds this, no other changes the draft or what is published. */
void editions_lock(void);
void editions_unlock(void);

/* These take the lock themselves, and give 0 or an errno. */
int editions_publish_draft(void);
/* `folder` is in work/, and is gone afterwards. */
int editions_publish(const char *folder);
/* The published and the previous content change places. */
int editions_bring_back(void);
