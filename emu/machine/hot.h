// Hints to the compiler, for the run loops.
#ifndef EMU_MACHINE_HOT_H
#define EMU_MACHINE_HOT_H

#define INLINE static inline __attribute__((always_inline))
#define RARELY(condition) __builtin_expect((condition), 0)
#define USUALLY(condition) __builtin_expect((condition), 1)

#endif
