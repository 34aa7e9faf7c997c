# The FORTRAN compiler: its statements, its decks and its messages. Expected values are worked out
# by hand from the rules of the language; fortran_peer.test.sh has the comparisons with gfortran.

# shellcheck source=fortran_decks.sh
source "$ROOT/tests/cli/fortran_decks.sh"

# prints 'MODELS' EXPECTED [OPTION...]: what p.f prints on each.
prints() {
    local model
    for model in $1; do
        exits 0 hwrun -m "$model" p.f "${@:3}"
        same "$model: $(cat out)" "$model: $2"
    done
}

# faults 'MODELS' CARD MESSAGE [OPTION...]
faults() {
    local model
    for model in $1; do
        exits 1 hwrun -m "$model" p.f "${@:4}"
        holds err "p.f:$2: $3"
    done
}

test_loops_jumps_and_subprograms() {
    fortran >p.f <<'DECK'
DIMENSION K(3,2),L(6)
EQUIVALENCE (K,L)
COMMON N
DO 1 I=5,1
1 N=N+1
DO 2 J=1,2
DO 2 I=1,3
2 K(I,J)=10*I+J
I=-2
M=L(I+6)
ASSIGN 4 TO NEXT
GO TO (9,3,9),J-1
3 GO TO NEXT,(4,9)
4 CALL TWICE(K(2,2))
CALL TWICE(7)
J=7
I=LAST(K(1,2),3)
PRINT 5,N,M,L,I,J
5 FORMAT (1X,10I3)
9 STOP
END
SUBROUTINE TWICE(I)
COMMON N
N=N+1
I=I+I
RETURN
END
FUNCTION LAST(K,N)
DIMENSION K(1)
LAST=K(N)
RETURN
END
DECK
    prints "$FORTRAN_MODELS" '  3 12 11 21 31 12 44 32 32  7'
}

test_each_machine_has_its_own_word() {
    fortran >p.f <<'DECK'
X=1.
Y=1.
N=0
1 N=N+1
Y=Y/2.
Z=X+Y
IF (Z-X) 2,2,1
2 PRINT 3,N,X
3 FORMAT (I3,1X,O16)
END
DECK
    prints 'h400 h1400' '27 7521040000000000' # 2^-27 < 1E-8; +51100000000
    prints h800 '37 6021000000000000'         # 1 is .1 in hexadecimal, with nine digits after it
    prints h1200 '35 2000000000000000'
    prints h200 '30 0000000000000000' # the last eight of its twelve characters
}

test_hollerith_words_compare_by_all_their_bits() {
    fortran >p.f <<'DECK'
READ 1,I,J,K,X,Y,Z
1 FORMAT (6A1)
IF (I-J) 2,9,2
2 IF (I-K) 9,3,9
3 IF (X-Y) 4,9,4
4 IF (X-Z) 9,5,9
5 IF (I-1HA) 9,6,9
6 M=-1
N=M*0
M=0
IF (N-M) 9,7,9
7 PRINT 8
8 FORMAT (6H RIGHT)
9 STOP
END
DECK
    echo AEAAJA >>p.f
    prints "$FORTRAN_MODELS" RIGHT
}

