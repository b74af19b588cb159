; Each empty cell gets a box of empty cells around it. Six fields of five bits say how
; far that reaches: -x, -y, -z, +x, +y and +z, from the low end. The same code does
; Grid, and each chunk of Pool. A box stays inside its chunk.
;
; Sums is a summed-area table: how many cells are taken beyond each corner, in all of
; x, y and z. What its last planes hold cancels out. Coordinates are offsets into it.

SUMS_Y	equ	2
SUMS_X	equ	(8+1)*SUMS_Y
SUMS_Z	equ	(GRID_SIDE+1)*SUMS_X

MakeAllBoxes:
	lea	Sum(pc),a4
	bsr.s	EachOfGrid
	lea	Grow(pc),a4
	bsr.s	EachOfGrid

	lea	Faces(pc),a0
	move.w	#8*SUMS_X,3*FACE+WALL(a0)
	move.w	#8*SUMS_Z,5*FACE+WALL(a0)
	lea	Pool,a0
	suba.l	a5,a5
	move.l	Chunks-Data(a6),d7
.chunk:	lea	Sum(pc),a4
	bsr.s	.each
	lea	Grow(pc),a4
	bsr.s	.each
	lea	512*4(a0),a0
	subq.w	#1,d7
	bne.s	.chunk
	rts
.each:	lea	512*4(a0),a0
	bra.s	EachCell

;-------------------------------------------------------------------------------
; EachCell goes backwards, and calls a4 with a0 at a cell and d0, d1 and d2 at its
; lower corner. In: a0 past the last cell, a5 the bytes between two columns

EachOfGrid:
	lea	Grid+4*(GRID_SIDE*(GRID_Z+GRID_X)+1+8),a0
	movea.w	#2*4,a5
EachCell:
	move.w	Faces+5*FACE+WALL(pc),d2
.slice:	move.w	Faces+3*FACE+WALL(pc),d0
	sub.w	#SUMS_Z,d2
.column: sub.w	#SUMS_X,d0
	moveq	#7*SUMS_Y,d1
.cell:	subq.l	#4,a0
	jsr	(a4)
	subq.w	#SUMS_Y,d1
	bpl.s	.cell
	suba.w	a5,a0
	tst.w	d0
	bne.s	.column
	move.w	a5,d0
	mulu.w	#GRID_X,d0		; two columns of border
	suba.w	d0,a0
	tst.w	d2
	bne.s	.slice
	rts

;-------------------------------------------------------------------------------
; Sum works out a cell's lower corner from its other seven.

Sum:	lea	(Sums-Data,a6,d2.w),a1
	adda.w	d0,a1
	adda.w	d1,a1
	tst.l	(a0)
	sne	d3
	and.w	#1,d3
	add.w	SUMS_X(a1),d3
	add.w	SUMS_Y(a1),d3
	add.w	SUMS_Z(a1),d3
	sub.w	SUMS_X+SUMS_Y(a1),d3
	sub.w	SUMS_X+SUMS_Z(a1),d3
	sub.w	SUMS_Y+SUMS_Z(a1),d3
	add.w	SUMS_X+SUMS_Y+SUMS_Z(a1),d3
	move.w	d3,(a1)
	rts

;-------------------------------------------------------------------------------
; Grow moves each face of a box out by one, in turn, until all are blocked. But if
; the box of the cell above holds this cell too, it shares that one: two times in three.
;
; d0-d5 are the six faces, and move round so that d0 is the one whose turn it is.
; Then d1 and d4 bound it along one axis, and d2 and d5 along the other. Which is the
; lower of a pair only changes the sum's sign. d7 has a bit for each face still free.

Grow:	tst.l	(a0)
	bne.s	.done
	move.l	4(a0),d6
	bpl.s	.own
	bftst	d6{22:5}		; -y, which is 0 at the foot of a column
	beq.s	.own
	add.l	#1<<20-1<<5,d6
	move.l	d6,(a0)
.done:	rts

.own:	movem.l	d0-d2/d7/a4,-(sp)
	moveq	#SUMS_X,d3
	moveq	#SUMS_Y,d4
	move.w	#SUMS_Z,d5
	add.w	d0,d3
	add.w	d1,d4
	add.w	d2,d5
	move.l	#EMPTY,(a0)
	move.l	#1<<25|1<<20|1<<15|1<<10|1<<5|1,d7

.round:	lea	Faces(pc),a4
.face:	move.l	(a4),d6
	and.l	d7,d6
	beq.s	.next
	cmp.w	WALL(a4),d0
	beq.s	.blocked
	lea	(Sums-Data,a6,d0.w),a1
	lea	(a1,d4.w),a2
	adda.w	d1,a1
	move.w	(a1,d2.w),d6		; what is taken beyond this face...
	sub.w	(a1,d5.w),d6
	sub.w	(a2,d2.w),d6
	add.w	(a2,d5.w),d6
	movea.w	STEP(a4),a3
	adda.w	a3,a1
	adda.w	a3,a2
	sub.w	(a1,d2.w),d6		; ...less the same one step out, is the slab
	add.w	(a1,d5.w),d6
	add.w	(a2,d2.w),d6
	sub.w	(a2,d5.w),d6
	beq.s	.free
.blocked:
	sub.l	(a4),d7
	bne.s	.next
	movem.l	(sp)+,d0-d2/d7/a4
	rts

.free:	add.w	a3,d0
	move.l	(a4),d6
	add.l	d6,(a0)
.next:	exg	d0,d1
	exg	d1,d2
	exg	d2,d3
	exg	d3,d4
	exg	d4,d5
	addq.l	#FACE,a4
	tst.l	(a4)
	bne.s	.face
	bra.s	.round

STEP	equ	4		; a face: 1 in its field, its step outwards, and its last plane
WALL	equ	6
FACE	equ	8

Faces:	dc.l	1
	dc.w	-SUMS_X,0
	dc.l	1<<5
	dc.w	-SUMS_Y,0
	dc.l	1<<10
	dc.w	-SUMS_Z,0
	dc.l	1<<15
	dc.w	SUMS_X,GRID_SIDE*SUMS_X
	dc.l	1<<20
	dc.w	SUMS_Y,8*SUMS_Y
	dc.l	1<<25
	dc.w	SUMS_Z,GRID_SIDE*SUMS_Z
	dc.l	0
