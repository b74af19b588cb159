; The least start-up code that shows a chunky entry on a PAL A1200 with Kickstart 3.
;
; `m68k-runner export --tiny` assembles this for each entry, and puts the entry right
; behind it. startup.s is the careful version. This one checks nothing, has one
; picture instead of two, and never gives the machine back.
;
; The export defines each of these as 1 or 0, and what is 0 costs no bytes:
;
;	INIT, VBLANK		the entry has that label
;	SETPALETTE, CACHECLEAR	it calls that routine
;	UPDATE256X256, ...	likewise, for each of the four modes
;	FAR			a bsr.w does not reach all of its entry points
;	USES_FPU		it has FPU instructions
;	STOPS_DMA		it seems to switch the display's DMA off
;	STOPS_VBLANK		it seems to switch VBlank's interrupt off
;
; All memory that is not in the file starts as zeros, because Kickstart 3 clears it.

	xref	Init,VBlank,Main
	xref	Stack		; Main's stack lies below this, and 256 zeros above

CUSTOM	equ	$dff000
COP1LC	equ	$080
DIWSTRT	equ	$08e
DIWSTOP	equ	$090
DDFSTRT	equ	$092
DDFSTOP	equ	$094
DMACON	equ	$096
INTENA	equ	$09a
BPL1PT	equ	$0e0
BPLCON0	equ	$100
BPLCON1	equ	$102
BPLCON3	equ	$106
BPL1MOD	equ	$108
BPL2MOD	equ	$10a
COLOR00	equ	$180
FMODE	equ	$1fc

SET	equ	$8000		; in DMACON and INTENA
DMA_MASTER equ	$0200
DMA_PLANES equ	$0100
DMA_COPPER equ	$0080
DMA_SPRITES equ	$0020
INT_MASTER equ	$4000
INT_VBLANK equ	$0020

CacheClearU equ	-636		; exec.library
VBLANK_CODE equ	148		; ExecBase.IntVects[5].iv_Code

PLANE	equ	$4000		; bytes from one plane to the next

	rsreset			; what lies above Stack
REGISTERS rs.l	15		; VBlank's d0-a6
FPU_CONTROL rs.l 2		; its fpcr and fpsr
FPU_REGISTERS rs.l 3*8		; its fp0-fp7
INTERRUPTS rs.w	1		; what an Update writes to INTENA

	include	"tiny/shapes.i"
	include	"tiny/colours.i"

CALL	macro
	if	FAR
	jsr	\1
	else
	bsr.w	\1
	endc
	endm

; All routines save the same registers, so they share one end. The first RETURN is that
; end. A later one branches to it, or becomes the new end if it is too far away.

LastEnd	set	0

RETURN	macro
	if	LastEnd&&*+2-Start-LastEnd<=128
	bra.s	Start+LastEnd
	else
LastEnd	set	*-Start
	movem.l	(sp)+,d0-a6
	rts
	endc
	endm

	section	startup,code
	fpu	1

;-------------------------------------------------------------------------------
; Start is where the shell comes in. It never returns.
;
; With its interrupts off, the OS cannot switch tasks, so it needs no Forbid.

Start:	move.w	#$7fff,CUSTOM+INTENA

; One movem writes COP1LC, COP2LC, and the two strobes behind them, which take any
; value. The second strobe sends the copper to Pointers, where zeros stop it. So the
; OS's list sets no more colours, and ours starts with the next picture.

	lea	Copper,a1
	lea	Pointers-Copper(a1),a2
	movem.l	a1-a3,CUSTOM+COP1LC

; A relocation cannot fill in half an address, so the plane pointers are added here.
; Their registers end at $100, where the low byte of d0 runs over.

	move.w	#BPL1PT,d0
.plane:	lea	PLANE(a1),a1
	move.w	d0,(a2)+
	move.l	a1,(a2)+	; the high word stays, and the low word is written over
	addq.b	#2,d0
	move.w	d0,-2(a2)
	move.w	a1,(a2)+
	addq.b	#2,d0
	bne.s	.plane

	ifeq	SETPALETTE
	LOAD_COLOURS		; the grey ramp
	endc

