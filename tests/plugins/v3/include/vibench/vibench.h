/* The whole public interface. What these headers declare keeps working in later releases. */
#ifndef VIBENCH_VIBENCH_H
#define VIBENCH_VIBENCH_H

#include <vibench/kkt.h>
#include <vibench/sets.h>
#include <vibench/solve.h>

#endif
