backend_sources = files('driver.c', 'lines.c', 'models.c', 'port.c', 'setting.c')

backend_sources += files('sim_argument.c')

subdir('fe5680a')
subdir('fs5000')
subdir('ft757gx')
subdir('ic255a')
subdir('rigctld')

backends = declare_dependency(
  link_with: static_library('backends', backend_sources, dependencies: protocol, c_args: strict),
  dependencies: protocol,
)
