/* Versions and errors: what every other public header needs. */
#ifndef VIBENCH_BASE_H
#define VIBENCH_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* What stands between these two is exported, and nothing else is. */
#ifdef __cplusplus
#define VIB_BEGIN_DECLS                                                                            \
    _Pragma("GCC visibility push(default)") extern "C"                                             \
    {
#define VIB_END_DECLS                                                                              \
    }                                                                                              \
    _Pragma("GCC visibility pop")
#else
#define VIB_BEGIN_DECLS _Pragma("GCC visibility push(default)")
#define VIB_END_DECLS _Pragma("GCC visibility pop")
#endif

/* Marks argument `text` as a printf format whose values start at argument `first`. */
#define VIB_PRINTF(text, first) __attribute__((format(printf, text, first)))

VIB_BEGIN_DECLS

/* Why a call could not do its job. How a run ended is a different type, vib_status. */
typedef enum vib_code {
    VIB_OK = 0,
    VIB_ERROR_INPUT,  /* the caller's spec, file or value is wrong */
    VIB_ERROR_MEMORY, /* an allocation failed, or could never fit */
    VIB_ERROR_SYSTEM  /* a read, a write or another program failed */
} vib_code;

enum { VIB_MESSAGE_SIZE = 1024 };

/* A function that can fail returns false or NULL and fills one of these with a single line. */
typedef struct vib_error {
    vib_code code;
    char message[VIB_MESSAGE_SIZE];
} vib_error;

/* Fills `error`, which may be NULL, and returns false: `return vib_fail(error, ...);`. */
bool vib_fail(vib_error *error, vib_code code, const char *format, ...) VIB_PRINTF(3, 4);

/* Puts "context: " before the message that `error` holds, and returns false. */
bool vib_fail_within(vib_error *error, const char *format, ...) VIB_PRINTF(2, 3);

/* Reports a failed allocation and returns false. */
bool vib_fail_memory(vib_error *error);

/* The library's release, such as "1.0.0". */
const char *vib_version(void);

VIB_END_DECLS
#endif
