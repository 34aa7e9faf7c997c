// The checksums that catalogues and manifests use, several at once, through nettle.
#ifndef FORMATS_ARCHIVE_DIGEST_H
#define FORMATS_ARCHIVE_DIGEST_H

#include <nettle/md5.h>
#include <nettle/sha1.h>
#include <nettle/sha2.h>

typedef enum {
    DIGEST_MD5,
    DIGEST_SHA1,
    DIGEST_SHA224,
    DIGEST_SHA256,
    DIGEST_SHA384,
    DIGEST_SHA512,
    DIGEST_KINDS,
} DigestKind;

typedef char DigestText[2 * SHA512_DIGEST_SIZE + 1]; // in lower-case hexadecimal

const char *digest_name(DigestKind kind);
size_t digest_digits(DigestKind kind);

typedef struct {
    unsigned kinds; // a bit for each
    union {
        struct md5_ctx md5;
        struct sha1_ctx sha1;
        struct sha256_ctx sha256;
        struct sha512_ctx sha512;
    } states[DIGEST_KINDS];
} Digester;

void digester_begin(Digester *digester, unsigned kinds);
void digester_add(Digester *digester, const uint8_t *bytes, size_t size);
void digester_end(Digester *digester, DigestText digests[DIGEST_KINDS]);

#endif
