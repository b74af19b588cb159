; A screen mode as a shape of the display.
;
; The chips centre a picture and double its rows, so that no code has to. The window is
; just as wide as the picture, and the border beside it shows colour 0. The modulo of
; every second line goes back by a row if the rows are doubled. So in each mode, a plane
; is one run of bytes without gaps.

SINGLE	equ	UPDATE256X256|UPDATE320X256	; some mode has pixels of 1x1
DOUBLED	equ	UPDATE128X128|UPDATE160X128	; some mode has pixels of 2x2
MODES	equ	UPDATE256X256+UPDATE320X256+UPDATE128X128+UPDATE160X128
SEVERAL	equ	MODES>1

; The mode that the copper list starts with. Mostly it is the only one.

	if	UPDATE256X256|UPDATE128X128
WIDTH	equ	256		; on the screen
ZOOM	equ	2-UPDATE256X256
	else
WIDTH	equ	320
ZOOM	equ	2-UPDATE320X256
	endc

; $121 is the middle of the screen, in pixels. Fetching counts in steps of two pixels,
; takes 32 pixels at a time, and is told where the last 32 begin.

SHAPE_MOVES equ	5

SHAPE	macro			; width on the screen, zoom
	dc.w	DIWSTRT,$2c00+$121-\1/2
	dc.w	DIWSTOP,$2c00+$21+\1/2
	dc.w	DDFSTRT,$88-\1/4
	dc.w	DDFSTOP,$78+\1/4
	dc.w	BPL1MOD,(1-\2)*\1/8
	endm
