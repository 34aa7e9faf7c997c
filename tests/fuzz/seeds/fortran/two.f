      DIMENSION K(5)
      XF(I)=I+XMODF(I,2)
      DO 1 I=1,5,2
    1 K(I)=XF(I)
      ASSIGN 2 TO N
      GO TO N,(2,3)
    2 WRITE TAPE 1,(K(I),I=1,5)
      BACKSPACE 1
      IF (SENSE LIGHT 1) 3,4
    3 GO TO (4,2),I
    4 READ 5,K,X
    5 FORMAT (5I2,F4.1,3HABC)
      CALL S(X,K(2))
      END
      SUBROUTINE S(X,I)
      IF (X-1.) 1,1,2
    1 X=SQRTF(X)**I
    2 RETURN
      END
 1 2 3 4 5 1.5
