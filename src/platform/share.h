/* Where Placard's own files are. */
#pragma once

/* The folder that holds assets/ and styles/. */
const char *share_folder(void);
