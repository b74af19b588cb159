; The light method: literal bytes, and matches that copy bytes from further back.
;
;	literals	their number, and the bytes	then 0: repeat, 1: match
;	repeat		a length, at the last offset	then 0: literals, 1: match
;	match		an offset, and length - 1	then 0: literals, 1: match
;
; The payload starts with literals. An offset is the number offset/256 + 1 and then
; its low byte, and offset 0 is the end. Bits come eight at a time, in bytes that
; lie between the others at the place where the first of them is needed.
;
; The ideas are Lempel and Ziv's matches, Peter Elias's gamma code for the numbers,
; and, from Einar Saukas's ZX0, that only literals can be followed by a repeat.
;
; In:  a1 the place for the bytes, a5 the end of the payload
; Out: a1 behind them. Changes d0, d2, d3 and a5. d2 is minus the last offset.
;
;	UNROLLED	whether to spend 12 bytes on going a third faster

; READ_BIT reads a bit into C and X. In d3, a 1 follows the bits that are left. When that one
; falls out, the byte is zero, and addx puts it behind the next eight.

READ_BIT macro
	if	UNROLLED
	add.b	d3,d3
	bne.s	.read\@
	bsr	NextByte
.read\@:
	else
	bsr	Bit
	endc
	endm

	moveq	#-128,d3	; no bits as yet

Literals:
	bsr	Number
.byte:	move.b	-(a5),(a1)+
	subq.l	#1,d0
	bne.s	.byte
	READ_BIT
	bcs.s	Match
	bsr	Number
	subq.l	#1,d0

Copy:	move.b	(a1,d2.l),(a1)+	; d0 + 1 bytes
	subq.l	#1,d0
	bpl.s	Copy
	READ_BIT
	bcc.s	Literals

Match:	bsr	Number
	subq.l	#1,d0
	lsl.l	#8,d0
	move.b	-(a5),d0
	move.l	d0,d2
	neg.l	d2
	beq.s	Unpacked
	bsr	Number
	bra.s	Copy

; Number reads a number from 1 up into d0. Each bit behind its first is announced by a 1.

Number:	moveq	#1,d0
.more:	READ_BIT
	bcc.s	Return
	READ_BIT
	addx.l	d0,d0
	bra.s	.more

	if	UNROLLED=0
Bit:	add.b	d3,d3
	bne.s	Return
	endc
NextByte: move.b -(a5),d3
	addx.b	d3,d3
Return:	rts
