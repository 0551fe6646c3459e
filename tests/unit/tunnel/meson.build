unit_tests += {
  'tunnel': files('test_tunnel.c', 'far.c', '../../../clients/shackctl/fields.c') + tunnel_sources,
}
