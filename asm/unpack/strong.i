; The strong method. It guesses each bit before it reads it, and a good guess makes
; the bit cost almost nothing. decode.i reads a bit, given its chance of being 1.
;
; The chances for a literal byte come from mixer.i. A small program is all literals.
; For a larger one that would take too long, so matches.i copies what repeats.
;
; In:  a1 the place for the bytes, a5 the end of the payload
; Out: a0 and a1 behind them. Changes all but a4.
;
;	CONTEXTS	how many the mixer has. With none, literals are read as numbers are
;	MATCHES		whether there are matches

	include	"decode.i"
	include	"mixer.i"

	POINT	a0,a4,LENGTH	; the table begins where the bytes will end
	if	ONE_CLEAR
	bsr	Clear
	else
	if	CLEAR_BEFORE
	movea.l	a0,a3
	CLEAR	a3,CLEAR_BEFORE
	endc
	endc
	move.l	-(a5),d3
	if	CONTEXTS
	moveq	#0,d5
	endc

	if	MATCHES
	include	"matches.i"
	else
	move.w	#DIVISOR|7,d7
Literal: MIXED_BYTE a0
	eor.w	#ODD|$f8,d7	; the other half of the word, and its bit 7
	cmpa.l	a0,a1
	bne	Literal
	endc
