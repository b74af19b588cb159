; The Update routines. They convert the pixels at a0 straight into the planes that are
; being shown, in groups of eight screen pixels. They do not wait for VBlank, because
; on an A1200 the conversion outlasts several of them.
;
; With one mode, all that differs between the modes is a constant. With several, each
; Update passes a table, which stands where its bsr would return to.

MODE	macro			; name, width on the screen, zoom
\1:
	if	SEVERAL
	movem.l	d0-a6,-(sp)
	bsr.s	Update
	SHAPE	\2,\3
	dc.w	\2/8*256/\3-1	; groups, for dbf
	if	SINGLE&DOUBLED
	dc.w	(2-\3)*4	; bytes from a group's first long to its second
	endc
	endc
	endm

	if	UPDATE256X256
	MODE	Update256x256,256,1
	endc
	if	UPDATE320X256
	MODE	Update320x256,320,1
	endc
	if	UPDATE128X128
	MODE	Update128x128,256,2
	endc
	if	UPDATE160X128
	MODE	Update160x128,320,2
	endc

Update:
	if	SEVERAL
	movea.l	(sp)+,a2
	lea	Copper,a1
	moveq	#SHAPE_MOVES-1,d0
.shape:	move.l	(a2)+,(a1)+
	dbf	d0,.shape
	lea	PLANE-4*SHAPE_MOVES(a1),a1
	movem.w	(a2),d5/d6	; d6 means nothing unless the zooms differ
	else
	movem.l	d0-a6,-(sp)
	lea	Planes,a1
	move.w	#WIDTH/8*256/ZOOM-1,d5
	endc

; On the runner an entry cannot switch off the display or VBlank, so here it is undone.

	if	STOPS_DMA
	move.w	#SET|DMA_MASTER|DMA_COPPER,CUSTOM+DMACON
	endc
	if	STOPS_VBLANK&VBLANK
	move.w	Stack+INTERRUPTS,CUSTOM+INTENA
	endc

; Eight pixels in d0 and d1 are a matrix of bits, and the planes want its transposition.
; Write a pixel's number as abc and a bit's, from the top, as xyz. Then that bit starts
; in long a at place bcxyz. A trade, as in planar.i, exchanges the long's number with
; one digit of the place. Five of them leave a byte for each plane:
;
;	a bcxyz -> x bcayz -> b xcayz -> y xcabz -> c xyabz -> z xyabc
;
; For pixels of 2x2, both longs get the same four pixels. So the long's number is c,
; and two more trades come first:
;
;	c abxyz -> b acxyz -> a bcxyz
;
; a0 reads the pixels, a1 is the group's byte in plane 0, d5 counts groups.

.group:
	if	SINGLE&DOUBLED
	move.l	(a0),d0
	adda.w	d6,a0
	move.l	(a0)+,d1
	lea	(Masks,pc,d6.w*2),a2	; for pixels of 1x1, past the first two masks
	else
	if	DOUBLED
	move.l	(a0),d0
	else
	move.l	(a0)+,d0
	endc
	move.l	(a0)+,d1
	lea	Masks(pc),a2
	endc

.trade:	move.l	(a2)+,d2
	bfffo	d2{0:32},d3	; a mask starts with as many zeros as its trade's distance
	move.l	d1,d4
	lsr.l	d3,d4
	eor.l	d0,d4
	and.l	d2,d4		; where the two differ
	eor.l	d4,d0
	lsl.l	d3,d4
	eor.l	d4,d1
	subq.l	#1,d3		; only the last trade has the distance 1
	bne.s	.trade

; The planes take their bytes from the two longs in turn. d3 is zero now. It counts half
; of a plane's offset, so that its word runs over after the eighth.

.plane:	move.b	d1,(a1,d3.l*2)
	lsr.l	#8,d1
	exg	d0,d1
	add.w	#PLANE/2,d3
	bcc.s	.plane

	addq.l	#1,a1
	dbf	d5,.group
	RETURN

Masks:
	if	DOUBLED
	dc.l	$00ff00ff,$0000ffff
	endc
	dc.l	$0f0f0f0f,$0000ffff,$33333333,$00ff00ff,$55555555
