/* HDMI-CEC, through the kernel's interface: the television's power and input, and its remote. Nothing here
 * waits for the bus. */
#pragma once

#include "platform/input.h"

typedef struct {
    int device;      /* -1 without an adapter; readable when cec_next may have something */
    uint16_t place;  /* the physical address: at which of the television's inputs we are */
    uint8_t address; /* the logical one */
    bool is_on;
    bool is_told;   /* the television has heard of `is_on` */
    bool is_chosen; /* nobody has switched to another input since */
    int held_key;   /* or -1 */
    uint64_t held_at;
} Cec;

/* Takes the adapter of that KMS connector, or else one that belongs to none. */
Cec cec_open(uint32_t connector);
void cec_close(Cec *cec);

/* A television in standby may look unplugged, so that nobody knows which adapter is its own. */
void cec_wake_all(void);
/* Has the television on and at our input, or in standby. Only a change is sent. */
void cec_follow(Cec *cec, bool on);
/* Answers what has come. True if that was a key of the remote. */
bool cec_next(Cec *cec, Input *input);
