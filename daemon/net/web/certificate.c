#include "daemon/net/web/certificate.h"

#include <errno.h>
#include <fcntl.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "protocol/saved_text.h"

#define FORMAT_LINE "# shackd web certificate, format "
#define FORMAT 1
#define PATH_SIZE (SETTING_TEXT_SIZE + 64)
#define FILE_SIZE_MAX 32768

struct making {
    uv_work_t work;
    struct certificate *certificate; /* NULL once nobody waits */
    char folder[SETTING_TEXT_SIZE];
    struct web_identity identity;
    struct outcome outcome;
    certificate_done *done;
    void *context;
};

static bool add_extension(X509 *certificate, int id, const char *value)
{
    X509_EXTENSION *extension = X509V3_EXT_conf_nid(NULL, NULL, id, value);
    bool added = extension && X509_add_ext(certificate, extension, -1);

    X509_EXTENSION_free(extension);
    return added;
}

static bool add_names(X509 *certificate)
{
    X509_NAME *subject = X509_get_subject_name(certificate);
    char host[65] = "", names[256];

    gethostname(host, sizeof host - 1);
    host[strspn(host, HOST_NAME_CHARACTERS)] = '\0';
    host[strcspn(host, ".")] = '\0';
    if (host[0] == '\0')
        string_copy(host, sizeof host, "shackd");
    string_format(names, sizeof names, "DNS:%s,DNS:%s.local,DNS:localhost,IP:127.0.0.1,IP:::1",
                  host, host);
    return X509_NAME_add_entry_by_txt(subject, "O", MBSTRING_ASC, (const void *)"shackd", -1, -1,
                                      0) &&
           X509_NAME_add_entry_by_txt(subject, "CN", MBSTRING_ASC, (const void *)host, -1, -1, 0) &&
           X509_set_issuer_name(certificate, subject) &&
           add_extension(certificate, NID_subject_alt_name, names);
}

/* It is trusted by its fingerprint, so it never expires. Its start is fixed too, because a Pi may
 * not know the date at its first start. */
static bool fill_in(X509 *certificate, EVP_PKEY *key)
{
    BIGNUM *serial = BN_new();
    bool filled = serial && BN_rand(serial, 127, BN_RAND_TOP_ONE, BN_RAND_BOTTOM_ANY) &&
                  BN_to_ASN1_INTEGER(serial, X509_get_serialNumber(certificate));

    BN_free(serial);
    return filled && X509_set_version(certificate, X509_VERSION_3) &&
           ASN1_TIME_set_string_X509(X509_getm_notBefore(certificate), "20190101000000Z") &&
           ASN1_TIME_set_string_X509(X509_getm_notAfter(certificate), "99991231235959Z") &&
           X509_set_pubkey(certificate, key) && add_names(certificate) &&
           add_extension(certificate, NID_basic_constraints, "critical,CA:FALSE") &&
           add_extension(certificate, NID_ext_key_usage, "serverAuth") &&
           X509_sign(certificate, key, EVP_sha256());
}

/* P-256, because signing with RSA would hold a Pi's loop for many milliseconds. */
static bool make(struct web_identity *identity, struct outcome *outcome)
{
    identity->key = EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256");
    identity->certificate = X509_new();
    return (identity->key && identity->certificate &&
            fill_in(identity->certificate, identity->key)) ||
           outcome_fail(outcome, REASON_UNSUPPORTED,
                        "OpenSSL cannot make a certificate; give one with web_certificate");
}

static void make_folders(const char *path)
{
    char folder[PATH_SIZE];

    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        string_format(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, 0755);
    }
}

static bool save(const char *path, const struct web_identity *identity, struct outcome *outcome)
{
    char draft[PATH_SIZE + 8];

    make_folders(path);
    string_format(draft, sizeof draft, "%s.XXXXXX", path);
    int fd = mkostemp(draft, O_CLOEXEC); /* mode 0600 */
    BIO *file = fd < 0 ? NULL : BIO_new_fd(fd, BIO_CLOSE);
    bool saved = file && BIO_printf(file, FORMAT_LINE "%d\n", FORMAT) > 0 &&
                 PEM_write_bio_X509(file, identity->certificate) &&
                 PEM_write_bio_PrivateKey(file, identity->key, NULL, NULL, 0, NULL, NULL) &&
                 fsync(fd) == 0 && rename(draft, path) == 0;

    if (!saved) {
        outcome_set(outcome, REASON_STORAGE, "cannot write %s: %s; check state_dir", path,
                    strerror(errno));
        unlink(draft);
    }
    BIO_free(file);
    return saved;
}

