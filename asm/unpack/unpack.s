; The code at the start of every file that `m68k-runner export --pack` writes.
;
; It is assembled anew for each file, and holds only the steps that this file needs.
; docs/internals/packing.md explains the methods. Any 68000 can run it.
;
;	this code | payload | the program | its other hunks | table
;	----- in the file ---   ----- unpacked in one piece ----
;
; The hunk's size in the file's header makes room for all of it. Once the other hunks
; have been moved out, they and the table give way to the program's BSS.
;
; The program gets every register as the system has left it, except a4. That holds
; its first address, as it does when Kickstart 1.3 starts a program.
;
; The packer defines these, and those that each included file names:
;
;	METHOD		0 for none, 1 for the light one, or 2 for the strong one
;	PAYLOAD		the bytes that follow this code, up to the program
;	ALIGNMENT	the program starts at a multiple of this
;	LENGTH		the bytes that are unpacked
;	CLEAR_BEFORE	the longs behind them to clear first. Kickstart 1.3 does not
;	CLEAR_AFTER	the longs to clear behind the program at the end
;	ONE_CLEAR	whether those are the same longs
;	FLUSH		whether to empty the caches
;	REGISTERS	whether to keep them. The tiny start-up code has no use for them
;	ENTRY		how far into the program it starts
;	APART		whether the program has a hunk of its own, because RAM is short
;	MEMORY		in a boot block, which has no header, the bytes to allocate
;	IN_CHIP_RAM	whether that has to be chip RAM

AllocMem equ	-198
AllocAbs equ	-204
CacheClearU equ	-636
LIB_VERSION equ	20
MEMF_CHIP equ	2
MEMF_CLEAR equ	$10000

; \1 = \2 + \3. The optimiser turns the addition into a lea if it can.

POINT	macro
	if	\3<$8000
	lea	\3(\2),\1
	else
	movea.l	\2,\1
	adda.l	#\3,\1
	endc
	endm

; This clears \2 longs from \1 on, and changes d0.

CLEAR	macro
	if	\2>$10000
	move.l	#\2,d0
.long\@: clr.l	(\1)+
	subq.l	#1,d0
	bne.s	.long\@
	else
	if	\2=$10000
	moveq	#-1,d0
	else
	move.w	#\2-1,d0
	endc
.long\@: clr.l	(\1)+
	dbf	d0,.long\@
	endc
	endm

	section	unpack,code

;-------------------------------------------------------------------------------
; From here to the end, a4 is the program and a1 is the end of what is unpacked so far.
; The methods read the payload backwards through a5, since that saves finding its start.

Start:
	if	MEMORY
	move.l	a4,-(sp)	; a boot block that returns has to keep it
	endc
	if	REGISTERS
	movem.l	d0-a3/a5-a6,-(sp)
	endc

	if	MEMORY
	ifd	ORIGIN
	move.l	#SIZE,d0	; or AllocMem might choose the program's own place
	lea	ORIGIN,a1
	jsr	AllocAbs(a6)
	endc
	move.l	#MEMORY,d0
	move.l	#MEMF_CLEAR+MEMF_CHIP*IN_CHIP_RAM,d1
	jsr	AllocMem(a6)
	movea.l	d0,a4
	lea	Start+PROGRAM(pc),a5
	else
	if	PAYLOAD<32000
	lea	Start+PROGRAM(pc),a4
	else
	lea	Start(pc),a4
	adda.l	#PROGRAM,a4
	endc
	if	METHOD
	movea.l	a4,a5
	endc
	if	APART
	move.l	Start-4(pc),d0	; hunks.i explains this long
	addq.l	#1,d0
	lsl.l	#2,d0
	movea.l	d0,a4
	endc
	endc

	if	METHOD=0
	POINT	a1,a4,LENGTH	; the program lies in the file as it is
	else
	movea.l	a4,a1
	endc
	if	METHOD=1
	include	"light.i"
	endc
	if	METHOD=2
	include	"strong.i"
	endc

Unpacked:
	include	"hunks.i"

	if	ONE_CLEAR
	bsr	Clear
	else
	if	CLEAR_AFTER
	CLEAR	a1,CLEAR_AFTER
	endc
	endc

; A 68040 or a 68060 may still have the program in its data cache, unless it is in chip RAM.

	if	FLUSH
	movea.l	4.w,a6
	cmp.w	#37,LIB_VERSION(a6)	; no older system turns that cache on
	blo.s	.flushed
	jsr	CacheClearU(a6)
.flushed:
	endc

	if	REGISTERS
	movem.l	(sp)+,d0-a3/a5-a6
	endc
Enter:
	if	MEMORY
	jsr	ENTRY(a4)
	movea.l	(sp)+,a4
	rts
	else
	jmp	ENTRY(a4)
	endc

	if	ONE_CLEAR
Clear:	movea.l	a0,a3		; the table and the BSS begin at the same place
	CLEAR	a3,CLEAR_AFTER
	rts
	endc

Payload:
PROGRAM	equ	(Payload-Start+PAYLOAD+ALIGNMENT-1)&-ALIGNMENT
