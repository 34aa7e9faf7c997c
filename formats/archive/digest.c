#include "formats/archive/digest.h"

#include <nettle/base16.h>
#include <nettle/nettle-meta.h>

static const struct nettle_hash *const HASHES[DIGEST_KINDS] = {
    &nettle_md5, &nettle_sha1, &nettle_sha224, &nettle_sha256, &nettle_sha384, &nettle_sha512};

const char *digest_name(DigestKind kind) {
    return HASHES[kind]->name;
}

size_t digest_digits(DigestKind kind) {
    return 2 * (size_t)HASHES[kind]->digest_size;
}

void digester_begin(Digester *digester, unsigned kinds) {
    digester->kinds = kinds;
    for (DigestKind kind = 0; kind < DIGEST_KINDS; kind++) {
        HASHES[kind]->init(&digester->states[kind]);
    }
}

void digester_add(Digester *digester, const uint8_t *bytes, size_t size) {
    for (DigestKind kind = 0; kind < DIGEST_KINDS; kind++) {
        if (digester->kinds >> kind & 1) {
            HASHES[kind]->update(&digester->states[kind], size, bytes);
        }
    }
}

void digester_end(Digester *digester, DigestText digests[DIGEST_KINDS]) {
    for (DigestKind kind = 0; kind < DIGEST_KINDS; kind++) {
        if (digester->kinds >> kind & 1) {
            uint8_t digest[SHA512_DIGEST_SIZE];
            HASHES[kind]->digest(&digester->states[kind], HASHES[kind]->digest_size, digest);
            base16_encode_update(digests[kind], HASHES[kind]->digest_size, digest);
            digests[kind][digest_digits(kind)] = '\0';
        }
    }
}