; Exec's own handler for level 3 calls what this field of ExecBase points at. That
; works wherever the vector table is, and it cuts off the OS's servers.

	if	VBLANK
	movea.l	4.w,a6
	lea	Interrupt(pc),a0
	move.l	a0,VBLANK_CODE(a6)
	endc

	lea	Stack,sp
	movem.l	(sp),d0-a6	; zeros, as yet
	if	USES_FPU
	fmovem.x (sp),fp0-fp7
	fmovem.l (sp),fpcr/fpsr
	endc
	move.w	d0,ccr
	if	INIT
	CALL	Init
	endc

	if	VBLANK
	movem.l	d0-a6,(sp)	; VBlank starts with a copy of what Init left
	if	USES_FPU
	fmovem.l fpcr/fpsr,FPU_CONTROL(sp)
	fmovem.x fp0-fp7,FPU_REGISTERS(sp)
	endc
	if	STOPS_VBLANK	; until now it was 0, so that Init's Updates started nothing
	move.w	#SET|INT_MASTER|INT_VBLANK,INTERRUPTS(sp)
	endc
	bsr.s	CallVBlank	; the call between Init and Main
	endc

	CALL	Main
.halt:	bra.s	.halt

;-------------------------------------------------------------------------------
; Interrupt runs at each vertical blank, on the supervisor's stack. Exec calls it as
; a subroutine, so Start can call the same code. It keeps d0-a6.

	if	VBLANK
Interrupt:
	if	USES_FPU
	fsave	-(sp)		; Main may be in the middle of an FPU instruction
	bsr.s	CallVBlank
	frestore (sp)+
	rts
	endc

CallVBlank:
	movem.l	d0-a6,-(sp)
	if	USES_FPU
	fmovem.x fp0-fp7,-(sp)
	fmovem.l fpcr/fpsr,-(sp)
	fmovem.l Stack+FPU_CONTROL,fpcr/fpsr
	fmovem.x Stack+FPU_REGISTERS,fp0-fp7
	endc
	movem.l	Stack+REGISTERS,d0-a6
	CALL	VBlank
	movem.l	d0-a6,Stack+REGISTERS
	if	USES_FPU
	fmovem.l fpcr/fpsr,Stack+FPU_CONTROL
	fmovem.x fp0-fp7,Stack+FPU_REGISTERS
	fmovem.l (sp)+,fpcr/fpsr
	fmovem.x (sp)+,fp0-fp7
	endc

; INTREQ follows INTENA, so one long switches the interrupt on and clears its request.
; Switching on matters after Start's call, and does no harm later. Clearing comes
; last, so a VBlank that took too long misses the next. If a fast CPU is back before
; the chips know, Exec finds no request and calls nothing.

	move.l	#(SET|INT_MASTER|INT_VBLANK)<<16|INT_VBLANK,CUSTOM+INTENA
	RETURN
	endc

;-------------------------------------------------------------------------------
; The entry's routines. They keep d0-a6, but not the flags.

	if	CACHECLEAR
CacheClear:
	movem.l	d0-a6,-(sp)
	movea.l	4.w,a6
	jsr	CacheClearU(a6)
	RETURN
	endc

	if	SETPALETTE
SetPalette:
	movem.l	d0-a6,-(sp)
	LOAD_COLOURS
	RETURN
	endc

	if	MODES
	include	"tiny/update.i"
	endc

;-------------------------------------------------------------------------------
; The copper list has no end mark. The zeros behind it are a move to register 0, which
; the copper may not write, so it stops there until the next picture.
;
; BPLCON2 and BPLCON4 stay as the OS has them. Without sprites, dual playfields or a
; genlock, nothing that the OS puts there changes a picture of eight planes.

	section	display,data_c
Copper:	SHAPE	WIDTH,ZOOM
	dc.w	FMODE,$4001	; 32-bit fetches; the two modulos take turns by line
	dc.w	BPLCON0,$0210	; low resolution, 8 planes
	dc.w	BPLCON1,0
	dc.w	BPL2MOD,0
	dc.w	DMACON,SET|DMA_PLANES
	dc.w	DMACON,DMA_SPRITES	; above the picture, or the pointer would stay as a stripe
Pointers:

; Wider fetches would need the planes on a multiple of 8, which a hunk does not promise.

Planes	equ	Copper+PLANE
DISPLAY_BYTES equ 9*PLANE	; the export makes this section so long
