; LOAD_COLOURS writes 256 colours of 24 bits straight into the chips.
; In:  a0 256 longs $xxRRGGBB. For an entry without SetPalette, it makes a grey ramp.
; Changes d0-d4, a0 and a1.
;
; AGA has 32 colour registers of 12 bits. BPLCON3 says which of 8 banks they stand
; for, and whether they take the high or the low four bits of red, green and blue.
; The high bits must come first, because they are also copied into the low ones.
;
; d2 is BPLCON3's value. d3 is the register's offset plus 64, so that it turns
; negative as a byte at the end of a bank.

LOW_BITS equ	9		; this bit of BPLCON3

LOAD_COLOURS macro
	lea	CUSTOM+BPLCON3,a1
	moveq	#0,d2
	ifeq	SETPALETTE
	moveq	#0,d4
	endc
.bank:	moveq	#64,d3

.colour:
	if	SETPALETTE
	move.l	(a0)+,d0
	else
	move.l	d4,d0
	add.l	#$010101,d4
	endc
	ror.l	#4,d0		; the high bits stand where the low ones will

; d0 = $...R.G.B becomes d1.w = $.RGB. The top four bits matter only to a genlock.

.half:	move.l	d0,d1
	lsr.l	#8,d1		; $.R..
	pack	d0,d1,#0	; $..GB, and the high byte stays
	move.w	d2,(a1)
	move.w	d1,(COLOR00-BPLCON3-64,a1,d3.w)
	rol.l	#4,d0
	bchg	#LOW_BITS,d2	; tests the bit as it was
	beq.s	.half

	addq.b	#2,d3
	bpl.s	.colour
	add.w	#$2000,d2	; the bank is in the top three bits
	bcc.s	.bank
	endm
