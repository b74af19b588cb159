; Little but divisions: four kinds of them for each pixel.

VBlank:	addq.l	#1,Time
	rts

Main:	lea	Chunky,a0
	movea.l	a0,a1
	move.l	Time,d6
	add.l	#1000000,d6
	move.l	#128*128,d7
.pixel:	move.l	d6,d0
	divu.w	d7,d0
	move.l	d6,d1
	neg.l	d1
	divs.w	d7,d1
	move.l	d0,d2
	divul.l	d7,d3:d2
	moveq	#0,d4
	divs.l	d6,d4:d1
	add.b	d1,d0
	add.b	d3,d0
	add.b	d4,d0
	move.b	d0,(a1)+
	subq.w	#1,d7
	bne.s	.pixel
	bsr.w	Update128x128
	bra.s	Main

	section	buffers,bss
Time:	ds.l	1
Chunky:	ds.b	128*128
