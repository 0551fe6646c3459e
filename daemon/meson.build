daemon_sources = []

subdir('io')
subdir('config')
subdir('station')
subdir('net')
subdir('doctor')
subdir('setup')

daemon_deps = [backends, inih, libgpiod, libserialport, libuv, libwebsockets, openssl, threads]
daemon = declare_dependency(
  link_with: static_library('daemon', daemon_sources, dependencies: daemon_deps, c_args: strict),
  dependencies: daemon_deps,
)

shackd = executable(
  'shackd',
  'main.c',
  'reloader.c',
  'service.c',
  'supervisor.c',
  dependencies: daemon,
  c_args: strict,
  install: true,
)

subdir('shacksim')
