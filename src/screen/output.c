#include "screen/output.h"

#include <errno.h>

const char *output_failure(void) {
    return errno == EACCES ? "permission denied; add this user to the group \"video\"" : strerror(errno);
}
