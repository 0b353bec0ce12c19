#include "base/cpu.h"

#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

static long threaded_process;

void cpu_allow_threads(void) {
  threaded_process = (long)getpid();
}

bool cpu_has_avx2(void) {
#if CPU_MAY_HAVE_AVX2
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

bool cpu_has_avx512(void) {
#if CPU_MAY_HAVE_AVX512
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
#else
  return false;
#endif
}

int cpu_threads(int requested) {
  // OpenMP's threads do not survive a fork, and a child that waits for them hangs.
  if (requested <= 1 || (long)getpid() != threaded_process) return 1;
#ifdef _OPENMP
  if (requested > omp_get_num_procs()) requested = omp_get_num_procs();
  return requested < omp_get_thread_limit() ? requested : omp_get_thread_limit();
#else
  return 1;
#endif
}
