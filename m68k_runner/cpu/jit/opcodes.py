"""The 68020's instructions as bit patterns. The first row that fits wins; with none, it is illegal.

A name is that of a function in `semantics`. Its suffix is the size, unless the pattern has `ss`
(byte, word, long) or `l` (word, long). The operands are in the order of their extension words:

    Dx Ax Rx (Ax)+ -(Ax) (Rx) d(Ax)   with the register's number in the pattern's bits x
    <modes>    an effective address in the bits e; <moved> is move's destination, in the bits m
    # #w       an immediate of the instruction's size, or a word; #q is 1 to 8, #b the low byte
    =x         the bits x as a plain number
    {x}        a bit field's offset or width
    label      the target of a branch; label8 has its distance in the low byte
"""

TABLE = """
move.b     0001 mmmm mmee eeee                       <any> <moved>       2
move.w     0011 mmmm mmee eeee                       <any> <moved>       2
move.l     0010 mmmm mmee eeee                       <any> <moved>       2
movea.w    0011 xxx0 01ee eeee                       <any> Ax            2
movea.l    0010 xxx0 01ee eeee                       <any> Ax            2
move.l     0111 xxx0 .... ....                       #b Dx               2
lea.l      0100 xxx1 11ee eeee                       <control> Ax        4
pea.l      0100 1000 01ee eeee                       <control>           5
clr        0100 0010 ssee eeee                       <writable>          2
exg.l      1100 xxx1 0100 0yyy                       Dx Dy               2
exg.l      1100 xxx1 0100 1yyy                       Ax Ay               2
exg.l      1100 xxx1 1000 1yyy                       Dx Ay               2
swap.l     0100 1000 0100 0xxx                       Dx                  4
ext        0100 1000 1l00 0xxx                       Dx                  4
extb.l     0100 1001 1100 0xxx                       Dx                  4
movem_out  0100 1000 1lee eeee  xxxx xxxx xxxx xxxx  =x <saving>         4
movem_in   0100 1100 1lee eeee  xxxx xxxx xxxx xxxx  =x <restoring>      8
movep_in   0000 xxx1 0l00 1yyy                       d(Ay) Dx            4
movep_out  0000 xxx1 1l00 1yyy                       Dx d(Ay)            4
link.w     0100 1110 0101 0xxx                       Ax #                2
link.l     0100 1000 0000 1xxx                       Ax #                2
unlk.l     0100 1110 0101 1xxx                       Ax                  2
from_ccr.w 0100 0010 11ee eeee                       <writable>          4
to_ccr.w   0100 0100 11ee eeee                       <data>              4
ori_ccr.b  0000 0000 0011 1100                       #                   12
andi_ccr.b 0000 0010 0011 1100                       #                   12
eori_ccr.b 0000 1010 0011 1100                       #                   12

add        1101 xxx0 ssee eeee                       <any> Dx            2
add        1101 xxx1 ssee eeee                       Dx <memory>         2
add        0000 0110 ssee eeee                       # <writable>        2
add        0101 qqq0 ssee eeee                       #q <writable>       2
adda       1101 xxxl 11ee eeee                       <any> Ax            2
adda       0101 qqq0 0100 1xxx                       #q Ax               2
adda.l     0101 qqq0 1000 1xxx                       #q Ax               2
addx       1101 xxx1 ss00 0yyy                       Dy Dx               2
addx       1101 xxx1 ss00 1yyy                       -(Ay) -(Ax)         2
sub        1001 xxx0 ssee eeee                       <any> Dx            2
sub        1001 xxx1 ssee eeee                       Dx <memory>         2
sub        0000 0100 ssee eeee                       # <writable>        2
sub        0101 qqq1 ssee eeee                       #q <writable>       2
suba       1001 xxxl 11ee eeee                       <any> Ax            2
suba       0101 qqq1 0100 1xxx                       #q Ax               2
suba.l     0101 qqq1 1000 1xxx                       #q Ax               2
subx       1001 xxx1 ss00 0yyy                       Dy Dx               2
subx       1001 xxx1 ss00 1yyy                       -(Ay) -(Ax)         2
neg        0100 0100 ssee eeee                       <writable>          2
negx       0100 0000 ssee eeee                       <writable>          2
cmp        1011 xxx0 ssee eeee                       <any> Dx            2
cmp        0000 1100 ssee eeee                       # <stored>          2
cmp        1011 xxx1 ss00 1yyy                       (Ay)+ (Ax)+         2
cmpa       1011 xxxl 11ee eeee                       <any> Ax            4
tst        0100 1010 ssee eeee                       <any>               2
cmp2       0000 0ss0 11ee eeee  xxxx 0... .... ....  <control> Rx        18
chk2       0000 0ss0 11ee eeee  xxxx 1... .... ....  <control> Rx        18
chk.w      0100 xxx1 10ee eeee                       <data> Dx           8
chk.l      0100 xxx1 00ee eeee                       <data> Dx           8
cas.b      0000 1010 11ee eeee  .... ...y yy.. .xxx  Dx Dy <memory>      12
cas.w      0000 1100 11ee eeee  .... ...y yy.. .xxx  Dx Dy <memory>      12
cas.l      0000 1110 11ee eeee  .... ...y yy.. .xxx  Dx Dy <memory>      12
cas2       0000 11l0 1111 1100  zzzz ...y yy.. .xxx  wwww ...v vv.. .uuu  Dx Dy (Rz) Du Dv (Rw)  12

mulu.w     1100 xxx0 11ee eeee                       <data> Dx           27
muls.w     1100 xxx1 11ee eeee                       <data> Dx           27
mul32.l    0100 1100 00ee eeee  .xxx z0.. .... ....  <data> Dx =z        43
mul64.l    0100 1100 00ee eeee  .xxx z1.. .... .yyy  <data> Dy Dx =z     43
div16.w    1000 xxxz 11ee eeee                       <data> Dx =z        50
div32.l    0100 1100 01ee eeee  .xxx z0.. .... .yyy  <data> Dy Dx =z     84
div64.l    0100 1100 01ee eeee  .xxx z1.. .... .yyy  <data> Dy Dx =z     84

abcd.b     1100 xxx1 0000 0yyy                       Dy Dx               4
abcd.b     1100 xxx1 0000 1yyy                       -(Ay) -(Ax)         4
sbcd.b     1000 xxx1 0000 0yyy                       Dy Dx               4
sbcd.b     1000 xxx1 0000 1yyy                       -(Ay) -(Ax)         4
nbcd.b     0100 1000 00ee eeee                       <writable>          6
pack.b     1000 xxx1 0100 0yyy                       Dy Dx #w            6
pack.b     1000 xxx1 0100 1yyy                       -(Ay) -(Ax) #w      6
unpk.b     1000 xxx1 1000 0yyy                       Dy Dx #w            8
unpk.b     1000 xxx1 1000 1yyy                       -(Ay) -(Ax) #w      8

and        1100 xxx0 ssee eeee                       <data> Dx           2
and        1100 xxx1 ssee eeee                       Dx <memory>         2
and        0000 0010 ssee eeee                       # <writable>        2
or         1000 xxx0 ssee eeee                       <data> Dx           2
or         1000 xxx1 ssee eeee                       Dx <memory>         2
or         0000 0000 ssee eeee                       # <writable>        2
eor        1011 xxx1 ssee eeee                       Dx <writable>       2
eor        0000 1010 ssee eeee                       # <writable>        2
not        0100 0110 ssee eeee                       <writable>          2
tas.b      0100 1010 11ee eeee                       <writable>          4
btst.b     0000 xxx1 00ee eeee                       Dx <data>           4
btst.b     0000 1000 00ee eeee                       # <stored>          4
bchg.b     0000 xxx1 01ee eeee                       Dx <writable>       4
bchg.b     0000 1000 01ee eeee                       # <writable>        4
bclr.b     0000 xxx1 10ee eeee                       Dx <writable>       4
bclr.b     0000 1000 10ee eeee                       # <writable>        4
bset.b     0000 xxx1 11ee eeee                       Dx <writable>       4
bset.b     0000 1000 11ee eeee                       # <writable>        4

asr        1110 qqq0 ss00 0yyy                       #q Dy               6
asr        1110 xxx0 ss10 0yyy                       Dx Dy               6
asr.w      1110 0000 11ee eeee                       #1 <memory>         5
asl        1110 qqq1 ss00 0yyy                       #q Dy               8
asl        1110 xxx1 ss10 0yyy                       Dx Dy               8
asl.w      1110 0001 11ee eeee                       #1 <memory>         6
lsr        1110 qqq0 ss00 1yyy                       #q Dy               4
lsr        1110 xxx0 ss10 1yyy                       Dx Dy               6
lsr.w      1110 0010 11ee eeee                       #1 <memory>         5
lsl        1110 qqq1 ss00 1yyy                       #q Dy               4
lsl        1110 xxx1 ss10 1yyy                       Dx Dy               6
lsl.w      1110 0011 11ee eeee                       #1 <memory>         5
roxr       1110 qqq0 ss01 0yyy                       #q Dy               12
roxr       1110 xxx0 ss11 0yyy                       Dx Dy               12
roxr.w     1110 0100 11ee eeee                       #1 <memory>         5
roxl       1110 qqq1 ss01 0yyy                       #q Dy               12
roxl       1110 xxx1 ss11 0yyy                       Dx Dy               12
roxl.w     1110 0101 11ee eeee                       #1 <memory>         5
ror        1110 qqq0 ss01 1yyy                       #q Dy               8
ror        1110 xxx0 ss11 1yyy                       Dx Dy               8
ror.w      1110 0110 11ee eeee                       #1 <memory>         7
rol        1110 qqq1 ss01 1yyy                       #q Dy               8
rol        1110 xxx1 ss11 1yyy                       Dx Dy               8
rol.w      1110 0111 11ee eeee                       #1 <memory>         7

bftst.l    1110 1000 11ee eeee  .... yyyy yyzz zzzz  <field> {y} {z}     6
bfextu.l   1110 1001 11ee eeee  .xxx yyyy yyzz zzzz  <field> {y} {z} Dx  8
bfexts.l   1110 1011 11ee eeee  .xxx yyyy yyzz zzzz  <field> {y} {z} Dx  8
bfffo.l    1110 1101 11ee eeee  .xxx yyyy yyzz zzzz  <field> {y} {z} Dx  18
bfchg.l    1110 1010 11ee eeee  .... yyyy yyzz zzzz  <slot> {y} {z}      12
bfclr.l    1110 1100 11ee eeee  .... yyyy yyzz zzzz  <slot> {y} {z}      12
bfset.l    1110 1110 11ee eeee  .... yyyy yyzz zzzz  <slot> {y} {z}      12
bfins.l    1110 1111 11ee eeee  .xxx yyyy yyzz zzzz  <slot> {y} {z} Dx   10

bsr.w      0110 0001 0000 0000                       label               4
bsr.l      0110 0001 1111 1111                       label               4
bsr        0110 0001 .... ....                       label8              4
bcc.w      0110 xxxx 0000 0000                       =x label            6
bcc.l      0110 xxxx 1111 1111                       =x label            6
bcc        0110 xxxx .... ....                       =x label8           6
dbcc.w     0101 xxxx 1100 1yyy                       =x Dy label         6
scc.b      0101 xxxx 11ee eeee                       =x <writable>       4
jmp        0100 1110 11ee eeee                       <control>           4
jsr        0100 1110 10ee eeee                       <control>           4
rts        0100 1110 0111 0101                                           6
rtd        0100 1110 0111 0100                       #                   6
rtr        0100 1110 0111 0111                                           6
callm      0000 0110 11ee eeee  .... .... xxxx xxxx  =x <control>        30
rtm        0000 0110 1100 xxxx                       Rx                  19
nop        0100 1110 0111 0001                                           2
trap       0100 1110 0100 xxxx                       =x                  4
trapv      0100 1110 0111 0110                                           4
trapcc     0101 xxxx 1111 1100                       =x                  4
trapcc.w   0101 xxxx 1111 1010                       =x #                6
trapcc.l   0101 xxxx 1111 1011                       =x #                8

privileged 0000 00.0 0111 1100                                           0
privileged 0000 1010 0111 1100                                           0
privileged 0000 1110 ssee eeee  .... .... .... ....  <memory>            0
privileged 0100 0000 11ee eeee                       <writable>          0
privileged 0100 0110 11ee eeee                       <data>              0
privileged 0100 1110 0110 ....                                           0
privileged 0100 1110 0111 00..                                           0
privileged 0100 1110 0111 101.                                           0
line_a     1010 .... .... ....                                           0
line_f     1111 .... .... ....                                           0
"""

# One letter for each mode: dn, an, (an), (an)+, -(an), d(an), indexed, absolute word and long,
# d(pc), indexed from the pc, immediate.
MODES = "DAI+-dxwlpq#"
ALLOWED = {
    "<any>": MODES,
    "<data>": "DI+-dxwlpq#",
    "<stored>": "DI+-dxwlpq",
    "<writable>": "DI+-dxwl",
    "<moved>": "DI+-dxwl",
    "<memory>": "I+-dxwl",
    "<control>": "Idxwlpq",
    "<saving>": "I-dxwl",
    "<restoring>": "I+dxwlpq",
    "<field>": "DIdxwlpq",
    "<slot>": "DIdxwl",
}
