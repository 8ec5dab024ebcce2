/* Where an MQTT broker is, and how to be let in. */
#pragma once

#include "sources/sets/path.h"

typedef struct {
    char host[256]; /* empty for none */
    int port;
    bool uses_tls;
    char user[256], password[512];
    Path ca_file, certificate, key; /* any may be empty */
} Broker;

/* mqtt[s]://[user[:password]@]host[:port]. False if it is not that. */
bool broker_read_url(Broker *broker, Slice url);
