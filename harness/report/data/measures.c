#include "harness/report/data/measures.h"

#include "harness/report/write/escape.h"

#include <float.h>
#include <stdlib.h>

const char *vib_tolerance_phrase(double tol, vib_arena *arena)
{
    char text[VIB_CELL_SIZE];
    int decimals = 0;
    do {
        snprintf(text, sizeof text, "%.*e", decimals++, tol);
    } while (strtod(text, NULL) != tol && decimals < DBL_DECIMAL_DIG);
    return vib_phrase(arena, "%s", text);
}

const char *vib_goal_phrase(const vib_results *results, vib_arena *arena)
{
    return vib_phrase(arena, "%s ≤ %s", vib_about(results->stop)->words,
                      vib_tolerance_phrase(results->tol, arena));
}
