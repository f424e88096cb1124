#include "core/base/hash.h"

#include <endian.h>
#include <string.h>

uint64_t vib_hash_bytes(uint64_t hash, const void *bytes, size_t length)
{
    const unsigned char *byte = bytes;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ byte[i]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

uint64_t vib_hash_text(uint64_t hash, const char *text)
{
    return vib_hash_bytes(hash, text, strlen(text) + 1);
}

uint64_t vib_hash_word(uint64_t hash, uint64_t word)
{
    const uint64_t little_endian = htole64(word);
    return vib_hash_bytes(hash, &little_endian, sizeof word);
}

uint64_t vib_hash_real(uint64_t hash, double value)
{
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    return vib_hash_word(hash, word);
}
