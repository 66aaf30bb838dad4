#include "cli/progress.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "io/machine.h"

enum { BAR_WIDTH = 24 };
static const double first_delay = 0.4, redraw_delay = 0.1; /* seconds */

static atomic_int stop_signal;

static struct {
  bool wanted, drawn;
  char label[48];
  double started, due, first_fraction;
} bar;

static void note_signal(int number) {
  stop_signal = number;
  if (number == SIGINT)
    (void)signal(SIGINT, SIG_DFL);
}

int cli_stop_signal(void) {
  return stop_signal;
}

static void catch_signals(void) {
  const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
  if (stop_signal != 0)
    return;
  (void)sigaction(SIGINT, &action, NULL);
  (void)sigaction(SIGTERM, &action, NULL);
  struct sigaction hangup; /* ignored under nohup, and then left so */
  if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
    (void)sigaction(SIGHUP, &action, NULL);
}

static void describe_time_left(double seconds, char *text, size_t size) {
  if (!(seconds >= 0 && seconds < 1e8))
    text[0] = '\0';
  else if (seconds < 100)
    (void)snprintf(text, size, "%.0f s left", ceil(seconds));
  else if (seconds < 6000)
    (void)snprintf(text, size, "%.0f min left", seconds / 60);
  else
    (void)snprintf(text, size, "%.1f h left", seconds / 3600);
}

static void draw(double fraction, double now) {
  char left[32];
  describe_time_left((now - bar.started) * (1 - fraction) / (fraction - bar.first_fraction), left,
                     sizeof left);
  char cells[BAR_WIDTH + 1] = {0};
  for (int k = 0; k < BAR_WIDTH; k++)
    cells[k] = k + 0.5 < fraction * BAR_WIDTH ? '#' : '.';
  char line[160];
  (void)snprintf(line, sizeof line, "%s [%s] %3.0f%%  %s", bar.label, cells, 100 * fraction, left);
  struct winsize window;
  const bool sized = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
  (void)fprintf(stderr, "\r%.*s\033[K", sized ? window.ws_col - 1 : 79, line);
  bar.drawn = true;
  bar.due = now + redraw_delay;
}

static bool report(void *context, double fraction) {
  (void)context;
  if (bar.wanted) {
    const double now = ovs_machine_seconds();
#pragma omp critical(progress_bar)
    {
      if (isnan(bar.first_fraction))
        bar.first_fraction = fraction;
      if (now >= bar.due)
        draw(fmin(fmax(fraction, 0), 1), now);
    }
  }
  return stop_signal == 0;
}

const ovs_progress *cli_progress_start(const cli_call *call, const char *label) {
  static const ovs_progress progress = {report, NULL};
  cli_progress_clear();
  catch_signals();
  bar.wanted = !call->quiet && isatty(STDERR_FILENO);
  (void)snprintf(bar.label, sizeof bar.label, "%s", label);
  bar.started = ovs_machine_seconds();
  bar.due = bar.started + first_delay;
  bar.first_fraction = NAN;
  return &progress;
}

void cli_progress_clear(void) {
#pragma omp critical(progress_bar)
  {
    if (bar.drawn)
      (void)fputs("\r\033[K", stderr);
    bar.drawn = false;
  }
}
