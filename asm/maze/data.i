; The texture, and the memory that world.i and render.i use.

PackedBricks:
	incbin	"bricks.bin"

	section	buffers,bss
Data:				; a6 points here, and every label is within a word's reach
Bricks:	ds.b	32*BRICK_ROWS
SinCos:	ds.w	2*TURN
Homeward: ds.b	CORNERS+1
Corners: ds.w	2*CORNERS
Walls:	ds.w	5*WALL_COUNT	; NewMaze counts on this following Corners
Player:	ds.w	4		; x, y, angle, and VBlanks until it walks by itself
Seed:	ds.l	1
Palette: ds.l	256
Shades:	ds.b	DARKNESSES*SHADE_ROW
Chunky:	ds.b	320*256
