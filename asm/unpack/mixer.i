; MIXED_BYTE reads a literal byte, and guesses each bit from the bits before it.
;
; A context is a choice of those bits, such as the register field of the last opcode.
; For each value that a context can have, a word in the table holds a vote: positive
; if a 1 has usually come next, and negative for a 0. The votes of all contexts are
; added up and turned into a chance. Then each is corrected by the error.
;
; That is logistic mixing, as in Matt Mahoney's PAQ, but it needs no weights and so
; no multiplications. Searching for each file's own contexts is the idea of Crinkler,
; by Aske Simon Christensen and Rune Stubbe.
;
; In:  \1 the table, a1 the place for the byte,
;      d5 the last three bytes and a zero byte, in which the new one grows,
;      d7.w DIVISOR + 7, plus ODD at an odd address
; Out: a1 and d5 moved on, d7.b -1. Changes d0-d4, a2, a3 and a5.
;
;	DIVISOR		a multiple of 256 from $8000 up, without the bit of ODD
;	TABLE		its bytes, a power of two
;	RATE, DECAY	a vote changes by (error / 2^RATE + itself) / 2^DECAY
;	BOOST		added to the error, so that even a right guess gets surer

ODD	equ	$200

MIXED_BYTE macro
.bit:	lea	Payload(pc),a2	; it begins with a long for each context
	moveq	#0,d4
	moveq	#CONTEXTS-1,d2

; The long has a 1 for each bit to ignore. A division is the shortest way to scramble
; the rest. Its divisor differs for each of the 16 bits of a word, so that the bits of
; an opcode never share their votes.

.vote:	move.l	(a2)+,d0
	or.l	d5,d0
	lsr.l	#1,d0		; bit 0 is never known yet, and now nothing can overflow
	divu.w	d7,d0
	swap	d0
	add.l	d0,d0
	and.l	#TABLE-2,d0
	add.l	\1,d0
	movea.l	d0,a3
	add.w	(a3),d4
	move.l	a3,-(sp)
	dbf	d2,.vote

; The chance of the unlikelier bit is a half, and halves again for each 1024 in the sum.
; A straight line stands in for the curve in between. A sum of 15 halvings would give 0,
; but the packer has seen every sum, and takes no model that gets so far.

	move.w	d4,d0
	bpl.s	.size
	not.w	d0
.size:	rol.w	#6,d0		; the halvings are in bits 0 to 5, where lsr looks
	move.w	d0,d1
	lsr.w	#2,d1
	eor.w	#$7fff,d1
	lsr.w	d0,d1
	tst.w	d4
	bmi.s	.chance
	neg.w	d1

.chance:
	if	MATCHES
	bsr	Decode
	else
	DECODE
	endc
	asr.w	#RATE,d4
	bpl.s	.learn
	bset	d7,d5
	if	BOOST
	sub.w	#2*BOOST,d4
.learn:	add.w	#BOOST,d4
	else
.learn:
	endc

	moveq	#CONTEXTS-1,d2
.correct: movea.l (sp)+,a3
	move.w	(a3),d0
	add.w	d4,d0
	asr.w	#DECAY,d0
	sub.w	d0,(a3)
	dbf	d2,.correct

	subq.b	#1,d7
	bpl	.bit
	move.b	d5,(a1)+
	lsl.l	#8,d5
	endm
