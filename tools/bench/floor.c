/* The least that an SDL browser could do: open Placard's window, and draw the marker and one word. */
#include <SDL.h>
#include <SDL_ttf.h>
#include <stdlib.h>
#include <unistd.h>

int main(void) {
    SDL_Rect area;
    SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    if (SDL_Init(SDL_INIT_VIDEO) != 0 || TTF_Init() != 0 || SDL_GetDisplayBounds(0, &area) != 0)
        return EXIT_FAILURE;
    SDL_Window *window = SDL_CreateWindow("Floor", area.x, area.y, area.w, area.h, 0);
    SDL_Surface *screen = SDL_GetWindowSurface(window);
    TTF_Font *font = TTF_OpenFont("/usr/share/fonts/truetype/liberation2/LiberationSerif-Regular.ttf", 16);
    if (!screen || !font)
        return EXIT_FAILURE;
    SDL_FillRect(screen, NULL, 0xFFFFFF);
    SDL_FillRect(screen, &(SDL_Rect){0, 30, area.w, 40}, 0xFF00FF);
    SDL_BlitSurface(TTF_RenderUTF8_Blended(font, "word", (SDL_Color){0, 0, 0, 255}), NULL, screen, NULL);
    SDL_UpdateWindowSurface(window);
    return pause();
}
