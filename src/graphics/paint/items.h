/* Painting one item. The canvas and the painter's scroll are in the coordinates of the item's plane. */
#pragma once

#include "graphics/paint/brush.h"

void item_paint(const Painter *painter, const Canvas *canvas, const Item *item);

/* The tint of a pressed link, or the ring of a focused one. */
void item_mark_link(const Painter *painter, const Canvas *canvas, const Item *item);

/* Only asks for its pictures. */
void item_ask_for_pictures(const Painter *painter, const Canvas *canvas, const Item *item);
