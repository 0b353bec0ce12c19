// Stands in for R's header. No check of the driver reaches LAPACK.
#include <stdlib.h>

#define F77_CALL(name) lapack_is_absent
#define FCONE

static inline void lapack_is_absent(const char *job, ...) {
  (void)job;
  abort();
}
