/* Values between two others, for animations. */
#pragma once

#include "engine/style/properties.h"

/* Packed values are names, and a new name for each frame would fill the page's memory. So each mixed one has
 * a name of its own, whose bytes are written over. */
typedef struct {
    struct {
        const Property *property;
        Name name;
    } slots[8];
    uint64_t owner; /* unlike any other's */
} MixedNames;

/* Sets the property in `out`. What cannot be mixed changes half way. Returns whether the bytes behind a name
 * have changed, which comparing the styles cannot show. */
bool mixing_apply(Names *names, MixedNames *own, const Property *property, const Style *from, const Style *to,
                  double share, Style *out);
