; What a ray sees. Light is linear, and white is 1024. Shares are 256ths.

SUN_X	equ	13107
SUN_Y	equ	6554
SUN_Z	equ	7327
AMBIENT	equ	77		; 0.3
SUN_EDGE equ	228		; where its gleam is brighter is its disc
HAZE	equ	490*490		; the square of the distance at which half is haze

; A view is a ray, and what is known of it so far. The next one is its mirror image.

ORIGIN	equ	0
DIRECTION equ	12
COLOUR	equ	18
TIME	equ	24
TONE	equ	28
SEA	equ	30		; 0 on land
VIEW	equ	32

;-------------------------------------------------------------------------------
; Look. In: a5 a view, a4 this pixel's byte of Votes.
; Out: d0, d1 and d2 a colour. Changes d3-d7 and a0-a3.

Look:	movea.l	a5,a0
	lea	DIRECTION(a5),a1
	bsr.w	Trace
	move.l	d3,d7
	bpl.s	.surface
	tst.w	DIRECTION+2(a5)
	bpl.w	Sky
.surface:
	movea.l	a5,a0
	lea	DIRECTION(a5),a1
	lea	VIEW(a5),a2
	bsr.w	Place
	move.l	DIRECTION(a5),(a2)+
	move.w	DIRECTION+4(a5),(a2)
	tst.l	d7
	smi	SEA(a5)
	bmi.w	Sea

; Corners are darker: along each side of the face, by up to a half, if the nearer
; neighbour of the empty voxel is solid. d5 goes through the axes.

Land:	move.l	a3,TIME(a5)
	move.w	a3,d6
	and.w	#3,d6
	move.w	d7,TONE(a5)
	and.w	#255,d7
	moveq	#3,d5
.side:	cmp.w	d5,d6
	beq.s	.open
	lea	(VIEW-4,a5,d5.w*4),a0
	bfextu	VIEW(a5){0:8},d0
	bfextu	VIEW+4(a5){0:8},d1
	bfextu	VIEW+8(a5){0:8},d2
	movem.w	d0-d2,-(sp)
	moveq	#-1,d3
	moveq	#0,d4
	move.b	1(a0),d4
	bpl.s	.lower
	not.b	d4
	moveq	#1,d3
.lower:	movea.w	d4,a2		; how far off that neighbour is
	lea	128(a2),a2
	add.w	d3,(-2,sp,d5.w*2)
	movem.w	(sp)+,d0-d2
	bsr.w	Cell
	bmi.s	.open
	move.w	a2,d4
	mulu.w	d4,d7
	lsr.w	#8,d7
.open:	subq.w	#1,d5
	bne.s	.side

	move.b	TONE(a5),d5
	move.w	d7,TONE(a5)
	mulu.w	#6,d5
	movem.w	(Albedos,pc,d5.w),d0-d2
	movem.w	d0-d2,COLOUR(a5)
	neg.w	(VIEW+DIRECTION-2,a5,d6.w*2)
	bra.w	Shade

; The sea goes on outside the world. It is paler where it is shallow, and ripples
; tilt its mirror image up and down.

Sea:	move.l	Ray+PACE+4-Data(a6),d7
	lsl.l	#8,d7
	sub.l	Ray+LEAD+4-Data(a6),d7
	move.l	d7,TIME(a5)
	move.w	#255,TONE(a5)
	lsr.l	#8,d7
	movem.w	DIRECTION(a5),d4-d6
	muls.l	d7,d4
	muls.l	d7,d6
	bfextu	d4{5:16},d4
	bfextu	d6{5:16},d6
	add.w	(a5),d4		; x and z, in 256ths of a voxel
	add.w	ORIGIN+8(a5),d6

	move.w	Time-Data(a6),d0
	lsl.w	#3,d0
	add.w	d6,d0
	lsl.w	#4,d0
	bfextu	d4{20:8},d1
	clr.b	d0
	or.w	d0,d1
	neg.w	d5
	move.w	#1024,d0
	add.w	d5,d0
	muls.w	(Noise,d1.l*2),d0
	bfexts	d0{0:17},d0
	add.w	d0,d5
	bpl.s	.up
	moveq	#0,d5
