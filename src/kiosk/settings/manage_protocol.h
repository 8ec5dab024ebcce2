/* What Placard tells placard-manage as it starts it. Its arguments are Placard's own program and flags, so
 * that it can run `check` and the like as the screen would. The rest is in its environment, which no other
 * user reads. */
#pragma once

#define MANAGE_PROGRAM "placard-manage"
/* It listens on this descriptor, unless MANAGE_HOST is missing. The other it only keeps open while it lives.
 */
enum { MANAGE_LISTENER = 3, MANAGE_LIFE };

#define MANAGE_HOST "PLACARD_MANAGE_HOST" /* as it was given; may be empty */
#define MANAGE_STATE "PLACARD_MANAGE_STATE"
#define MANAGE_SOCKET "PLACARD_MANAGE_SOCKET"
#define MANAGE_ASSETS "PLACARD_MANAGE_ASSETS"
#define MANAGE_NAME "PLACARD_MANAGE_NAME"
#define MANAGE_CERTIFICATE "PLACARD_MANAGE_CERTIFICATE"
#define MANAGE_KEY "PLACARD_MANAGE_KEY"
#define MANAGE_CODE "PLACARD_MANAGE_CODE"
#define MANAGE_FOLLOW "PLACARD_MANAGE_FOLLOW"
#define MANAGE_REFRESH "PLACARD_MANAGE_REFRESH" /* in seconds; 0 for its own choice */
#define MANAGE_HAS_BROKER "PLACARD_MANAGE_HAS_BROKER"

/* Under the state folder. */
#define MANAGE_FOLDER "owner"
#define MANAGE_PUBLISHED "published"
#define MANAGE_UPDATE "work/update.raucb"
#define MANAGE_DEVICES "devices"

/* The signals that ask it to publish the draft, and to look at the folder that it follows. */
#define MANAGE_PUBLISHES SIGUSR1
#define MANAGE_LOOKS SIGUSR2

/* On the control socket, a command after this is run under the rules for those from afar. */
#define FROM_OWNERS_PAGE "page: "
