; Little but calls: Fibonacci by recursion, and a row of pixels through a table of routines.

VBlank:	addq.l	#1,Time
	rts

Main:	moveq	#20,d0
	moveq	#0,d1
	bsr.s	Fibonacci
	add.l	Time,d1
	lea	Chunky,a0
	movea.l	a0,a1
	move.w	#128*128-1,d7
.pixel:	moveq	#3,d0
	and.w	d7,d0
	movea.l	Steps(pc,d0.w*4),a2
	jsr	(a2)
	move.b	d1,(a1)+
	dbf	d7,.pixel
	bsr.w	Update128x128
	bra.s	Main

Steps:	dc.l	Add,Turn,Mix,Flip

Add:	addq.l	#7,d1
	rts
Turn:	rol.l	#5,d1
	rts
Mix:	eor.w	d7,d1
	rts
Flip:	not.l	d1
	rts

; Adds the d0th number to d1.

Fibonacci:
	cmp.w	#2,d0
	blo.s	.leaf
	subq.w	#1,d0
	bsr.s	Fibonacci
	subq.w	#1,d0
	bsr.s	Fibonacci
	addq.w	#2,d0
	rts
.leaf:	add.l	d0,d1
	rts

	section	buffers,bss
Time:	ds.l	1
Chunky:	ds.b	128*128
