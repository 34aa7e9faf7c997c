C     SOLVES 20 EQUATIONS BY ELIMINATION, AS OFTEN AS THE DATA CARD SAYS.
C     THE RIGHT-HAND SIDES ARE THE SUMS OF THE ROWS, SO EACH UNKNOWN IS 1.
      DIMENSION A(20,21)
      READ 100,TIMES
    1 DO 3 I=1,20
      A(I,21)=0.
      DO 2 J=1,20
      X=I+J
      A(I,J)=1./X
      IF (I-J) 2,7,2
    7 A(I,J)=2.
    2 A(I,21)=A(I,21)+A(I,J)
    3 CONTINUE
      DO 5 K=1,20
      DO 5 I=1,20
      IF (I-K) 8,5,8
    8 F=A(I,K)/A(K,K)
      DO 4 J=K,21
    4 A(I,J)=A(I,J)-F*A(K,J)
    5 CONTINUE
      TIMES=TIMES-1.
      IF (TIMES) 9,9,1
    9 SUM=0.
      DO 6 I=1,20
    6 SUM=SUM+A(I,21)/A(I,I)
      PRINT 101,SUM
      STOP
  100 FORMAT (F6.0)
  101 FORMAT (F8.4)
      END
