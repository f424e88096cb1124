/* FNV-1a. Seeds and stored fingerprints derive from it, so it must never change. */
#ifndef VIB_CORE_BASE_HASH_H
#define VIB_CORE_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define VIB_HASH_START UINT64_C(0xcbf29ce484222325)

uint64_t vib_hash_bytes(uint64_t hash, const void *bytes, size_t length);

/* The same on every machine. */
uint64_t vib_hash_word(uint64_t hash, uint64_t word);
uint64_t vib_hash_real(uint64_t hash, double value);

/* Includes the closing NUL, so that ("ab", "c") and ("a", "bc") differ. */
uint64_t vib_hash_text(uint64_t hash, const char *text);

#endif
