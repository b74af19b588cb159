; Main sends a ray through each pixel.
;
; Spots are pixels, with one to spare after each row. That keeps a vote from reaching
; round the edge, and makes the even spots a chessboard. Those are drawn first, and
; cast the shadow rays. The odd ones then find votes on all four sides.

ROW	equ	WIDTH+1
SPOTS	equ	ROW*HEIGHT

Main:	lea	Views-Data(a6),a5
	movem.l	Camera-Data(a6),d0-d3	; VBlank may move it meanwhile
	add.l	d0,d0
	add.l	d1,d1
	add.l	d2,d2
	movem.l	d0-d2,(a5)		; ORIGIN
	bsr.w	Heading
	movem.w	d4/d5,Facing-Data(a6)

	lea	Votes+2*ROW,a0
	move.w	#SPOTS/2-1,d0
.forget: clr.l	(a0)+
	dbf	d0,.forget

	moveq	#0,d7
.spot:	move.l	d7,Pixel-Data(a6)
	movem.w	(Lens,d7.l*8),d0-d3
	tst.w	d3
	bmi.s	.next
	move.w	d3,-(sp)
	movem.w	Facing-Data(a6),d4/d5
	move.w	d4,d3
	muls.w	d0,d3
	muls.w	d5,d0
	muls.w	d2,d4
	muls.w	d5,d2
	add.l	d4,d0
	sub.l	d3,d2
	bfextu	d0{2:16},d0
	bfextu	d2{2:16},d2
	movem.w	d0-d2,DIRECTION(a5)
	lea	(Votes+2*ROW,d7.l*2),a4
	bsr.w	Look
	move.w	(sp)+,d3
	bsr.w	Quantise

	move.l	Pixel-Data(a6),d7
	move.l	d7,d1
	divu.w	#ROW,d1
	ext.l	d1
	neg.l	d1
	add.l	d7,d1
	move.b	d0,(Chunky,d1.l)
.next:	addq.l	#2,d7
	cmp.l	#SPOTS,d7
	blo.s	.spot
	bne.s	.show
	moveq	#1,d7
	bra.s	.spot

.show:	lea	Chunky,a0
	ifeq	WIDTH-160
	bsr.w	Update160x128
	else
	bsr.w	Update320x256
	endc
	bra.w	Main

;-------------------------------------------------------------------------------
; Lens has four words for each spot: its direction when the camera looks along z, and
; its dither, which is negative for a spare one. The horizon is above the middle.
; d0 and d1 count half pixels.

Width:	dc.w	WIDTH
FOCAL	equ	WIDTH*5/4
HORIZON	equ	WIDTH*5/8

MakeLens:
	lea	Lens,a0
	move.w	#HORIZON-1,d1
.row:	moveq	#1,d0
	sub.w	Width(pc),d0
.spot:	move.w	d0,d3
	move.w	d1,d4
	muls.w	d3,d3
	muls.w	d4,d4
	add.l	d4,d3
	add.l	#FOCAL*FOCAL,d3
	moveq	#12,d4
	lsl.l	d4,d3
	move.l	#FOCAL<<6,d5	; 64 times its length, by Newton's method
	moveq	#3-1,d6
.root:	move.l	d3,d4
	divu.l	d5,d4
	add.l	d4,d5
	lsr.l	#1,d5
	dbf	d6,.root
	move.w	d0,d3
	bsr.s	.unit
	move.w	d1,d3
	bsr.s	.unit
	move.w	#FOCAL,d3
	bsr.s	.unit

	move.w	d0,d3		; Bayer's 2x2 matrix
	eor.w	d1,d3
	and.w	#2,d3
	bfextu	d1{30:1},d4
	add.w	d4,d3
	move.w	d3,(a0)+
	addq.w	#2,d0
	cmp.w	#WIDTH+1,d0
	ble.s	.spot
	st	-2(a0)
	subq.w	#2,d1
	cmp.w	#HORIZON-2*HEIGHT,d1
	bgt.s	.row
	rts

.unit:	swap	d3
	clr.w	d3
	asl.l	#ONE_BITS+6-16,d3
	divs.l	d5,d3
	move.w	d3,(a0)+
	rts
