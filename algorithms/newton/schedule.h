/* Shares work among engines: the next turn goes to the one that is predicted to finish soonest,
 * unless that would leave another too far behind. Work is counted, never timed, so a run repeats.
 */
#ifndef VIB_ALGORITHMS_NEWTON_SCHEDULE_H
#define VIB_ALGORITHMS_NEWTON_SCHEDULE_H

#include <stdbool.h>

/* No engine begins a turn that would bring its work above this many times what another will have
 * had after its own next turn. So each engine that loses costs the winner an eighth at most, as
 * long as the winner is the one predicted. */
enum { VIB_WORK_RATIO = 8 };

typedef struct vib_account {
    /* The caller keeps these up to date. */
    double price;    /* the work of the next turn, unless the last one took more */
    double expected; /* that of a whole run, as far as is known before the first turn */
    double gained;   /* digits, in the present attempt */
    int failures;    /* after each, its work weighs once more */
    bool is_open;

    double spent, last_work;
    int turns;
    double recent_gain, recent_work; /* sums in which earlier turns count less */
} vib_account;

/* The work is positive, and the gain is in digits of the error. */
void vib_account_charge(vib_account *account, double work, double gain);

/* The index of the engine whose turn it is, or −1 if no account is open. */
int vib_schedule_next(const vib_account *accounts, int count);

#endif
