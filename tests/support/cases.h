/* Small cases that the tests of the commands share. */
#ifndef OVS_TESTS_CASES_H
#define OVS_TESTS_CASES_H

/* A sine that drifts and decays, with its exact solution: q = 1 + tau H k^2 = 1.5. It ends inside
 * [probes], so that a test may add one. */
#define SINE_CASE                                                                                  \
  "[model]\nkind = formula\nflux_z = u\ndiffusion = 0.1\nmobility = 1\ntau = 0.5\n"                \
  "[domain]\nz = 0 2*pi\nend = 1.5\n"                                                              \
  "[initial]\nu = sin(z)\n"                                                                        \
  "[exact]\nu = exp(-0.1 * t / 1.5) * sin(z - t / 1.5)\n"                                          \
  "[boundary]\nbottom = periodic\ntop = periodic\n"                                                \
  "[mesh]\npoints = 33\nmoving = no\n"                                                             \
  "[probes]\nmiddle = 3\n"

/* A front that soaks down into a soil under steady rain of 1e-5 m/s. */
#define RAIN_CASE                                                                                  \
  "[model]\nkind = van-genuchten\nsoil = sand\ntau = 0\n"                                          \
  "[domain]\nz = 0 0.3\nend = 1800\n"                                                              \
  "[initial]\nu = 0.3\n"                                                                           \
  "[boundary]\nbottom = neumann\ntop = flux 1e-5\n"                                                \
  "[mesh]\npoints = 61\n"                                                                          \
  "[probes]\nshallow = 0.28\n"

/* Options that shrink the built-in case `cylinder` to a moment on a small moving mesh. */
#define SMALL_CYLINDER                                                                             \
  "cylinder", "--set", "mesh.points=25 21", "--set", "domain.end=0.04", "--threads", "1"

/* The samples of the stored formats, and the case that they came from. */
#define SAMPLE(name) (OVS_SOURCE_DIR "/tests/samples/" name)

#endif
