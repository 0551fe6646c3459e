#include "daemon/config/web_keys.h"

#include <openssl/err.h>
#include <openssl/pem.h>
#include <string.h>

#define FIELD(name) .key = #name, .offset = offsetof(struct web_config, name)

static const struct setting rows[] = {
    { FIELD(web_certificate), .kind = SETTING_FILE,
      .help = "A PEM file with your own certificate and its chain. Without it shackd makes one." },
    { FIELD(web_key), .kind = SETTING_FILE,
      .help = "The PEM file with that certificate's key, unless it is in the same file." },
    { FIELD(web_hosts), .kind = SETTING_TEXT,
      .help = "Further names by which browsers and shackctl reach this computer." },
    { 0 },
};

void web_identity_free(struct web_identity *identity)
{
    X509_free(identity->certificate);
    sk_X509_pop_free(identity->chain, X509_free);
    EVP_PKEY_free(identity->key);
    *identity = (struct web_identity){ 0 };
}

const char *web_identity_signatures(const struct web_identity *identity)
{
    switch (EVP_PKEY_get_base_id(identity->key)) {
    case EVP_PKEY_EC:
        return "ECDSA+SHA256:ECDSA+SHA384:ECDSA+SHA512";
    case EVP_PKEY_RSA:
        return "RSA-PSS+SHA256:RSA-PSS+SHA384:RSA-PSS+SHA512:RSA+SHA256:RSA+SHA384";
    case EVP_PKEY_ED25519:
        return "ed25519";
    default:
        return NULL;
    }
}

static void read_pem(const char *certificates, const char *key, struct web_identity *identity)
{
    char no_password[] = ""; /* or OpenSSL would ask on the terminal */
    BIO *source = BIO_new_mem_buf(certificates, -1);

    identity->certificate = PEM_read_bio_X509(source, NULL, NULL, no_password);
    identity->chain = sk_X509_new_null();
    for (X509 *next; (next = PEM_read_bio_X509(source, NULL, NULL, no_password));)
        sk_X509_push(identity->chain, next);
    BIO_free(source);
    source = BIO_new_mem_buf(key, -1);
    identity->key = PEM_read_bio_PrivateKey(source, NULL, NULL, no_password);
    BIO_free(source);
}

static const char *fault_of(const struct web_identity *identity)
{
    if (!identity->certificate)
        return "web_certificate holds no certificate in PEM form (BEGIN CERTIFICATE)";
    if (!identity->key)
        return "web_key must name a private key in PEM form, with no password";
    if (!web_identity_signatures(identity))
        return "web_key must be an ECDSA, RSA or Ed25519 key";
    if (X509_check_private_key(identity->certificate, identity->key) != 1)
        return "web_key is not the key of the first certificate in web_certificate";
    return NULL;
}

bool web_identity_parse(const char *certificates, const char *key, struct web_identity *identity,
                        const char **blamed, struct outcome *outcome)
{
    read_pem(certificates, key, identity);
    const char *fault = fault_of(identity);

    ERR_clear_error();
    if (!fault)
        return true;
    *blamed = identity->certificate && key != certificates ? "web_key" : "web_certificate";
    web_identity_free(identity);
    return outcome_fail(outcome, REASON_INVALID, "%s", fault);
}

bool web_owners_identity(const struct web_config *web, struct web_identity *identity,
                         const char **blamed, struct outcome *outcome)
{
    const char *certificates = web->web_certificate.text;

    return web_identity_parse(certificates, web->web_key.text ? web->web_key.text : certificates,
                              identity, blamed, outcome);
}

static bool check(const void *values, const struct caps *caps UNUSED, const char **key,
                  struct outcome *outcome)
{
    const struct web_config *web = values;
    struct web_identity identity = { 0 };

    *key = "web_hosts";
    if (web->web_hosts[strspn(web->web_hosts, HOST_NAME_CHARACTERS HOST_NAME_SEPARATORS)] != '\0')
        return outcome_fail(outcome, REASON_INVALID,
                            "web_hosts takes names such as shack.example.org, with no scheme, port "
                            "or wildcard; numeric addresses need no entry");
    *key = "web_key";
    if (!web->web_certificate.text)
        return !web->web_key.text ||
               outcome_fail(outcome, REASON_INVALID, "web_key needs web_certificate beside it");
    bool usable = web_owners_identity(web, &identity, key, outcome);

    web_identity_free(&identity);
    return usable;
}

const struct key_group web_keys = { .settings = { rows, sizeof(struct web_config) },
                                    .check = check };
