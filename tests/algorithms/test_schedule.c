/* The sharing of work, among engines that exist only as lists of gains. */
#include "tests/support/testing.h"

#include "algorithms/newton/schedule.h"

#include <math.h>

enum { ENGINES = 4, MOST_TURNS = 100000 };

typedef struct mock {
    double price, expected_turns;
    double gain;        /* that each turn reports, whether or not that is true */
    double first_price; /* if not 0, the first turn's */
    int turns;          /* that it needs */
    int idle_from;      /* if not 0, the turn from which it reports none */
} mock;

/* The work of all until one has had its turns. */
static double total_work(const mock *mocks, int count)
{
    vib_account accounts[ENGINES];
    for (int e = 0; e < count; e++) {
        accounts[e] = (vib_account){.is_open = true,
                                    .price = mocks[e].price,
                                    .expected = mocks[e].price * mocks[e].expected_turns};
    }
    for (double total = 0;;) {
        const int e = vib_schedule_next(accounts, count);
        const int turn = accounts[e].turns;
        const double work =
            turn == 0 && mocks[e].first_price > 0 ? mocks[e].first_price : mocks[e].price;
        const bool is_idle = mocks[e].idle_from > 0 && turn >= mocks[e].idle_from;
        vib_account_charge(&accounts[e], work, is_idle ? 0 : mocks[e].gain);
        total += work;
        if (turn + 1 == mocks[e].turns) {
            return total;
        }
    }
}

static void no_report_can_break_the_promise(void **state)
{
    vib_rng *rng = vib_rng_create(1, "engines", 1, *state);
    double worst = 0;
    for (int trial = 0; trial < 500; trial++) {
        mock mocks[ENGINES];
        double least = INFINITY;
        for (int e = 0; e < ENGINES; e++) {
            mocks[e] = (mock){.price = pow(10, vib_rng_uniform(rng, 0, 2)),
                              .expected_turns = vib_rng_uniform(rng, 1, 100),
                              .turns = 1 + (int)pow(10, vib_rng_uniform(rng, 0, 3)),
                              .gain = vib_rng_below(rng, 2) * vib_rng_uniform(rng, 0, 2)};
            least = fmin(least, mocks[e].price * mocks[e].turns);
        }
        worst = fmax(worst, total_work(mocks, ENGINES) / least);
    }
    assert_true(worst <= 1 + VIB_WORK_RATIO * (ENGINES - 1));
    assert_true(worst > VIB_WORK_RATIO); /* or the trials were too kind */
}

static void the_fastest_engine_gets_most_of_the_work(void **state)
{
    (void)state;
    for (int winner = 0; winner < ENGINES; winner++) {
        mock mocks[ENGINES];
        for (int e = 0; e < ENGINES; e++) {
            mocks[e] =
                (mock){1, 20, e == winner ? 0.1 : 0.01, .turns = e == winner ? 80 : MOST_TURNS};
        }
        assert_true(total_work(mocks, ENGINES) <= 1.6 * 80);
    }
}

static void an_engine_that_stalls_near_its_goal_loses_the_lead(void **state)
{
    (void)state;
    const mock mocks[] = {{1, 10, 0.7, .turns = MOST_TURNS, .idle_from = 10},
                          {1, 40, 0.2, .turns = 40}};
    assert_true(total_work(mocks, 2) <= 2 * 40);
}

static void a_cheap_first_gain_is_soon_forgotten(void **state)
{
    (void)state;
    const mock mocks[] = {{1, 10, 3, .turns = MOST_TURNS, .idle_from = 1, .first_price = 0.01},
                          {1, 20, 0.4, .turns = 20}};
    assert_true(total_work(mocks, 2) <= 20 + 7);
}

static void failures_cost_an_engine_its_share(void **state)
{
    (void)state;
    vib_account accounts[] = {{1, 20, .failures = 3, .is_open = true}, {1, 20, .is_open = true}};
    for (int turn = 0; turn < 330; turn++) {
        const int e = vib_schedule_next(accounts, 2);
        vib_account_charge(&accounts[e], 1, 0.001);
    }
    assert_in_range(accounts[0].turns, 9, 30);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        arena_test(no_report_can_break_the_promise),
        arena_test(the_fastest_engine_gets_most_of_the_work),
        arena_test(an_engine_that_stalls_near_its_goal_loses_the_lead),
        arena_test(a_cheap_first_gain_is_soon_forgotten),
        arena_test(failures_cost_an_engine_its_share),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
