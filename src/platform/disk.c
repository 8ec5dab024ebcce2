#include "platform/disk.h"

#include "base/limits.h"

#include <sys/statvfs.h>

uint64_t disk_lacking(const char *folder, uint64_t bytes) {
    enum { SHARES = 4 };
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0)
        return 0;
    uint64_t share = (uint64_t)disk.f_blocks * disk.f_frsize / SHARES;
    uint64_t spared = share < LIMIT_SPARED_DISK_BYTES ? share : LIMIT_SPARED_DISK_BYTES;
    uint64_t available = (uint64_t)disk.f_bavail * disk.f_frsize;
    /* Some file systems do not say how large they are. */
    return disk.f_blocks && spared + bytes > available ? spared + bytes - available : 0;
}