.up:	move.w	d5,VIEW+DIRECTION+2(a5)

	movem.w	Albedos+6*WATER(pc),d0-d2
	cmpa.l	TIME(a5),a3
	beq.s	.inside
	movem.w	d0-d2,COLOUR(a5)
	move.w	#256,d7		; nothing casts a shadow out there
	move.w	#SUN_Y,d6
	bra.s	Light

.inside: lsr.w	#8,d4
	move.b	d4,d6
	move.w	(Heights,d6.l*2),d3
	add.w	#DEEP,d3
	asr.w	#2,d3
	lea	Shallows(pc),a0
	bsr.w	MixClamped
	movem.w	d0-d2,COLOUR(a5)
	moveq	#2,d6

;-------------------------------------------------------------------------------
; Shade finds d6, the cosine between the face and the sun, and d7, the share of the
; sun that is seen. In: d6 the face's axis, from 1.
;
; A shadow ray leaves a vote: 1, and 8 more if it saw the sun. A pixel whose four
; neighbours have left any takes their mean, and casts none.

Shade:	moveq	#0,d7
	tst.w	(DIRECTION-2,a5,d6.w*2)
	movea.w	(Sun-2,pc,d6.w*2),a0
	bpl.s	Light		; the sun's x, y and z are all positive
	move.b	-2(a4),d7
	add.b	2(a4),d7
	add.b	-2*ROW(a4),d7
	add.b	2*ROW(a4),d7
	bne.s	.mean
	move.w	a0,-(sp)
	lea	VIEW(a5),a0
	lea	Sun(pc),a1
	bsr.w	Trace
	movea.w	(sp)+,a0
	bfextu	d3{0:1},d7
	lsl.w	#3,d7
	addq.w	#1,d7
	move.b	d7,(a4)
.mean:	moveq	#7,d0
	and.w	d7,d0
	eor.w	d0,d7
	lsl.w	#5,d7
	divu.w	d0,d7
	move.w	a0,d6

; colour = albedo * tone * (0.3 + sunlight * diffuse) + sunlight * gloss, where the
; gloss is 0.5 cos^128 of the angle between the mirrored ray and the sun.

Light:	mulu.w	d7,d6
	bfextu	d6{2:16},d6	; diffuse
	lea	VIEW+DIRECTION(a5),a0
	bsr.w	Gleam
	mulu.w	d3,d7
	bfextu	d7{1:16},d7	; gloss
	lea	COLOUR(a5),a0
	lea	Sunlight(pc),a1
	moveq	#3-1,d2
.channel:
	move.w	(a0),d0
	mulu.w	TONE(a5),d0
	lsr.w	#6,d0
	move.w	d0,d1
	mulu.w	d6,d1
	lsr.l	#8,d1
	add.w	d7,d1
	mulu.w	(a1)+,d1
	mulu.w	#AMBIENT,d0
	add.l	d1,d0
	lsr.l	#8,d0
	move.w	d0,(a0)+
	dbf	d2,.channel

; The sea mirrors an eighth from above, and all at a grazing angle. The mirrored
; ray goes up, so it never comes here itself.

	tst.b	SEA(a5)
	beq.s	Haze
	lea	VIEW(a5),a5
	addq.l	#1,a4
	bsr.w	Look
	subq.l	#1,a4
	lea	-VIEW(a5),a5
	move.w	#1<<ONE_BITS,d4
	add.w	DIRECTION+2(a5),d4
	lsr.w	#6,d4
	mulu.w	d4,d4
	lsr.l	#8,d4
	mulu.w	d4,d4
	mulu.w	#256-32,d4
	swap	d4
	move.w	#256-32,d3
	sub.w	d4,d3
	lea	COLOUR(a5),a0
	bsr.w	Mix
	movem.w	d0-d2,COLOUR(a5)

Haze:	bsr.s	Air
	bfextu	TIME(a5){3:16},d4
	mulu.w	d4,d4
	add.l	#HAZE,d4
	move.l	#256*HAZE,d3
	divu.l	d4,d3
	lea	COLOUR(a5),a0
	bra.w	Mix

; Air is warm towards the sun, and blue overhead. Out: d0-d2.

