; Relocates the program, and moves the bytes of its other hunks to where they belong.
;
; The system has loaded those as BSS. The long in front of each hunk leads to the next:
; it is the address of that one's long, divided by 4.
;
; In:  a4 the first hunk, a1 the end of what has been unpacked
; Out: a1 the end of the first hunk's bytes. Changes d0, d1, a2 and a3.
;
;	HUNKS		how many there are
;	PAGES		how many pages of 64 KB an address can have in its hunk, or 0
;	LOWEST_PAGE	which is the first of them. It is negative for `Label-100`
;	MARK		the first of PAGES * HUNKS values in a row that none of its words has
;	LISTED		whether there are no such values, so that the addresses are listed
;	MOVED		whether the other hunks have any bytes
;	ORIGIN		if the second hunk has a fixed address, that, and SIZE its bytes

FIRST_HUNK macro
	if	APART
	lea	-4(a4),a2
	else
	lea	Start-4(pc),a2
	endc
	endm

; This goes from the long at a2 to the next hunk, and leaves its address in d1.

NEXT_HUNK macro
	move.l	(a2),d1
	ifnb	\1
	beq.s	\1
	endc
	lsl.l	#2,d1
	movea.l	d1,a2
	addq.l	#4,d1
	endm

; There is no table of relocations. Each address has a mark in its high word instead, which
; says what hunk and what page it is in. The packer's guesses learn that a mark follows
; `jsr` or `lea`, so a mark costs far less than an entry in a table would.

	if	PAGES
	movea.l	a4,a3
Relocate:
	if	(PAGES*HUNKS=1)&(LOWEST_PAGE=0)
	cmp.w	#MARK,(a3)+
	bne.s	.next
	move.l	a4,d1
	clr.w	-(a3)
	else
	move.w	(a3)+,d0
	sub.w	#(MARK+PAGES*HUNKS)&$ffff,d0
	add.w	#PAGES*HUNKS,d0	; only a mark carries, and its number is left
	bcc.s	.next
	move.l	a4,d1
	if	HUNKS>1
	FIRST_HUNK
	bra.s	.is_it
.hunk:	NEXT_HUNK
.is_it:	sub.w	#PAGES,d0
	bcc.s	.hunk
	add.w	#PAGES+LOWEST_PAGE,d0
	else
	if	LOWEST_PAGE
	add.w	#LOWEST_PAGE,d0
	endc
	endc
	move.w	d0,-(a3)
	endc
	add.l	d1,(a3)+
.next:	cmpa.l	a1,a3
	blo.s	Relocate
	endc

; The list is read from its end. For each hunk it has the distances between the addresses
; that point there, and then a zero.

	if	LISTED
	FIRST_HUNK
	move.l	a4,d1
Listed:	lea	-1(a4),a3
	bra.s	.next
.add:	adda.l	d0,a3
	add.l	d1,(a3)
.next:	move.l	-(a1),d0
	bne.s	.add
	if	HUNKS>1
	NEXT_HUNK .done
	bra.s	Listed
.done:
	endc
	endc

; The other hunks' bytes lie in reverse order, each with its length behind it.

	if	MOVED
	FIRST_HUNK
Move:	NEXT_HUNK .done
	movea.l	d1,a3
	adda.l	-(a1),a3
.word:	cmpa.l	d1,a3
	beq.s	Move
	move.w	-(a1),-(a3)
	bra.s	.word
.done:
	endc

	ifd	ORIGIN
	lea	ORIGIN+SIZE,a3
Place:	move.w	-(a1),-(a3)
	cmpa.l	#ORIGIN,a3
	bne.s	Place
	endc
