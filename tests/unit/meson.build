# Each folder adds its test programs to this, as name: [sources].
unit_tests = {}

foreach folder : ['protocol', 'ft757gx', 'ic255a', 'config', 'io', 'station', 'shackctl']
  subdir(folder)
endforeach

support = static_library('support', 'support/bench.c', dependencies: [daemon, cmocka])

foreach name, sources : unit_tests
  program = executable('test_' + name, sources, link_with: support, dependencies: [daemon, cmocka])
  test(name, program, suite: 'unit', timeout: 300)
endforeach
