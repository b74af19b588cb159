; The two levels of the world. Grid has a long for each chunk of 8x8x8 voxels, and a
; border. Pool has 512 longs for each chunk that holds something. A long's top bits:
;
;   00  in Grid, the number of a chunk of Pool, from 1; in Pool, 256 * material + tone
;   10  empty; the rest is a box, see boxes.i
;   11  outside the world
;
; Until the boxes are made, an empty cell is 0. Both levels are stored by z, x and y.

EMPTY	equ	$80000000
OUTSIDE	equ	$c0000000

GRID_SIDE equ	32
GRID_X	equ	8+2			; cells from one x to the next
GRID_Z	equ	(GRID_SIDE+2)*GRID_X
MOST_CHUNKS equ	2048
Chunk0	equ	Pool-512*4

; Offsets has a long for each coordinate from -1 to 256: in its low word what that
; adds to an index into Grid, and in its high word to one into a chunk. Each axis has
; them upwards, and then downwards for rays that go that way.

AXIS_OFFSETS equ 2*258*4
Upwards	equ	Offsets+4		; where x is 0
DOWNWARDS equ	258*4			; from there to where it is 255

;-------------------------------------------------------------------------------
; MakeGrid fills Offsets, and gives Grid its border.

MakeGrid:
	lea	Offsets-Data(a6),a0
	moveq	#GRID_X,d2
	moveq	#8,d3
	bsr.s	.axis
	moveq	#1,d2
	moveq	#1,d3
	bsr.s	.axis
	move.w	#GRID_Z,d2
	moveq	#8*8,d3
	bsr.s	.axis

	lea	Grid,a0
	move.w	#(GRID_SIDE+2)*GRID_Z-1,d0
.fill:	move.l	#OUTSIDE,(a0)+
	dbf	d0,.fill
	lea	.clear(pc),a4
	bra.w	EachOfGrid
.clear:	clr.l	(a0)
	rts

.axis:	lea	AXIS_OFFSETS(a0),a1
	moveq	#8-1,d0			; the coordinate, plus the border's 8
.entry:	moveq	#7,d1
	and.w	d0,d1
	mulu.w	d3,d1
	swap	d1
	bfextu	d0{16:13},d4
	mulu.w	d2,d4
	move.w	d4,d1
	move.l	d1,(a0)+
	move.l	d1,-(a1)
	addq.w	#1,d0
	cmpa.l	a0,a1
	bne.s	.entry
	lea	DOWNWARDS(a0),a0
	rts

;-------------------------------------------------------------------------------
; Locate. In: d0.w, d1.w, d2.w a voxel.
; Out: a1 its cell of Grid, d3.w its index in the chunk.

Locate:	lea	Upwards-Data(a6),a1
	move.l	(a1,d0.w*4),d3
	add.l	(AXIS_OFFSETS,a1,d1.w*4),d3
	add.l	(2*AXIS_OFFSETS,a1,d2.w*4),d3
	lea	(Grid,d3.w*4),a1
	swap	d3
	rts

; Cell. In: the same. Out: N is clear if it is solid. Changes d3, d4 and a1.

Cell:	bsr.s	Locate
	move.l	(a1),d4
	bmi.s	.done
	lsl.l	#6,d4
	lsl.l	#3,d4
	or.w	d3,d4
	tst.l	(Chunk0,d4.l*4)
.done:	rts
