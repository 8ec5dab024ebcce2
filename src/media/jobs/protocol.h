/* What passes between Placard and a helper, whatever that decodes.
 *
 * They share a socket of packets. A request brings two descriptors: the input, and shared memory for the
 * output. Each request gets one reply. The bodies of both are the business of each kind of helper.
 * Before its reply, a helper may send signs: packets of one byte, which say that its output has grown. */
#pragma once

#include <stdint.h>

enum { HELPER_SOCKET = 3, HELPER_BODY_BYTES = 512 };

/* How a helper ends when a library gives up for want of memory. */
enum { HELPER_EXIT_NO_MEMORY = 90 };

/* Bits for the sandbox around it. */
enum { SANDBOX_SECCOMP = 1, SANDBOX_LANDLOCK = 2, SANDBOX_MEMORY = 4 };

typedef struct {
    _Alignas(8) char body[HELPER_BODY_BYTES];
} HelperRequest;

typedef struct {
    _Alignas(8) char body[HELPER_BODY_BYTES];
    uint32_t sandbox_gaps;
} HelperReply;
