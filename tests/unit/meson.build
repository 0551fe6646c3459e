# Each folder adds its test programs to this, as name: [sources].
unit_tests = {}

foreach folder : [
  'access',
  'config',
  'dial',
  'fe5680a',
  'fs5000',
  'ft757gx',
  'ic255a',
  'io',
  'keyer',
  'lines',
  'loggers',
  'memory',
  'pattern',
  'protocol',
  'reports',
  'rigctld_driver',
  'safety',
  'scan',
  'shackctl',
  'simulation',
  'station',
  'tunnel',
  'web',
]
  subdir(folder)
endforeach

support = static_library(
  'support',
  'support/bench.c',
  'support/json_path.c',
  'support/memory_disk.c',
  'support/peer.c',
  'support/shack.c',
  dependencies: [daemon, cmocka],
)

foreach name, sources : unit_tests
  program = executable('test_' + name, sources, link_with: support, dependencies: [daemon, cmocka])
  test(name, program, suite: 'unit', timeout: 300)
endforeach