/* A damaged file is never replaced: every client would take the new one for an impostor. */
static bool load(int fd, const char *path, struct web_identity *identity, struct outcome *outcome)
{
    char bytes[FILE_SIZE_MAX];
    ssize_t count = read(fd, bytes, sizeof bytes);
    struct text text = { 0 };
    const char *blamed;

    saved_text_decode(bytes, count > 0 ? (size_t)count : 0, &text);
    const char *pem = text_string(&text);
    bool newer = strncmp(pem, FORMAT_LINE, strlen(FORMAT_LINE)) == 0 &&
                 strtol(pem + strlen(FORMAT_LINE), NULL, 10) > FORMAT;
    bool loaded = !newer && web_identity_parse(pem, pem, identity, &blamed, outcome);

    text_free(&text);
    return loaded || outcome_fail(outcome, REASON_STORAGE,
                                  "%s is %s; restore it, or remove it to get a new certificate",
                                  path, newer ? "from a newer shackd" : "damaged");
}

static bool load_or_make(const char *folder, struct web_identity *identity, struct outcome *outcome)
{
    char path[PATH_SIZE];

    if (folder[0] == '\0')
        return make(identity, outcome);
    string_format(path, sizeof path, "%s/" CERTIFICATE_FILE, folder);
    int fd = open(path, O_RDONLY | O_CLOEXEC);

    if (fd < 0 && errno == ENOENT)
        return make(identity, outcome) && save(path, identity, outcome);
    if (fd < 0)
        return outcome_fail(outcome, REASON_STORAGE, "cannot read %s: %s; check its owner", path,
                            strerror(errno));
    bool loaded = load(fd, path, identity, outcome);

    close(fd);
    return loaded;
}

static void work(uv_work_t *request)
{
    struct making *making = CONTAINER_OF(request, struct making, work);

    if (!load_or_make(making->folder, &making->identity, &making->outcome))
        web_identity_free(&making->identity);
    OPENSSL_thread_stop();
}

static void after_work(uv_work_t *request, int status UNUSED)
{
    struct making *making = CONTAINER_OF(request, struct making, work);

    if (making->certificate) {
        making->certificate->making = NULL;
        making->done(making->context, &making->identity, &making->outcome);
    } else {
        web_identity_free(&making->identity);
    }
    free(making);
}

void certificate_start_making(struct certificate *certificate, uv_loop_t *loop, const char *folder,
                              certificate_done *done, void *context)
{
    struct making *making = must_alloc(sizeof *making);

    *making = (struct making){ .certificate = certificate, .done = done, .context = context };
    string_copy(making->folder, sizeof making->folder, folder);
    certificate->making = making;
    certificate->own_make = true;
    uv_queue_work(loop, &making->work, work, after_work);
}

void certificate_clear(struct certificate *certificate)
{
    if (certificate->making)
        certificate->making->certificate = NULL;
    web_identity_free(&certificate->identity);
    *certificate = (struct certificate){ 0 };
}

bool certificate_has_name(const struct certificate *certificate, const char *name)
{
    X509 *x509 = certificate->identity.certificate;

    return x509 && name[0] != '.' && X509_check_host(x509, name, 0, 0, NULL) == 1;
}

void certificate_fingerprint(const struct certificate *certificate, struct text *out)
{
    unsigned char digest[EVP_MAX_MD_SIZE];
    unsigned size = 0;

    X509_digest(certificate->identity.certificate, EVP_sha256(), digest, &size);
    for (unsigned i = 0; i < size; i++)
        text_printf(out, "%s%02X", i > 0 ? ":" : "", digest[i]);
}
