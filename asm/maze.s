; A maze that you can walk through, after Ben Smith's maze race in raw WebAssembly.
;
; The joystick steers. Left alone, it finds the way to the green walls by itself, and
; then a new maze is made. world.i has the maze and the walker, and render.i draws
; them; dungeon.s uses both too. m68k_runner/models/maze takes the same steps.

BUDGET	equ	1173

; A colour's number is 16 * darkness + 4 * material + texel.

SHADE_ROW equ	16
FLOOR	equ	4
CEILING	equ	8
GOAL	equ	12

	incdir	"maze"
	section	code,code

;-------------------------------------------------------------------------------
; Init. In: every register zero. Out: a6 Data, for good.
;
; The four materials are one palette with its bytes rotated. That is what the top
; byte of each colour is for.

Init:	lea	Data,a6
	lea	Palette-Data(a6),a0
	movea.l	a0,a1
	lea	Shades-Data(a6),a2
	moveq	#DARKNESSES,d2		; the brightness
.colour: moveq	#3,d0
	and.w	d7,d0
	move.l	Colours(pc,d0.w*4),d1
	eor.b	d7,d0
	add.w	d0,d0			; 8 * material, as a rotation counts mod 32
	rol.l	d0,d1
	and.l	#$0f0f0f,d1
	mulu.l	d2,d1			; all three channels at once
	move.l	d1,(a1)+
	move.b	d7,(a2)+
	addq.b	#1,d7
	moveq	#15,d0
	and.b	d7,d0
	bne.s	.colour
	subq.w	#1,d2
	bne.s	.colour
	bsr.w	SetPalette
	bra.s	MakeTables

Colours: dc.l	$0a0b0a09,$05090403,$060d0604,$070f0906	; mortar, and three of brick

;-------------------------------------------------------------------------------
; FindColumn gives render.i the texels of a wall.
; In:  d5.b the wall's cell, d7.w the place on it, 0..255; a4 a row of Shades
; Out: a0 a column, d7.l its length, a4. May change d0-d3 and a5.

FindColumn:
	cmp.b	#GOAL_CELL,d5
	bne.s	.brick
	lea	GOAL(a4),a4
.brick:	lsl.w	#4,d7			; the bricks repeat twice along a wall
	and.w	#31*BRICK_ROWS,d7
	lea	(a6,d7.w),a0		; Bricks is at Data
	moveq	#BRICK_ROWS,d7
	rts

	include	"tables.i"
	include	"world.i"
	include	"render.i"
	include	"data.i"
