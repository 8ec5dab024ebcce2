#include "sources/net/machine.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <sys/utsname.h>

void machine_write_name(Writer *out) {
    struct utsname names;
    if (uname(&names) == 0)
        writer_put_string(out, names.nodename);
}

static const void *address_of(const struct ifaddrs *entry, int family) {
    if (!entry->ifa_addr || entry->ifa_addr->sa_family != family || entry->ifa_flags & IFF_LOOPBACK)
        return NULL;
    if (family == AF_INET)
        return &((const struct sockaddr_in *)entry->ifa_addr)->sin_addr;
    const struct in6_addr *address = &((const struct sockaddr_in6 *)entry->ifa_addr)->sin6_addr;
    return IN6_IS_ADDR_LINKLOCAL(address) ? NULL : address;
}

/* Returns whether there was any. */
static bool write_family(const struct ifaddrs *entries, int family, Writer *out) {
    int count = 0;
    for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
        char text[INET6_ADDRSTRLEN];
        const void *address = address_of(entry, family);
        if (address && inet_ntop(family, address, text, sizeof text))
            writer_format(out, "%s%s", count++ ? ", " : "", text);
    }
    return count;
}

void machine_write_addresses(Writer *out) {
    struct ifaddrs *entries;
    if (getifaddrs(&entries) != 0)
        return;
    if (!write_family(entries, AF_INET, out))
        write_family(entries, AF_INET6, out);
    freeifaddrs(entries);
}
