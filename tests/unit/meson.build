# Each folder adds its test programs to this, as name: [sources].
unit_tests = {}

foreach folder : ['protocol', 'ft757gx', 'ic255a', 'config', 'io', 'station', 'shackctl']
  subdir(folder)
endforeach

foreach name, sources : unit_tests
  program = executable('test_' + name, sources, dependencies: [daemon, cmocka])
  test(name, program, suite: 'unit', timeout: 300)
endforeach
