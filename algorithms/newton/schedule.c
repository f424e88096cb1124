#include "algorithms/newton/schedule.h"

#include <math.h>

/* A run is taken to need eight digits, whatever its tolerance, and always one more. */
#define DIGITS 8

/* What a turn counts for after the next. Newton's method often has a few that gain nothing. */
#define MEMORY 0.8

void vib_account_charge(vib_account *account, double work, double gain)
{
    /* Small turns say little about large ones. */
    const double memory = MEMORY * fmin(1, account->recent_work / work);
    account->spent += work * (1 + account->failures);
    account->gained += gain;
    account->turns++;
    account->last_work = work;
    account->recent_gain = memory * account->recent_gain + gain;
    account->recent_work = memory * account->recent_work + work;
}

static double price(const vib_account *account)
{
    return fmax(account->price, account->last_work);
}

/* At the recent rate of gain. The expected rate stands for the turns before the first. */
static double work_to_go(const vib_account *account)
{
    const double imagined = price(account) * pow(MEMORY, account->turns) / (1 - MEMORY);
    const double rate = (account->recent_gain + imagined * DIGITS / account->expected) /
                        (account->recent_work + imagined);
    return (1 + account->failures) * fmax(1, DIGITS - account->gained) / rate;
}

static double spent_after_turn(const vib_account *account)
{
    return account->spent + price(account) * (1 + account->failures);
}

int vib_schedule_next(const vib_account *accounts, int count)
{
    int last = -1, best = -1;
    double least_spent = INFINITY, least_to_go = INFINITY;
    for (int e = 0; e < count; e++) {
        if (!accounts[e].is_open) {
            continue;
        }
        const double spent = spent_after_turn(&accounts[e]), to_go = work_to_go(&accounts[e]);
        if (last < 0 || spent < least_spent) {
            last = e;
            least_spent = spent;
        }
        if (best < 0 || to_go < least_to_go) {
            best = e;
            least_to_go = to_go;
        }
    }
    return best >= 0 && spent_after_turn(&accounts[best]) > VIB_WORK_RATIO * least_spent ? last
                                                                                         : best;
}
