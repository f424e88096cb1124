/* The entry points for a Python interpreter. */
#include "core/base/machine.h"
#include "core/model/meter.h"
#include "harness/cli/cli.h"
#include "harness/cli/entry.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>
#include <unistd.h>

static struct {
    bool watches_forks;
    void *calling_frame;

    /* From Python's C interface. */
    int (*holds_lock)(void);
    void *(*current_frame)(void);
    void (*before_fork)(void), (*after_fork_parent)(void), (*after_fork_child)(void);
} python;

static _Thread_local bool fork_is_ours;

/* Python must be told of a fork, or a worker could wait for ever on a thread that it does not have.
 * Where Python code is running, that code is the one that forks, and tells it. */
static void before_fork(void)
{
    fork_is_ours = python.holds_lock() && python.current_frame() == python.calling_frame;
    if (fork_is_ours) {
        python.before_fork();
    }
}

static void after_fork_in_parent(void)
{
    if (fork_is_ours) {
        python.after_fork_parent();
    }
}

static void after_fork_in_child(void)
{
    if (fork_is_ours) {
        python.after_fork_child();
    }
}

static bool find_function(const char *name, void *function)
{
    const void *symbol = dlsym(RTLD_DEFAULT, name);
    memcpy(function, &symbol, sizeof symbol);
    return symbol != NULL;
}

static bool watch_forks(void)
{
    return find_function("PyGILState_Check", &python.holds_lock) &&
           find_function("PyEval_GetFrame", &python.current_frame) &&
           find_function("PyOS_BeforeFork", &python.before_fork) &&
           find_function("PyOS_AfterFork_Parent", &python.after_fork_parent) &&
           find_function("PyOS_AfterFork_Child", &python.after_fork_child) &&
           pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child) == 0;
}

int vib_python_main(int count, char **words, const vib_host *host)
{
    if (!python.watches_forks && !watch_forks()) {
        cli_say("this interpreter lacks the C interface of CPython");
        return CLI_REFUSED;
    }
    python.watches_forks = true;
    python.calling_frame = python.current_frame();
    optind = 0; /* a plug-in may give a command of its own while it is being imported */
    return cli_main(count, words, host);
}

void vib_python_discount(const vib_run *run, double seconds)
{
    vib_clock_restart(run->problem, vib_now() - seconds);
}