Air:	lea	DIRECTION(a5),a0
	bsr.w	Glow
	lsr.w	#8,d3
	lea	Cool(pc),a0
	movem.w	(a0)+,d0-d2
	bsr.s	Mix
	move.w	DIRECTION+2(a5),d3
	asr.w	#5,d3
	bra.s	MixClamped

;-------------------------------------------------------------------------------
; The sky is air, with Noise for clouds on a plane that drifts, and the sun.

Sky:	bsr.s	Air
	movem.w	DIRECTION(a5),d3/d6/d7
	move.w	#1024,d4	; the plane curves down to the horizon
	add.w	d6,d4
	asl.l	#6,d3
	asl.l	#6,d7
	divs.w	d4,d3
	divs.w	d4,d7
	bfextu	Time-Data(a6){4:8},d4
	add.b	d4,d3
	lsl.w	#8,d7
	move.b	d3,d7
	moveq	#0,d3
	move.w	d7,d3
	move.w	(Noise,d3.l*2),d3
	sub.w	#1200,d3
	ble.s	.sun
	lsr.w	#3,d3
	bsr.s	Clamp
	exg	d3,d6
	lsr.w	#4,d3
	bsr.s	Clamp
	mulu.w	d6,d3
	divu.w	#288,d3
	bsr.s	Mix		; Air has left a0 at Cloud

.sun:	lea	DIRECTION(a5),a0
	bsr.s	Gleam
	lsr.w	#8,d3
	cmp.w	#SUN_EDGE,d3
	blo.s	.halo
	add.w	d3,d3
.halo:	lea	SunDisc(pc),a0

; Mix moves d0, d1 and d2 a share of d3 towards the colour at (a0)+. Changes d4.

MixClamped:
	bsr.s	Clamp
Mix:
TOWARDS	macro
	move.w	(a0)+,d4
	sub.w	\1,d4
	muls.w	d3,d4
	asr.l	#8,d4
	add.w	d4,\1
	endm
	TOWARDS	d0
	TOWARDS	d1
	TOWARDS	d2
	rts

; Clamp keeps d3.w between 0 and 256.

Clamp:	cmp.w	#256,d3
	bls.s	.done
	sge	d3
	and.w	#1,d3
	lsl.w	#8,d3
.done:	rts

; Glow and Gleam. In: a0 a direction. Out: d3.w, in 65536ths, the 4th or the 128th
; power of its cosine with the sun. They change d4 and a0.

Glow:	move.w	(a0)+,d3
	muls.w	#SUN_X,d3
	move.w	(a0)+,d4
	muls.w	#SUN_Y,d4
	add.l	d4,d3
	move.w	(a0),d4
	muls.w	#SUN_Z,d4
	add.l	d4,d3
	bmi.s	Dark
	bftst	d3{0:4}
	beq.s	.powers
	moveq	#-1,d3		; a ripple has made the direction longer than 1
.powers: bfextu	d3{4:16},d3
	rept	2
	mulu.w	d3,d3
	swap	d3
	endr
	rts

Gleam:	bsr.s	Glow
	tst.w	d3
	bpl.s	Dark		; below a half, it would end as 0
	moveq	#5-1,d4
.square: mulu.w	d3,d3
	swap	d3
	dbf	d4,.square
	rts
Dark:	moveq	#0,d3
	rts

Sun:	dc.w	SUN_X,SUN_Y,SUN_Z
Sunlight: dc.w	520,400,250	; a share of white
Cool:	dc.w	620,640,800
Warm:	dc.w	1400,800,380
Zenith:	dc.w	70,210,620
Cloud:	dc.w	1100,900,800
SunDisc: dc.w	2000,1500,900
Shallows: dc.w	40,230,200

Albedos: dc.w	4,40,80		; water
	dc.w	235,180,100	; sand
	dc.w	70,140,22	; grass
	dc.w	240,245,255	; snow
	dc.w	70,36,16	; wood
	dc.w	255,220,60	; lamp
	dc.w	24,90,20	; leaves
	dc.w	90,140,12
	dc.w	250,90,10
	dc.w	255,110,150
	dc.w	130,92,66	; rock
	dc.w	100,74,62
	dc.w	250,245,235	; paint
	dc.w	220,16,12