test_carriage_control_comes_before_the_line() {
    fortran >p.f <<'DECK'
PRINT 1
1 FORMAT (2H A/2H0B/3H+ C//2H1D/1X,118X,4HWXYZ)
END
DECK
    for model in h400 h800; do
        prints $model "$(printf 'A\n\nB\r C\n\n\fD\n%118sWX\nYZ' '')"
    done
    prints h200 "$(printf 'A\n\nB\r C\n\n\fD\n%118sWXYZ' '')"
}

test_a_format_is_read_in_and_its_text_replaced() {
    fortran >p.f <<'DECK'
DIMENSION FMT(4),IFMT(5)
READ 1,FMT,IFMT
1 FORMAT (4A4/5A4)
READ FMT,I,X
READ 2
2 FORMAT (6H......,I2)
PRINT 2,I
PRINT IFMT,X
END
DECK
    printf '%s\n' '(2X,I2, F4.1)' '(1X,2(1H*),1PE10.2)' 'XX12 345' ' TITLE' >>p.f
    prints "$FORTRAN_MODELS" $'TITLE12\n**  3.45E+01'
}

test_tapes_are_sound_and_read_back() {
    fortran >p.f <<'DECK'
DIMENSION K(70)
DO 1 I=1,70
1 K(I)=I*I
WRITE (1) K
WRITE (1) (K(I),I=31,70)
END FILE 1
WRITE (2,2) K(12)
2 FORMAT (7HSQUARE ,I4)
END FILE 2
REWIND 1
REWIND 2
READ (1) I
READ (1) J
BACKSPACE 1
READ (1) (L,M=1,40)
READ (2,2) M
READ (1,END=3) N
STOP
3 PRINT 4,I,J,L,M
4 FORMAT (4I5)
END
DECK
    for model in $FORTRAN_MODELS; do
        prints "$model" '   1  961 4900  144' --tape-out "1=$model.1" --tape-out "2=$model.2"
        exits 0 tapecheck "$model.1" "$model.2"
        tape2text "$model.2" >text
        holds text 'SQUARE  144'
    done
}

test_a_tape_written_by_the_h400_is_read_by_the_h800() {
    printf '%s\n' 'WRITE OUTPUT TAPE 1,1' '1 FORMAT (5H12345)' END | fortran >p.f
    hwrun -m h400 p.f --tape-out 1=reel.htap 2>/dev/null
    printf '%s\n' 'READ INPUT TAPE 1,1,I,J' '1 FORMAT (I5,110X,I5)' 'PRINT 2,I,J' '2 FORMAT (2I6)' END |
        fortran >p.f
    prints 'h400 h800' '12345     0' --tape 1=reel.htap
}

test_a_labelled_tape_of_cards_is_read_to_its_end() {
    printf '%s\n' 12 30 | deck2tape -o reel.htap
    printf '%s\n' '1 READ (1,2,END=3) I' '2 FORMAT (I2)' 'N=N+I' 'GO TO 1' '3 PRINT 4,N' '4 FORMAT (I3)' END |
        fortran >p.f
    prints 'h400 h800' 42 --tape 1=reel.htap
}

test_the_end_of_the_cards_can_be_tested() {
    printf '%s\n' '1 READ (5,2,END=3) I' '2 FORMAT (I3)' 'N=N+I' 'GO TO 1' '3 PRINT 2,N' END | fortran >p.f
    printf '%s\n' '  4' ' 30' >>p.f
    prints "$FORTRAN_MODELS" 34
    printf '%s\n' '1 READ 2,I' 'IF (EOF) 3,4' '2 FORMAT (I3)' '4 N=N+I' 'GO TO 1' '3 PRINT 2,N' END | fortran >p.f
    printf '%s\n' '  4' ' 30' 1EOF '  9' >>p.f
    prints 'h400 h800' 34
}

test_lights_switches_and_indicators() {
    fortran >p.f <<'DECK'
SENSE LIGHT 2
IF (SENSE LIGHT 2) 1,9
1 IF (SENSE LIGHT 2) 9,2
2 X=1./Y
IF DIVIDE CHECK 3,9
3 IF DIVIDE CHECK 9,4
4 I=1/J
IF DIVIDE CHECK 5,9
5 X=1.E30
DO 6 I=1,5
6 X=X*X
IF ACCUMULATOR OVERFLOW 7,9
7 X=1.E-30
DO 11 I=1,5
11 X=X*X
IF (X) 9,12,9
12 N=1
IF (SENSE SWITCH 3) 8,10
8 N=2
10 PRINT 13,N
13 FORMAT (I2)
9 STOP
END
DECK
    prints "$FORTRAN_MODELS" 1
    prints 'h400 h200' 2 --switch 3
    prints 'h400 h200' 1 --switch 2
}

test_boolean_statements() {
    cat >p.f <<'DECK'
B     A=1234567012345670
B     B=(A*7777+70000)*(-10)
B     C=EXCLORF(A,-0)
      PRINT 1,B,C
    1 FORMAT (2O17)
      END
DECK
    prints 'h800 h400' '0000000000075660 6543210765432107'
    exits 1 hwrun -m h200 p.f
    holds err 'p.f:1: error: column 1: B in column 1 marks a Boolean statement'
}

test_a_line_of_argus_among_the_statements() {
    cat >p.f <<'DECK'
      I=5
      J=7
A   1 BA    I  J  K
A     LN    K  J  2
A     TS    K  J  3
    2 STOP
    3 PRINT 4,J
    4 FORMAT (I3)
      END
DECK
    prints h800 12
    exits 1 hwrun -m h400 p.f
    holds err 'p.f:3: error: column 1: A in column 1 marks a line of ARGUS'
}

test_fortran_four_and_h() {
    fortran >p.f <<'DECK'
IMPLICIT LOGICAL (L),COMPLEX (C)
DOUBLE PRECISION D
INTEGER WORDS(3)
DIMENSION M(2,3)
COMMON /B/ L,X
DATA ((M(I,J),J=1,3),I=1,2)/1,2,3,2*-4,O17/,WORDS/10HTEN LETTER/
C=(1.,2.)*(3.,-1.)/2
D=1.D0/3
L2=L.AND..NOT.(X.LT.2.OR.C.NE.(2.5,2.5))
Y=7/2*2.5
WRITE (6,1) M,WORDS,C,D,L2,Y
1 FORMAT (1X,6I3,1X,3A4/T3,'IT''S',2F4.1,D25.18,L2,G10.2)
CALL PDUMP(M(1,1),M(2,1),2)
END
BLOCK DATA
LOGICAL L
COMMON /B/ L,X
DATA L,X/.TRUE.,2.5/
END
DECK
    prints h1200 "  1 -4  2 -4  3 15 TEN LETTER
 IT'S 2.5 2.5 0.333333333333333333D+00 T   7.5
     1                   1
     2                  -4"
}

test_a_dump_may_have_several_ranges() {
    fortran >p.f <<'DECK'
DIMENSION M(3)
DATA M/7,8,9/
IF (M(1).EQ.0) CALL PDUMP(M(1),M(1),2,M(2),M(2),2)
CALL PDUMP(M(3),M(3),2,M(1),M(2),2)
CALL DUMP(M(2),M(2),2,M(1),M(1),2)
CALL PDUMP(M(1),M(3),2)
END
DECK
    same "$(hwrun -m h1200 p.f | xargs)" '1 9 1 7 2 8 1 8 1 7'
    sed -i 's/M(3),2)/M(3),2,M)/' p.f
    exits 1 hwrun -m h1200 p.f
    holds err 'PDUMP takes two limits and a form for each range'
}

test_mdump_prints_the_variables_by_name() {
    fortran >p.f <<'DECK'
DIMENSION M(2)
COMMON J9
M(2)=8
J9=-3
SIZE=ABS(-2.5)
CALL MDUMP
END
DECK
    local model
    for model in h400 h800 h200 h1200; do
        same "$(hwrun -m $model p.f | xargs)" 'M 1 0 2 8 J9 1 -3 SIZE 1 0.250000000E+01 END OF DUMP'
    done
}

test_fortran_two_puts_equivalenced_variables_first_in_common() {
    fortran >p.f <<'DECK'
COMMON I,J
EQUIVALENCE (J,K)
I=1
J=2
CALL SHOW
END
SUBROUTINE SHOW
COMMON M,N
PRINT 1,M,N
1 FORMAT (2I2)
END
DECK
    prints 'h400 h800' '2 1'
    prints h200 '1 2'
}

test_a_program_may_fill_several_banks_of_the_h800() {
    large_fortran 2000 >p.f
    prints 'h800 h1200' "$(awk 'BEGIN { for (i = 1; i <= 10; i++) sum += i / (2.5 * i - 1)
        printf "%11.2f", 99 * sqrt(sum) }')"
}

