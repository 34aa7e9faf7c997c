      IMPLICIT COMPLEX (Z),DOUBLE PRECISION (D),LOGICAL (L)
      COMMON /B/ A(2,3),N
      EQUIVALENCE (A(2),K)
      DATA ((A(I,J),I=1,2),J=1,3)/5*1.5,2HAB/,M/O17/
      Z=(1.,2.)**2/D**.5
      L=.NOT.K.GT.1.OR.L
      IF (L) READ (5,1,END=2) A,Z
    1 FORMAT (2(1PE9.2,'X'),T3,A4/L1)
    2 END
