C     THE INTEGER AND REAL FUNCTIONS.  EACH BRINGS ITS ARGUMENT INTO A
C     SMALL RANGE AND SUMS A SERIES, WITH TERMS ENOUGH FOR ELEVEN DIGITS.
      INTEGER FUNCTION MOD(I,J)
      MOD=I-I/J*J
      END
C
      INTEGER FUNCTION ISIGN(I,J)
      ISIGN=IABS(I)
      IF (J.LT.0) ISIGN=-ISIGN
      END
C
      INTEGER FUNCTION IDIM(I,J)
      IDIM=I-MIN0(I,J)
      END
C
      REAL FUNCTION SIGN(X,Y)
      SIGN=ABS(X)
      IF (Y.LT.0.) SIGN=-SIGN
      END
C
      REAL FUNCTION DIM(X,Y)
      DIM=X-AMIN1(X,Y)
      END
C
C     IN TWO STEPS, SINCE AN INTEGER MAY HOLD LESS THAN A REAL.
      REAL FUNCTION AINT(X)
      AINT=X
      IF (ABS(X).GE.1.E12) RETURN
      Y=FLOAT(IFIX(X/1.E6))*1.E6
      AINT=Y+FLOAT(IFIX(X-Y))
      END
C
      REAL FUNCTION AMOD(X,Y)
      AMOD=X-AINT(X/Y)*Y
      END
C
      FUNCTION $IPOWER(I,N)
      $IPOWER=1
      BASE=I
      K=IABS(N)
      IF (N.LT.0) BASE=1/I
      GO TO 2
    1 HALF=K/2
      IF (K.NE.HALF+HALF) $IPOWER=$IPOWER*BASE
      K=HALF
      IF (K.NE.0) BASE=BASE*BASE
    2 IF (K.NE.0) GO TO 1
      END
C
      REAL FUNCTION $RPOWER(X,N)
      Y=1.
      Z=X
      K=IABS(N)
      GO TO 2
    1 HALF=K/2
      IF (K.NE.HALF+HALF) Y=Y*Z
      K=HALF
      IF (K.NE.0) Z=Z*Z
    2 IF (K.NE.0) GO TO 1
      IF (N.LT.0) Y=1./Y
      $RPOWER=Y
      END
C
C     A SMALL WHOLE POWER IS EXACT, AND MAY HAVE A NEGATIVE BASE.
      REAL FUNCTION $RRAISE(X,Y)
      IF (ABS(Y).GT.20.) GO TO 1
      N=Y
      IF (FLOAT(N).NE.Y) GO TO 1
      $RRAISE=X**N
      RETURN
    1 $RRAISE=0.
      IF (X.NE.0. .OR. Y.LT.0.) $RRAISE=EXP(Y*ALOG(X))
      END
C
C     THE SCALING IS BY THE MACHINE'S OWN RADIX, AND SO LOSES NOTHING.
      REAL FUNCTION SQRT(X)
      IF (X.LT.0.) CALL $REFUSE(8HSQRT NEG)
      SQRT=0.
      IF (X.EQ.0.) RETURN
      WROOT=16.
      IF ($DECIMAL.NE.0) WROOT=10.
      W=WROOT*WROOT
      Y=ABS(X)
      U=1.
    1 IF (Y.LT.W) GO TO 2
      Y=Y/W
      U=U*WROOT
      GO TO 1
    2 IF (Y.GE.1.) GO TO 3
      Y=Y*W
      U=U/WROOT
      GO TO 2
    3 Z=(Y*15.+40.)/(Y*.75+54.)
      DO 4 K=1,5
    4 Z=Z-(Z-Y/Z)*.5
      SQRT=Z*U
      END
C
C     THE FIRST PART OF LOG 2, LIKE THAT OF PI/2 BELOW, IS SHORT ENOUGH
C     FOR ITS MULTIPLES TO BE EXACT.
      REAL FUNCTION EXP(X)
      EXP=0.
      IF (X.LT.-2000.) RETURN
      N=AMIN1(X,2000.)*1.442695041+SIGN(.5,X)
      W=N
      Y=X-W*.6875-W*.00564718055994531
      Z=0.
      W=10.
    1 Z=(Z*Y+Y)/W
      W=W-1.
      IF (W.GT.0.) GO TO 1
      W=2.
      IF (N.LT.0) W=.5
      EXP=(Z+1.)*W**IABS(N)
      END
