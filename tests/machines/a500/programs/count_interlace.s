; Shows the long-frame bit and the laps of ShortLoop in six interlaced frames, and in three after them.
SETTLES	equ	16
	include	"common.i"
	include	"measure.i"

	lea	ShortLoop(pc),a2
	move.w	#$0204,BPLCON0(a6)
	bsr.s	Three
	bsr.s	Three
	move.w	#$0200,BPLCON0(a6)
	bsr.s	Three
	bra	ShowNumbers

Three:	rept	3
	NUMBER	VPOSR(a6)
	bsr	Laps
	endr
	rts
