// Stops a build whose arithmetic the core cannot trust. This file lies outside the folders because
// R CMD check looks for sources only here.
#include <float.h>

// Tolerances, the tests for NaN and the rounding in the vector exp all need operations as written.
#ifdef __FAST_MATH__
#error "tukeyfy cannot be built with -ffast-math or -Ofast. Look for them in ~/.R/Makevars."
#endif

// Sort keys and angles are read from the bits of a double.
typedef char DoublesAreIeee[FLT_RADIX == 2 && DBL_MANT_DIG == 53 && DBL_MAX_EXP == 1024 ? 1 : -1];
