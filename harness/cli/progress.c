#include "harness/cli/studies.h"

#include "core/base/machine.h"

#include <math.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

#define SECONDS_BETWEEN_DRAWINGS 0.1

cli_progress cli_progress_begin(int total, int missing)
{
    return (cli_progress){.total = total,
                          .missing_at_first = missing,
                          .began = vib_now(),
                          .visible = isatty(STDERR_FILENO) == 1};
}

/* A line that wrapped could not be drawn over. */
static int usable_columns(void)
{
    struct winsize size = {0};
    (void)ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    return (size.ws_col > 0 ? size.ws_col : 80) - 1;
}

void cli_progress_update(void *progress, int missing)
{
    cli_progress *bar = progress;
    const double now = vib_now();
    if (!bar->visible || now < bar->next_drawing) {
        return;
    }
    bar->next_drawing = now + SECONDS_BETWEEN_DRAWINGS;
    const int done = bar->total - missing;
    const int done_now = bar->missing_at_first - missing;
    const int filled = (int)((double)BAR_WIDTH * done / bar->total);
    char left[48] = "";
    char line[160];
    if (done_now > 0) {
        const long seconds = lround(ceil((now - bar->began) * missing / done_now));
        (void)snprintf(left, sizeof left, ", %ld:%02ld:%02ld left", seconds / 3600,
                       seconds / 60 % 60, seconds % 60);
    }
    (void)snprintf(line, sizeof line, "[%-*.*s] %d of %d runs%s", BAR_WIDTH, filled,
                   "##############################", done, bar->total, left);
    (void)fprintf(stderr, "\r%.*s\033[K", usable_columns(), line);
}

void cli_progress_end(const cli_progress *progress)
{
    if (progress->visible) {
        (void)fputs("\r\033[K", stderr);
    }
}
