; The strong method's matches. The payload is a series of these:
;
;	0, a literal byte
;	1, 0, an offset, a length	copy so many bytes from so far back
;	1, 1, a length			the same, at the last offset
;
; Each of these bits has a node: a word at a0 that holds its chance, less a half so that
; it starts as zero. Even and odd addresses begin with different nodes, as in Aske
; Simon Christensen's Shrinkler, because 68k code comes in words.
;
; d6 is the last offset, and d7.w the number of a node.
;
;	NODE_RATE	a chance moves by 1 / 2^NODE_RATE of its error
;	SEES_THE_MATCH	whether the mixer gets the byte at the last offset, in place of
;			the third last. In a picture, that is often the one above

AFTER_A_MATCH equ 2		; the nodes of the first two bits are 0 and 1, or 2 and 3
REPEATS	equ	4		; each kind of number has 52 nodes
OFFSETS	equ	56
LENGTHS	equ	108
BYTES	equ	256
NODES	equ	2*ODD

	if	CONTEXTS
	lea	2*NODES(a0),a6
	endc
	if	SEES_THE_MATCH
	moveq	#0,d6
	endc
	bra	AfterALiteral

Literal:
	if	CONTEXTS
	if	SEES_THE_MATCH
	clr.b	(a1)		; this is that byte until there is an offset
	movea.l	a1,a3
	suba.l	d6,a3
	rol.l	#8,d5
	move.b	(a3),d5
	ror.l	#8,d5
	endc
	or.w	#DIVISOR|7,d7
	MIXED_BYTE a6
	else
	clr.b	d7
	add.w	#BYTES+1,d7	; the bits so far choose the node, with a 1 in front of them
.bit:	bsr	Bit
	addx.b	d7,d7
	bcc.s	.bit
	move.b	d7,(a1)+
	endc
AfterALiteral:
	moveq	#0,d2

Next:	cmpa.l	a0,a1
	beq	Unpacked
	move.w	a1,d7
	and.w	#1,d7
	ror.w	#7,d7		; ODD or 0
	add.w	d2,d7
	bsr	Bit
	bcc	Literal

	addq.b	#1,d7
	bsr	Bit
	moveq	#REPEATS,d7
	subx.w	d0,d0		; moveq has cleared C, but kept X
	bcs.s	.length
	moveq	#OFFSETS,d7
	bsr	Number
	move.l	a2,d6
	moveq	#LENGTHS,d7
.length: bsr	Number

	move.l	a2,d0
	movea.l	a1,a3
	suba.l	d6,a3
.copy:
	if	CONTEXTS
	move.b	(a3)+,d5
	move.b	d5,(a1)+
	lsl.l	#8,d5
	else
	move.b	(a3)+,(a1)+
	endc
	subq.l	#1,d0
	bne.s	.copy
	moveq	#AFTER_A_MATCH,d2
	bra.s	Next

; Number reads a number from 1 up into a2, with the nodes from d7 on. Each of its bits is
; announced by a 1, except the highest. The lowest comes first, and so has a node of its own
; that learns whether offsets are even.

Number:	suba.l	a2,a2
	moveq	#1,d2
.more:	bsr	Bit
	bcc.s	.highest
	addq.b	#1,d7
	bsr	Bit
	bcc.s	.zero
	adda.l	d2,a2
.zero:	addq.b	#1,d7
	add.l	d2,d2
	bra.s	.more
.highest: adda.l d2,a2
	rts

; Bit reads a bit with node d7 into C and X. Changes d0, d1, d3, d4, a3 and a5.

Bit:	lea	(a0,d7.w),a3
	adda.w	d7,a3
	move.w	#$8000,d1
	add.w	(a3),d1
	if	CONTEXTS
	bsr	Decode
	else
	DECODE
	endc
	move.w	d4,d0
	asr.w	#NODE_RATE-1,d0
	bpl.s	.learn
	addq.w	#1,d0		; or the chance of a 1 could reach 65536
.learn:	sub.w	d0,(a3)
	add.w	d4,d4
	rts

	if	CONTEXTS
Decode:	DECODE
	rts
	endc
