; The camera is four longs: half of x, y and z, and its heading, with a full turn in
; 32 bits. So the difference of two values is always the short way between them.
;
; A point of the route is taken every 128 VBlanks. Each of three stages eases towards
; the one before, and the last of them is the camera.

HALF_VOXEL equ	1<<22		; as the camera counts
LOWEST	equ	2*2*HALF_VOXEL
HIGHEST	equ	63*2*HALF_VOXEL
EASE_BITS equ	6
LEG_BITS equ	7
POINT_BITS equ	4
SPEED	equ	192		; times 1<<14, in a VBlank: three eighths of a voxel
SPIN	equ	1<<23
IDLE	equ	100		; VBlanks

VBlank:	addq.w	#1,Time-Data(a6)
	move.w	$dff00c,d7
	move.w	d7,d6
	lsr.w	#1,d6
	eor.w	d7,d6		; bit 8 is up, and bit 0 down
	and.w	#$0303,d7
	bne.s	Steer
	tst.w	Wait-Data(a6)
	beq.s	Fly
	subq.w	#1,Wait-Data(a6)
	rts

Fly:	addq.w	#1,Flown-Data(a6)
	bsr.w	ReadRoute
	lea	Easing-Data(a6),a0
	moveq	#3*4-1,d1
.ease:	move.l	(a0)+,d0
	sub.l	4*4-4(a0),d0
	asr.l	#EASE_BITS,d0
	add.l	d0,4*4-4(a0)
	dbf	d1,.ease
	bra.w	Surface

; Left and right turn. Up and down fly, or with fire they climb and sink.

Steer:	move.w	#IDLE,Wait-Data(a6)
	movem.l	Camera-Data(a6),d0-d3
	btst	#1,d7
	beq.s	.left
	add.l	#SPIN,d3
.left:	btst	#9,d7
	beq.s	.pace
	sub.l	#SPIN,d3
.pace:	bfextu	d6{23:1},d7
	and.w	#1,d6
	sub.w	d6,d7
	muls.w	#SPEED,d7
	bsr.w	Heading
	tst.b	$bfe001
	bmi.s	.level
	muls.w	#1<<(ONE_BITS-1),d7
	add.l	d1,d7
	cmp.l	#LOWEST,d7
	blt.s	.moved
	cmp.l	#HIGHEST,d7
	bgt.s	.moved
	move.l	d7,d1
	bra.s	.moved
.level:	muls.w	d7,d4
	muls.w	d7,d5
	add.l	d0,d4
	bmi.s	.edge		; either end of the world
	move.l	d4,d0
.edge:	add.l	d2,d5
	bmi.s	.moved
	move.l	d5,d2
.moved:	movem.l	d0-d3,Camera-Data(a6)
	bsr.s	Surface
	lea	Camera-Data(a6),a0

; Hold sets every stage to the four longs at a0, so that the flight starts from rest.

Hold:	movem.l	(a0),d0-d3
	lea	Camera+4*4-Data(a6),a0
	rept	3
	movem.l	d0-d3,-(a0)
	endr
	rts

; Surface lifts the camera until its voxel and the two below are empty.

Surface: bfextu	Camera-Data(a6){1:8},d0
	bfextu	Camera+4-Data(a6){1:8},d1
	bfextu	Camera+8-Data(a6){1:8},d2
	moveq	#3-1,d7
.voxel:	bsr.w	Cell
	bpl.s	.lift
	subq.w	#1,d1
	dbf	d7,.voxel
	rts
.lift:	addi.l	#HALF_VOXEL/2,Camera+4-Data(a6)
	bra.s	Surface

; Heading. In: d3 a heading. Out: d4.w its sine, d5.w its cosine. Changes a0.

Heading: bfextu	d3{0:12},d4
	lea	(Sines-Data,a6,d4.w*2),a0
	move.w	(a0),d4
	move.w	2*TURN/4(a0),d5
	rts

; ReadRoute puts the point that is due in the first stage. Out: a0 that.

ReadRoute:
	bfextu	Flown-Data(a6){16-LEG_BITS-POINT_BITS:POINT_BITS},d0
	lea	Route(pc,d0.w*4),a1
	lea	Easing-Data(a6),a0
	move.b	(a1)+,(a0)
	move.b	(a1)+,4(a0)
	move.b	(a1)+,8(a0)
	move.b	(a1),12(a0)
	rts

POINT	macro			; x, y, z, and degrees from z towards x
	dc.b	\1/2,\2/2,\3/2,\4*256/360
	endm

Route:	POINT	240,8,120,275	; through the arch
	POINT	200,6,122,272
	POINT	168,8,110,290
	POINT	140,10,94,340	; round the lighthouse
	POINT	108,10,96,50
	POINT	102,12,106,75	; towards the sun
	POINT	92,22,92,65
	POINT	70,36,50,45	; up and away
	POINT	110,44,8,10
	POINT	170,36,14,345
	POINT	228,36,40,320
	POINT	246,48,110,285
	POINT	220,60,190,245	; and down again
	POINT	240,32,196,240
	POINT	252,14,150,255
	POINT	250,8,122,270
