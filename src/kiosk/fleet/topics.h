/* placard/NAME/KIND */
#pragma once

#include "base/writer.h"

#include <stdio.h>

typedef struct {
    char text[128];
} Topic;

static inline Topic topic_of(const char *name, const char *kind) {
    Topic topic;
    snprintf(topic.text, sizeof topic.text, "placard/%s/%s", name, kind);
    return topic;
}

/* The name is a level of its own, as a broker's rules need it to be. */
static inline Topic topic_of_discovery(const char *name) {
    Topic topic;
    snprintf(topic.text, sizeof topic.text, "homeassistant/device/%s/placard/config", name);
    return topic;
}

/* Returns the name, and leaves the kind. */
static inline Slice topic_cut_name(Slice *topic) {
    slice_cut(topic, '/');
    return slice_cut(topic, '/');
}