test_arrays_may_fill_several_banks_of_the_h1400() {
    fortran >p.f <<'DECK'
DIMENSION K(9000),FMT(6),X(100,100)
COMMON X,N
DATA K(4097),K(8999)/7,8/
READ 1,FMT
1 FORMAT (6A4)
DO 2 I=1,4096
2 K(I)=I
DO 3 I=1,100
3 X(I,I)=K(40*I+97)
N=K(8999)
CALL ADD(X(100,100),K(4096))
WRITE (1) X(99,99),X(100,100)
REWIND 1
READ (1) X(1,50),X(1,90)
PRINT FMT,X(1,50),X(1,90),N
END
SUBROUTINE ADD(Y,I)
Y=Y+FLOATF(I)
END
DECK
    echo '(4H SUM,2F7.1,I2)' >>p.f
    prints 'h1400 h800' 'SUM 4057.0 4103.0 8'
    large_fortran 2000 >p.f
    exits 1 hwrun -m h1400 p.f
    holds err 'words for its code, in the first bank'
}

test_decks_as_they_are_found() {
    cat >p.f <<'DECK'
$JOB           SMITH
$IBFTC SUB
      FUNCTION F%X[                                                     SUB00010
      F#X&1.                                                            SUB00020
      END
$IBFTC MAIN
C     A COMMENT
      READ 1,X
      Y # F % X
C     BETWEEN TWO CARDS OF A STATEMENT
     * [
      PRINT 2,Y
    1 FORMAT %F3.1[
    2 FORMAT %6H F%X[#,F4.1[
      READ 1,X
      END
      END
$DATA
1.5
$EOF
DECK
    prints "$FORTRAN_MODELS" 'F(X)= 2.5'
    holds err 'p.f:15: reader empty'
    exits 0 hwrun p.f
    sed 's/$/\r/; 1s/^/\xef\xbb\xbf/' p.f | tr '[:upper:]' '[:lower:]' >saved.f
    exits 0 hwrun saved.f
    same "$(cat out)" 'F(X)= 2.5'
}

test_a_deck_punched_on_an_026() {
    printf '%s\n' 'READ 1,I' 'I=I-1+3' 'PRINT 2,I' '1 FORMAT (I3)' '2 FORMAT (4H A+B,I3)' END | fortran >text
    echo -14 >>text
    deckconv --code 026f --to simh -o p.f text
    prints "$FORTRAN_MODELS" 'A+B-12'
}

test_every_error_has_its_card_and_column() {
    cat >p.f <<'DECK'
      DIMENSION A(3),A(4)
      X=(1.+Y
      GO TO 99
    5 FORMAT (I5,Q3)
    5 CONTINUE
      A(1,2)=SQRT(I)
      Y=SQRT(I)
      CALL SOLV(X)
      DO 5 I=1,3
      COMPLEX Z
      WRTIE (6,5)
      I=99999999
    6 FORMAT (70HSHORT)
      END
      SUBROUTINE SOLVE(X)
DECK
    exits 1 hwasm -m h200 p.f
    same "$(grep error err | sed 's/^hwasm: p.f://; s/ error: / /')" "1: column 23: A has its bounds already
2: column 14: expected ')', but the statement ends
3: column 13: no statement is numbered 99
4: column 18: expected a field, not 'Q'
5: column 1: card 4 is numbered 5 too
6: column 7: A has 1 subscript, not 2
7: column 14: SQRT takes a real here, not an integer
8: column 12: SOLV is no subroutine of the deck or the library; is it SOLVE?
9: column 10: statement 5 cannot end this loop: it must lie between here and END
10: column 7: FORTRAN D has no complex type; FORTRAN H has (-m h1200 and up)
11: column 7: not a statement of FORTRAN
12: column 9: an integer is at most 8388607
13: column 15: the Hollerith count runs past the statement's end
15: the deck ends with no END card"
    exits 1 hwrun --keep-going p.f
    holds err '--keep-going cannot help'
}

test_what_a_dialect_lacked_draws_one_warning() {
    printf '%s\n' 'DIMENSION A(2,2,2)' 'X=I+1.' 'Y=J+1.' END | fortran >p.f
    exits 0 hwasm -m h400 -o object p.f
    holds err 'p.f:1: warning: column 18: Automath-400 had no third subscript'
    same "$(grep -c 'mixing of integers and reals' err)" 1
    exits 0 hwasm -o object p.f
    same "$(cat err)" ''
}

test_a_program_that_does_not_fit_says_which_model_would_hold_it() {
    local size
    printf '%s\n' 'DIMENSION A(20000)' 'A(I)=0.' END | fortran >p.f
    exits 1 hwrun -m h400 p.f
    holds err 'more than the h400 has; -m h1400 would hold it'
    exits 1 hwrun -m h200 p.f
    holds err 'more than the h200 has; -m h2200 would hold it'
    # What it says is exact: with that much less, the program fits.
    for model in h400 h1200; do
        exits 1 hwrun -m $model p.f
        size=$(sed 's/.*, \([0-9]*\) more than.*/\1/' err)
        [[ $model == h400 ]] || size=$(((size + 7) / 8))
        sed "s/20000/$((20000 - size))/" p.f >fits.f
        exits 0 hwrun -m $model fits.f
    done
    sed -i s/20000/99999/ p.f
    exits 1 hwrun p.f
    holds err 'no model would hold it'
}

test_a_fault_names_the_fortran_card() {
    local statement message
    while IFS='|' read -r statement message; do
        printf '%s\n' 'CALL S' END 'SUBROUTINE S' 'DIMENSION F(2)' 'N=70' "$statement" '1 FORMAT (2I3)' \
            '2 FORMAT (1X)' END | fortran >p.f
        echo '  1 Z3' >>p.f
        faults "$FORTRAN_MODELS" 6 "$message"
    done <<'DECK'
READ 1,I,J|unit 5, data card 1, column 5: bad datum
PRINT 1,X|the format's field does not suit the type of its item
PRINT 2,X|the format has no field for the rest of the list
PRINT F,X|the format is ill-formed
REWIND N|unit 70: the machine has no such tape
READ (6,1) I|unit 6: the reader cannot write
X=1./Y|division by zero
I=N/J|division by zero
X=1.E40**N|overflow
GO TO N|the variable of the GO TO was not assigned
DECK
}

test_only_automath_400_goes_on_after_a_bad_argument() {
    printf '%s\n' 'X=SQRTF(-4.)' 'PRINT 1,X' '1 FORMAT (F5.1)' END | fortran >p.f
    prints h400 ' 2.0' --console typed
    holds typed 'SQRT NEG'
    faults 'h800 h200' 1 'a function or power cannot take this argument'
}

test_units_can_be_moved() {
    printf '%s\n' 'READ (2,1) I' 'WRITE (10,1) I' 'REWIND 10' 'READ (10,1) J' 'WRITE (3,1) J' '1 FORMAT (I3)' END |
        fortran >p.f
    echo ' 42' >>p.f
    prints 'h400 h800 h200' 42 --set units=2,3,4 --set tapes=10:1 --tape-out 1=reel
    faults h200 2 'unit 10: the machine has no such tape' --set units=2,3,4 --cards /dev/null
    exits 2 hwrun --set units=2,2,4 p.f
    exits 2 hwrun --set tapes=10:8 p.f
    exits 2 hwrun --set units=2,3,4 "$ROOT/corpora/h400/primes/program.ezy"
    exits 2 hwrun -m h120 p.f
}

test_the_source_has_each_statement_above_its_code_and_runs() {
    local job=$ROOT/corpora/h400/fortran-comet model
    for model in $FORTRAN_MODELS; do
        hwasm -m "$model" --to source -o source "$job/program.f" 2>/dev/null
        holds source '    2 A=Q/(1.-E)'
        lacks source 'FUNCTION ALOG'
        exits 0 hwrun -m "$model" source --cards "$job/cards.txt"
        [[ $model == h?(1)200 ]] || cmp out "$job/expected.txt"
        holds out 'PERIOD  76.08 YEARS'
    done
}

test_coverage_and_the_debugger_know_cards_and_variables() {
    fortran >p.f <<'DECK'
DIMENSION K(2)
K(2)=-3
X=-2.5
CALL S(X)
IF (X) 1,1,2
1 X=0.
2 STOP
END
SUBROUTINE S(Y)
Y=Y*Y
RETURN
END
DECK
    printf '%s\n' 'break card11' continue 'print S.Y' 'print K' 'break MAIN.2' continue 'print x' >script
    for model in $FORTRAN_MODELS; do
        exits 0 hwrun -m "$model" --debug-script script p.f
        same "$(cat out err | grep ' = ')" $'S.Y = 6.25\nK(1) = 0\nK(2) = -3\nx = 6.25'
        exits 0 hwrun -m "$model" --coverage coverage p.f
        holds coverage '9 of 10 instruction cards were reached'
    done
}
