; The maze, the walker, and rays.
;
; A wall is 2 units high, and a cell 2 wide. Positions are words, 1024 to the unit,
; with y growing to the south. A cell's number is 16 * row + column, both 0..7. So
; one step out of the maze, in any direction, sets a bit of $88. The corners are
; pushed out of line, which gives each wall an angle of its own.

UNIT_BITS equ	10
CELL	equ	2<<UNIT_BITS
GOAL_CELL equ	$77
CORNERS	equ	$89
WALL_COUNT equ	2*8*9-63	; all edges, less the 63 passages
FAR	equ	$7fff

TURN_BITS equ	3		; the joystick turns by 8 angles in a VBlank
PACE	equ	48
ELBOW_ROOM equ	896		; a wall that is nearer pushes back
IDLE	equ	100		; VBlanks

ANGLE	equ	4		; in Player, after x and y
WAIT	equ	6

;-------------------------------------------------------------------------------
; NewMaze fills Homeward, Corners and Walls, and puts the player in the first cell.
; In: a6 Data. Changes d0-a3.

NewMaze:
	lea	Homeward-Data(a6),a2
	lea	Corners-Data(a6),a3
	movea.l	a3,a1
	moveq	#0,d7
.corner: st	(a2,d7.w)	; not reached yet
	bsr.s	Random
	and.l	#$01ff01ff,d0	; up to an eighth of a cell either way, in x and in y
	bsr.s	Middle
	add.l	d1,d0
	sub.l	#(CELL/2+256)*$10001,d0
	move.l	d0,(a1)+
	addq.b	#1,d7
	cmp.b	#CORNERS,d7
	bne.s	.corner
	move.l	#CELL/2*$10001,Player-Data(a6)
	moveq	#GOAL_CELL,d7
	bra.s	Carve

; Random. Out: d0, with its best bits low.

Random:	move.l	Seed-Data(a6),d0
	mulu.l	#69069,d0
	addq.l	#1,d0
	move.l	d0,Seed-Data(a6)
	rol.l	#8,d0
	rts

; Middle. In: d7.b a cell. Out: d1 the x of its middle in the high word, y in the low.

Middle:	moveq	#15,d1
	and.w	d7,d1
	swap	d1
	move.b	d7,d1
	lsr.b	#4,d1
	lsl.l	#8,d1
	lsl.l	#UNIT_BITS+1-8,d1
	add.l	#CELL/2*$10001,d1
	rts

; Carve searches depth first, from the goal, and tries the four ways out of a cell
; from a random one on. Homeward says of each cell: -1 not reached; -2 on the path
; to here; or else done, and which neighbour is nearer to the goal.
;
; A neighbour that is not reached is carved in turn. One that is done was reached
; some other way, so there is a wall between. One on the path is left alone: if there
; is a wall, that cell will find this one done.
;
; In: d7 a cell, a2 Homeward, a3 Corners, a1 the next wall

Carve:	subq.b	#1,(a2,d7.w)
	bsr.s	Random
	moveq	#4-1,d4
.way:	addq.w	#1,d0
	and.w	#3,d0
	move.w	d7,d3
	add.b	Ways(pc,d0.w),d3
	moveq	#$88-256,d1
	and.b	d3,d1
	bne.s	.wall
	move.b	(a2,d3.w),d1
	bpl.s	.wall
	addq.b	#1,d1
	bne.s	.next
	movem.w	d0/d3/d4/d7,-(sp)
	move.w	d3,d7
	bsr.s	Carve
	movem.w	(sp)+,d0/d3/d4/d7
	move.b	d7,(a2,d3.w)
	bra.s	.next

.wall:	move.w	d7,d3		; a wall is: x and y of both ends, its way, its cell
	add.b	Ends(pc,d0.w),d3
	move.l	(a3,d3.w*4),(a1)+
	move.w	d7,d3
	add.b	Ends+1(pc,d0.w),d3
	move.l	(a3,d3.w*4),(a1)+
	move.b	d0,(a1)+
	move.b	d7,(a1)+
.next:	dbf	d4,.way
	rts

Ways:	dc.b	1,16,-1,-16	; east, south, west, north
Ends:	dc.b	1,17,16,0,1	; the corners of those sides, clockwise
	even

;-------------------------------------------------------------------------------
; VBlank walks. a2 and a3 are the player's x and y throughout.
;
; Steer makes d6 the turn and d7 the pace. By itself it heads for the middle of the
; next cell, and turns by the cross product of its own direction and that one.

VBlank:
Steer:	bsr.s	Look
	move.w	a2,d2
	move.w	a3,d3
	bfextu	d2{18:3},d2	; the column
	bfextu	d3{18:3},d7	; the row
	lsl.w	#4,d7
	add.w	d2,d7
	move.b	(Homeward-Data,a6,d7.w),d7
	bmi.w	NewMaze		; only the goal has no way on
	move.w	d1,d2
	bsr.w	Middle
	move.w	d1,d6
	swap	d1
	sub.w	a2,d1
	sub.w	a3,d6
	muls.w	d0,d6
	muls.w	d2,d1
	sub.l	d1,d6
	swap	d6
	asr.w	#3,d6
	moveq	#PACE,d7

