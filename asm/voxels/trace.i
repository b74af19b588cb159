; Rays. Each axis is mirrored so that the ray goes up it, and has two numbers:
;
;   pace   the time that it takes to cross one voxel, a multiple of 4
;   lead   how long ago it would have passed 0
;
; So it meets plane p at time p * pace - lead, and at time t it is in voxel
; (t + lead) / pace. Both are exact, and so cannot disagree. The low two bits of a
; lead name its axis. Then no two planes are ever met at the same time, and a ray
; that aims at an edge passes on one side of it.

PACE	equ	0		; in Ray, three longs each
WAY	equ	12		; its Offsets, upwards or downwards
LEAD	equ	24
RAY	equ	36

VOXEL_BITS equ	13		; a ray goes the length of a voxel in 1<<13 of time
LEAST	equ	16		; with no more of a direction than this, it is...
PARALLEL equ	(1<<(VOXEL_BITS+ONE_BITS))/LEAST	; ...to an axis's planes
MOST_STEPS equ	256

;-------------------------------------------------------------------------------
; Trace. In: a0 a place in the world, a1 a direction.
; Out: d3 the voxel that it hits, or else negative; a3 the time, whose low two bits
; are 1, 2 or 3 for a face across x, y or z. Changes d0-d7, a0-a3.

Trace:	movea.l	a6,a2		; Ray is at Data
	lea	Upwards-Data(a6),a3
	moveq	#0,d4		; a mask for the three fields of a box that lie ahead
	moveq	#3,d5

.aim:	move.l	(a0)+,d0
	move.l	a3,d2
	moveq	#25,d3
	moveq	#0,d1
	move.w	(a1)+,d1
	bpl.s	.ahead
	neg.w	d1
	not.l	d0
	add.l	#DOWNWARDS,d2
	moveq	#25-15,d3
.ahead:	move.l	d2,WAY(a2)
	moveq	#31,d2
	lsl.l	d3,d2
	lsr.l	#5,d4
	or.l	d2,d4
	moveq	#LEAST,d2
	cmp.l	d2,d1
	bhi.s	.slant
	move.l	d2,d1		; from the start of its voxel, it leaves the world
	and.l	#$ff000000,d0	; before it comes to the next
.slant:	move.l	#PARALLEL*LEAST,d2
	divu.l	d1,d2
	moveq	#~3,d3
	and.l	d3,d2
	move.l	d2,(a2)+
	lsl.l	#8,d2
	mulu.l	d2,d1:d0
	and.l	d3,d1
	or.l	d5,d1
	move.l	d1,LEAD-4(a2)
	lea	AXIS_OFFSETS(a3),a3
	subq.l	#1,d5
	bne.s	.aim

	movem.l	d4/a4-a6,-(sp)
	move.w	#MOST_STEPS,-(sp)
	movem.l	(a6),d5-d7/a0-a2/a4-a6
	suba.l	a3,a3

; These do the same for each axis: its voxel, its pace, its lead and its field.

EACH	macro
	\1	d0,d5,a4,27
	\1	d1,d6,a5,22
	\1	d2,d7,a6,17
	endm

VOXEL	macro
	move.l	a3,\1
	add.l	\3,\1
	divu.l	\2,\1
	endm

LAST_VOXEL macro
	bfextu	d3{\4:5},d4
	add.l	d4,\1
	endm

LAST_CHUNK macro
	bfextu	d3{\4:5},d4
	lsl.l	#3,d4
	add.l	d4,\1
	moveq	#7,d4
	or.l	d4,\1
	endm

WHEN	macro
	addq.l	#1,\1
	mulu.l	\2,\1
	sub.l	\3,\1
	endm

AHEAD	macro			; those three fields, to the low end
	and.l	2(sp),d3
	bfextu	d3{2:15},d4
	or.l	d4,d3
	endm

.step:	EACH	VOXEL
	move.l	(a0,d0.l*4),d4
	add.l	(a1,d1.l*4),d4
	add.l	(a2,d2.l*4),d4
	move.l	(Grid,d4.w*4),d3
	bpl.s	.chunk
	btst	#30,d3
	bne.w	.done
	AHEAD
	EACH	LAST_CHUNK
	bra.s	.leave

.chunk:	swap	d4
	lsl.l	#6,d3
	lsl.l	#3,d3
	or.w	d4,d3
	move.l	(Chunk0,d3.l*4),d3
	bpl.s	.done
	AHEAD
	EACH	LAST_VOXEL

.leave:	EACH	WHEN		; the nearest of the box's three far planes
	cmp.l	d0,d1
	bhi.s	.notY
	move.l	d1,d0
.notY:	cmp.l	d0,d2
	bhi.s	.notZ
	move.l	d2,d0
.notZ:	movea.l	d0,a3
	subq.w	#1,(sp)
	bne.w	.step
	moveq	#-1,d3
.done:	addq.l	#2,sp
	movem.l	(sp)+,d4/a4-a6
	rts

;-------------------------------------------------------------------------------
; Place says where the last ray was one tick before a3. That nudges a hit off its
; surface, and always into the empty voxel that the ray came from.
; In: a0 the ray's origin, a1 its direction, a2 room for a place. Changes d0-d3, a0-a2.

Place:	moveq	#-3*4,d3
.axis:	move.l	(a0)+,d0
	move.l	(Ray+PACE+3*4-Data,a6,d3.l),d2
	cmp.l	#PARALLEL,d2
	beq.s	.store
	move.l	a3,d1
	add.l	(Ray+LEAD+3*4-Data,a6,d3.l),d1
	subq.l	#1,d1
	lsl.l	#8,d2
	moveq	#0,d0
	divu.l	d2,d1:d0
	tst.w	(a1)
	bpl.s	.store
	not.l	d0
.store:	move.l	d0,(a2)+
	addq.l	#2,a1
	addq.l	#4,d3
	bne.s	.axis
	rts
