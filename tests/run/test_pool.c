/* How the pool shares out memory, and what it does when it cannot work at all. */
#include "core/base/resources.h"
#include "harness/pool/pool.h"
#include "tests/support/testing.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { APPETITE = 200000000 };

/* In memory that the workers share. */
typedef struct tally {
    atomic_int attempts, processes[2];
    int answers, losses;
} tally;

/* The first two attempts hold their memory until the other one has been killed. */
static bool feast(void *context, int task, vib_worker *worker, FILE *answer, vib_error *error)
{
    tally *seen = context;
    const int attempt = seen->attempts++;
    void *food = mmap(NULL, APPETITE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    vib_worker_allow(worker, 60);
    seen->processes[task] = getpid();
    memset(food, 1, APPETITE);
    while (attempt < 2 && (!seen->processes[1 - task] || kill(seen->processes[1 - task], 0) == 0)) {
        usleep(1000);
    }
    (void)answer;
    return munmap(food, APPETITE) == 0 || vib_fail_memory(error);
}

static bool count_answer(void *context, int task, const char *answer, size_t length,
                         vib_error *error)
{
    (void)task, (void)answer, (void)length, (void)error;
    ((tally *)context)->answers++;
    return true;
}

static bool count_loss(void *context, int task, vib_status status, const char *why,
                       vib_error *error)
{
    (void)task, (void)error;
    assert_int_equal(status, VIB_CRASHED);
    assert_contains(why, "filling the machine's memory");
    ((tally *)context)->losses++;
    return true;
}

static tally *feed(int count, double appetites, vib_error *error)
{
    tally *seen =
        mmap(NULL, sizeof *seen, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    const vib_job job = {count, seen, feast, count_answer, count_loss};
    const double bytes = count * vib_resident_bytes(getpid()) + appetites * APPETITE;
    const vib_pool_limits limits = {
        .workers = count, .memory = INFINITY, .total_memory = bytes / 1e9};
    return vib_pool_run(&job, &limits, error) ? seen : NULL;
}

static void tasks_that_fit_only_apart_take_turns(void **state)
{
    const tally *seen = feed(2, 1.4, NULL);
    (void)state;
    assert_int_equal(seen->answers, 2);
    assert_int_equal(seen->attempts, 3);
}

static void a_task_that_fills_the_machine_is_lost(void **state)
{
    const tally *seen = feed(1, 0.5, NULL);
    (void)state;
    assert_int_equal(seen->losses, 1);
    assert_int_equal(seen->answers, 0);
}

static void die(void)
{
    _exit(3);
}

static void workers_that_cannot_start_are_an_error(void **state)
{
    vib_error error = {0};
    (void)state;
    assert_int_equal(pthread_atfork(NULL, NULL, die), 0);
    assert_null(feed(1, 2, &error));
    assert_contains(error.message, "workers die as soon as they start");
}

int main(void)
{
    const struct CMUnitTest tests[] = {arena_test(tasks_that_fit_only_apart_take_turns),
                                       arena_test(a_task_that_fills_the_machine_is_lost),
                                       arena_test(workers_that_cannot_start_are_an_error)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
