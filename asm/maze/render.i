; Main draws column by column. The demo supplies FindColumn, and Shades: for each
; darkness, a row that turns a texel into a colour.
;
; f is the direction of view, and p = (-fy, fx) points to its right. Column x looks
; along d = f + p (x - 160) / 160. That is not normalised, so a ray's t1 is its depth
; in front of the screen, and walls stay straight.
;
; At depth t, half a wall is 128 / t pixels high. Turn that round: k pixels from the
; horizon, the floor and the ceiling are at depth 128 / k. So each column is drawn
; from both ends inwards until that depth passes the wall's, and the rest is wall.
; A wall that is taller than the screen needs no special case, nor does a depth of 0.

DARKNESSES equ	16		; one for each unit of depth
HORIZON	equ	128
REACH	equ	HORIZON<<UNIT_BITS	; depth times pixels from the horizon

Main:	bsr.w	Look		; VBlank may move the player meanwhile, so keep a copy
	movem.w	d0/d1,-(sp)
	move.w	#-160,d7

Column:	movem.w	(sp),d0/d1
	move.w	d7,-(sp)	; x - 160
	move.w	d1,d2
	muls.w	d7,d2
	muls.w	d0,d7
	divs.w	#160,d2
	divs.w	#160,d7
	sub.w	d2,d0
	add.w	d7,d1
	bsr.w	Cast
	move.w	a1,d5
	move.w	a5,-(sp)
	lea	Chunky+160-Data(a6),a1
	adda.w	2(sp),a1
	move.l	a4,d4
	move.w	#HORIZON,d6

; d6 is k, d4 the wall's depth, d7 the floor's; a1 writes the ceiling. The point on
; the floor is o + d * depth, and the bricks repeat in each unit of it.

Floor:	moveq	#REACH>>16,d7
	swap	d7
	divu.w	d6,d7		; it stops before this can overflow, at a depth below FAR
	cmp.w	d4,d7
	bhs.s	Wall
	bsr.s	FindShades
	move.w	d7,d2
	muls.w	d0,d2
	muls.w	d1,d7
	bfextu	d2{4:16},d2
	bfextu	d7{4:16},d7
	add.w	a2,d2
	add.w	a3,d7
	and.w	#31*32,d2
	bfextu	d7{22:5},d7
	lea	(a6,d2.w*2),a0	; Bricks is at Data
	move.b	(a0,d7.w),d7
	move.b	(CEILING,a4,d7.w),(a1)
	move.w	d6,d2
	mulu.w	#2*320,d2
	move.b	(FLOOR,a4,d7.w),(-320,a1,d2.l)
	lea	320(a1),a1
	subq.w	#1,d6
	bra.s	Floor

; FindShades. In: d7.w a depth. Out: a4 its row of Shades. Changes d2.

FindShades:
	bfextu	d7{16:16-UNIT_BITS},d2
	cmp.w	#DARKNESSES,d2
	blo.s	.row
	moveq	#DARKNESSES-1,d2
.row:	mulu.w	#SHADE_ROW,d2
	lea	(Shades-Data,a6,d2.w),a4
	rts

; The wall is 2 * REACH high, and each pixel is its depth's worth of that.
; d3 counts down the wall in texels, with 18 bits of fraction.

Wall:	move.w	d4,d7
	btst	#8,d5
	beq.s	.shade
	add.w	#2<<UNIT_BITS,d7	; walls from east to west are darker
.shade:	bsr.s	FindShades
	move.w	(sp)+,d7
	bsr.w	FindColumn
	move.w	d6,d3
	mulu.w	d4,d3
	neg.l	d3
	add.l	#REACH,d3
	mulu.l	d7,d3
	mulu.w	d7,d4
	add.w	d6,d6

.pixel:	bfextu	d3{0:14},d1
	moveq	#0,d0
	move.b	(a0,d1.w),d0
	move.b	(a4,d0.w),(a1)
	lea	320(a1),a1
	add.l	d4,d3
	subq.w	#1,d6
	bne.s	.pixel

	move.w	(sp)+,d7
	addq.w	#1,d7
	cmp.w	#160,d7
	bne.w	Column

	addq.l	#4,sp
	lea	Chunky-Data(a6),a0
	bsr.w	Update320x256
	bra.w	Main