; JOY1DAT has right in bit 1 and left in bit 9. Down and up are those bits
; exclusive-or their lower neighbours.

	lea	Player+WAIT-Data(a6),a0
	move.w	$dff00c,d0
	and.w	#$0303,d0
	beq.s	.untouched
	move.w	#IDLE,(a0)
.untouched: tst.w (a0)
	beq.s	Walk
	subq.w	#1,(a0)
	move.w	d0,d1
	lsr.w	#1,d1
	eor.w	d1,d0
	bsr.s	.axis		; down, less up
	muls.w	#-PACE,d6
	move.w	d6,d7
	move.w	d1,d0
	bsr.s	.axis		; right, less left
	lsl.w	#TURN_BITS,d6
	bra.s	Walk

.axis:	moveq	#1,d6		; d6 = bit 0 of d0, less its bit 8
	and.w	d0,d6
	btst	#8,d0
	beq.s	.done
	subq.w	#1,d6
.done:	rts

; Look. Out: a2 and a3 the player's place, d0.w and d1.w the direction of view.

Look:	movem.w	Player-Data(a6),a2/a3
	move.w	Player+ANGLE-Data(a6),d0
	move.l	(SinCos-Data,a6,d0.w*4),d0
	move.l	d0,d1
	swap	d1
	rts

; Walk casts a ray ahead, to the right, back and to the left. Along each it steps
; away from a wall that is near, the more the nearer; along the first it also takes
; its pace. Half a unit from a wall the two cancel. So walls stop the player softly,
; and one slides along them.

Walk:	add.w	-(a0),d6
	and.w	#TURN-1,d6
	move.w	d6,(a0)
	bsr.s	Look
	moveq	#4-1,d6
.ray:	movem.w	d6/d7,-(sp)
	bsr.s	Cast
	movem.w	(sp)+,d6/d7
	move.w	a4,d2
	sub.w	#ELBOW_ROOM,d2
	bpl.s	.step
	asr.w	#3,d2
	add.w	d2,d7
.step:	lsl.w	#16-ONE_BITS,d7
	move.w	d7,d2
	muls.w	d0,d2
	muls.w	d1,d7
	swap	d2
	swap	d7
	adda.w	d2,a2
	adda.w	d7,a3
	exg	d0,d1
	neg.w	d0		; a quarter turn
	moveq	#0,d7
	dbf	d6,.ray
	movem.w	a2/a3,Player-Data(a6)
	rts

;-------------------------------------------------------------------------------
; Cast finds the nearest wall along a ray.
; In:  a2.w, a3.w its origin o; d0.w, d1.w its direction d, scaled by 1<<ONE_BITS
; Out: a4 t1, 1024 to the unit, or FAR; a5 t2, 0..255; a1 the wall's last word.
;      Changes d2-d7 and a0.
;
; For a wall from a to b, with v1 = o - a, v2 = b - a and v3 = (-dy, dx):
;
;	t1 = cross(v2, v1) / dot(v2, v3)	how far along the ray
;	t2 = dot(v1, v3) / dot(v2, v3)		how far along the wall
;
; It is a hit if t1 >= 0 and 0 <= t2 <= 1. Those tests are made before dividing, so
; they are exact: no ray slips between two walls that share a corner.

Cast:	lea	Walls-Data(a6),a0
	movea.w	#FAR,a4
.wall:	movem.w	(a0)+,d2-d6
	sub.w	d2,d4
	sub.w	d3,d5		; v2
	sub.w	a2,d2
	sub.w	a3,d3		; -v1
	move.w	d5,d6
	muls.w	d0,d6
	move.w	d4,d7
	muls.w	d1,d7
	sub.l	d7,d6		; dot(v2, v3)
	beq.s	.next		; the ray is parallel to the wall
	muls.w	d3,d4
	muls.w	d2,d5
	sub.l	d4,d5		; cross(v2, v1)
	muls.w	d0,d3
	muls.w	d1,d2
	sub.l	d3,d2		; dot(v1, v3)
	tst.l	d6
	bpl.s	.test
	neg.l	d6
	neg.l	d5
	neg.l	d2
.test:	cmp.l	d6,d2
	bhi.s	.next		; unsigned, so this takes t2 < 0 too
	asl.l	#ONE_BITS-8,d5
	bmi.s	.next
	lsr.l	#8,d6
	addq.l	#1,d6		; never zero, and t2 stays below 256
	divu.l	d6,d5
	cmp.l	a4,d5
	bhs.s	.next
	movea.l	d5,a4
	divu.l	d6,d2
	movea.l	d2,a5
	movea.w	-2(a0),a1
.next:	cmpa.l	#Walls+10*WALL_COUNT,a0
	bne.s	.wall
	rts
