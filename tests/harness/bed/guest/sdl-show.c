// SPDX-License-Identifier: GPL-2.0-or-later
/* Shows a BMP file through SDL's renderer, reading it again for every frame, until told to end. */
#include <err.h>
#include <stdio.h>

#include <SDL2/SDL.h>

static void draw(SDL_Renderer *renderer, const char *path)
{
	SDL_Surface *surface = SDL_LoadBMP(path);
	SDL_Texture *texture = surface ? SDL_CreateTextureFromSurface(renderer, surface) : NULL;

	if (!texture || SDL_RenderCopy(renderer, texture, NULL, NULL))
		errx(1, "%s: %s", path, SDL_GetError());
	SDL_RenderPresent(renderer);
	SDL_DestroyTexture(texture);
	SDL_FreeSurface(surface);
}

int main(int argc, char **argv)
{
	SDL_Renderer *renderer;
	SDL_RendererInfo info;
	SDL_Window *window;

	if (argc != 2)
		errx(2, "usage: sdl-show FILE.bmp");
	if (SDL_Init(SDL_INIT_VIDEO) ||
	    SDL_CreateWindowAndRenderer(0, 0, SDL_WINDOW_FULLSCREEN_DESKTOP, &window, &renderer) ||
	    SDL_GetRendererInfo(renderer, &info))
		errx(1, "%s", SDL_GetError());
	printf("video %s, renderer %s\n", SDL_GetCurrentVideoDriver(), info.name);
	fflush(stdout);
	SDL_ShowCursor(SDL_DISABLE);

	while (!SDL_QuitRequested()) {
		draw(renderer, argv[1]);
		SDL_Delay(50);
	}
	SDL_Quit();
	return 0;
}
