#include "daemon/net/wavelog/trust.h"

#include <arpa/inet.h>
#include <openssl/x509v3.h>

#include "daemon/config/report_keys.h"

static bool is_numeric(const char *host)
{
    struct in6_addr scratch;

    return inet_pton(AF_INET, host, &scratch) == 1 || inet_pton(AF_INET6, host, &scratch) == 1;
}

static int keep_verdict(int passed, X509_STORE_CTX *chain UNUSED)
{
    return passed;
}

static int verify(X509_STORE_CTX *chain, void *context)
{
    struct trust *trust = context;
    X509_VERIFY_PARAM *demands = X509_STORE_CTX_get0_param(chain);
    int named = is_numeric(trust->host) ? X509_VERIFY_PARAM_set1_ip_asc(demands, trust->host)
                                        : X509_VERIFY_PARAM_set1_host(demands, trust->host, 0);

    X509_VERIFY_PARAM_set_hostflags(demands, X509_CHECK_FLAG_NO_PARTIAL_WILDCARDS);
    /* The owner may trust the server's own certificate, and not its issuer. */
    if (trust->authorities)
        X509_VERIFY_PARAM_set_flags(demands, X509_V_FLAG_PARTIAL_CHAIN);
    X509_STORE_CTX_set_verify_cb(chain, keep_verdict);
    trust->verified = named == 1 && X509_verify_cert(chain) == 1;
    trust->error = X509_STORE_CTX_get_error(chain);
    return trust->verified;
}

static void on_progress(const SSL *ssl, int where, int result UNUSED)
{
    struct trust *trust = SSL_CTX_get_app_data(SSL_get_SSL_CTX(ssl));

    if (!(where & SSL_CB_HANDSHAKE_START))
        return;
    trust->greeted = true;
    if (is_numeric(trust->host)) /* TLS allows only a name here */
        SSL_set_tlsext_host_name((SSL *)ssl, NULL);
}

SSL_CTX *trust_create_context(struct trust *trust)
{
    SSL_CTX *tls = SSL_CTX_new(TLS_client_method());

    if (!tls)
        return NULL;
    SSL_CTX_set_app_data(tls, trust);
    SSL_CTX_set_min_proto_version(tls, TLS1_2_VERSION);
    SSL_CTX_set_options(tls, SSL_OP_NO_RENEGOTIATION);
    SSL_CTX_set_verify(tls, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_cert_verify_callback(tls, verify, trust);
    SSL_CTX_set_info_callback(tls, on_progress);
    /* From the system's folder, OpenSSL reads only the authority that it needs. */
    if (trust->authorities)
        wavelog_read_authorities(trust->authorities, SSL_CTX_get_cert_store(tls));
    else
        SSL_CTX_set_default_verify_dir(tls);
    return tls;
}

static const char *fix_for(int error)
{
    switch (error) {
    case X509_V_ERR_HOSTNAME_MISMATCH:
    case X509_V_ERR_IP_ADDRESS_MISMATCH:
        return "in wavelog_url, use a name that the certificate lists";
    case X509_V_ERR_CERT_NOT_YET_VALID:
    case X509_V_ERR_CERT_HAS_EXPIRED:
        return "check this computer's clock, or renew the certificate";
    default:
        return "name your own authority in wavelog_ca, or install ca-certificates for a public one";
    }
}

void trust_explain(const struct trust *trust, struct verdict *verdict)
{
    verdict_set(verdict, POST_CERTIFICATE, "its certificate is refused (%s); %s",
                X509_verify_cert_error_string(trust->error), fix_for(trust->error));
}
