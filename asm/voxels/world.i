; The islands: hills and noise make the ground, and all else is made of balls.

WATER	equ	0		; materials. The sea is the world's floor, not voxels.
SAND	equ	1
GRASS	equ	2
SNOW	equ	3
WOOD	equ	4
LAMP	equ	5
LEAVES	equ	6		; four kinds
ROCK	equ	10		; these two are striped with the next one
PAINT	equ	12

BEACH	equ	2		; heights
TREE_LINE equ	26
GRASS_LINE equ	32
SNOW_LINE equ	44
DEEP	equ	4*256		; the open sea, in 256ths of a voxel

;-------------------------------------------------------------------------------
; MakeWorld. In all of this file d0, d1 and d2 are x, y and z, and d7 is a material.

MakeWorld:
	lea	Ground(pc),a4
	bsr.s	.each
	lea	Tree(pc),a4
	bsr.s	.each
	bra.w	MakeStrokes

.each:	lea	Heights,a5	; calls a4 for each column, with a5 at its height
	moveq	#0,d0
	moveq	#0,d2
.column: jsr	(a4)
	addq.l	#2,a5
	addq.b	#1,d0
	bne.s	.column
	addq.b	#1,d2
	bne.s	.column
	rts

;-------------------------------------------------------------------------------
; Noise is a sum of waves, each bent by the sum of those before it. It tiles, and
; serves for the clouds and the ripples too.

Ground:	lea	Waves(pc),a0
	moveq	#0,d5
	moveq	#(Hills-Waves)/6-1,d7
.wave:	move.w	(a0)+,d3
	move.w	(a0)+,d4
	muls.w	d0,d3
	muls.w	d2,d4
	add.w	d4,d3
	lsl.w	#4,d3
	move.w	d5,d4
	asr.w	#2,d4
	add.w	d4,d3
	and.w	#TURN-1,d3
	move.w	(Sines-Data,a6,d3.w*2),d3
	muls.w	(a0)+,d3
	asr.l	#8,d3
	add.w	d3,d5
	dbf	d7,.wave
	move.w	d5,(Noise-Heights,a5)

; A hill is height * (1 - steepness * r^2)^2. The noise fades out with the hills, so
; the world's edge is open sea.

	moveq	#0,d6
	moveq	#(Strokes-Hills)/8-1,d7
.hill:	movem.w	(a0)+,d1/d3/d4/a1
	sub.w	d0,d1
	sub.w	d2,d3
	muls.w	d1,d1
	muls.w	d3,d3
	add.l	d3,d1
	mulu.l	d4,d1
	lsr.l	#8,d1
	lsr.l	#1,d1
	sub.l	#256,d1
	bpl.s	.beyond
	muls.w	d1,d1
	move.l	a1,d3
	mulu.l	d3,d1
	lsr.l	#8,d1
	add.w	d1,d6
.beyond: dbf	d7,.hill

	move.w	#3000,d3
	cmp.w	d3,d6
	bhs.s	.rough
	move.w	d6,d3
.rough:	muls.w	d3,d5
	bfexts	d5{0:19},d5
	add.w	d5,d6
	sub.w	#DEEP,d6
	move.w	d6,(a5)
	asr.w	#8,d6
	bmi.s	.done

	moveq	#0,d1
	bsr.w	Scramble
	and.w	#3,d3
	add.w	d6,d3		; a ragged height
	moveq	#ROCK,d7
	move.w	d6,d5
	bsr.s	Stack
	moveq	#SAND,d7
	subq.w	#BEACH,d6
	bmi.w	Put
	moveq	#GRASS,d7
	cmp.w	#GRASS_LINE,d3
	blo.w	Put
	moveq	#ROCK,d7
	cmp.w	#SNOW_LINE,d3
	blo.w	Put
	moveq	#SNOW,d7
	bra.w	Put
.done:	rts

; Stack puts d5.w voxels from d1 up, and leaves d1 above them.

Stack:	bra.s	.count
.voxel:	bsr.w	Put
	addq.w	#1,d1
.count:	dbf	d5,.voxel
	rts

;-------------------------------------------------------------------------------
; One column of grass in 256 has a tree.

Tree:	move.b	(a5),d6
	subq.b	#BEACH,d6
	cmp.b	#TREE_LINE-BEACH,d6
	bhs.s	.done
	moveq	#1,d1
	bsr.w	Scramble
	bne.s	.done
	move.b	(a5),d1
	addq.w	#1,d1
	bsr.w	Scramble
	bfextu	d3{29:1},d6
	addq.w	#3,d6		; the crown's radius
	move.w	d6,d5
	add.w	d5,d5
	subq.w	#1,d5
	moveq	#WOOD,d7
	bsr.s	Stack
	moveq	#3,d7
	and.w	d3,d7
	addq.w	#LEAVES,d7
	bra.s	Ball
