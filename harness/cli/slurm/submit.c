/* run --slurm: a job array for the shards that lack runs, and a job that then merges them. */
#include "core/base/suggest.h"
#include "harness/cli/slurm/slurm.h"
#include "harness/cli/studies.h"
#include "harness/run/runner.h"
#include "harness/store/manifest/provenance.h"
#include "harness/store/manifest/replay.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_SHARDS = 16 };

typedef struct submission {
    cli_call *call;
    const vib_store *store;
    vib_manifest shard; /* the study, as each shard in turn sees it */
    bool *needed;       /* by shard number */
    const char *folder; /* of scripts and logs, absolute */
    cli_sbatch_options sbatch;
    int cpus, throttle; /* per task, and the most tasks at once or 0 */
    char program[PATH_MAX], directory[PATH_MAX];
} submission;

static bool find_needed_shards(submission *job)
{
    vib_index index;
    job->needed = vib_alloc(job->call->arena, job->shard.shard_count + 1, sizeof(bool));
    if (!job->needed) {
        return vib_fail_memory(&job->call->error);
    }
    if (!vib_index_create(&index, &job->shard, job->call->arena, &job->call->error)) {
        return false;
    }
    for (int run = 0; run < index.run_count; run++) {
        const vib_run_key key = vib_index_key(&index, run);
        job->needed[vib_index_shard(&index, key)] |= vib_store_lacks(job->store, key);
    }
    return true;
}

/* So that the merge finds a folder even where a job never started. */
static bool open_shard_folders(submission *job)
{
    bool opened = true;
    for (int i = 1; opened && i <= job->shard.shard_count; i++) {
        if (job->needed[i]) {
            vib_arena *scratch = vib_arena_create();
            job->shard.shard = i;
            opened = scratch
                         ? vib_store_open(vib_shard_path(job->store->folder, &job->shard, scratch),
                                          &job->shard, scratch, &job->call->error) != NULL
                         : vib_fail_memory(&job->call->error);
            vib_arena_destroy(scratch);
        }
    }
    return opened;
}

/* A failed allocation shows in the arena, which cli_sbatch asks. */
static void put_word(const submission *job, FILE *file, const char *lead, const char *text)
{
    const char *word = text ? vib_shell_word(text, job->call->arena) : NULL;
    (void)fprintf(file, "%s%s", lead, word ? word : "");
}

static void put_run_command(submission *job, FILE *file)
{
    static const char *const replaced[] = {"slurm", "shards",    "throttle", "output",
                                           "jobs",  "no-report", NULL};
    const cli_call *call = job->call;
    put_word(job, file, " run", NULL);
    for (int i = 0; i < call->operand_count; i++) {
        put_word(job, file, " ", call->operands[i]);
    }
    for (int i = 0; i < call->given.count; i++) {
        const vib_request_option *given = &call->given.options[i];
        if (vib_word_place(replaced, given->name) < 0) {
            (void)fprintf(file, " --%s", given->name);
            put_word(job, file, *given->value ? "=" : "", *given->value ? given->value : NULL);
        }
    }
    put_word(job, file,
             " \\\n    --no-report -j \"${SLURM_CPUS_PER_TASK:-1}\" --reuse=", job->store->folder);
    (void)fprintf(file, " --shard \"$SLURM_ARRAY_TASK_ID/%d\"", job->shard.shard_count);
    put_word(job, file, " --output=", vib_path(call->arena, job->store->folder, VIB_SHARDS_FOLDER));
    (void)fprintf(file, "/\"$SLURM_ARRAY_TASK_ID\"-of-%d\n", job->shard.shard_count);
}

static void put_merge_command(submission *job, FILE *file)
{
    (void)fprintf(file, " merge --partial%s",
                  cli_flag(job->call, "no-report") ? " --no-report" : "");
    put_word(job, file, " --output=", job->store->folder);
    (void)fputs(" --", file);
    for (job->shard.shard = 1; job->shard.shard <= job->shard.shard_count; job->shard.shard++) {
        if (job->needed[job->shard.shard]) {
            put_word(job, file, " \\\n    ",
                     vib_shard_path(job->store->folder, &job->shard, job->call->arena));
        }
    }
    (void)fputc('\n', file);
}

static const char *write_script(submission *job, const char *name,
                                void (*put_command)(submission *, FILE *))
{
    cli_call *call = job->call;
    vib_output *script =
        vib_output_open(vib_path(call->arena, job->folder, name), call->arena, &call->error);
    if (!script) {
        return NULL;
    }
    put_word(job, script->file, "#!/bin/sh\nset -eu\ncd ", job->directory);
    const char *const own[] = {job->program, NULL};
    (void)fputs("\nexec", script->file);
    for (const char *const *word = call->plugins.host ? call->plugins.host->program : own; *word;
         word++) {
        put_word(job, script->file, " ", *word);
    }
    put_command(job, script->file);
    return vib_output_commit(script, &call->error) ? script->path : NULL;
}

/* Such as --array=1-4,7%2. */
static const char *array_option(const submission *job)
{
    const int count = job->shard.shard_count;
    char *option = vib_alloc(job->call->arena, 12 * (int64_t)count + 32, 1);
    char *end = option ? stpcpy(option, "--array") : NULL;
    for (int i = 1; end && i <= count; i++) {
        if (job->needed[i] && !job->needed[i - 1]) {
            end += sprintf(end, "%c%d", end[-1] == 'y' ? '=' : ',', i);
        } else if (job->needed[i] && (i == count || !job->needed[i + 1])) {
            end += sprintf(end, "-%d", i);
        }
    }
    if (end && job->throttle > 0) {
        (void)sprintf(end, "%%%d", job->throttle);
    }
    return option;
}

