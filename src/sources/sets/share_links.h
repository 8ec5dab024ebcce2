/* The addresses that Google, Dropbox, Microsoft and Nextcloud give for sharing a file lead to a page of their
 * own. One table says where each one's download is, and which hosts that is redirected to. */
#pragma once

#include "sources/sets/location.h"

typedef struct ShareService ShareService;

/* Changes a share link into its download. Any other location stays as it is. */
void share_link_resolve(Location *location);
/* Whose download that is, or NULL. */
const ShareService *share_service_of(Slice url);
/* Whether it is at a host of its own, and not at anybody's as Nextcloud is. */
bool share_service_is_public(const ShareService *service);
bool share_service_redirects_to(const ShareService *service, Slice url);
/* Whether that is where one is sent to sign in. */
bool share_link_asks_to_sign_in(Slice url);
