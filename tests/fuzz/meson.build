targets = static_library(
  'fuzz_targets',
  'clients.c',
  'files.c',
  'libfuzzer.c',
  'radios.c',
  'remote.c',
  'reports.c',
  'target.c',
  '../../clients/shackctl/eprom/formats.c',
  '../../clients/shackctl/remote/hosts.c',
  '../../clients/shackctl/remote/target.c',
  '../../clients/shackctl/remote/websocket.c',
  link_with: support,
  dependencies: [daemon, cmocka],
)

test(
  'fuzz_seeds',
  executable('test_fuzz_seeds', 'test_seeds.c', link_with: targets, dependencies: [daemon, cmocka]),
  workdir: meson.current_source_dir(),
  suite: 'unit',
  timeout: 300,
)

# tests/fuzz/run builds this, with clang.
if cc.get_id() == 'clang'
  executable(
    'fuzz',
    link_whole: targets,
    link_args: '-fsanitize=fuzzer',
    dependencies: [daemon, cmocka],
    build_by_default: false,
  )
endif