/* `array` is NULL for the array itself. */
static bool submit(submission *job, const char *script, const char *const *fixed,
                   const cli_slurm_job *array, cli_slurm_job *submitted)
{
    cli_call *call = job->call;
    const char *const defaults[] = {
        array ? "--output=merge.log" : "--output=shard-%a.log",
        vib_format(call->arena, "--job-name=vibench-%s", job->shard.name),
        vib_format(call->arena, "--chdir=%s", job->folder),
        vib_format(call->arena, "--cpus-per-task=%d", job->cpus), NULL};
    const bool succeeded = cli_sbatch(call, &job->sbatch, defaults, fixed, script, submitted);
    return (submitted->number || submitted->unconfirmed) &&
           cli_record_jobs(call, job->folder, array ? array : submitted, submitted) && succeeded;
}

/* The merge follows the array however that ends, and says what is missing. */
static bool submit_merge(submission *job, const char *script, const cli_slurm_job *array)
{
    cli_call *call = job->call;
    cli_slurm_job merge;
    const char *fixed[4] = {vib_format(call->arena, "--dependency=afterany:%s", array->number)};
    int count = 1;
    if (array->cluster) { /* given several, Slurm would choose again */
        fixed[count++] = vib_format(call->arena, "--clusters=%s", array->cluster);
    }
    fixed[count] = job->sbatch.wait ? "--wait" : NULL;
    const bool succeeded = submit(job, script, fixed, array, &merge);
    if (!merge.number) {
        cli_say("the array goes on; if no job merges it, run: sh %s",
                vib_shell_word(script, call->arena));
        return false;
    }
    const char *outcome = succeeded ? "merged" : "failed to merge all of";
    cli_say("job %s %s them into %s; the logs are in %s", merge.number,
            job->sbatch.wait ? outcome : "will merge", job->store->folder, job->folder);
    printf("%s\n%s\n", array->number, merge.number);
    call->found_fault = !succeeded;
    return succeeded || job->sbatch.wait;
}

static bool submit_jobs(submission *job)
{
    const char *run_script = write_script(job, "shard.sh", put_run_command);
    const char *merge_script = run_script ? write_script(job, "merge.sh", put_merge_command) : NULL;
    const char *const fixed[] = {array_option(job), NULL};
    cli_slurm_job array;
    if (!merge_script || !submit(job, run_script, fixed, NULL, &array)) {
        return false;
    }
    const char *indices = fixed[0] + strlen("--array=");
    cli_say("submitted %d of %d runs as job array %s (%.*s of %d)%s%s", job->store->missing,
            job->store->wanted, array.number, (int)strcspn(indices, "%"), indices,
            job->shard.shard_count, array.cluster ? " on " : "",
            array.cluster ? array.cluster : "");
    return submit_merge(job, merge_script, &array);
}

static bool locate(submission *job, const char *results)
{
    cli_call *call = job->call;
    if (!realpath("/proc/self/exe", job->program) || !realpath(".", job->directory)) {
        return vib_fail_system(&call->error, "the program or the working folder");
    }
    char existing[PATH_MAX];
    job->folder = vib_path(call->arena, realpath(results, existing) ? existing : results, "slurm");
    return job->folder || vib_fail_memory(&call->error);
}

/* Shards that were asked for are never made fewer, since the tasks' time limit is set for them. */
static bool count_shards(submission *job, int shards)
{
    cli_call *call = job->call;
    const int largest = cli_largest_array(call, &job->sbatch);
    shards = shards < job->store->wanted ? shards : job->store->wanted;
    job->shard.shard_count = shards < largest ? shards : largest;
    if (largest < 1) {
        return vib_fail(&call->error, VIB_ERROR_INPUT,
                        "this cluster allows no job arrays; submit jobs that use --shard I/N");
    }
    return shards <= largest || !cli_flag(call, "shards") ||
           vib_fail(&call->error, VIB_ERROR_INPUT,
                    "--shards: this cluster allows at most %d (MaxArraySize, max_array_tasks)",
                    largest);
}

bool cli_submit(cli_call *call, vib_plan *plan, const char *folder, int jobs)
{
    int shards = DEFAULT_SHARDS;
    submission job = {.call = call, .cpus = cli_flag(call, "jobs") ? jobs : 1};
    vib_provenance_forget_cpu(&plan->manifest);
    if (!cli_int(call, "shards", "[1,100000]", &shards) ||
        !cli_int(call, "throttle", "[1,100000]", &job.throttle) ||
        !cli_sbatch_options_read(call, &job.sbatch) || !locate(&job, folder) ||
        !cli_check_jobs_ended(call, job.folder)) {
        return false;
    }
    vib_store *store = vib_runner_open(plan, folder, call->arena, &call->error);
    if (!store || !vib_store_sort(store, &call->error)) {
        return false;
    }
    cli_say_archived(store);
    if (store->missing == 0) {
        cli_say("all %d runs are done; nothing to submit", store->wanted);
        return cli_conclude(call, store, 1);
    }
    job.store = store;
    job.shard = plan->manifest;
    /* The folder exists now, and so has an absolute path. */
    if (!count_shards(&job, shards) || !locate(&job, folder) ||
        !vib_make_folder(job.folder, &call->error) || !find_needed_shards(&job) ||
        !open_shard_folders(&job)) {
        return false;
    }
    vib_store_unlock(store); /* the merge may start before we have ended */
    return submit_jobs(&job);
}
