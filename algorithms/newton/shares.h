/* The constants that several parts of feasible-newton have in common. */
#ifndef VIB_ALGORITHMS_NEWTON_SHARES_H
#define VIB_ALGORITHMS_NEWTON_SHARES_H

/* What a step leaves of an error, at most, if it is to count as progress at all, as sound, and as a
 * marked gain. */
#define VIB_PROGRESS 0.9
#define VIB_SOUND 0.7
#define VIB_MARKED 0.1

/* What a linear solve leaves if it is exact but for rounding. */
#define VIB_EXACT 1e-11

/* A radius or a damping moves by the first factor, as Marquardt's does, and stays within the
 * second. */
#define VIB_GROWTH 10
#define VIB_RANGE 1e12

/* A step that is too long at a thousandth of its length is given up. */
enum { VIB_MOST_HALVINGS = 10 };

/* Up to this order any linear algebra is cheap, pivoting and wasted guesses too. */
enum { VIB_SMALL_ORDER = 100 };

#endif
