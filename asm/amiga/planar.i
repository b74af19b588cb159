; Chunky pixels to AGA bitplanes, and a palette to copper instructions.
; Nothing here touches the hardware, so the runner can test it.

PLANE	equ	320/8		; bytes in one row of one plane
ROW	equ	8*PLANE		; the planes are interleaved: a row has all eight
PICTURE	equ	256*ROW

;-------------------------------------------------------------------------------
; ChunkyToPlanar converts a buffer, and centres it.
; In:  a0 pixels, a1 planes, d0.w width, d1.w height: 256, or 128 for 2x2 pixels.
;      Those are doubled across only; the display shows each of their rows twice.
; Changes d0-a6, and leaves the planes beside a narrow picture alone.

ChunkyToPlanar:
	movea.l	a0,a5		; a5 reads the buffer
	movea.l	a1,a6		; a6 is the row in the planes
	move.w	d1,-(sp)	; rows to go
	cmp.w	#256,d1
	sne	-(sp)		; doubled? A byte takes a word on the stack
	beq.s	.centre
	add.w	d0,d0
.centre: move.w	d0,-(sp)	; the width on the screen
	lsr.w	#4,d0
	suba.w	d0,a6
	lea	PLANE/2(a6),a6

.row:	tst.b	2(sp)
	bne.s	.double
	movea.l	a5,a0
	adda.w	(sp),a5
	bra.s	.convert

.double: lea	WideRow,a0
	movea.l	a0,a1
	move.w	(sp),d1
.pixel:	move.b	(a5),(a1)+
	move.b	(a5)+,(a1)+
	subq.w	#2,d1
	bne.s	.pixel

.convert: movea.l a0,a2
	adda.w	(sp),a2
	movea.l	a6,a1
	bsr.s	ConvertRow
	lea	ROW(a6),a6
	subq.w	#1,4(sp)
	bne.s	.row
	addq.l	#6,sp
	rts

;-------------------------------------------------------------------------------
; ConvertRow turns each 32 pixels into one long for each plane.
; In:  a0 pixels, a2 their end, a1 the place in plane 0. Changes d0-a1 and a3.
;
; The eight longs that hold 32 pixels are a matrix of bits, and this is its
; transposition. Write a pixel's number as abcde and a bit's, from the top, as xyz.
; Then that bit starts in long abc at place dexyz, and belongs in long xyz at place
; abcde. TRADE exchanges one digit of the long's number with one of the place:
;
;	abc dexyz -> dbc aexyz -> dec abxyz -> yec abxdz -> yzc abxde -> yzx abcde
;
; The method is the "merge" that Amiga coders have refined since the early 1990s.

TRADE	macro			; first long, second long, distance, mask
	move.l	\2,d7
	lsr.l	#\3,d7
	eor.l	\1,d7
	and.l	#\4,d7		; where the two differ
	eor.l	d7,\1
	lsl.l	#\3,d7
	eor.l	d7,\2
	endm

TRADE16	macro			; the same for a distance of 16
	swap	\2
	move.w	\1,d7
	move.w	\2,\1
	move.w	d7,\2
	swap	\2
	endm

STORE	macro			; longs yz0 and yz1, and the plane of the first
	TRADE	\1,\2,4,$0f0f0f0f
	move.l	\1,\3*PLANE(a1)
	move.l	\2,(\3-4)*PLANE(a1)
	endm

ConvertRow:
	bsr.w	FourLongs	; those with c = 0
	move.l	d0,d4
	move.l	d1,d5
	move.l	d2,d6
	movea.l	d3,a3
	bsr.s	FourLongs	; those with c = 1
	STORE	d4,d0,7
	STORE	d5,d1,6
	STORE	d6,d2,5
	move.l	a3,d4
	STORE	d4,d3,4
	addq.l	#4,a1
	lea	32-8(a0),a0
	cmpa.l	a2,a0
	bne.w	ConvertRow
	rts

; The first four steps never mix even longs with odd ones, so four registers do.

FourLongs:
	move.l	(a0)+,d0
	move.l	4(a0),d1
	move.l	12(a0),d2
	move.l	20(a0),d3
	TRADE16	d0,d2
	TRADE16	d1,d3
	TRADE	d0,d1,8,$00ff00ff
	TRADE	d2,d3,8,$00ff00ff
	TRADE	d0,d2,2,$33333333
	TRADE	d1,d3,2,$33333333
	TRADE	d0,d1,1,$55555555
	TRADE	d2,d3,1,$55555555
	rts

;-------------------------------------------------------------------------------
; PaletteToCopper writes a copper list that loads 256 colours of 24 bits.
; In:  a0 256 longs $xxRRGGBB, a1 room for COLOUR_LIST bytes. Changes d0-d4, a0, a1.
;
; AGA has 32 colour registers of 12 bits. BPLCON3 says which of 8 banks they stand
; for, and whether they take the high or the low four bits of red, green and blue.

BPLCON3	equ	$106
COLOR00	equ	$180
LOW_BITS equ	$200		; in BPLCON3
HALF_BANK equ	4*(1+32)
COLOUR_LIST equ	16*HALF_BANK+4

PaletteToCopper:
	move.l	#BPLCON3<<16,d3
.bank:	move.l	d3,(a1)+
	move.l	d3,d0
	or.w	#LOW_BITS,d0
	move.l	d0,HALF_BANK-4(a1)
	move.w	#COLOR00,d4

.colour: move.l	(a0)+,d0
	move.l	d0,d2
	bsr.s	.nibbles
	move.w	d4,HALF_BANK(a1)
	move.w	d1,HALF_BANK+2(a1)
	move.l	d2,d0
	lsr.l	#4,d0
	bsr.s	.nibbles
	move.w	d4,(a1)+
	move.w	d1,(a1)+
	addq.w	#2,d4
	cmp.w	#COLOR00+2*32,d4
	bne.s	.colour

	lea	HALF_BANK(a1),a1
	add.w	#$2000,d3	; the bank is in the top three bits
	bcc.s	.bank
	moveq	#-2,d0		; the end of a copper list
	move.l	d0,(a1)
	rts

.nibbles:			; d0 = $..0R0G0B, and whatever between -> d1.w = $0RGB
	and.l	#$0f0f0f,d0
	move.l	d0,d1
	lsr.l	#4,d0
	or.w	d0,d1		; $..GB
	lsr.w	#4,d0
	and.w	#$00ff,d1
	and.w	#$0f00,d0
	or.w	d0,d1
	rts
