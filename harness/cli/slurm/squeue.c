/* The file `jobs` holds NUMBER,NUMBER[;CLUSTER]. It has no numbers if sbatch did not confirm a job;
 * the jobs are then known by their scripts. */
#include "core/base/format.h"
#include "core/base/suggest.h"
#include "core/base/text_file.h"
#include "harness/cli/slurm/slurm.h"
#include "harness/store/io/files.h"

#include <string.h>
#include <unistd.h>

enum { LARGEST_RECORD = 4096 };

bool cli_record_jobs(cli_call *call, const char *scripts, const cli_slurm_job *array,
                     const cli_slurm_job *last)
{
    const char *numbers =
        last->number ? vib_phrase(call->arena, "%s,%s", array->number, last->number) : "";
    const char *cluster = array->cluster;
    const char *text =
        vib_phrase(call->arena, "%s%s%s\n", numbers, cluster ? ";" : "", cluster ? cluster : "");
    return (!vib_arena_failed(call->arena) || vib_fail_memory(&call->error)) &&
           vib_write_file(vib_path(call->arena, scripts, "jobs"), text, strlen(text), call->arena,
                          &call->error);
}

/* Any other state, such as SUSPENDED or one of a later Slurm, may still lead to a run. */
static bool has_ended(const char *state)
{
    static const char *const ends[] = {"BOOT_FAIL", "CANCELLED", "COMPLETED",     "DEADLINE",
                                       "FAILED",    "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED",
                                       "TIMEOUT",   NULL};
    return vib_word_place(ends, state) >= 0;
}

/* Among lines of NUMBER STATE SCRIPT, with a script that starts with `folder`. */
static const char *unfinished_job(char *listing, const char *folder)
{
    while (listing) {
        char *script = strsep(&listing, "\n");
        const char *number = strsep(&script, " ");
        const char *state = strsep(&script, " ");
        if (script && *number && !number[strspn(number, "0123456789")] && !has_ended(state) &&
            strncmp(script, folder, strlen(folder)) == 0) {
            return number;
        }
    }
    return NULL;
}

static bool list_jobs(cli_call *call, const char *numbers, const char *cluster, char **listing)
{
    /* These variables would narrow the list, or take it from another cluster. */
    static const char *const withheld[] = {"SQUEUE_", "SLURM_CLUSTERS=", NULL};
    const char *const words[] = {
        "squeue",
        "--noheader",
        "--all",
        "--states=all",
        "--format=%F %T %o",
        *numbers ? vib_format(call->arena, "--jobs=%s", numbers)
                 : vib_format(call->arena, "--user=%lu", (unsigned long)getuid()),
        cluster ? vib_format(call->arena, "--clusters=%s", cluster) : NULL,
        NULL};
    /* The one failure that is an answer: Slurm has forgotten the job. */
    return cli_slurm_command(call, words, withheld, listing) ||
           (*listing && strstr(*listing, "Invalid job id specified"));
}

bool cli_check_jobs_ended(cli_call *call, const char *scripts)
{
    const char *path = vib_path(call->arena, scripts, "jobs");
    vib_text record;
    char *listing;
    if (!vib_path_exists(path)) {
        return true;
    }
    if (!vib_read_text(&record, path, LARGEST_RECORD, call->arena, &call->error)) {
        return false;
    }
    char *cluster = strsep(&record.bytes, "\n");
    const char *numbers = strsep(&cluster, ";");
    if (!list_jobs(call, numbers, cluster, &listing)) {
        const vib_error cause = call->error;
        return vib_fail(&call->error, VIB_ERROR_SYSTEM,
                        "nothing was submitted, since the earlier jobs may not have ended; try "
                        "again, or delete %s if they have: %s",
                        path, cause.message);
    }
    const char *job = unfinished_job(listing, *numbers ? "" : scripts);
    return !job || vib_fail(&call->error, VIB_ERROR_INPUT,
                            "%.*s is in use by Slurm job %s%s%s; wait for it, or scancel it",
                            (int)(strrchr(scripts, '/') - scripts), scripts, job,
                            cluster ? " on " : "", cluster ? cluster : "");
}
