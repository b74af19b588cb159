; The code in the first sectors of an exported disk. It asks the ROM to start
; AmigaDOS, which then runs S/startup-sequence.
;
; In:  a6 ExecBase
; Out: d0 zero and a0 where to go on, or d0 not zero if the disk cannot boot

FindResident equ -96
RT_INIT	equ	22

Boot:	lea	DosName(pc),a1
	jsr	FindResident(a6)
	tst.l	d0
	beq.s	.failed
	movea.l	d0,a0
	movea.l	RT_INIT(a0),a0
	moveq	#0,d0
	rts
.failed: moveq	#-1,d0
	rts

DosName: dc.b	"dos.library",0
