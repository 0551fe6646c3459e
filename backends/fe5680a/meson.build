backend_sources += files(
  'driver.c',
  'link.c',
  'model.c',
  'ruby_set.c',
  'sim.c',
  'sim_port.c',
  'unit.c',
  'wire_format.c',
  'word.c',
)
