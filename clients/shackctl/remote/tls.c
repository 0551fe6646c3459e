#include "clients/shackctl/remote/tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <string.h>

struct tls {
    const struct target *target;
    SSL *ssl;
    bool ready;
    char fingerprint[FINGERPRINT_SIZE];
};

static void collect_output(struct tls *tls, struct text *wire)
{
    char bytes[4096];

    for (int count; (count = BIO_read(SSL_get_wbio(tls->ssl), bytes, sizeof bytes)) > 0;)
        text_add_bytes(wire, bytes, (size_t)count);
}

struct tls *tls_create(const struct target *target, struct text *wire)
{
    struct tls *tls = must_alloc(sizeof *tls);
    SSL_CTX *context = SSL_CTX_new(TLS_client_method());

    /* Reading the system's authorities takes a tenth of a second, and a pin needs none. */
    if (context && target->fingerprint[0] == '\0')
        SSL_CTX_set_default_verify_paths(context);
    *tls = (struct tls){ .target = target, .ssl = context ? SSL_new(context) : NULL };
    SSL_CTX_free(context);
    if (!tls->ssl)
        abort();
    SSL_set_min_proto_version(tls->ssl, TLS1_2_VERSION);
    SSL_set_options(tls->ssl, SSL_OP_NO_RENEGOTIATION);
    if (!X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(tls->ssl), target->host)) {
        SSL_set1_host(tls->ssl, target->host);
        SSL_set_tlsext_host_name(tls->ssl, target->host);
    }
    SSL_set_bio(tls->ssl, BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
    SSL_connect(tls->ssl);
    collect_output(tls, wire);
    return tls;
}

void tls_destroy(struct tls *tls)
{
    SSL_free(tls->ssl);
    free(tls);
}

static bool check_certificate(struct tls *tls, struct outcome *outcome)
{
    const struct target *target = tls->target;
    X509 *certificate = SSL_get0_peer_certificate(tls->ssl);
    unsigned char digest[FINGERPRINT_BYTES];

    if (!certificate || !X509_digest(certificate, EVP_sha256(), digest, NULL) ||
        !OPENSSL_buf2hexstr_ex(tls->fingerprint, sizeof tls->fingerprint, NULL, digest,
                               sizeof digest, ':'))
        return outcome_fail(outcome, REASON_OFFLINE, "%s shows no certificate", target->name);
    if (target->fingerprint[0] != '\0')
        return strcmp(target->fingerprint, tls->fingerprint) == 0 ||
               outcome_fail(outcome, REASON_DENIED,
                            "refused %s: its certificate is not the one that you trust",
                            target->name);
    long verdict = SSL_get_verify_result(tls->ssl);

    return verdict == X509_V_OK ||
           outcome_fail(outcome, REASON_DENIED,
                        "%s is not trusted (%s); if shackctl fingerprint at the station prints %s, "
                        "give that with --fingerprint",
                        target->name, X509_verify_cert_error_string(verdict), tls->fingerprint);
}

/* For a call that returned `result`, which was no success. */
static bool only_wants_more(const struct tls *tls, int result, struct outcome *outcome)
{
    int error = SSL_get_error(tls->ssl, result);
    const char *cause = ERR_reason_error_string(ERR_peek_last_error());

    if (error == SSL_ERROR_WANT_READ || error == SSL_ERROR_ZERO_RETURN)
        return true;
    return outcome_fail(outcome, REASON_OFFLINE, "TLS with %s failed: %s%s", tls->target->name,
                        cause ? cause : "no reason was given",
                        tls->ready ? "" : "; is that shackd's web_port?");
}

static bool advance(struct tls *tls, struct text *plain, struct outcome *outcome)
{
    char bytes[16384];
    int result;

    if (!tls->ready) {
        result = SSL_connect(tls->ssl);
        if (result != 1)
            return only_wants_more(tls, result, outcome);
        if (!check_certificate(tls, outcome))
            return false;
        tls->ready = true;
    }
    while ((result = SSL_read(tls->ssl, bytes, sizeof bytes)) > 0)
        text_add_bytes(plain, bytes, (size_t)result);
    return only_wants_more(tls, result, outcome);
}

bool tls_receive(struct tls *tls, const char *bytes, size_t count, struct text *plain,
                 struct text *wire, struct outcome *outcome)
{
    ERR_clear_error();
    BIO_write(SSL_get_rbio(tls->ssl), bytes, (int)count);
    bool good = advance(tls, plain, outcome);

    collect_output(tls, wire);
    return good;
}

bool tls_is_ready(const struct tls *tls)
{
    return tls->ready;
}

void tls_send(struct tls *tls, const struct text *plain, struct text *wire)
{
    SSL_write(tls->ssl, plain->data, (int)plain->length);
    collect_output(tls, wire);
}

const char *tls_fingerprint(const struct tls *tls)
{
    return tls->fingerprint;
}