C
      REAL FUNCTION ALOG(X)
      IF (X.LE.0.) CALL $REFUSE(8HLOG ARG.)
      ALOG=0.
      IF (X.EQ.0.) RETURN
      Y=ABS(X)
      W=0.
      U=1.
    1 IF (Y.LT.1024.) GO TO 2
      Y=Y/1024.
      W=W+10.
      GO TO 1
    2 IF (Y.GT..707) GO TO 3
      Y=Y*8.
      W=W-3.
      GO TO 2
    3 IF (Y.LT.U*1.415) GO TO 4
      U=U+U
      W=W+1.
      GO TO 3
    4 Y=(Y-U)/(Y+U)
      ALOG=$ODD(Y,Y*Y)*2.+W*.00564718055994531+W*.6875
      END
C
C     X + X Z/3 + X Z Z/5 ..., FOR THE LOGARITHM AND THE ARCTANGENT.
      REAL FUNCTION $ODD(X,Z)
      Y=0.
      W=19.
    1 Y=(Y+1./W)*Z
      W=W-2.
      IF (W.GT.1.) GO TO 1
      $ODD=X+X*Y
      END
C
      REAL FUNCTION ALOG10(X)
      ALOG10=ALOG(X)/2.302585092994046
      END
C
C     THE SINE OF X AND SO MANY RIGHT ANGLES MORE.
      REAL FUNCTION $SINE(X,TURNS)
      $SINE=0.
      IF (X.LT.1.E7) GO TO 1
      CALL $REFUSE(8HSIN ARG.)
      RETURN
    1 N=X*.6366197724+.5
      W=N
      Y=X-W*1.5-W*.0625-W*.00829632679489662
      N=MOD(N+TURNS,4)
      W=13.
      IF (N.EQ.1 .OR. N.EQ.3) W=14.
      Z=0.
      U=Y*Y
    2 Z=(U-Z*U)/(W*W-W)
      W=W-2.
      IF (W.GT.1.) GO TO 2
      IF (W.EQ.0.) Y=1.
      $SINE=Y-Y*Z
      IF (N.GE.2) $SINE=-$SINE
      END
C
      REAL FUNCTION SIN(X)
      SIN=$SINE(ABS(X),0)
      IF (X.LT.0.) SIN=-SIN
      END
C
      REAL FUNCTION COS(X)
      COS=$SINE(ABS(X),1)
      END
C
      REAL FUNCTION ATAN(X)
      Y=ABS(X)
      IF (Y.GT.1.) Y=1./Y
      W=0.
      IF (Y.LT..268) GO TO 1
      W=.5235987755982989
      Y=(Y-.5773502691896258)/(1.+Y*.5773502691896258)
    1 Y=$ODD(Y,-Y*Y)+W
      IF (ABS(X).GT.1.) Y=1.570796326794897-Y
      ATAN=SIGN(Y,X)
      END
C
      REAL FUNCTION ATAN2(Y,X)
      ATAN2=0.
      IF (ABS(Y).GT.ABS(X)) GO TO 1
      IF (X.EQ.0.) CALL $REFUSE(8HATAN 0/0)
      IF (X.NE.0.) ATAN2=ATAN(Y/X)
      IF (X.LT.0.) ATAN2=ATAN2+SIGN(3.141592653589793,Y)
      RETURN
    1 ATAN2=SIGN(1.570796326794897,Y)-ATAN(X/Y)
      END
C
C     A CONTINUED FRACTION NEAR ZERO, WHERE THE EXPONENTIALS WOULD CANCEL.
      REAL FUNCTION TANH(X)
      IF (ABS(X).LT.1.) GO TO 1
      TANH=SIGN(1.-2./(EXP(2.*AMIN1(ABS(X),20.))+1.),X)
      RETURN
    1 Z=0.
      W=15.
    2 Z=X*X/(W+Z)
      W=W-2.
      IF (W.GT.1.) GO TO 2
      TANH=X/(1.+Z)
      END
