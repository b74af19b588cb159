; The platform for qemu-m68k: it runs an intro for as many frames as its standard input asks for,
; and then writes the start of the picture. qemu.py defines the names in capitals.

READ	equ	3
WRITE	equ	4

MainSet	equ	VARIABLES	; in a page of their own, or qemu would take them for changing code
BlankSet equ	MainSet+16*4
Left	equ	BlankSet+16*4

Main:	movem.l	MainSet,d0-a6
	lea	MAIN_STACK,sp
	jsr	INIT
	movem.l	d0-a7,MainSet
	lea	VBLANK_STACK,sp
	movem.l	d0-a7,BlankSet
	movea.l	MainSet+15*4,sp
	pea	MAIN
	move.l	sp,MainSet+15*4
	bra.s	Ask

Update:	movem.l	d0-a7,MainSet
	subq.l	#1,Left
	bne.s	Blank
	moveq	#WRITE,d0
	moveq	#1,d1
	move.l	a0,d2
	move.l	#SHOWN,d3
	trap	#0
Ask:	moveq	#READ,d0
	moveq	#0,d1
	move.l	#Left,d2
	moveq	#4,d3
	trap	#0
Blank:	movem.l	BlankSet,d0-a7
	jsr	VBLANK
	movem.l	d0-a7,BlankSet
	movem.l	MainSet,d0-a7
	rts
