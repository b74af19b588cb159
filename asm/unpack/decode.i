; DECODE reads one bit, with Jarek Duda's asymmetric numeral systems.
;
; The whole payload is one huge number, and d3 holds its top. If the low word of d3 is
; below the chance p, the bit is 1. What is left of the number is then
;
;	p * high word + low word
;
; and otherwise it is (65536 - p) * high word + low word - p. So the number shrinks by
; as much as the bit was a surprise, and only then are more bytes needed.
;
; In:  d1.w p, from 1 to 65535
; Out: d4.w the error, (p - 65536 * bit) / 2, which is negative for a 1.
;      Changes d0, d1, d3 and a5.

DECODE	macro
.check\@: cmp.l	#1<<24,d3
	bhs.s	.full\@
	lsl.l	#8,d3
	move.b	-(a5),d3
	bra.s	.check\@

.full\@: moveq	#0,d0
	move.w	d3,d0
	swap	d3
	move.w	d1,d4
	sub.w	d1,d0		; X is the bit
	roxr.w	#1,d4
	bpl.s	.zero\@
	add.w	d1,d0
	neg.w	d1
.zero\@: neg.w	d1
	mulu.w	d1,d3
	add.l	d0,d3
	endm
