/* Running gnuplot on the figures' scripts. */
#include "harness/report/write/escape.h"
#include "harness/report/write/figure.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const formats[] = {"svg", "pdf", "png", NULL};

typedef struct job {
    pid_t process;
    int log; /* what it printed */
    const char *name;
} job;

/* No shell is involved. Returns 0 or an errno. */
static int spawn(job *task, char *script)
{
    char program[] = "gnuplot";
    char without_user_settings[] = "-d";
    char *arguments[] = {program, without_user_settings, script, NULL};
    posix_spawn_file_actions_t actions;
    int code = posix_spawn_file_actions_init(&actions);
    if (code != 0) {
        return code;
    }
    code = posix_spawn_file_actions_adddup2(&actions, task->log, STDOUT_FILENO);
    code = code ? code : posix_spawn_file_actions_adddup2(&actions, task->log, STDERR_FILENO);
    code = code ? code : posix_spawn_file_actions_addopen(&actions, 0, "/dev/null", O_RDONLY, 0);
    code = code ? code : posix_spawnp(&task->process, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return code;
}

static int start(job *task, const vib_document *document, const char *name)
{
    /* gnuplot takes a path that starts with - for an option, and one with < or | for a command. */
    const char *folder = vib_document_folder(document, "figures");
    char *script =
        vib_format(document->arena, "%s%s/%s.gp", *folder == '/' ? "" : "./", folder, name);
    if (!script) {
        return ENOMEM;
    }
    *task = (job){.name = name, .log = memfd_create("gnuplot", MFD_CLOEXEC)};
    if (task->log < 0) {
        return errno;
    }
    const int code = spawn(task, script);
    if (code != 0) {
        close(task->log);
    }
    return code;
}

/* gnuplot does not check its writes, so on a full disk it succeeds and leaves empty files. */
static bool has_every_format(const vib_document *document, const char *name)
{
    for (const char *const *format = formats; *format; format++) {
        struct stat file;
        const char *path = vib_phrase(document->arena, "%s/%s.%s",
                                      vib_document_folder(document, "figures"), name, *format);
        if (stat(path, &file) != 0 || file.st_size == 0) {
            return false;
        }
    }
    return true;
}

/* gnuplot echoes the command that failed, and ends with the cause. */
static const char *last_line(int log, char *buffer, off_t size)
{
    const off_t end = lseek(log, 0, SEEK_END);
    ssize_t length = pread(log, buffer, (size_t)size - 1, end >= size ? end - size + 1 : 0);
    while (length > 0 && (unsigned char)buffer[length - 1] <= ' ') {
        length--;
    }
    if (length <= 0) {
        return "it gave no reason";
    }
    buffer[length] = '\0';
    const char *line = strrchr(buffer, '\n');
    return line ? line + 1 : buffer;
}

static bool finish(const job *task, const vib_document *document, vib_error *error)
{
    int status = 0;
    while (waitpid(task->process, &status, 0) < 0 && errno == EINTR) {
    }
    char buffer[512];
    const bool drawn = (status == 0 && has_every_format(document, task->name)) ||
                       vib_fail(error, VIB_ERROR_SYSTEM, "gnuplot failed on %s/%s.gp: %s",
                                vib_document_folder(document, "figures"), task->name,
                                last_line(task->log, buffer, sizeof buffer));
    close(task->log);
    return drawn;
}

static bool claim_outputs(vib_document *document)
{
    for (int i = 0; i < document->figure_count; i++) {
        for (const char *const *format = formats; *format; format++) {
            if (!vib_document_claim(document, "figures", document->figures[i].name, *format)) {
                return false;
            }
        }
    }
    return true;
}

bool vib_draw_figures(vib_document *document, int jobs)
{
    const int count = document->figure_count;
    job *tasks = vib_alloc(document->arena, count, sizeof *tasks);
    if (!tasks) {
        return vib_fail_memory(document->error);
    }
    if (!claim_outputs(document)) {
        return false;
    }
    bool drawn = true;
    int started = 0;
    int finished = 0;
    int code = 0;
    do {
        while (code == 0 && started < count && started - finished < jobs) {
            code = start(&tasks[started], document, document->figures[started].name);
            started += code == 0;
        }
        if (finished < started) {
            drawn &= finish(&tasks[finished++], document, drawn ? document->error : NULL);
        }
    } while (finished < started || (code == 0 && started < count));
    if (code == ENOENT) {
        vib_lines_add(
            &document->omissions, document->arena,
            "gnuplot was not found, so the figures have only their data and scripts. Install "
            "it and try again, or run the scripts elsewhere.");
    } else if (code != 0) {
        return vib_fail(document->error, VIB_ERROR_SYSTEM, "cannot run gnuplot: %s",
                        strerror(code));
    }
    return drawn;
}
