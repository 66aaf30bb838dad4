#include "io/machine.h"

#include <stdio.h>
#include <sys/utsname.h>
#include <time.h>
#ifdef _OPENMP
#include <omp.h>
#endif

ovs_cpu ovs_machine_cpu(void) {
  ovs_cpu cpu = {"unknown"};
  struct utsname system;
  if (uname(&system) == 0)
    (void)snprintf(cpu.name, sizeof cpu.name, "%s", system.machine);
  FILE *stream = fopen("/proc/cpuinfo", "re");
  if (!stream)
    return cpu;
  char line[256];
  while (fgets(line, sizeof line, stream))
    if (sscanf(line, "model name : %127[^\n]", cpu.name) == 1)
      break;
  (void)fclose(stream);
  return cpu;
}

int ovs_machine_threads(int requested) {
#ifdef _OPENMP
  return requested > 0 ? requested : omp_get_max_threads();
#else
  (void)requested;
  return 1;
#endif
}

double ovs_machine_seconds(void) {
  struct timespec now;
  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
