; Shows the lines of the interrupts of channels 0 and 1, before and while channel 0 sets the other's volume.
SETTLES	equ	24
	include	"common.i"
	include	"measure.i"

	lea	Words(pc),a0
	move.l	a0,AUD0LC(a6)
	move.l	a0,AUD0LC+16(a6)
	move.w	#8,AUD0LEN(a6)
	move.w	#8,AUD0LEN+16(a6)
	move.w	#700,AUD0PER(a6)
	lea	Modes(pc),a2
.next:	move.w	#$00ff,ADKCON(a6)
	move.w	(a2)+,ADKCON(a6)
	move.w	#300,AUD0PER+16(a6)
	bsr	SyncFrame
	move.w	#ON|DMAEN|3,DMACON(a6)
	move.w	#$80,d2
	bsr.s	Listen
	move.w	#$100,d2
	bsr.s	Listen
	move.w	#3,DMACON(a6)
	bsr	Frame
	tst.w	(a2)
	bne.s	.next
	bra	ShowNumbers

; This notes the lines of the next four interrupts whose bit is d2.
Listen:	moveq	#4-1,d3
.again:	move.w	d2,INTREQ(a6)
.wait:	move.w	INTREQR(a6),d0
	and.w	d2,d0
	beq.s	.wait
	move.b	VHPOSR(a6),(a5)+
	dbf	d3,.again
	rts

Modes:	dc.w	ON,ON|$01,0
Words:	dc.w	200,900,400,1200,250,600,1000,350
