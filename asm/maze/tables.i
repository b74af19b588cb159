; MakeTables fills Bricks and SinCos, and falls into world.i to make the first maze.
; In: a6 Data

ONE_BITS equ	12		; sines and directions are scaled by 1<<12
TURN	equ	1024		; angles in a full turn
RADIAN	equ	163
BRICK_ROWS equ	64		; a column of Bricks has the texture's 32 rows twice

; The texture has 32x32 texels of two bits, row by row. Walls are drawn column by
; column, so this turns it on its side. d1 is a texel's offset in bits.

MakeTables:
	movea.l	a6,a1
	moveq	#0,d1
.column: moveq	#BRICK_ROWS-1,d2
.texel:	bfextu	PackedBricks(pc){d1:2},d0
	move.b	d0,(a1)+
	add.w	#2*32,d1
	and.w	#2*32*32-1,d1
	dbf	d2,.texel
	addq.w	#2,d1
	cmp.w	#2*32,d1
	bne.s	.column

; Turn the vector (a2, a3) by 1/163 of a radian, again and again, as the tunnel does.
; SinCos follows Bricks.

MakeSinCos:
	movea.l	#RADIAN<<ONE_BITS,a2
	suba.l	a3,a3
	move.w	#TURN-1,d2
.angle:	move.l	a3,d0
	divs.w	#RADIAN,d0
	move.w	d0,(a1)+	; sine
	suba.w	d0,a2
	move.l	a2,d0
	divs.w	#RADIAN,d0
	move.w	d0,(a1)+	; cosine
	adda.w	d0,a3
	dbf	d2,.angle
