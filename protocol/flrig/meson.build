protocol_sources += files('http.c', 'methods.c', 'xmlrpc.c')
