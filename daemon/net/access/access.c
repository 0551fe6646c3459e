#include "daemon/net/access/access.h"

struct access *access_create(struct clock *clock UNUSED, struct disk *disk UNUSED)
{
    return NULL;
}

void access_configure(struct access *access UNUSED, struct config *config UNUSED)
{
}

void access_destroy(struct access *access UNUSED)
{
}

void access_admit(struct access *access UNUSED, struct session *session,
                  const struct caller *caller UNUSED)
{
    session->client.grant = &grant_everything;
}