.done:	rts

;-------------------------------------------------------------------------------
; A stroke is a ball that is thrown. The arch is one, and the lighthouse three.

MakeStrokes:
	lea	Strokes(pc),a5
	moveq	#STROKES-1,d0
.stroke: move.w	d0,-(sp)
	movem.w	(a5)+,d3-d7/a0/a2-a4
	move.w	(a5)+,-(sp)
.ball:	bfextu	d3{20:8},d0
	bfextu	d4{20:8},d1
	bfextu	d5{20:8},d2
	bsr.s	Ball
	add.w	a0,d3
	add.w	a2,d4
	add.w	a3,d5
	suba.w	a4,a2
	subq.w	#1,(sp)
	bne.s	.ball
	move.l	(sp)+,d0
	dbf	d0,.stroke
	rts

; Ball. In: d6.w its radius. Only paint has a smooth one. Keeps all registers.

Ball:	movem.l	d0-a5,-(sp)
	movem.w	(sp),a0-a5	; the low words are the middle: a1, a3 and a5
	movea.w	a1,a2
	sub.w	d6,d2
	move.w	d6,d5
	addq.w	#1,d5
	mulu.w	d6,d5		; r (r + 1) is rounder than r^2
.slice:	move.w	a2,d0
	sub.w	d6,d0
.column: move.w	a3,d1
	sub.w	d6,d1
.voxel:	tst.w	d1
	bmi.s	.next
	moveq	#0,d3
	cmp.w	#PAINT,d7
	beq.s	.smooth
	bsr.w	Scramble
	and.w	#3,d3
.smooth:
SQUARE	macro
	move.w	\1,d4
	sub.w	\2,d4
	muls.w	d4,d4
	add.w	d4,d3
	endm
	SQUARE	d0,a2
	SQUARE	d1,a3
	SQUARE	d2,a5
	cmp.w	d5,d3
	bhi.s	.next
	bsr.s	Put
.next:
ONWARDS	macro
	addq.w	#1,\1
	lea	(\2,d6.w),a0
	cmp.w	a0,\1
	ble.s	\3
	endm
	ONWARDS	d1,a3,.voxel
	ONWARDS	d0,a2,.column
	ONWARDS	d2,a5,.slice
	movem.l	(sp)+,d0-a5
	rts

;-------------------------------------------------------------------------------
; Put makes a voxel solid, and takes a chunk from Pool if need be. Changes d4 and a1.

Put:	move.l	d3,-(sp)
	bsr.w	Locate
	move.l	(a1),d4
	bne.s	.chunk
	addq.l	#1,Chunks-Data(a6)
	move.l	Chunks-Data(a6),d4
	move.l	d4,(a1)
.chunk:	lsl.l	#6,d4
	lsl.l	#3,d4
	or.w	d3,d4
	lea	(Chunk0+2,d4.l*4),a1
	move.b	d7,(a1)
	cmp.w	#ROCK,d7
	blo.s	.tone
	bfextu	d1{29:1},d4
	add.b	d4,(a1)
.tone:	bsr.s	Scramble
	or.b	#192,d3
	move.b	d3,1(a1)
	move.l	(sp)+,d3
	rts

; Scramble. Out: d3 a random byte for this voxel, and Z if it is 0. Changes d4.

Scramble:
	moveq	#0,d3
	move.b	d0,d3
	swap	d3
	move.b	d1,d3
	lsl.w	#8,d3
	move.b	d2,d3
	mulu.l	#$9e3779b1,d3
	move.w	d3,d4
	swap	d3
	mulu.w	d4,d3
	bfextu	d3{12:8},d3
	rts

Waves:	dc.w	2,1,36		; periods along x and along z, and an amplitude
	dc.w	-1,3,32
	dc.w	4,-3,22
	dc.w	3,6,16
	dc.w	-9,4,12
	dc.w	11,9,8
	dc.w	-5,19,6
	dc.w	27,-8,4

Hills:	dc.w	84,172,30,57	; x, z, steepness and height
	dc.w	140,196,40,30
	dc.w	56,100,40,22
	dc.w	186,170,90,26
	dc.w	196,84,70,17
	dc.w	118,54,80,15
	dc.w	146,126,250,12

; In sixteenths of a voxel: its start; then the radius and the material; then its
; speed, and gravity; then the number of balls.

Strokes: dc.w	190*16,0,146*16,5,ROCK,1,30,-14,1,61
	dc.w	146*16,4*16,126*16,3,PAINT,0,16,0,0,22
	dc.w	146*16,29*16,126*16,2,LAMP,0,16,0,0,2
	dc.w	146*16,32*16,126*16,2,PAINT,0,16,0,0,1
STROKES	equ	(*-Strokes)/20
