; From linear light to one of 255 colours, which tools/make_voxel_palette.py chose.

BRIGHTEST equ	4096		; four times white
DITHER	equ	2		; levels of 256 for each step of the matrix
TOP	equ	255-3*DITHER

;-------------------------------------------------------------------------------
; MakePalette unpacks the colours, and fills Gamma with 8 times the square root.

MakePalette:
	lea	Palette+4-Data(a6),a0
	moveq	#0,d1
.colour: addq.l	#1,a0
	moveq	#3-1,d2
.channel:
	bfextu	PackedPalette(pc){d1:6},d0
	lsl.b	#2,d0
	move.b	d0,(a0)+
	addq.w	#6,d1
	dbf	d2,.channel
	cmp.w	#255*3*6,d1
	bne.s	.colour

	moveq	#0,d0		; Gamma follows Palette
	moveq	#0,d1
.light:	move.w	d1,d2
	mulu.w	d2,d2
	lsr.l	#6,d2
	cmp.w	d0,d2
	bhs.s	.level
	cmp.w	#TOP,d1
	beq.s	.level
	addq.w	#1,d1
	bra.s	.light
.level:	move.b	d1,(a0)+
	addq.w	#1,d0
	cmp.w	#BRIGHTEST,d0
	bne.s	.light
	lea	Palette-Data(a6),a0
	bra.w	SetPalette

;-------------------------------------------------------------------------------
; Quantise. In: d0, d1 and d2 a colour, d3.w its dither. Out: d0.b. Changes d1-d7, a0, a1.
;
; Nearest remembers the answer for six bits of each channel. Colour 0 is never one.

Quantise:
	lea	Gamma-Data(a6),a0
	mulu.w	#DITHER,d3
	moveq	#0,d4
LEVEL	macro
	move.b	(a0,\1.w),\1
	add.b	d3,\1
	and.w	#$fc,\1
	lsl.l	#6,d4
	or.w	\1,d4
	endm
	LEVEL	d0
	LEVEL	d1
	LEVEL	d2
	lsr.l	#2,d4
	lea	(Nearest,d4.l),a1
	tst.b	(a1)
	bne.s	.known

	moveq	#-1,d6		; the least distance so far
	move.w	#255,d7
.colour: lea	(Palette+1-Data,a6,d7.w*4),a0
	moveq	#0,d5
APART	macro
	moveq	#0,d4
	move.b	(a0)+,d4
	sub.w	\1,d4
	muls.w	d4,d4
	add.l	d4,d5
	endm
	APART	d0
	APART	d1
	APART	d2
	cmp.l	d6,d5
	bhi.s	.further
	move.l	d5,d6
	move.b	d7,(a1)
.further:
	subq.w	#1,d7
	bne.s	.colour
.known:	move.b	(a1),d0
	rts

PackedPalette:
	incbin	"palette.bin"
